"""One thin command for each rule, run as `python -m workflow.scripts.<name> ARGUMENTS`."""
