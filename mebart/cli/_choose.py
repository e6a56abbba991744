"""Deciding, from the options and the table, what each column is for."""

import argparse
import re
from collections import defaultdict
from collections.abc import Sequence

import pandas as pd

from mebart.cli._design import BLANK_CATEGORY, Design, Predictor, numeric_column
from mebart.cli._error_option import noisy_predictors, split_names
from mebart.tables import Table, fold, listing, quote, row_listing

_ID_WORD = re.compile(r"(?i:(?:^|[\W_])(?:id|uuid|identifier)(?:$|[\W_]))|[a-z]I[Dd]$")
# These name an identifier only if most values differ: "sample" may also be blood or urine.
_RECORD_WORD = re.compile(
    r"(?:obs|observation|row|rownames|index|record|case|subject|patient|participant|sample|"
    r"seqn|pid|mrn|code|key|(?:subj|subject|patient|sample|record)id|no|nr|#|unnamed: 0)"
    r"(?:[\W_]*(?:no|nr|num|number))?\.?"
)
_DATE = re.compile(r"\d{4}-\d\d-\d\d.*|\d{1,4}([./-])\w{1,3}\1\d{2,4}(?: .*)?|\d\d?:\d\d(?::\d\d)?")
_FEWEST_ROWS_OF_A_COUNTER = 10


def choose_design(table: Table, arguments: argparse.Namespace) -> Design:
    """Give each column its role. What the user should know is added to the table's notes."""
    target = table.find(arguments.target)
    noisy = noisy_predictors(table, arguments.error)
    named = _find_all(table, arguments.predictors, derived=list(noisy))
    excluded = _find_all(table, arguments.exclude)
    categorical = _find_all(table, arguments.categorical)
    owners = {column: each for each in noisy.values() for column in each.columns}
    asked_for = [*named, *categorical, *owners]
    _refuse_both([target], asked_for, "the target and a predictor")
    _refuse_both(excluded, asked_for, "excluded and used")
    _refuse_both(categorical, list(owners), "categorical and measured with error")

    subject = arguments.one_row_per and table.find(arguments.one_row_per)
    predictors, identifiers = dict(noisy), []
    for name in table.names:
        if name == target or name in owners:
            continue
        if name in asked_for:
            predictors[name] = _exact_predictor(table, name, as_categories=name in categorical)
        elif name == subject:
            identifiers.append(name)
        elif arguments.predictors or name in excluded:
            if table.names.count(name) == 1 and _is_identifier(table, name):
                identifiers.append(name)
        elif _is_identifier(table, name):
            identifiers.append(name)
            _leave_out(table, name, "looks like an identifier")
        elif reason := _reason_to_leave_out(table, name):
            _leave_out(table, name, reason)
        else:
            predictors[name] = _exact_predictor(table, name, as_categories=False)
    if not predictors:
        raise ValueError(" ".join([f"{table.source} has no column to predict from.", *table.notes]))
    return Design(target, list(predictors.values()), identifiers, arguments.missing)


def read_target(table: Table, name: str) -> tuple[pd.Series, bool]:
    """Return the target's values, and whether they are two labels to classify."""
    is_numeric = table.holds_numbers(name)
    values = numeric_column(table, name) if is_numeric else table.text(name)
    if not is_numeric and values.dropna().map(fold).nunique() == 2:
        commonest_last = values.value_counts().index[::-1]
        values = values.map(fold, na_action="ignore").map({fold(v): v for v in commonest_last})
    counts = values.value_counts()
    if len(counts) < 2:
        content = "has one value only" if len(counts) else "is empty"
        raise ValueError(f"the target {quote(name)} {content}, so there is nothing to predict")
    if len(counts) > 2 and not is_numeric:
        rarest = counts.index[-1]
        raise ValueError(
            f"{table.locate(name, (values == rarest).idxmax())}: {quote(rarest)} is one of "
            f"{len(counts):,} labels ({listing(counts.index.tolist(), most=4)}); "
            "a target holds numbers, or two labels"
        )
    return values, len(counts) == 2


def _find_all(table: Table, options: Sequence[str], derived: Sequence[str] = ()) -> list[str]:
    names = [name for option in options for name in split_names(table, option)]
    return [
        table.find(name) for name in names if name in table or fold(name) not in map(fold, derived)
    ]


def _refuse_both(names: Sequence[str], others: Sequence[str], roles: str) -> None:
    for name in names:
        if name in others:
            raise ValueError(f"{quote(name)} cannot be both {roles}")


def _leave_out(table: Table, name: str, reason: str) -> None:
    table.notes.append(f"{quote(name)} {reason}, and was not fitted.")


def _is_identifier(table: Table, name: str) -> bool:
    words = table.text(name).dropna()
    if words.empty:
        return False
    if _ID_WORD.search(name):
        return True
    if words.nunique() <= len(words) / 2:
        return False
    if _RECORD_WORD.fullmatch(fold(name)) or (name == table.names[0] and name in table.unnamed):
        return not words.str.fullmatch(r"-?\d*[.,]\d*[1-9]\d*").any()
    if not table.holds_numbers(name):
        return words.nunique() > 2 and not _holds_dates(words)
    counters = (map(str, range(start, start + len(words))) for start in (0, 1))
    return len(words) >= _FEWEST_ROWS_OF_A_COUNTER and words.tolist() in map(list, counters)


def _reason_to_leave_out(table: Table, name: str) -> str | None:
    words = table.text(name).dropna()
    if words.nunique() < 2:
        return "is empty" if words.empty else "has one value only"
    if name in table.unnamed:
        return "has no name in the header"
    return "holds dates or times" if _holds_dates(words) else None


def _holds_dates(words: pd.Series) -> bool:
    # 1.234.567 fits the pattern of a date, but is a number.
    dates = words.str.fullmatch(_DATE) & ~words.str.fullmatch(r"\d{1,3}(?:\.\d{3})+")
    return bool(dates.mean() > 0.5)


def _exact_predictor(table: Table, name: str, *, as_categories: bool) -> Predictor:
    words = table.text(name).dropna()
    if words.empty or (table.holds_numbers(name) and not as_categories):
        return Predictor(name)
    spellings = defaultdict(list)
    for word in words.value_counts().index:
        spellings[fold(word).rstrip(".")].append(word)
    # Not merged, because letter case can matter, as in the genotypes AA and Aa.
    for commonest, *others in spellings.values():
        if others:
            table.notes.append(
                f"{quote(name)} has both {quote(commonest)} and {listing(others)} "
                f"({row_listing(words.index[words.isin(others)])}), "
                "which were fitted as different categories."
            )
    return Predictor(name, categories=sorted({*words, BLANK_CATEGORY}))
