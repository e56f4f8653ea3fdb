"""A read-only matrix with a code on every row and column."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ioanalytics.table.arrays import Array, Codes, marked
from ioanalytics.table.categories import role
from ioanalytics.table.display import as_html
from ioanalytics.table.errors import InputError, listed


@dataclass(frozen=True, eq=False)
class Block:
    """One block of a table. It holds its own copy of the values, which cannot be changed."""

    rows: Codes
    cols: Codes
    values: Array

    def __post_init__(self) -> None:
        object.__setattr__(self, "rows", tuple(self.rows))
        object.__setattr__(self, "cols", tuple(self.cols))
        values = np.array(self.values, dtype=float, order="C")
        if values.shape != (len(self.rows), len(self.cols)):
            raise InputError(
                f"{len(self.rows)} row codes and {len(self.cols)} column codes do not fit "
                f"values of shape {values.shape}."
            )
        values.flags.writeable = False
        object.__setattr__(self, "values", values)

    def __reduce__(self) -> tuple[type[Self], tuple[Codes, Codes, Array]]:
        return type(self), (self.rows, self.cols, self.values)

    @classmethod
    def row(cls, code: str, cols: Codes, values: Array) -> Self:
        return cls((code,), cols, values[None, :])

    @classmethod
    def column(cls, rows: Codes, code: str, values: Array) -> Self:
        return cls(rows, (code,), values[:, None])

    @classmethod
    def from_frame(cls, frame: pd.DataFrame) -> Self:
        rows, cols = tuple(map(str, frame.index)), tuple(map(str, frame.columns))
        for codes in (rows, cols):
            require_distinct(codes)
        try:
            return cls(rows, cols, frame.to_numpy(dtype=float))
        except (TypeError, ValueError) as error:
            raise InputError(f"Every value must be a number ({error}).") from error

    def to_frame(self) -> pd.DataFrame:
        return pd.DataFrame(self.values.copy(), index=list(self.rows), columns=list(self.cols))

    def row_sums(self) -> Array:
        return self._sums(1)

    def col_sums(self) -> Array:
        return self._sums(0)

    def _sums(self, axis: int) -> Array:
        """The values never change, so they are added up once."""
        kept: dict[int, Array] = vars(self).setdefault("_kept_sums", {})
        if axis not in kept:
            kept[axis] = np.add.reduce(self.values, axis)
        return kept[axis].copy()

    def with_values(self, values: Array) -> "Block":
        return Block(self.rows, self.cols, values)

    def on(self, rows: Codes | None = None, cols: Codes | None = None) -> "Block":
        """The block on other codes: new ones are zero, and those not named are left out."""
        rows = self.rows if rows is None else tuple(rows)
        cols = self.cols if cols is None else tuple(cols)
        if rows == self.rows and cols == self.cols:
            return self
        values = _take(self.values, self.rows, rows)
        return Block(rows, cols, _take(values.T, self.cols, cols).T)

    def cols_with(self, *roles: str) -> "Block":
        return self.on(cols=_by_role(self.cols, roles, True))

    def cols_without(self, *roles: str) -> "Block":
        return self.on(cols=_by_role(self.cols, roles, False))

    def rows_with(self, *roles: str) -> "Block":
        return self.on(rows=_by_role(self.rows, roles, True))

    def used_cols(self) -> "Block":
        """Without the columns that are all zero."""
        return self.on(cols=tuple(marked(self.cols, self.values.any(axis=0))))

    def __add__(self, other: "Block") -> "Block":
        """The sum by code, over the codes of both."""
        rows, cols = _union(self.rows, other.rows), _union(self.cols, other.cols)
        return Block(rows, cols, self.on(rows, cols).values + other.on(rows, cols).values)

    def __mul__(self, factor: float | Array) -> "Block":
        return self.with_values(self.values * factor)

    def _repr_html_(self) -> str:
        return as_html(
            f"Block of {len(self.rows)} rows and {len(self.cols)} columns", self.to_frame()
        )


def require_distinct(codes: Sequence[str]) -> None:
    """Refuse codes that stand twice."""
    if len(set(codes)) != len(codes):
        index = pd.Index(list(codes))
        raise InputError(f"These codes stand twice: {listed(index[index.duplicated()].unique())}.")


def _union(first: Codes, second: Codes) -> Codes:
    return first if first == second else tuple(dict.fromkeys(first + second))


def _take(values: Array, have: Codes, want: Codes) -> Array:
    if have == want:
        return values
    source, target = _moves(have, want)
    taken = values.take(source, axis=0)
    if len(source) == len(want):
        return taken
    padded = np.zeros((len(want), values.shape[1]))
    padded[target] = taken
    return padded


@lru_cache(maxsize=256)
def _moves(have: Codes, want: Codes) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """Where the codes that both lists share stand in each."""
    place = {code: position for position, code in enumerate(have)}
    source = np.array([place.get(code, -1) for code in want], dtype=np.intp)
    return source[source >= 0], np.flatnonzero(source >= 0)


@lru_cache(maxsize=256)
def _by_role(codes: Codes, roles: Codes, wanted: bool) -> Codes:
    return tuple(code for code in codes if (role(code) in roles) == wanted)
