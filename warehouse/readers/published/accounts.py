"""Regional accounts as people keep them: each figure's region, sector and year stand somewhere."""

import re
from collections.abc import Callable, Iterator, Mapping

import numpy as np
import pandas as pd

from ioanalytics.table import Note
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.spelling import key, tidy
from ioanalytics.table.units import conversion_factor, unit_in
from warehouse.readers.given import FIGURES, Names
from warehouse.readers.grid import Grid, column_name, column_number
from warehouse.readers.pieces import Piece, pieces_from_cells
from warehouse.readers.published.account_totals import without_totals
from warehouse.readers.published.areas import Area
from warehouse.readers.published.asides import without_asides
from warehouse.readers.published.layout import UNCLEAR, Panel, UnclearLayout, row_name, row_number
from warehouse.readers.published.sums import rounding_unit
from warehouse.readers.vocabulary import is_total, meaning, years_in

DIMENSIONS = ("region", "sector", "year", "figure")


def detect_accounts(area: Area, names: Names, facts: dict[str, str]) -> tuple[Panel, list[Note]]:
    """Find the row or column of labels for each dimension; `facts` has what is known besides."""
    grid = area.grid
    rows = [row for row in area.rows if not np.isnan(grid.numbers[row, area.cols]).all()]
    rows, cols, notes = without_asides(area, rows, names.sectors)
    panel = Panel("accounts", rows, cols)
    lines = {
        f"column {column_name(col)}": [grid.text(r, col) for r in area.head] for col in area.stub
    }
    lines = {
        place: own for place, own in lines.items() if key(own[-1]) not in ("output", "valueadded")
    }
    lines |= {f"row {row_name(row)}": [] for row in reversed(area.headers or area.head[-1:])}
    labels = {place: set(filter(None, _labels(place, panel, grid))) for place in lines}
    labels = {place: own for place, own in labels.items() if own}

    def share(place: str, fits: Mapping[str, str]) -> float:
        return float(np.mean([key(label) in fits for label in labels[place]]))

    tests: dict[str, Callable[[str], object]] = {
        "year": lambda p: all(
            len(years_in(own)) == 1 and len(own) < 25 and not meaning("figures", [own])
            for own in labels[p]
            if not is_total([own])
        ),
        "figure": lambda p: all(meaning("figures", [own]) for own in labels[p]),
        "region": lambda p: (
            share(p, names.regions) > 0.5
            or np.mean([bool(re.fullmatch(r"[A-Z]{2,3}-\w+", own)) for own in labels[p]]) > 0.5
        ),
        "sector": lambda p: share(p, names.sectors) > 0.5,
    }
    places: dict[str, str] = {}
    for dimension, test in tests.items():
        if found := next((p for p in labels if p not in places.values() and test(p)), None):
            places[dimension] = found
    for dimension in ("region", "sector"):
        headed = (p for p in labels if _heads(lines[p], dimension) and p not in places.values())
        if dimension not in places and (found := next(headed, None)):
            places[dimension] = found
    for place in [own for own in labels if own not in places.values()]:
        if sum(bool(meaning("sector_names", [own])) for own in labels[place]) > 1:
            places.setdefault("sector", place)
    for dimension in ("sector", "region"):
        used = {place.split()[0] for name, place in places.items() if name in ("region", "sector")}
        rest = [p for p in labels if p not in places.values() and len(labels[p]) > 1]
        rest = [p for p in rest if p.split()[0] not in used] or (
            rest if dimension == "sector" else []
        )
        if (
            dimension not in places
            and dimension not in facts
            and len({p.split()[0] for p in rest}) == 1
            and (used or "region" in facts)
        ):
            places[dimension] = max(rest, key=lambda p: (len(labels[p]), -sum(map(len, labels[p]))))
    said = (
        meaning("figures", texts)
        for texts in (area.titles, [grid.sheet.name or ""], [grid.sheet.path.stem])
    )
    defaults = {"figure": next(filter(None, said), UNCLEAR)}
    panel.facts = dict.fromkeys(DIMENSIONS, UNCLEAR) | defaults | facts | places
    for side, name, count in (("row", "columns", len(cols)), ("column", "rows", len(rows))):
        placed = any(place.startswith(side) for place in places.values())
        spare = [own for place in labels if place.startswith(side) for own in sorted(labels[place])]
        if count > 1 and not placed and UNCLEAR not in panel.facts.values():
            raise UnclearLayout(
                f"Its {name} ({listed(spare, 4)}) are no years and no known figures. If they are "
                "regions, leave out --region.",
                [panel],
            )
    return panel, notes


def extract_accounts(
    panel: Panel, grid: Grid, facts: Mapping[str, str], names: Names
) -> Iterator[Piece]:
    """One piece for each region and year. Totals over regions or sectors are left out."""
    values = grid.values(panel.rows, panel.columns)
    cells = pd.DataFrame({"value": values.ravel()})
    for dimension in DIMENSIONS:
        place = facts.get(dimension, UNCLEAR)
        if place == UNCLEAR:
            raise InputError(
                f"{grid.sheet.title}: the layout does not say where the {dimension} is."
            )
        labels = np.array(_labels(place, panel, grid), dtype=object)
        cells[dimension] = np.broadcast_to(
            labels[:, None] if place.startswith("column ") else labels, values.shape
        ).ravel()
    printed = ~np.isnan(grid.numbers[np.ix_(panel.rows, panel.columns)]).ravel()
    unit = _in_one_unit(cells, facts.get("unit"))
    cells["figure"] = cells["figure"].map(
        lambda own: own if own in FIGURES else meaning("figures", [own])
    )
    cells["year"] = cells["year"].map(
        lambda own: min(years_in(own), default=int(own) if own.isdecimal() else 0)
    )
    if cells["figure"].isna().any():
        raise InputError(f"{grid.sheet.title}: a figure must be one of {', '.join(FIGURES)}.")
    reported = (
        pd.Series(printed)
        .groupby([cells[name] for name in ("region", "year", "figure")])
        .transform("any")
    )
    cells = cells[reported & cells["figure"].isin(FIGURES) & (cells["year"] > 0)]
    if cells.empty:
        return
    gaps = int((~printed[cells.index]).sum())
    text = f"{grid.sheet.title}: {gaps} cells are empty, and count as 0."
    notes = [Note("empty-values", text)] if gaps else []
    for dimension, known in (("sector", names.sectors), ("region", names.regions)):
        cells, left_out = without_totals(
            cells, dimension, known, rounding_unit(values), grid.sheet.title
        )
        notes += left_out
        cells[dimension] = _codes(cells[dimension], dimension, known, grid)
    long = cells.assign(
        block=cells["figure"].map(lambda own: FIGURES[own][0]),
        row_code=cells["figure"].map(lambda own: FIGURES[own][1]),
        col_code=cells["sector"],
        origin="",
    )
    try:
        for piece in pieces_from_cells(long, grid.sheet.path):
            piece.unit, piece.notes = unit, notes
            yield piece
    except InputError as error:
        raise InputError(f"{grid.sheet.title}: {error}") from None


def _in_one_unit(cells: pd.DataFrame, unit: str | None) -> str | None:
    """Convert the figures whose headings state different units. Returns the unit of all."""
    stated = {label: own for label in cells["figure"].unique() if (own := unit_in(label))}
    if len(set(stated.values())) > 1:
        unit = unit or next(iter(stated.values()))
        for label, own in stated.items():
            cells.loc[cells["figure"] == label, "value"] *= conversion_factor(own, unit)
    return unit


def _heads(headings: list[str], dimension: str) -> bool:
    """Whether a column's heading names a dimension. A corner that names two says nothing."""
    words = re.split(r"[/\\|]", next((own for own in reversed(headings) if own), ""))
    return len(words) == 1 and len(words[0]) < 30 and meaning("dimensions", words) == dimension


def _labels(place: str, panel: Panel, grid: Grid) -> list[str]:
    """The labels along `column B` or `row 3`, where a merged cell covers the gaps after it."""
    side, _, name = place.partition(" ")
    if side == "column" and name:
        texts = [grid.text(row, column_number(name)) for row in panel.rows]
    elif side == "row" and name:
        texts = [grid.text(row_number(name), col) for col in panel.columns]
    else:
        return [place]
    last = ""
    return [last := tidy(text) or last for text in texts]


def _codes(
    labels: "pd.Series[str]", dimension: str, known: Mapping[str, str], grid: Grid
) -> "pd.Series[str]":
    """Names become the codes that --regions and --labels give them."""
    distinct = list(dict.fromkeys(labels))
    unknown = [label for label in distinct if key(label) not in known]
    if unknown and len(unknown) < len(distinct):
        source = "--regions" if dimension == "region" else "--labels"
        raise InputError(
            f"{grid.sheet.title}: the {dimension} {listed(unknown)} is not among the known codes "
            f"and names, as the others are. Correct it, or add it to {source}."
        )
    return labels.map(lambda label: known.get(key(label), label))
