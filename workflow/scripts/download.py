"""download FILE"""

import sys
from pathlib import Path

from workflow.case_data import download
from workflow.cases import cases_of
from workflow.scripts._support import plain_errors
from workflow.study import Study

by_file = {case.download: case for case in cases_of(Study.of_this_job()).values()}
with plain_errors():
    download(by_file[Path(sys.argv[1])])
