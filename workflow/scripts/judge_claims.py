"""judge_claims SCORES_FILE TIMINGS_FILE CLAIMS_FILE"""

import sys

from analysis.claims import judge
from analysis.paper_claims import CLAIMS
from analysis.summary import read_results
from workflow.cases import cases_of
from workflow.scripts._support import save_table
from workflow.study import Study

scores, timings, output = sys.argv[1:]
times = read_results(timings).rename(columns={"fit_seconds": "value"}).assign(metric="fit_seconds")
folds = [case.folds for case in cases_of(Study.of_this_job()).values() if case.folds.exists()]
tables = [read_results(scores), times, *map(read_results, folds)]
save_table(judge(CLAIMS, tables), output, digits=6)
