"""record STAMP_FILE"""

import sys
from pathlib import Path

from workflow.record import write_record
from workflow.study import Study

stamp = Path(sys.argv[1])
for earlier in stamp.parent.iterdir():
    earlier.unlink()
write_record(Study.of_this_job())
stamp.touch()
