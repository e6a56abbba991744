"""publish"""

from workflow.publishing import publish
from workflow.scripts._support import plain_errors
from workflow.study import Study

with plain_errors():
    print(publish(Study.of_this_job()))
