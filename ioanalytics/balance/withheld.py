"""Withheld cells of accounts, estimated from the totals that are printed around them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from ioanalytics.balance.scaling import multiplier
from ioanalytics.table import Note, Table
from ioanalytics.table.accounts import (
    SECTOR_BLOCKS,
    figure_in_words,
    missing_cells,
    sector_sizes,
    size_measures,
)
from ioanalytics.table.alignment import in_order_of
from ioanalytics.table.arrays import Array, Mask, ratio
from ioanalytics.table.calendars import years_apart
from ioanalytics.table.detail import Detail, least_sure
from ioanalytics.table.display import as_html
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.meaning import in_unit_of
from ioanalytics.table.precision import LAST_DIGIT
from ioanalytics.table.regions import parent_by_code

_SWEEPS = 60
"""Rounded totals disagree a little and never converge, while the estimates settle in tens."""

_MIX_ROUNDS = 10
"""Each round cuts the error by about the share of cells that are withheld."""

_COVERED = 0.01
"""Regions add up to their parent if they do so within this share, where no cell is withheld."""

_LIKELY_COVERED = 2 / 3
"""First estimates miss by a third, so regions that reach this share may be all of their parent."""
_LEAST_START = 1e-9
"""In shares of the largest cell. Scaling cannot move a start of 0."""

Figure = tuple[str, str]


@dataclass(frozen=True)
class Filled:
    """The `tables` in the order given, and a row in `estimates` for each cell that was filled.

    Its `basis` is `totals` where they leave one value, and else what the estimate started from:
    `other year`, `other figure` or `national mix`.
    """

    tables: tuple[Table, ...]
    estimates: pd.DataFrame

    @property
    def notes(self) -> tuple[Note, ...]:
        """Those of all the tables, each once."""
        return tuple(dict.fromkeys(note for table in self.tables for note in table.notes))

    def _repr_html_(self) -> str:
        caption = f"{len(self.estimates)} cells estimated in {len(self.tables)} tables"
        return as_html(caption, self.estimates, notes=self.notes)


class _Sum(NamedTuple):
    """Of the flattened cells, those in `parts` less those in `whole` add up to `value`."""

    parts: list[int]
    whole: list[int]
    value: float


def fill_accounts(
    accounts: Sequence[Table],
    *,
    other_years: Sequence[Table] = (),
    national: Table | None = None,
    parents: Mapping[str, str | None] | None = None,
) -> Filled:
    """Estimate the missing cells in the accounts of some regions for one year.

    A cell starts from its share in the region's `other_years`; else from the sector's other
    figures; else from the mix of the other regions, or of `national`. RAS then scales the starts to
    the printed totals: over sectors, and the table of a region that holds others. A cell that
    nothing speaks of stays missing.

    Args:
        accounts: The regions' accounts, with NaN in the withheld cells.
        other_years: Accounts of the same regions for other years.
        national: A national table, for its mix of sectors.
        parents: The region that each one lies in, where the codes do not say it.

    Returns:
        A `Filled`, with the tables and a row for each estimated cell.

    >>> from ioanalytics import table_from_frames
    >>> figures = {"N": [10, 50], "N-1": [4, 20], "N-2": [np.nan, 30]}
    >>> tables = [
    ...     table_from_frames(region, 2020, output=pd.Series(values, ["a", "b"]))
    ...     for region, values in figures.items()
    ... ]
    >>> fill_accounts(tables).tables[2].output.tolist()
    [6.0, 30.0]
    """
    if len({table.year for table in accounts}) != 1:
        raise InputError("Give the accounts of one year; those of others go in `other_years`.")
    for table in accounts:
        table.require("Filling", "accounts")
    first = accounts[0]
    tables = [_like(table, first) for table in accounts]
    regions = [table.region for table in tables]
    parent_of = [(parents or {}).get(region) or parent_by_code(region) for region in regions]
    donors = [_like(table, first) for table in other_years if _is_alike(table, first)]
    donors.sort(key=lambda table: years_apart(table.year, first.year))
    mix = None if national is None else _like(national, first)

    missing = {(b, row) for t in tables for b, row, _ in missing_cells(t) if b in SECTOR_BLOCKS}
    values, bases, doubts = {}, {}, []
    for figure in sorted(missing):
        cells = np.array([_line(table, figure) for table in tables])
        start, bases[figure] = _starts(tables, figure, cells, donors, mix)
        regional, doubted = _regional_sums(cells, start, regions, parent_of)
        doubts += doubted
        sums = [*regional, *_printed_sums(tables, figure)]
        values[figure], is_exact = _solved(cells, start, sums)
        bases[figure][is_exact] = "totals"

    filled, rows = [], []
    for at, (given, table) in enumerate(zip(accounts, tables, strict=True)):
        lines = {figure: cells[at] for figure, cells in values.items()}
        whole = _like(_with_lines(table, lines), given) if given.has_missing else given
        estimated = [cell for cell in missing_cells(given) if cell not in missing_cells(whole)]
        for block, row, sector in estimated:
            value = _line(whole, (block, row))[whole.sectors.index(sector)]
            basis = bases[block, row][at, first.sectors.index(sector)]
            rows.append((given.region, block, row, sector, value, basis))
        marks: list[tuple[str, Detail]] = [(sector, "filled") for *_, sector in estimated]
        filled.append(
            whole.replace(
                notes=[*given.notes, *_notes(estimated, whole), *(doubts if estimated else ())],
                detail=least_sure([*given.detail.items(), *marks]),
            )
        )
    columns = ["region", "block", "row_code", "sector", "value", "basis"]
    return Filled(tuple(filled), pd.DataFrame(rows, columns=columns))


def _like(table: Table, model: Table) -> Table:
    return in_unit_of(in_order_of(table, model)[0], model)[0]


def _is_alike(table: Table, model: Table) -> bool:
    return set(table.sectors) == set(model.sectors)


def _line(table: Table, figure: Figure) -> Array:
    """A figure by sector; NaN throughout if the table does not have it."""
    block = table.of_sectors(figure[0])
    if figure[1] in block.rows:
        return np.asarray(block.values[block.rows.index(figure[1])])
    if figure[1] == "gross" and block.rows:
        return block.col_sums()
    return np.full(len(table.sectors), np.nan)


def _starts(
    tables: list[Table], figure: Figure, cells: Array, donors: list[Table], mix: Table | None
) -> tuple[Array, "np.ndarray"]:
    """A first estimate of each missing cell, NaN if there is none, and what it rests on."""
    start, bases = cells.copy(), np.full(cells.shape, "totals", dtype=object)
    for basis, guess in _guesses(tables, figure, cells, donors, mix):
        is_new = np.isnan(start) & ~np.isnan(guess)
        start[is_new], bases[is_new] = guess[is_new], basis
    return start, bases


def _guesses(
    tables: list[Table], figure: Figure, cells: Array, donors: list[Table], mix: Table | None
) -> Iterator[tuple[str, Array]]:
    """Best first. Each is a pattern by region and sector, scaled to the cells that are known."""
    for year in dict.fromkeys(table.year for table in donors):
        by_region = {table.region: _line(table, figure) for table in donors if table.year == year}
        unknown = np.full(cells.shape[1], np.nan)
        pattern = np.array([by_region.get(table.region, unknown) for table in tables])
        by_growth = pattern * _factors(cells, pattern, axis=1)
        yield "other year", by_growth * np.nan_to_num(_factors(cells, by_growth, axis=0), nan=1.0)
    for measure in size_measures(tables[0]):
        blocks = [size_measures(table)[measure] for table in tables]
        pattern = np.array([b.col_sums() if b.rows else np.nan * b.col_sums() for b in blocks])
        yield "other figure", pattern * _factors(cells, pattern, axis=0)
    for line in [_common_mix(cells), *([_line(mix, figure)] if mix else [])]:
        pattern = np.broadcast_to(line, cells.shape)
        yield "national mix", pattern * _factors(cells, pattern, axis=1)


def _common_mix(cells: Array) -> Array:
    """The sectors' sizes that fit the known cells best, with the regions' sizes fitted in turn."""
    line: Array = np.ones((1, cells.shape[1]))
    for _ in range(_MIX_ROUNDS):
        sizes = _factors(cells, np.broadcast_to(line, cells.shape), axis=1)
        line = _factors(cells, np.broadcast_to(sizes, cells.shape), axis=0)
    return line


def _factors(cells: Array, pattern: Array, axis: int) -> Array:
    """Cells over pattern along an axis, where both are known; NaN where none is."""
    both = ~np.isnan(cells + pattern)
    sums = (np.sum(abs(side), axis=axis, where=both, keepdims=True) for side in (cells, pattern))
    return ratio(next(sums), next(sums), np.nan)


def _printed_sums(tables: list[Table], figure: Figure) -> Iterator[_Sum]:
    place = {code: at for at, code in enumerate(tables[0].sectors)}
    for at, table in enumerate(tables):
        for total in table.printed_totals:
            if (total.block, total.row) == figure and not np.isnan(total.value):
                yield _Sum([at * len(place) + place[c] for c in total.sectors], [], total.value)


def _regional_sums(
    cells: Array, start: Array, regions: list[str], parents: list[str | None]
) -> tuple[list[_Sum], list[Note]]:
    """A parent's cell is the sum of its regions', unless the figures show that some regions lack.

    The sectors without a gap show that. If there are none, the first estimates must do.
    """
    count, sums, notes = cells.shape[1], [], []
    for whole, region in enumerate(regions):
        if not (parts := [at for at, parent in enumerate(parents) if parent == region]):
            continue
        gaps = cells[parts].sum(axis=0) - cells[whole]
        is_known = ~np.isnan(gaps) & (cells[whole] != 0)
        if is_known.any():
            add_up = abs(gaps[is_known]).sum() <= _COVERED * abs(cells[whole, is_known]).sum()
        else:
            add_up = np.nansum(start[parts]) >= _LIKELY_COVERED * np.nansum(start[whole])
        if not add_up:
            text = (
                f"The figures of {region} were not used for the withheld cells, since its regions "
                "do not add up to it."
            )
            notes.append(Note("partial-totals", text))
            continue
        if not is_known.any():
            text = (
                "Every sector has a withheld cell, so it could not be checked that the regions "
                f"add up to {region}. That was assumed. If some regions are missing, the "
                "estimates are too high."
            )
            notes.append(Note("assumed-coverage", text))
        for sector in np.flatnonzero(np.isnan(gaps)).tolist():
            sums.append(_Sum([at * count + sector for at in parts], [whole * count + sector], 0.0))
    return sums, notes


def _solved(cells: Array, start: Array, sums: list[_Sum]) -> tuple[Array, Mask]:
    """The cells with their estimates, and which of those the sums leave no choice in."""
    values = cells.flatten()
    _settle_lone_cells(values, sums)
    is_open = np.isnan(values)
    is_exact = np.isnan(cells) & ~is_open.reshape(cells.shape)
    pending = [rest for rest in (_less_known(total, values) for total in sums) if rest.parts]

    least = _LEAST_START * np.nanmax(abs(cells), initial=1)
    values[is_open] = start.ravel()[is_open]
    for rest in pending:
        members = [*rest.parts, *rest.whole]
        values[members] = np.fmax(values[members], least)
    _scale(values, pending)
    return values.reshape(cells.shape), is_exact


def _scale(values: Array, sums: list[_Sum]) -> None:
    """RAS on any sums: each in turn is met by scaling its cells. The last ones hold best."""
    indexed = [(np.array(parts), np.array(whole, dtype=int), value) for parts, whole, value in sums]
    for _ in range(_SWEEPS):
        before = values.copy()
        for parts, whole, value in indexed:
            up = values[parts].sum()
            if whole.size:
                factor = float(multiplier(up, values[whole].sum(), np.array(value)))
                values[whole] /= factor or 1.0
            else:
                factor = max(value, 0) / up if up else 0.0
            values[parts] *= factor
        if np.allclose(values, before, rtol=LAST_DIGIT, atol=0, equal_nan=True):
            return


def _settle_lone_cells(values: Array, sums: list[_Sum]) -> None:
    """A sum with one missing cell gives it. Short sums go first, having the least rounding."""
    waiting = sorted(sums, key=lambda total: len(total.parts))
    while True:
        waiting = [total for total in waiting if np.isnan(values[total.parts + total.whole]).any()]
        for total in waiting:
            rest = _less_known(total, values)
            if len(rest.parts) + len(rest.whole) == 1:
                value = rest.value if rest.parts else -rest.value
                size = np.nansum(abs(values[total.parts]))
                is_rounding = -_COVERED * size < value < 0
                values[rest.parts + rest.whole] = 0.0 if is_rounding else value
                break
        else:
            return


def _less_known(total: _Sum, values: Array) -> _Sum:
    """The sum that is left for the missing cells."""
    parts, whole = ([at for at in side if np.isnan(values[at])] for side in total[:2])
    known = np.nansum(values[total.parts]) - np.nansum(values[total.whole])
    return _Sum(parts, whole, total.value - float(known))


def _with_lines(table: Table, lines: Mapping[Figure, Array]) -> Table:
    """The table with its missing cells from `lines`, and no value added above output."""
    blocks = dict(table.blocks)
    for (name, row), line in lines.items():
        block = blocks.get((name, ""))
        if block is not None and row in block.rows:
            values = block.values.copy()
            values[block.rows.index(row)] = line
            blocks[name, ""] = block.with_values(values)
    if table.has("output") and table.has("value_added"):
        output, added = blocks["output", ""], blocks["value_added", ""]
        excess = np.nan_to_num(np.maximum(added.col_sums() - output.col_sums(), 0))
        is_estimate = np.isnan(table.by_sector("output"))
        blocks["output", ""] = output.with_values(output.values + excess * is_estimate)
        estimates = np.nan_to_num(added.values * np.isnan(table.part("value_added").values))
        cuts = estimates * np.minimum(ratio(excess * ~is_estimate, estimates.sum(axis=0)), 1)
        blocks["value_added", ""] = added.with_values(added.values - cuts)
    return table.replace(blocks=blocks)


def _notes(estimated: list[tuple[str, str, str]], filled: Table) -> list[Note]:
    figures = listed(f"{figure_in_words(block, row)} of {code}" for block, row, code in estimated)
    text = (
        f"Withheld, and estimated: {figures}. The view estimated_cells lists each estimate and "
        "what it rests on."
    )
    sizes = sector_sizes(filled)
    is_estimated = np.isin(filled.sectors, [code for *_, code in estimated])
    return [Note("estimated-cells", text).touching(sizes[is_estimated], sizes)] if estimated else []
