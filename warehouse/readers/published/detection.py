"""From sheets to the layout of every table of flows in them."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from ioanalytics.table import Note
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.units import conversion_factor
from warehouse.readers.captions import unit_of
from warehouse.readers.given import Given
from warehouse.readers.grid import Grid
from warehouse.readers.published.areas import Area, find_areas
from warehouse.readers.published.choice import choose, looks_like_flows
from warehouse.readers.published.cuts import cut, regions_of
from warehouse.readers.published.facts import facts_of, filled_in, resolved, unit_in_notes
from warehouse.readers.published.layout import Panel, UnclearLayout
from warehouse.readers.published.matrices import Matrix, matrix_of
from warehouse.readers.published.panels import notes_on, panels_of
from warehouse.readers.published.readings import Reading

Facts = dict[Area, dict[str, str]]
_INHERITED = ("region", "year", "unit")
"""A block that does not state these has those of the block before it on its sheet."""


class Detected(NamedTuple):
    """One table's panels, each with its sheet, and why they cannot be trusted, if they cannot.

    `spare` has the sheets that look like tables of flows, and went into none.
    """

    panels: list[tuple[Panel, Grid]]
    notes: list[Note]
    problem: str | None
    spare: list[Grid]


def detect(grids: Sequence[Grid], given: Given) -> Iterator[Detected]:
    """A table for each region and year that has something like one."""
    found = {grid: find_areas(grid) for grid in grids}
    for area in (area for areas in found.values() for area in areas):
        _refuse_regions(area)
    facts: Facts = {}
    for areas in found.values():
        before: dict[str, str] = {}
        for area in (part for whole in areas for part in _cut_to_region(whole, given)):
            inherited = {name: before[name] for name in _INHERITED if name in before}
            before = facts[area] = inherited | facts_of(area, given)
    noted = unit_in_notes([grid for grid, areas in found.items() if not areas])
    for areas in _by_table(facts, given):
        matrices = _in_one_unit(areas, facts)
        if (choice := choose(matrices)) is None:
            continue
        if choice.reading is None:
            yield Detected([], [], choice.problem, [])
        else:
            yield _detected(choice.reading, choice.problem, matrices, facts, noted, given)


def _cut_to_region(area: Area, given: Given) -> list[Area]:
    """Where a key column holds the region that the user named, the other regions are left."""
    parts = cut(area)
    return [part for part in parts if given.facts.get("region") in part.keys] or parts


def _refuse_regions(area: Area) -> None:
    if (count := regions_of(area)) > 1:
        raise UnclearLayout(
            f"{area.grid.sheet.title} is a multi-region table: the same sectors run {count} times "
            "down and across. To load it whole, label each row and column with a region and a "
            "sector, and give each region its columns of final use. --mark and --layout take only "
            "one region's own table."
        )


def _by_table(facts: Facts, given: Given) -> list[list[Area]]:
    """The areas of each region and year. A flag selects among several, and else overrules."""
    areas = list(facts)
    stated = {area: filled_in(facts[area], area.grid, given) for area in areas}
    for name in ("region", "year"):
        wanted = given.facts.get(name)
        if any(stated[area].get(name) == wanted for area in areas if wanted):
            areas = [area for area in areas if stated[area].get(name, wanted) == wanted]
    groups: dict[tuple[str | None, str | None], list[Area]] = {}
    for area in areas:
        own = resolved(facts[area], area.grid, given)
        groups.setdefault((own.get("region"), own.get("year")), []).append(area)
    # If just one year is stated, the sheets that state none belong to it.
    regions, years = ({place[side] for place in groups} for side in (0, 1))
    if len(regions) == 1 and len(years - {None}) == 1:
        return [areas]
    return list(groups.values())


def _in_one_unit(areas: list[Area], facts: Facts) -> list[Matrix]:
    units = [facts[area].get("unit") for area in areas]
    common = next(filter(None, units), None)
    matrices = []
    for area, unit in zip(areas, units, strict=True):
        scale = 1.0
        with suppress(InputError):
            scale = conversion_factor(unit, common) if unit and common else 1.0
        matrices.append(matrix_of(area, scale))
    return matrices


def _detected(
    reading: Reading,
    problem: str | None,
    matrices: list[Matrix],
    facts: Facts,
    noted_unit: str | None,
    given: Given,
) -> Detected:
    placed = list(panels_of(reading))
    areas = [area for _, area in placed]
    shared = {k: v for area in reversed(areas) for k, v in facts[area].items()}
    for name in ("region", "year"):
        # Another sheet's name does not say the same.
        source = next((area for area in areas if name in facts[area]), None)
        if source:
            values = {_filled(shared, name, area, given) for area in areas}
            value = filled_in(facts[source], source.grid, given)[name]
            shared[name] = shared[name] if values == {value} else value
    if reading.valuation:
        shared["valuation"] = reading.valuation
    if reading.supply:
        shared.pop("axis", None)
    if "unit" not in shared and "unit" not in given.facts:
        shared |= _last_unit(areas, noted_unit) if problem is None else {}
    units = {facts[area].get("unit") for area in areas} - {None}
    for panel, area in placed:
        panel.facts = shared | {k: v for k, v in given.facts.items() if k != "figure"}
        if len(units) > 1:
            panel.facts["unit"] = facts[area].get("unit", shared["unit"])
        if area.grid.sheet.name is not None:
            panel.facts["sheet"] = area.grid.sheet.name
    notes = list(notes_on(reading, [panel for panel, _ in placed]))
    unused = [matrix for matrix in matrices if matrix.area not in areas]
    if unused:
        places = listed((matrix.place for matrix in unused), 12)
        notes.append(Note("unused-tables", f"Not used: the figures at {places}."))
    spare = [matrix.area.grid for matrix in unused if looks_like_flows(matrix)]
    return Detected([(panel, area.grid) for panel, area in placed], notes, problem, spare)


def _filled(facts: dict[str, str], name: str, area: Area, given: Given) -> str | None:
    with suppress(InputError):
        return filled_in({name: facts[name]}, area.grid, given)[name]
    return None


def _last_unit(areas: list[Area], noted: str | None) -> dict[str, str]:
    """No title has a clear unit. One that looks like a unit is asked about; notes may have one."""
    unit = unit_of(title for area in areas for title in area.titles) or noted
    return {"unit": unit} if unit else {}
