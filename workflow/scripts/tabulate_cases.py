"""tabulate_cases TABLE_FILE"""

import sys

import pandas as pd

from analysis.case_studies import tabulate
from workflow.cases import LABELS, cases_of
from workflow.fingerprints import digest
from workflow.scripts._support import save_table
from workflow.study import Study

tables = []
for case in cases_of(Study.of_this_job()).values():
    rows, table = pd.read_csv(case.rows), tabulate(pd.read_csv(case.folds))
    table.insert(2, "label", table["method"].map(LABELS))
    tables.append(
        table.assign(
            n=len(rows),
            error_variance=case.error_variance,
            data=case.provenance,
            data_digest=digest(rows.round(6).to_numpy().tolist(), float(case.error_variance)),
        )
    )
save_table(pd.concat(tables), sys.argv[1], digits=6)
