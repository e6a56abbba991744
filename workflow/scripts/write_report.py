"""write_report REPORT_FILE"""

import sys
from pathlib import Path

from analysis.report import write_report
from workflow.reporting import collect
from workflow.study import Study

write_report(collect(Study.of_this_job()), Path(sys.argv[1]))
