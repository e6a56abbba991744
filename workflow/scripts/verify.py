"""verify"""

from workflow.publishing import PUBLISHED, verify
from workflow.scripts._support import plain_errors
from workflow.study import Study

study = Study.of_this_job()
with plain_errors():
    print(verify(study.folder, PUBLISHED / study.config["name"]))
