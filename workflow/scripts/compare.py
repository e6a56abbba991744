"""compare SCORES_FILE COMPARISONS_FILE FAILURES_FILE"""

import sys

from analysis.comparisons import compare, list_failures
from analysis.summary import read_results
from workflow.figures import baseline_of
from workflow.scripts._support import save_table
from workflow.study import Study

study, scores = Study.of_this_job(), read_results(sys.argv[1])
save_table(compare(scores, baseline_of(study)), sys.argv[2], digits=6)
save_table(list_failures(scores), sys.argv[3])
