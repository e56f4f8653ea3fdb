"""Which of a table's NACE or CPA codes to keep, where aggregates stand beside their parts."""

import re
from collections.abc import Sequence

import pandas as pd

from ioanalytics.table.arrays import Codes

_NEARLY_ALL = 0.99
"""Parts that make up this share of their aggregate replace it."""
_SECTOR = re.compile(r"(?!D[12]|P[0-7])([A-U])((?:\d\d[AB]?(?:[-_T][A-U]?\d\d)*)?)")


def is_sector(code: str) -> bool:
    return bool(_SECTOR.fullmatch(code))


def leaves(measures: Sequence["pd.Series[float]"]) -> Codes:
    """The codes that do not overlap. An aggregate gives way to parts that fill it in each measure.

    A symmetric table may have the columns of two parts, and the row of their aggregate only.
    """
    sizes = pd.concat(measures, axis="columns").fillna(0.0)
    covers = {code: _divisions(code) for code in map(str, sizes.index) if is_sector(code)}
    kept = set(covers)
    for code in sorted(covers, key=lambda candidate: (len(covers[candidate]), candidate)):
        parts = [
            part
            for part in kept
            if covers[part] < covers[code] or (covers[part] == covers[code] and part > code)
        ]
        if parts and code in kept:
            of_parts = sizes.loc[parts].sum().to_numpy()
            fill_it = (of_parts >= _NEARLY_ALL * sizes.loc[[code]].to_numpy()).all()
            kept -= {code} if fill_it and of_parts.any() else set(parts)
    return tuple(sorted(kept))


def _divisions(code: str) -> frozenset[str]:
    letter, numbers = code[0], [int(digits) for digits in re.findall(r"\d\d", code)]
    spanned = range(numbers[0], numbers[-1] + 1) if numbers else range(100)
    halves = code[-1] if numbers and code[-1] in "AB" else "AB"
    return frozenset(f"{letter}{number}{half}" for number in spanned for half in halves)
