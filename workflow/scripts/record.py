"""record STAMP_FILE"""

import sys
from pathlib import Path

from workflow.record import clear_earlier_plan, write_record
from workflow.study import Study

study, stamp = Study.of_this_job(), Path(sys.argv[1])
clear_earlier_plan(study, stamp.parent)
write_record(study)
stamp.touch()
