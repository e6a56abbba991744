"""time_methods RUNTIME_FILE"""

import sys

import pandas as pd

from workflow.runtime import time_methods
from workflow.scripts._support import save_table
from workflow.study import Study

times = list(time_methods(Study.of_this_job()))
save_table(pd.DataFrame(times, columns=["method", "n", "repeat", "fit_seconds"]), sys.argv[1], 4)
