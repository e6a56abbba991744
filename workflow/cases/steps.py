"""The jobs of the case studies, in the order in which they run."""

from pathlib import Path

import pandas as pd

from analysis.case_studies import tabulate
from analysis.figures import plot_case, save_figure, use_print_style
from analysis.summary import save_table
from mebart import load
from workflow.cases.cross_validation import case_methods, cross_validate, save_full_fits
from workflow.cases.rows import download, read_rows
from workflow.cases.settings import DRAWN, LABELS, cases_of
from workflow.fits import digest
from workflow.study import Study


def download_case(study: Study, file: str) -> None:
    download({case.download: case for case in cases_of(study).values()}[Path(file)])


def prepare_case(study: Study, name: str) -> None:
    case = cases_of(study)[name]
    save_table(read_rows(case), case.rows)


def fit_case(study: Study, name: str) -> None:
    case, seed = cases_of(study)[name], study.config["seed"]
    rows = pd.read_csv(case.rows, dtype=float)
    save_table(cross_validate(case, rows, case_methods(), seed), case.folds)
    save_full_fits(case, rows, case_methods(), seed)


def draw_case(study: Study, name: str, *files: str) -> None:
    case = cases_of(study)[name]
    models = {method: load(case.model(method)) for method in DRAWN}
    use_print_style()
    figure = plot_case(models, LABELS, pd.read_csv(case.rows), case.axis_labels, case.show_points)
    save_figure(figure, files)


def tabulate_cases(study: Study, output: str) -> None:
    tables = []
    for case in cases_of(study).values():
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
    save_table(pd.concat(tables), output, digits=6)
