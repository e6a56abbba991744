"""The two case studies: where their data come from, and what the config changes about them."""

from dataclasses import dataclass, replace
from pathlib import Path

from workflow.study import Study

PUBLISHER = "https://static-content.springer.com/esm/art%3A10.1038%2F"
ORIGINAL_NAMES = {
    "engraftment": "41586_2020_2971_MOESM3_ESM.zip",
    "bmi": "41591_2022_1688_MOESM3_ESM.xlsx",
}
N_FOLDS = 5

LABELS = {
    "mean": "Predict the mean",
    "rf": "Random forest",
    "bart": "BART",
    "mebart": "meBART, paper's model",
    "bart_soft": "BART, defaults",
    "mebart_default": "meBART, defaults",
}
DRAWN = ["bart", "mebart", "mebart_default"]
AXIS_LABELS = {
    "log_inverse_simpson": "Log inverse Simpson index",
    "engraftment_day": "Engraftment day",
    "physical_activity": "Physical activity (h/week)",
    "bmi": "BMI (kg/m²)",
}


@dataclass(frozen=True)
class Case:
    name: str
    folder: Path
    credit: str
    url: str
    x: str
    y: str
    error_variance: float
    show_points: bool
    file: str | None = None
    table: str | None = None
    note: str = ""

    @property
    def source(self) -> Path:
        local = self.table or self.file
        return Path(local).expanduser() if local else self.download

    @property
    def download(self) -> Path:
        return self.folder / "downloads" / ORIGINAL_NAMES[self.name]

    @property
    def rows(self) -> Path:
        return self.folder / self.name / "rows.csv"

    @property
    def folds(self) -> Path:
        return self.folder / self.name / "folds.csv"

    def model(self, method: str) -> Path:
        return self.folder / self.name / f"{method}.mebart"

    @property
    def figure(self) -> Path:
        return self.folder.with_name("figures") / f"{self.name}.png"

    @property
    def axis_labels(self) -> tuple[str, str]:
        return AXIS_LABELS.get(self.x, self.x), AXIS_LABELS.get(self.y, self.y)

    @property
    def provenance(self) -> str:
        if self.table:
            origin = f"The table {self.source.name}, not the publisher's file."
        else:
            origin = f"{self.credit}, prepared from {self.source.name}."
        return f"{origin} {self.note}".strip()


def cases_of(study: Study) -> dict[str, Case]:
    folder = study.folder / "case_studies"
    papers = [
        Case(
            "engraftment",
            folder,
            credit="Schluter et al. (2020)",
            url=f"{PUBLISHER}s41586-020-2971-8/MediaObjects/{ORIGINAL_NAMES['engraftment']}",
            x="log_inverse_simpson",
            y="engraftment_day",
            error_variance=0.2,
            show_points=False,  # records of patients, under terms that we could not confirm
        ),
        Case(
            "bmi",
            folder,
            credit="Fromentin et al. (2022)",
            url=f"{PUBLISHER}s41591-022-01688-4/MediaObjects/{ORIGINAL_NAMES['bmi']}",
            x="physical_activity",
            y="bmi",
            error_variance=10.0,
            show_points=True,
        ),
    ]
    changes = study.config.get("case_studies", {})
    return {case.name: replace(case, **changes.get(case.name, {})) for case in papers}
