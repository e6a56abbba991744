"""Which columns a fit uses, and how each was measured. This is what fit.json holds."""

from collections.abc import Sequence
from dataclasses import dataclass

from mebart.tables import listing, quote

BLANK_CATEGORY = "(missing)"

Label = str | int | float


@dataclass(frozen=True)
class Predictor:
    """One input of the model. With repeated readings, `error_sd` is that of a single one."""

    name: str
    error_sd: float = 0.0
    error_column: str | None = None
    replicates: Sequence[str] = ()
    categories: Sequence[str] = ()
    by_visit: bool = False  # its readings are in one column, with a row for each
    reliability: float | None = None
    cv: float = 0.0
    berkson_sd: float = 0.0
    truth_column: str | None = None
    rates: Sequence[float] = ()  # sensitivity and specificity
    labels: Sequence[str] = ()  # to which those rates refer: the negative, then the positive

    @property
    def is_additive(self) -> bool:
        """Whether a value and an sd say all about a row's measurement."""
        return not (self.cv or self.berkson_sd or self.truth_column or self.rates)

    @property
    def is_noisy(self) -> bool:
        return self.error_sd > 0 or self.error_column is not None or not self.is_additive

    @property
    def is_repeated(self) -> bool:
        return self.by_visit or bool(self.replicates)

    @property
    def value_columns(self) -> list[str]:
        """The columns of the table that hold its values."""
        truth = [self.truth_column] if self.truth_column else []
        return [*(self.replicates or [self.name]), *truth]

    @property
    def columns(self) -> list[str]:
        """The columns of the table that it takes up."""
        return self.value_columns + ([self.error_column] if self.error_column else [])

    def describe_error(self) -> str:
        if self.categories:
            return f"{len(self.categories)} categories, exact"
        if self.error_column:
            return f"error sd of each row from {quote(self.error_column)}"
        if self.is_repeated:
            readings = listing(self.replicates) or "each subject's visits"
            return f"mean of {readings}; error sd {self.error_sd:.3g} per reading"
        if self.reliability is not None:
            return f"reliability {self.reliability:g}, which is an error sd of {self.error_sd:.3g}"
        if self.cv:
            return f"proportional error with a coefficient of variation of {100 * self.cv:g}%"
        if self.berkson_sd:
            return f"Berkson error with sd {self.berkson_sd:g}"
        if self.truth_column:
            return f"calibrated against the true values in {quote(self.truth_column)}"
        if self.rates:
            return (
                f"misclassified, with sensitivity {self.rates[0]:g} and specificity "
                f"{self.rates[1]:g} for {quote(self.labels[1])}"
            )
        return f"error sd {self.error_sd:g}" if self.error_sd else "exact"


@dataclass(frozen=True)
class Design:
    target: str
    predictors: Sequence[Predictor]
    identifiers: Sequence[str]
    missing: Sequence[str]  # the user's own codes, which new rows will have too
    subject: str | None = None  # the column that joins visits
    labels: Sequence[Label] = ()  # of a binary target: the other one, then the event
