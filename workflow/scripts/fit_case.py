"""fit_case CASE"""

import sys

import pandas as pd

from workflow.case_fits import case_methods, cross_validate, save_full_fits
from workflow.cases import cases_of
from workflow.scripts._support import save_table
from workflow.study import Study

study = Study.of_this_job()
case, seed = cases_of(study)[sys.argv[1]], study.config["seed"]
rows = pd.read_csv(case.rows, dtype=float)
save_table(cross_validate(case, rows, case_methods(), seed), case.folds)
save_full_fits(case, rows, case_methods(), seed)
