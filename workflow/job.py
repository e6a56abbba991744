"""The one way in which a rule runs Python: `python -m workflow.job MODULE:FUNCTION ARGUMENT...`.

The function is given the study, and then the arguments as text.
"""

import importlib
import sys

from workflow.study import Study, StudyError


def main(target: str, *arguments: str) -> None:
    module, _, name = target.partition(":")
    function = getattr(importlib.import_module(f"workflow.{module}"), name)
    try:
        function(Study.of_this_job(), *arguments)
    except StudyError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main(*sys.argv[1:])
