"""Every figure of accounts is stored, is a checked sum, or is left out for a stated reason.

Only arithmetic or an explicit label is a reason. Any other figure is named in a warning, with its
cells and its share of the total; and if such figures are a large part, the file is refused.
"""

from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

import numpy as np

from ioanalytics.table import Note
from ioanalytics.table.errors import listed
from warehouse.readers.accounts.cube import Cube
from warehouse.readers.accounts.line_kinds import kinds_of, without_parts
from warehouse.readers.accounts.outline import Member, outline
from warehouse.readers.accounts.regions import RegionTree
from warehouse.readers.accounts.sectors import Division
from warehouse.readers.layout.subtotals import find_sums
from warehouse.readers.layout.vocabulary import meaning

_MOST_UNEXPLAINED = 0.5
"""Cities beside their provinces, or a second list of sectors, may reach this share."""


class Unexplained(NamedTuple):
    """`share` is their size against that of the stored figures."""

    text: str
    share: float

    @property
    def is_large(self) -> bool:
        return self.share > _MOST_UNEXPLAINED

    @property
    def note(self) -> Note:
        return Note("unread-figures", self.text).touching([self.share], [1.0])


def unexplained(cube: Cube, division: Division, tree: RegionTree) -> Iterator[Unexplained]:
    """The sectors and the regions that are left out without a reason."""
    sizes = np.nansum(abs(cube.values[0]), axis=2)
    holders = {*tree.parents.values(), *tree.overlapping}
    regions = [line for line in range(len(cube.regions)) if line not in holders]
    stored = sizes[np.ix_(regions, division.sectors)].sum() or 1.0
    if lines := _unexplained_sectors(cube, division):
        share = sizes[np.ix_(regions, lines)].sum() / stored
        yield _described(
            "lines", [(cube.sectors[at], cube.sector_cells[at]) for at in lines], share
        )
    if lines := [line for line in tree.overlapping if line not in tree.sums]:
        lines = [line for line in lines if not meaning("nations", cube.regions[line][:2])]
        share = sizes[np.ix_(lines, division.sectors)].sum() / stored
        named = [(cube.regions[at], cube.region_cells[at]) for at in lines]
        yield from [_described("regions", named, share)] if lines else []


def _unexplained_sectors(cube: Cube, division: Division) -> list[int]:
    members, lines = cube.sectors, cube.sector_lines()
    order = range(len(members))
    kinds = kinds_of(lines, members, ())
    labelled = set(without_parts(list(order), members, kinds, {}))
    explicit = set(chain(*outline(members, order, by_indent=False).values()))
    accounted = {*division.sectors, *division.groups, division.total, *explicit}
    others = [at for at in labelled - accounted if kinds[at] is None and lines.sizes[at]]
    sums = find_sums(lines.sample(), order) if others else {}
    others = sorted(line for line in others if line not in sums)
    whole = lines.known[division.sectors].sum(axis=0)
    is_second_division = len(others) > 1 and lines.fit(whole, others).missed < 1 / 2
    return [] if is_second_division else others


def _described(what: str, lines: list[tuple[Member, str]], share: float) -> Unexplained:
    names = listed(f"'{member.label}' ({cell})" for member, cell in lines)
    text = (
        f"{len(lines)} {what} were left out, since the total is met without them: {names}. No sum "
        f"or label shows what they are part of, and they are {share:.1%} of the total."
    )
    return Unexplained(text, float(share))
