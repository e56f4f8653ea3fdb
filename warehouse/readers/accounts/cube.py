"""The chosen cells as one array of figure, region, sector and year, in one unit a currency."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from ioanalytics.table import Note
from ioanalytics.table.arrays import Array
from ioanalytics.table.errors import InputError, listed
from warehouse.readers.accounts.cells import ABSENT, BLANK, TEXT, PlacedCells
from warehouse.readers.accounts.members import Register
from warehouse.readers.accounts.outline import Member
from warehouse.readers.accounts.series import Series, choose, factor_between
from warehouse.readers.accounts.words import is_ratio, line_kind
from warehouse.readers.files.cell_names import cell_name
from warehouse.readers.files.errors import ReadError
from warehouse.readers.files.grid import Grid
from warehouse.readers.files.limits import require_cells
from warehouse.readers.files.numbers import why_no_figure
from warehouse.readers.files.unseen import notes_on_unseen
from warehouse.readers.layout.lines import Lines, lines_of
from warehouse.readers.layout.model import FIGURES, Metadata


@dataclass
class Cube:
    """`values` and `states` run over figures, regions, sectors and years, each as printed.

    `sources` has, for each figure, region and year, the number of its series and of its file.
    `coarsest` is the largest factor that any figure was converted by. The last two have
    the cell in which each region and each sector first has a figure.
    """

    figures: list[str]
    regions: list[Member]
    sectors: list[Member]
    years: list[int]
    values: Array
    states: np.ndarray
    series: list[Series]
    paths: list[Path]
    sources: np.ndarray
    coarsest: float
    region_cells: list[str]
    sector_cells: list[str]

    @property
    def used_series(self) -> list[Series]:
        is_used = (self.states > ABSENT).any(axis=2)
        return [self.series[at] for at in np.unique(self.sources[..., 0][is_used])]

    def sector_lines(self) -> Lines:
        by_sector = np.moveaxis(self.values, 2, 0)
        return lines_of(by_sector.reshape(len(self.sectors), -1), self.coarsest)

    def region_lines(self, sectors: Sequence[int]) -> Lines:
        by_region = np.moveaxis(self.values[:, :, sectors], 1, 0)
        return lines_of(by_region.reshape(len(self.regions), -1), self.coarsest)


def build_cube(cells: PlacedCells, flags: Metadata) -> tuple[Cube, list[Note]]:
    series = list(cells.series)
    frame = pd.DataFrame(
        {name: np.concatenate([part[name] for part in cells.frames]) for name in cells.frames[0]}
    )
    is_placed = (frame["year"] > 0) & (frame["region"] >= 0) & (frame["sector"] >= 0)
    unplaced, frame = frame[~is_placed & frame["value"].notna()], frame[is_placed]
    if frame.empty:
        raise InputError("No figure has a region, a sector and one year.")
    if len(undated := unplaced[unplaced["year"] == 0]) > frame["value"].count():
        raise InputError(f"Most figures, from {_address(undated.iloc[0], cells)} on, lack a year.")
    printed = frame
    frame, notes = choose(frame, series, flags)
    notes += _lost_notes(printed, frame, cells)
    notes += _unplaced_notes(unplaced, set(frame["series"]), cells)
    _require_numbers(frame, cells)
    notes += _unseen_notes(frame, cells)
    present = {series[at].figure for at in frame["series"].unique()}
    figures = [figure for figure in FIGURES if figure in present]
    places = np.array(
        [figures.index(one.figure) if one.figure in present else -1 for one in series]
    )
    notes += [] if flags.unit else _borrowed_unit_notes(frame, series, cells)
    notes += _valuation_notes(frame, series, cells)
    series, factors = _in_one_unit(series, frame["series"].unique().tolist(), flags.unit)
    frame = frame.assign(
        figure=places[frame["series"]], value=frame["value"] * factors[frame["series"]]
    )
    frame = _without_headings(_once_each(frame, cells), cells.sectors.members)
    regions, region_at = _as_printed(cells.regions, frame["region"])
    sectors, sector_at = _as_printed(cells.sectors, frame["sector"])
    years, year_at = np.unique(frame["year"], return_inverse=True)
    shape = len(figures), len(regions), len(sectors), len(years)
    require_cells(cells.grids[0].sheet.path.name, int(np.prod(shape)))
    at = frame["figure"].to_numpy(), region_at, sector_at, year_at
    values, states = np.full(shape, np.nan), np.full(shape, ABSENT, dtype=np.int8)
    values[at], states[at] = frame["value"], frame["state"]
    sources = np.zeros((len(figures), len(regions), len(years), 2), dtype=np.int64)
    sources[at[0], at[1], at[3]] = frame[["series", "sheet"]]
    _require_one_currency(frame, series)
    _require_divided(states, sectors)
    paths = [grid.sheet.path for grid in cells.grids]
    coarsest = float(factors[frame["series"].unique()].max())
    first = (np.unique(lines, return_index=True)[1] for lines in (region_at, sector_at))
    region_cells, sector_cells = ([_address(frame.iloc[i], cells) for i in rows] for rows in first)
    cube = Cube(
        figures,
        regions,
        sectors,
        years.tolist(),
        values,
        states,
        series,
        paths,
        sources,
        coarsest,
        region_cells,
        sector_cells,
    )
    return cube, notes


def _address(cell: "pd.Series[float]", cells: PlacedCells) -> str:
    sheet = cells.grids[int(cell["sheet"])].sheet
    name = cell_name(int(cell["row"]), int(cell["column"]))
    return name if sheet.name is None else f"{name} of '{sheet.name}'"


def _unplaced_notes(unplaced: pd.DataFrame, used: set[int], cells: PlacedCells) -> list[Note]:
    """Name the figures that lack a year or a label, unless their series is left out anyway."""
    notes = []
    undated = unplaced[unplaced["year"] == 0]
    unlabelled = unplaced[(unplaced["year"] > 0) & unplaced["series"].isin(used)]
    unlabelled = unlabelled[unlabelled["value"] != 0]
    for found, topic, lack in (
        (undated, "undated", "one year"),
        (unlabelled, "unread-figures", "a label"),
    ):
        if len(found):
            text = (
                f"{len(found):,} figures from {_address(found.iloc[0], cells)} on lack {lack}, and "
                "are left out."
            )
            notes.append(Note(topic, text))
    return notes


def _unseen_notes(frame: pd.DataFrame, cells: PlacedCells) -> Iterator[Note]:
    for at, read in frame[frame["value"].notna()].groupby("sheet"):
        rows, cols = read["row"].unique().tolist(), read["column"].unique().tolist()
        yield from notes_on_unseen(cells.grids[int(str(at))].sheet, rows, cols)


def _lost_notes(printed: pd.DataFrame, chosen: pd.DataFrame, cells: PlacedCells) -> list[Note]:
    """Warn of the regions and sectors whose amounts all stand in series that were left out."""
    amounts = [at for series, at in cells.series.items() if not is_ratio(series.labels)]
    printed = printed[printed["series"].isin(amounts) & printed["value"].notna()]
    lost = [
        register.members[at].label
        for name, register in (("region", cells.regions), ("sector", cells.sectors))
        for at in np.setdiff1d(printed[name].unique(), chosen[name].unique())
    ]
    names = listed(label for label in lost if not line_kind(label))
    text = f"Only series that are left out have figures of {names}."
    return [Note("unread-figures", text)] if names else []


def _sheets_of(frame: pd.DataFrame, numbers: list[int], cells: PlacedCells) -> dict[Grid, str]:
    """The sheets that hold some series, with their names."""
    grids = (cells.grids[at] for at in frame.loc[frame["series"].isin(numbers), "sheet"].unique())
    return {grid: f"'{grid.sheet.name or grid.sheet.path.name}'" for grid in grids}


def _borrowed_unit_notes(
    frame: pd.DataFrame, series: list[Series], cells: PlacedCells
) -> list[Note]:
    money = [at for at in frame["series"].unique() if series[at].figure != "employment"]
    stating = [at for at in money if series[at].unit]
    lenders = _sheets_of(frame, stating, cells)
    names = [name for grid, name in _sheets_of(frame, money, cells).items() if grid not in lenders]
    if not (stating and names):
        return []
    text = (
        f"No unit was found in {listed(names)}, so that of the other sheets was taken: "
        f"{series[stating[0]].unit}. If it differs, load it apart, with --sheet and --unit."
    )
    return [Note("unit-assumed", text)]


def _valuation_notes(frame: pd.DataFrame, series: list[Series], cells: PlacedCells) -> list[Note]:
    by_figure: dict[str, dict[str, list[int]]] = {}
    for at in frame["series"].unique():
        if valuation := series[at].valuation:
            by_figure.setdefault(series[at].figure, {}).setdefault(valuation, []).append(at)
    notes = []
    for figure, found in by_figure.items():
        if len(found) > 1:
            places = "; ".join(
                f"{valuation} in {listed(_sheets_of(frame, numbers, cells).values(), 3)}"
                for valuation, numbers in found.items()
            )
            text = (
                f"The {figure.replace('_', ' ')} has several valuations ({places}). They differ by "
                "taxes and subsidies, and nothing was converted."
            )
            notes.append(Note("valuations-differ", text))
    return notes


def _require_numbers(frame: pd.DataFrame, cells: PlacedCells) -> None:
    faulty = frame.loc[frame["state"] == TEXT, ["sheet", "row", "column"]]
    if len(faulty):
        sheet, row, col = faulty.iloc[0]
        grid = cells.grids[sheet]
        raise ReadError(why_no_figure(grid.text(row, col)), grid.location(row, col))


def _in_one_unit(
    series: list[Series], used: list[int], stated: str | None
) -> tuple[list[Series], Array]:
    """Each series in the first unit that it can be converted to, and the factor for its figures."""
    converted, factors = list(series), np.ones(len(series))
    for is_counted in (False, True):
        kind = [at for at in sorted(used) if (series[at].figure == "employment") == is_counted]
        units = list(dict.fromkeys(filter(None, (series[at].unit for at in kind))))
        targets = [stated, *units] if stated and len(units) > 1 and not is_counted else units
        for at in kind:
            unit = series[at].unit
            if unit is None and len(units) > 1:
                raise InputError(
                    f"{series[at].name} states no unit, and the rest is in {listed(units)}. Load "
                    "it apart, with --sheet and --unit."
                )
            target = next((other for other in targets if factor_between(unit, other)), None)
            converted[at] = series[at]._replace(unit=target)
            factors[at] = factor_between(unit, target) or 1.0
    return converted, factors


def _require_one_currency(frame: pd.DataFrame, series: list[Series]) -> None:
    units = np.array([one.unit or "" for one in series])[frame["series"]]
    is_counted = np.array([one.figure == "employment" for one in series])[frame["series"]]
    if len(set(units[is_counted])) > 1 or len(set(units[~is_counted])) > 1:
        by_table = pd.Series(units, frame.index).groupby(
            [frame["region"], frame["year"], is_counted]
        )
        for found in by_table.unique():
            if len(found) > 1:
                raise InputError(
                    f"One table has the units {listed(found)}, which cannot be converted."
                )


def _without_headings(frame: pd.DataFrame, sectors: list[Member]) -> pd.DataFrame:
    """Among lines with codes, one that has no code and never a figure or a mark is a heading."""
    is_printed = frame.groupby("sector")["state"].transform("max") > BLANK
    is_coded = np.array([bool(member.code) for member in sectors])[frame["sector"]]
    return frame[is_printed | is_coded] if is_coded.any() else frame


def _require_divided(states: np.ndarray, sectors: list[Member]) -> None:
    """Labels of which each region and year has just one, as its largest sector, divide
    none."""
    counts = (states > ABSENT).any(axis=0).sum(axis=1)
    if len(sectors) > 1 and counts.max() == 1:
        names = listed((f"'{member.label}'" for member in sectors), 3)
        raise InputError(
            f"Each region and year has only one of {names}, so these may not be sectors. Name the "
            "sectors with --labels, or mark them with --mark."
        )


def _once_each(frame: pd.DataFrame, cells: PlacedCells) -> pd.DataFrame:
    """A cell may be printed twice, if it is the same both times."""
    place = ["figure", "region", "sector", "year"]
    if not frame.duplicated(place).any():
        return frame
    frame = frame.sort_values("state", ascending=False, kind="stable")
    given = frame.dropna(subset="value").drop_duplicates([*place, "value"])
    twice = given[given.duplicated(place, keep=False)].sort_values(place, kind="stable")
    if len(twice):
        first, second = twice.iloc[0], twice.iloc[1]
        region = cells.regions.members[int(first["region"])].label
        sector = cells.sectors.members[int(first["sector"])].label
        raise InputError(
            f"{_address(first, cells)} and {_address(second, cells)} both give '{sector}' of "
            f"{region} in {int(first['year'])}, and differ. Name the sheets to read with --sheet, "
            "or mark the rows to read with --mark."
        )
    return frame.drop_duplicates(place)


def _as_printed(register: Register, numbers: "pd.Series[int]") -> tuple[list[Member], np.ndarray]:
    used = set(numbers.unique().tolist())
    order = [number for number in register.order if number in used]
    places = np.zeros(len(register.members), dtype=np.int64)
    places[order] = np.arange(len(order))
    return [register.members[number] for number in order], places[numbers]
