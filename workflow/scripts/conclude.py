"""conclude OUTCOME_FILE"""

import sys

from mebart.support import atomic_path
from workflow.outcome import assess
from workflow.study import Study

outcome = assess(Study.of_this_job())
if not outcome.acceptable:
    sys.exit(outcome.message)
with atomic_path(sys.argv[1]) as partial:
    partial.write_text(outcome.message + "\n", encoding="utf-8")
