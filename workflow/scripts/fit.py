"""fit BATCH_FILE"""

import sys
from pathlib import Path

from workflow.batches import run_batch
from workflow.plan import Plan, replicates_in
from workflow.study import Study

path = Path(sys.argv[1])
plan = Plan(Study.of_this_job())
batch = plan.batch(path.parent.name, replicates_in(path))
if batch.path.name != path.name:
    sys.exit("The code or the config has changed since this run began. Start it again.")
run_batch(plan, batch)
