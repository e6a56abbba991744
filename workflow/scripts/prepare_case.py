"""prepare_case CASE"""

import sys

from workflow.case_data import read_rows
from workflow.cases import cases_of
from workflow.scripts._support import plain_errors, save_table
from workflow.study import Study

case = cases_of(Study.of_this_job())[sys.argv[1]]
with plain_errors():
    save_table(read_rows(case), case.rows)
