"""gather SCORES_FILE TIMINGS_FILE"""

import sys
from pathlib import Path

from workflow.plan import Plan
from workflow.study import Study
from workflow.tables import gather

gather(Plan(Study.of_this_job()).batches, Path(sys.argv[1]), Path(sys.argv[2]))
