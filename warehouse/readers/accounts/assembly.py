"""The cube to one piece for each region and year, with the totals that it prints."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ioanalytics.table import Label, Note, PrintedTotal
from ioanalytics.table.arrays import Array
from ioanalytics.table.block import Block
from ioanalytics.table.categories import VALUATIONS
from ioanalytics.table.errors import amount, listed
from warehouse.readers.accounts.cells import ABSENT, BLANK, GIVEN
from warehouse.readers.accounts.cube import Cube
from warehouse.readers.accounts.sectors import Division
from warehouse.readers.accounts.series import Series
from warehouse.readers.layout.lines import Lines
from warehouse.readers.layout.model import FIGURES
from warehouse.readers.layout.pieces import Piece, label_of

_SEVERAL_YEARS = 3
"""Parts that a region withholds in so many years, and never gives, are not published for it."""
_MATERIAL = 0.0002
"""Such parts give way to their group if they hide this share of all figures."""


class PrintedSum(NamedTuple):
    """A printed sum over some sectors, with its figures by figure, region and year."""

    sectors: list[int]
    values: Array


class StoredRegion(NamedTuple):
    line: int
    code: str
    label: Label
    parent: str | None


def published_level(cube: Cube, division: Division) -> tuple[Division, list[Note]]:
    """A group stands for its parts, if some regions publish only the group."""
    if len(cube.years) < _SEVERAL_YEARS:
        return division, []
    whole = np.nansum(abs(cube.values[:, :, division.sectors]))
    is_never_given = ~(cube.states == GIVEN).any(axis=(0, 3))
    sectors, groups, merged = set(division.sectors), dict(division.groups), []
    for line in sorted(groups, key=lambda line: len(groups[line])):
        parts = groups[line]
        hiding = is_never_given[:, parts].all(axis=1)
        hidden = np.nansum(abs(cube.values[:, hiding, line]))
        if hidden <= _MATERIAL * whole or not sectors > set(parts):
            continue
        merged.append(line)
        sectors = sectors - set(parts) | {line}
        for other, leaves in groups.items():
            if set(leaves) >= set(parts):
                groups[other] = sorted(set(leaves) - set(parts) | {line})
    groups = {
        line: parts
        for line, parts in groups.items()
        if line not in sectors and sectors >= set(parts)
    }
    names = listed(f"'{cube.sectors[line].label}'" for line in merged)
    text = f"Some regions never give the parts of {names}, so these parts are left out for all."
    notes = [Note("coarser-sectors", text)] if merged else []
    return division._replace(sectors=sorted(sectors), groups=groups), notes


def printed_sums(cube: Cube, division: Division) -> list[PrintedSum]:
    """The groups, and last the total, if there is one."""
    sums = [
        PrintedSum(parts, cube.values[:, :, line])
        for line, parts in sorted(division.groups.items())
    ]
    if division.expected is not None:
        sums.append(
            PrintedSum(division.sectors, division.expected.reshape(cube.values[:, :, 0].shape))
        )
    return sums


def with_evident_zeros(cube: Cube, lines: Lines, sums: Sequence[PrintedSum]) -> Array:
    """The cube's values, with 0 for each blank whose printed sum is met without it."""
    values = cube.values.copy()
    for sectors, total in sums:
        is_met = (lines.gaps(total.ravel(), sectors) == 0).reshape(total.shape)
        is_zero = (cube.states[:, :, sectors] <= BLANK) & is_met[:, :, None]
        values[:, :, sectors] = np.where(is_zero, 0.0, values[:, :, sectors])
    return values


def sectors_by_year(cube: Cube, division: Division) -> list[list[int]]:
    """Each year's sectors. Where a year lists a group and none of its parts, the group is one."""
    found = []
    for states in np.moveaxis(cube.states, 3, 0):
        is_listed = (states > ABSENT).any(axis=(0, 1))
        is_printed = (states > BLANK).any(axis=(0, 1))
        sectors = {line for line in division.sectors if is_listed[line]}
        covered: set[int] = set()
        for line, parts in sorted(division.groups.items(), key=lambda group: -len(group[1])):
            inner = [other for other, leaves in division.groups.items() if set(leaves) < set(parts)]
            is_alone = is_printed[line] and not is_printed[parts + inner].any()
            if is_alone and covered.isdisjoint(parts) and len(parts) < len(division.sectors):
                sectors = sectors - set(parts) | {line}
                covered.update(parts)
        found.append(sorted(sectors))
    return found


def pieces_of_year(
    cube: Cube,
    values: Array,
    year: int,
    sectors: dict[int, str],
    regions: Sequence[StoredRegion],
    sums: Sequence[PrintedSum],
    groups: Mapping[int, list[int]],
) -> Iterator[tuple[StoredRegion, Piece | None]]:
    """Each region's piece; None for a region that is listed in that year and gives no figure."""
    lines, codes = list(sectors), tuple(sectors.values())
    labels = {
        code: label_of(cube.sectors[line].name)
        for line, code in sectors.items()
        if cube.sectors[line].name not in ("", code)
    }
    # In some years a group stands in for its parts, and is then a member of their sums.
    leaves = {code: set(groups.get(line, [line])) for line, code in sectors.items()}
    totals = [
        (tuple(code for code in codes if leaves[code].issubset(parts)), total)
        for parts, total in sums
        if len(parts) > len(sectors) / 2 or all(line in sectors for line in parts)
    ]
    totals = [(parts, total) for parts, total in totals if len(parts) > 1]
    for region in regions:
        states = cube.states[:, region.line, lines, year]
        given = np.flatnonzero((states == GIVEN).any(axis=1)).tolist()
        if not given:
            if (cube.states[:, region.line, :, year] > BLANK).any():
                yield region, None
            continue
        path = cube.paths[cube.sources[given[0], region.line, year, 1]]
        piece = Piece(path, region.code, cube.years[year], {}, sector_labels=labels)
        piece.region_label, piece.parent = region.label, region.parent
        for figure in given:
            block, row = FIGURES[cube.figures[figure]]
            piece.blocks[block, ""] = Block.row(
                row, codes, values[figure, region.line, lines, year]
            )
            printed = {parts: float(total[figure, region.line, year]) for parts, total in totals}
            piece.printed_totals += [
                PrintedTotal(block, row, parts, value)
                for parts, value in printed.items()
                if not np.isnan(value)
            ]
            _describe(piece, cube.series[cube.sources[figure, region.line, year, 0]])
        yield region, piece


def _describe(piece: Piece, series: Series) -> None:
    """The first series that states a unit, a price base or a valuation gives the table's."""
    piece.axis = piece.axis or series.axis
    block, row = FIGURES[series.figure]
    if block == "satellite":
        piece.satellite_units = {row: series.unit} if series.unit else {}
        return
    piece.unit, piece.prices = piece.unit or series.unit, piece.prices or series.prices
    if series.valuation in VALUATIONS:
        piece.valuation = piece.valuation or series.valuation


def missed_totals(
    cube: Cube, lines: Lines, division: Division, tolerance: float
) -> dict[tuple[int, int], Note]:
    """A warning for each region and year whose sectors miss their total."""
    if division.expected is None or division.total is None:
        return {}
    shape = cube.values[:, :, 0].shape
    gaps = lines.gaps(division.expected, division.sectors).reshape(shape)
    expected, label = division.expected.reshape(shape), cube.sectors[division.total].label
    notes = {}
    for figure, region, year in np.argwhere(abs(gaps) > tolerance * abs(expected)).tolist():
        total = expected[figure, region, year]
        text = (
            f"The line '{label}' gives the sectors' {cube.figures[figure].replace('_', ' ')} as "
            f"{amount(total)}, but they add up to {amount(total + gaps[figure, region, year])}. "
            "Check for a missing or misread line."
        )
        notes[region, year] = Note("printed-total", text)
    return notes
