"""summarise SCORES_FILE SUMMARY_FILE"""

import sys

from analysis.summary import read_results, summarise
from mebart.support import atomic_path

with atomic_path(sys.argv[2]) as partial:
    summarise(read_results(sys.argv[1])).to_csv(partial, index=False)
