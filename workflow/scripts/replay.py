"""replay CONFIG_FILE SCENARIO REPLICATE METHOD

Runs one fit in the open: an error ends in its traceback, and so does a crash or the time limit.
"""

import faulthandler
import sys
from pathlib import Path

from workflow.config import load_study, read_yaml
from workflow.fitting import fit_and_score, prepare
from workflow.study import StudyError

source, scenario, replicate, method = sys.argv[1:]
try:
    study = load_study(read_yaml(Path(source)), Path(source))
except StudyError as error:
    sys.exit(f"The config {source} was refused:\n{error}")
if method not in study.methods:
    sys.exit(f"{method!r} is not one of the methods: {', '.join(study.methods)}")
if scenario not in study.scenarios:
    sys.exit(f"{scenario!r} is not one of the scenarios: {', '.join(study.scenarios)}")
if not replicate.isdecimal():
    sys.exit(f"The replicate must be a whole number from 0, not {replicate!r}")

faulthandler.enable()
prepare(study, method)
faulthandler.dump_traceback_later(study.config["time_limit"], exit=True)
for metric, value in fit_and_score(study, scenario, int(replicate), method)["scores"].items():
    print(metric, value)
