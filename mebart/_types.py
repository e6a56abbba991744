"""The types of the arguments that the public names take."""

from collections.abc import Iterable, Mapping
from typing import Protocol, TypeVar

import numpy as np
from numpy.typing import ArrayLike

_Value = TypeVar("_Value")


class FrameLike(Protocol):
    """A data frame from any library, such as pandas or Polars."""

    @property
    def columns(self) -> Iterable[object]: ...

    def __getitem__(self, name: str, /) -> object: ...


# Three mappings, since to a type checker a dict[str, ...] is not a Mapping[str | int, ...].
ByColumn = Mapping[str, _Value] | Mapping[int, _Value] | Mapping[str | int, _Value]

TableLike = FrameLike | ArrayLike
PerColumn = ArrayLike | ByColumn[float]
PerCell = TableLike | ByColumn[ArrayLike]
ColumnKeys = str | int | Iterable[str | int]
Seed = int | np.random.Generator | np.random.RandomState
