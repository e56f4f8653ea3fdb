"""How far a sector's figures are the region's own."""

from collections.abc import Iterable, Mapping
from typing import Literal, get_args

Detail = Literal["published", "filled", "spread", "doubtful"]
"""Surest first: as printed, withheld and estimated, a part of a coarser line, or put there by a
doubtful line of a map."""

DETAILS: tuple[Detail, ...] = get_args(Detail)


def least_sure(marks: Iterable[tuple[str, Detail]]) -> Mapping[str, Detail]:
    """For each code, the least sure of its marks.

    >>> least_sure([("a", "spread"), ("a", "filled"), ("b", "filled")])
    {'a': 'spread', 'b': 'filled'}
    """
    found: dict[str, Detail] = {}
    for code, detail in marks:
        found[code] = max(detail, found.get(code, "published"), key=DETAILS.index)
    return found
