"""From sheets to the layout of every table of flows in them."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import chain

from ioanalytics.table import Note
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.units import conversion_factor
from warehouse.readers.files.errors import Incomplete, Location, ReadError
from warehouse.readers.files.grid import Grid
from warehouse.readers.flows.areas import Area
from warehouse.readers.flows.candidates import Candidate
from warehouse.readers.flows.choice import choose, looks_like_flows
from warehouse.readers.flows.cuts import cut, regions_of
from warehouse.readers.flows.doubts import notes_on
from warehouse.readers.flows.hinted import apply_hints, hinted_areas
from warehouse.readers.flows.matrices import Matrix, matrix_of
from warehouse.readers.flows.panels import panels_of
from warehouse.readers.flows.titles import metadata_of, unit_in_notes
from warehouse.readers.layout.captions import unit_of
from warehouse.readers.layout.given import Given
from warehouse.readers.layout.metadata import (
    region_and_year,
    resolved,
    unit_in_names,
    with_names_read,
)
from warehouse.readers.layout.model import Field, Metadata, Panel, Value

ByArea = dict[Area, Metadata]

_PLACE = (Field.REGION, Field.YEAR)
_INHERITED = (*_PLACE, Field.UNIT)
"""A block that does not state these has those of the block before it on its sheet."""


@dataclass(eq=False)
class DetectedTable:
    """The matrices of one region and year, and why they make no table, if they do not.

    `spare` has the sheets that look like tables of flows, and went into none.
    """

    matrices: list[Matrix]
    year: Value | None
    problem: ReadError | None
    panels: list[tuple[Panel, Grid]] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    spare: list[Grid] = field(default_factory=list)

    @property
    def cells(self) -> int:
        return sum(matrix.printed.size for matrix in self.matrices)

    @property
    def place(self) -> str:
        return self.matrices[0].place


def detect(grids: Sequence[Grid], given: Given) -> Iterator[DetectedTable]:
    """A table for each region and year that has something like one."""
    found = {grid: hinted_areas(grid, given.hints.get(grid)) for grid in grids}
    for area in chain(*found.values()):
        _refuse_regions(area)
    metadata: ByArea = {}
    for areas in found.values():
        before = Metadata()
        for area in (part for whole in areas for part in _cut_to_region(whole, given)):
            before = metadata[area] = metadata_of(area, given).over(before.just(*_INHERITED))
    noted = unit_in_notes([grid for grid, areas in found.items() if not areas])
    for areas in _by_table(metadata, given):
        matrices = _matrices(areas, metadata, given)
        if (choice := choose(matrices)) is None:
            continue
        year = given.metadata.over(*(metadata[area] for area in areas)).year
        table = DetectedTable(matrices, year, choice.problem)
        if choice.candidate:
            placed = list(panels_of(choice.candidate))
            shared = _shared(choice.candidate, [area for _, area in placed], metadata, given)
            if choice.problem is None and shared.unit is None:
                shared = replace(shared, unit=_last_unit([area for _, area in placed], noted))
            _describe(placed, shared, metadata)
            _add_panels(table, choice.candidate, placed)
        yield table


def _cut_to_region(area: Area, given: Given) -> list[Area]:
    """Where a key column holds the region that the user named, the other regions are left."""
    parts = cut(area)
    return [part for part in parts if given.metadata.region in part.keys] or parts


def _refuse_regions(area: Area) -> None:
    if (count := regions_of(area)) > 1:
        problem = f"It is a multi-region table: the same sectors run {count} times down and across."
        remedy = (
            "To load it whole, label each row and column with a region and a sector, and give each "
            "region its columns of final use."
        )
        raise Incomplete(problem, Location(area.grid.sheet.title), [remedy])


def _matrices(areas: list[Area], metadata: ByArea, given: Given) -> list[Matrix]:
    """The areas' figures in one unit, with the user's marks on their labels."""
    units = [metadata[area].unit for area in areas]
    common = next(filter(None, units), None)
    matrices = []
    for area, unit in zip(areas, units, strict=True):
        scale = 1.0
        with suppress(InputError):
            scale = conversion_factor(unit, common)
        matrices.append(matrix_of(area, scale))
        if hints := given.hints.get(area.grid):
            apply_hints(matrices[-1], hints)
    return matrices


def _by_table(metadata: ByArea, given: Given) -> list[list[Area]]:
    """The areas of each region and year. A flag selects among several, and else overrules."""
    areas = list(metadata)
    for name, wanted in given.metadata.just(*_PLACE).known().items():
        stated = {area: _value_on(area, metadata[area], name, given) for area in areas}
        if wanted in stated.values():
            areas = [area for area in areas if stated[area] in (None, wanted)]
    groups: dict[tuple[str | None, int | None], list[Area]] = {}
    for area in areas:
        place = region_and_year(resolved(metadata[area], area.grid.sheet, given))
        groups.setdefault(place, []).append(area)
    # If just one year is stated, the sheets that state none belong to it.
    regions, years = {region for region, _ in groups}, {year for _, year in groups}
    if len(regions) == 1 and len(years - {None}) == 1:
        return [areas]
    return list(groups.values())


def _value_on(area: Area, metadata: Metadata, name: Field, given: Given) -> Value | None:
    """What a region or year comes to on an area's sheet."""
    with suppress(InputError):
        return with_names_read(metadata.just(name), area.grid.sheet, given.names.regions).get(name)
    return None


def _shared(candidate: Candidate, areas: list[Area], metadata: ByArea, given: Given) -> Metadata:
    """What holds for the whole table: the user's flags, or what the first area says that does."""
    shared = Metadata(valuation=candidate.valuation).over(*(metadata[area] for area in areas))
    for name in shared.just(*_PLACE).known():
        # Another sheet's name does not say the same.
        if len({_value_on(area, shared, name, given) for area in areas}) > 1:
            source = next(area for area in areas if metadata[area].get(name))
            shared = shared.with_value(name, _value_on(source, shared, name, given))
    if candidate.supply:
        shared = shared.without(Field.AXIS)
    return given.metadata.without(Field.FIGURE).over(shared)


def _last_unit(areas: list[Area], noted: str | None) -> str | None:
    """No title has a clear unit. One that looks like a unit is asked about; notes may have one."""
    titled = unit_of(title for area in areas for title in area.titles)
    return titled or noted or unit_in_names(areas[0].grid.sheet)


def _describe(placed: list[tuple[Panel, Area]], shared: Metadata, metadata: ByArea) -> None:
    """Panels in different units keep their own, to be converted."""
    units = {metadata[area].unit for _, area in placed} - {None}
    for panel, area in placed:
        own = metadata[area].just(Field.UNIT) if len(units) > 1 else Metadata()
        panel.metadata, panel.sheet = own.over(shared), area.grid.sheet.name


def _add_panels(
    table: DetectedTable, candidate: Candidate, placed: list[tuple[Panel, Area]]
) -> None:
    table.panels = [(panel, area.grid) for panel, area in placed]
    table.notes = list(notes_on(candidate, [panel for panel, _ in placed]))
    areas = [area for _, area in placed]
    unused = [matrix for matrix in table.matrices if matrix.area not in areas]
    if unused:
        places = listed((matrix.place for matrix in unused), 12)
        table.notes.append(Note("unused-tables", f"Not used: the figures at {places}."))
    table.spare = [matrix.area.grid for matrix in unused if looks_like_flows(matrix)]
