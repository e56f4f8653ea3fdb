"""A multi-region table from labelled rows and columns, which must pair."""

import dataclasses
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ioanalytics.multiregion.flows import OUTPUT, MultiRegionTable, Row, evident_partners
from ioanalytics.table import Note
from ioanalytics.table.arrays import Array, Codes
from ioanalytics.table.categories import BLOCKS, in_order
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.regions import ParentOf, ancestors, parent_by_code
from ioanalytics.table.total_lines import is_total_name, refuse_totals

SECTOR, FINAL = "sector", "final"
_SPLIT_COUNTRIES = {"CN": "CHN", "MX": "MEX"}
"""Inter-country tables number the parts of these: CN1, CN2."""
_LEAST_VALUE_ADDED = 0.02
"""No economy adds less than this share of its output."""


class Line(NamedTuple):
    """A row or column. `block` is `sector`, `final`, or that of a closing row.

    A closing row has no region. A final column without one belongs to the region of each row.
    """

    block: str
    region: str
    code: str


Lines = Sequence[Line | None]
"""None stands for a line that is left out."""


def assemble(
    rows: Lines,
    columns: Lines,
    values: Array,
    year: int,
    parent_of: ParentOf = parent_by_code,
    **meaning: Any,
) -> MultiRegionTable:
    """Lines that stand twice outside the sectors are added up.

    Output that is not given is the row's sum, and value added what is left of the column.
    """
    names, sectors = _paired(rows, columns)
    finals = [line for line in columns if line and line.block == FINAL]
    buying = {line.region for line in finals} - {""}
    producers = _producers(names, buying, parent_of)
    regions = tuple(dict.fromkeys(producers.values()))
    _require_regions(regions, buying, parent_of)
    for whole in {region for name, region in producers.items() if name != region} & set(names):
        held = [at for at, line in enumerate(rows) if line and line[:2] == (SECTOR, whole)]
        if not values[held].any():
            del producers[whole]

    categories = in_order({line.code for line in finals})
    closing = {Row(line.block, line.code) for line in rows if line and line.block != SECTOR}
    notes = _notes(producers, closing)
    missing = {OUTPUT} - closing
    if not any(row.block == "value_added" for row in closing):
        missing.add(Row("value_added", "gross"))
    closing_rows = tuple(sorted(closing | missing, key=lambda r: (BLOCKS.index(r.block), r.code)))

    core = [Line(SECTOR, name, sector) for name in producers for sector in sectors]
    wanted_rows = core + [Line(block, "", code) for block, code in closing_rows]
    wanted_columns = core + [Line(FINAL, r, code) for r in regions for code in categories]
    by_row = _gathered(values, rows, wanted_rows, axis=0)
    matrix = _gathered(by_row, columns, wanted_columns, axis=1)
    home = np.repeat([regions.index(region) for region in producers.values()], len(sectors))
    for at, line in enumerate(columns):
        if line and line.block == FINAL and not line.region:
            target = len(core) + home * len(categories) + categories.index(line.code)
            matrix[np.arange(len(core)), target] += by_row[: len(core), at]
            if by_row[len(core) :][[row != OUTPUT for row in closing_rows], at].any():
                text = f"Below the products, {line.code} belongs to no region, and was left out."
                notes.append(Note("totals", text))
    _complete(matrix, len(core), closing_rows, missing)
    notes += _residual_doubts(matrix[len(core) :], closing_rows, missing)
    table = MultiRegionTable(
        year=year,
        producers=producers,
        sectors=sectors,
        categories=categories,
        closing_rows=closing_rows,
        values=matrix,
        **meaning | {"notes": (*meaning.get("notes", ()), *notes)},
    )
    if meaning.get("partners") and not all(map(parent_of, regions)):
        return table
    if partners := evident_partners(table, parent_of):
        return dataclasses.replace(table, partners=partners)
    text = (
        f"{listed(regions, 4)} were taken to be provinces of one country, so their trade with each "
        "other is not abroad. If they are countries, write 'countries' in the table's title, or "
        "give them their ISO codes."
    )
    return dataclasses.replace(table, notes=(*table.notes, Note("countries-or-provinces", text)))


def _paired(rows: Lines, columns: Lines) -> tuple[Codes, Codes]:
    """The producers and the sectors, each of which must have one row and one column."""
    sides = {
        side: Counter(line[1:] for line in lines if line and line.block == SECTOR)
        for side, lines in (("row", rows), ("column", columns))
    }
    for side, counts in sides.items():
        if twice := [" ".join(pair) for pair, count in counts.items() if count > 1]:
            raise InputError(f"The {side} {listed(twice)} stands twice. Keep one.")
    lone = {
        side: [" ".join(pair) for pair in sides[side] if pair not in sides[other]]
        for side, other in (("row", "column"), ("column", "row"))
    }
    if any(lone.values()):
        found = [f"only a {side}: {listed(labels)}" for side, labels in lone.items() if labels]
        raise InputError(
            f"The labels of rows and columns do not pair ({'; '.join(found)}). Give each region's "
            "sector one row and one column, spelt alike."
        )
    names, sectors = (tuple(dict.fromkeys(pair[at] for pair in sides["row"])) for at in (0, 1))
    if not sectors:
        raise InputError("There are no rows of regions and sectors.")
    refuse_totals([code for code in (*names, *sectors) if is_total_name(code)])
    gaps = {name: [code for code in sectors if (name, code) not in sides["row"]] for name in names}
    if lacking := [f"{name} lacks {listed(codes, 3)}" for name, codes in gaps.items() if codes]:
        raise InputError(
            f"Every region needs the same sectors, but some are missing: {listed(lacking, 4)}. "
            "Add a row and a column of zeros for a sector that is absent."
        )
    return names, sectors


def _producers(names: Codes, buying: set[str], parent_of: ParentOf) -> dict[str, str]:
    """Each producer's region, in the regions' order. A part has no final use, and its whole has."""
    home = {}
    for name in names:
        numbered = _SPLIT_COUNTRIES.get(name[:-1]) if name[-1].isdecimal() else None
        whole = parent_of(name) or numbered
        home[name] = whole if whole and whole in buying and name not in buying else name
    order = {name: at for at, name in enumerate(dict.fromkeys([*names, *home.values()]))}
    return dict(sorted(home.items(), key=lambda pair: order[pair[1]]))


def _require_regions(regions: Codes, buying: set[str], parent_of: ParentOf) -> None:
    if strangers := sorted(buying.difference(regions)):
        raise InputError(
            f"The labels do not pair: {listed(strangers)} has final use, but no rows. Spell it as "
            f"the rows do ({listed(regions)}), or head its columns Exports."
        )
    if idle := [region for region in regions if region not in buying]:
        raise InputError(
            f"{listed(idle)} has no columns of final use. Add them; or if it is a part of another "
            "region of the table, name that as its parent with `parts=`."
        )
    for region in regions:
        if holders := set(ancestors(region, parent_of)).intersection(regions):
            raise InputError(
                f"{region} lies in {listed(holders)}, which is in the table too, so it would count "
                "twice. Remove one of them, or correct the parent with `parts=`."
            )


def _notes(producers: Mapping[str, str], closing: set[Row]) -> list[Note]:
    notes = []
    if parts := [f"{name} in {region}" for name, region in producers.items() if name != region]:
        text = f"Kept apart in the model, and added up in their country's table: {listed(parts)}."
        notes.append(Note("split-countries", text))
    if OUTPUT not in closing:
        notes.append(Note("output-from-rows", "Output is not given; it is the sum of each row."))
    if not any(row.block == "value_added" for row in closing):
        text = "Value added is not given; it is output less all listed inputs."
        notes.append(Note("value-added-from-columns", text))
    return notes


def _gathered(values: Array, have: Lines, want: Sequence[Line], axis: int) -> Array:
    """The lines in another order. Those that stand twice are summed, and absent ones are zero."""
    sources: dict[Line | None, list[int]] = {}
    for at, line in enumerate(have):
        sources.setdefault(line, []).append(at)
    gathered = values.take([sources.get(line, [0])[0] for line in want], axis=axis)
    lines = np.moveaxis(gathered, axis, 0)
    for at, line in enumerate(want):
        if len(places := sources.get(line, [])) != 1:
            lines[at] = values.take(places, axis=axis).sum(axis=axis) if places else 0
    return gathered


def _complete(matrix: Array, size: int, closing: tuple[Row, ...], missing: set[Row]) -> None:
    output = matrix[size + closing.index(OUTPUT)]
    output[size:] = 0
    if OUTPUT in missing:
        output[:size] = matrix[:size].sum(axis=1)
    for row in missing - {OUTPUT}:
        is_cost = [other.block not in ("output", "satellite") for other in closing]
        costs = matrix[:size, :size].sum(axis=0) + matrix[size:, :size][is_cost].sum(axis=0)
        matrix[size + closing.index(row), :size] = output[:size] - costs
    with np.errstate(over="ignore", invalid="ignore"):
        is_finite = np.isfinite(matrix.sum())
    if not is_finite:
        raise InputError("Some figures are missing or infinite. Give a number in every cell.")


def _residual_doubts(below: Array, closing: tuple[Row, ...], missing: set[Row]) -> list[Note]:
    """A warning if value added is the residual, and the other rows leave next to none."""
    added = sum(below[closing.index(row)].sum() for row in missing - {OUTPUT})
    if missing <= {OUTPUT} or added > _LEAST_VALUE_ADDED * below[closing.index(OUTPUT)].sum():
        return []
    text = (
        "No row is named value added, and the other costs leave almost nothing for it. If a row "
        "of taxes or imports includes it, name that row Value added."
    )
    return [Note("doubtful-reading", text)]
