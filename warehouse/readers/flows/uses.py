"""The row identity: which columns make each product's use equal to its supply."""

from typing import NamedTuple

import numpy as np

from ioanalytics.table.arrays import Array
from warehouse.readers.flows.borders import SUPPLY_SIDE, BorderLine
from warehouse.readers.flows.signs import Term, closing
from warehouse.readers.layout.roles import FINAL_USES, UNSPECIFIED_USE, Kind


class RowIdentity(NamedTuple):
    """The lines that count, each with the sign that it has as a use; supply counts against it."""

    signs: dict[BorderLine, int]
    residual: Array


def find_uses(
    columns: list[BorderLine],
    supplied: list[BorderLine],
    gap: Array,
    floor: float,
    are_imports_apart: bool,
) -> RowIdentity:
    """The lines that close the `gap` between a product's output and its intermediate use.

    `columns` stand in the use table, and `supplied` are lines that can only add to supply.
    """
    end = _end_of(columns)
    terms = {line: _use_term(line, end) for line in columns if _may_count(line)}
    has_imports = are_imports_apart or any(line.suggests(Kind.IMPORTS) for line in terms)
    for line in filter(_may_count, supplied):
        if not line.suggests(*FINAL_USES):
            is_likely = not (line.label.is_part or (has_imports and line.suggests(Kind.IMPORTS)))
            sign = -line.sign if is_likely else 0
            terms[line] = Term(line.values, sign, tuple({-1, 0, 1} - {sign}))
    closed = closing(list(terms.values()), gap, floor)
    signs = {line: sign for line, sign in zip(terms, closed.signs, strict=True) if sign}
    return RowIdentity(signs, closed.residual)


def _may_count(line: BorderLine) -> bool:
    return bool(line.label.texts) and ((line.is_inside and not line.is_sum) or not line.is_summary)


def _end_of(columns: list[BorderLine]) -> float:
    """What follows the column of output is a memorandum."""
    uses = [line.at for line in columns if line.suggests(*FINAL_USES) and not line.is_sum]
    ends = [s.at for s in columns if s.suggests(Kind.OUTPUT) and s.at > min(uses, default=np.inf)]
    return min(ends, default=np.inf)


def _use_term(line: BorderLine, end: float) -> Term:
    if line.is_inside and not line.label.is_part:
        return Term(line.values, 1, ())
    sign = 0 if line.at > end or line.label.is_part else line.sign
    may_subtract = line.suggested_role in (None, UNSPECIFIED_USE) or line.suggests(*SUPPLY_SIDE)
    return Term(line.values, sign, tuple({0, 1, -1 if may_subtract else 1} - {sign}))
