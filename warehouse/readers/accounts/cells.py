"""Panels to cells: each figure with its region, sector, year and series."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain

import numpy as np
import pandas as pd

from ioanalytics.table import Note
from ioanalytics.table.errors import InputError
from ioanalytics.table.spelling import key, tidy
from warehouse.readers.accounts.members import Register
from warehouse.readers.accounts.outline import Member
from warehouse.readers.accounts.places import filled, read_labels
from warehouse.readers.accounts.series import Series, series_of
from warehouse.readers.accounts.words import Period, figure_of, line_kind, period_of
from warehouse.readers.files.errors import located_in
from warehouse.readers.files.grid import Grid
from warehouse.readers.layout.captions import count_unit, money_unit
from warehouse.readers.layout.labels import codes_and_names, without_footnote
from warehouse.readers.layout.metadata import with_names_read
from warehouse.readers.layout.model import (
    DIMENSIONS,
    FIGURES,
    GLOSSARY,
    NAME_OF,
    Axis,
    Field,
    Metadata,
    Panel,
    Place,
    PlacedPanels,
)
from warehouse.readers.layout.years import MONTH_AND_YEAR, is_fiscal

ABSENT, BLANK, WITHHELD, GIVEN, TEXT = range(5)
"""The states of a cell. An absent one has no place in any panel; a dash is given, as 0."""

_DESCRIBING = (Field.UNIT, Field.PRICES, Field.SERIES)
"""The labels in these places, of which a panel may have several, describe a series."""
_DASHES = "-–—―‐−－ーـ_"
_NOTHING = ("nan", "null", "none")
"""What programs write for a missing figure."""
_BRACKETS = re.compile(r"\s*[(\[（]([^()\[\]（）]+)[)\]）]$")
_DATE = re.compile(r"[\d./: -]{6,}")
_FEW_REPEATS = 1 / 3
"""If more of the labels repeat, a dimension was overlooked."""


@dataclass
class PlacedCells:
    """`frames` has each panel's cells. They number what they refer to by the other lists."""

    frames: list[dict[str, np.ndarray]] = field(default_factory=list)
    regions: Register = field(default_factory=Register)
    sectors: Register = field(default_factory=Register)
    series: dict[Series, int] = field(default_factory=dict)
    grids: list[Grid] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)


def placed_cells(panels: PlacedPanels, flags: Metadata) -> PlacedCells:
    """The user's `flags` overrule a panel's value, and not its place."""
    glossaries = [(panel, grid) for panel, grid in panels if panel.metadata.figure == GLOSSARY]
    names = dict(pair for panel, grid in glossaries for pair in _listed_names(panel, grid))
    others = [(panel, grid) for panel, grid in panels if panel.metadata.figure != GLOSSARY]
    figures = {panel.place(Field.FIGURE) or panel.metadata.figure for panel, _ in others}
    flags = flags.just(*DIMENSIONS)
    if len(figures - {None}) > 1:
        flags = flags.without(Field.FIGURE)
    cells = PlacedCells()
    for panel, grid in others:
        with located_in(grid.sheet.title):
            panel = _with_flags(panel, grid, flags)
        _add_panel(cells, panel, grid, names)
    return cells


def _listed_names(panel: Panel, grid: Grid) -> list[tuple[str, str]]:
    places = [panel.place(Field.SECTOR), panel.place(Field.SECTOR_NAME)]
    if not all(places):
        raise InputError("A panel of names needs the places of sector and sector_name.")
    codes, names = (
        read_labels(grid, place, panel.rows, panel.columns).texts for place in places if place
    )
    return list(zip(map(key, codes), names, strict=True))


def _with_flags(panel: Panel, grid: Grid, flags: Metadata) -> Panel:
    metadata = flags.without(*panel.places).over(panel.metadata)
    panel = replace(panel, metadata=with_names_read(metadata, grid.sheet, {}))
    if lacking := panel.lacking():
        raise InputError(f"the layout does not say where the {lacking[0]} is.")
    figure = panel.metadata.figure
    if figure and figure not in FIGURES and not figure_of([str(figure)]):
        raise InputError(f"a figure must be one of {', '.join(FIGURES)}.")
    return panel


class _PanelLabels:
    """A panel's labels, each along its place: a column of labels has one for each row."""

    def __init__(self, panel: Panel, grid: Grid) -> None:
        self.panel = panel
        places = list(dict.fromkeys(chain(*panel.places.values())))
        self.printed = {at: read_labels(grid, at, panel.rows, panel.columns) for at in places}
        self.texts: dict[Place, list[str]] = {}
        for axis in Axis:
            along = [place for place in places if place.axis is axis]
            lines = filled([self.printed[place].texts for place in along])
            self.texts |= dict(zip(along, lines, strict=True))

    def of(self, name: Field) -> list[str]:
        """A field's labels, or its one value."""
        place = self.panel.place(name)
        return self.texts[place] if place else [str(self.panel.metadata.get(name) or "")]

    def beside(self, name: Field, place: Place) -> Place | None:
        """A field's place, if it runs along the other."""
        own = self.panel.place(name)
        return own if own and own.axis is place.axis else None

    def spread(self, place: Place | None, values: Sequence[int]) -> np.ndarray:
        """One value for each label, as one for each cell."""
        along = np.array(values, dtype=np.int64)
        if place and place.axis is Axis.COLUMN:
            along = along[:, None]
        return np.broadcast_to(along, (len(self.panel.rows), len(self.panel.columns))).ravel()


_Described = list[tuple[Place | None, list[str]]]
"""Texts that describe series, each with the place that they run along."""


def _add_panel(cells: PlacedCells, panel: Panel, grid: Grid, names: Mapping[str, str]) -> None:
    values, states = _figures(panel, grid)
    labels = _PanelLabels(panel, grid)
    years, remarks = _years(labels.of(Field.YEAR), cells.notes)
    of_years, of_figures = panel.place(Field.YEAR), panel.place(Field.FIGURE)
    described: _Described = [
        (of_figures, remarks if of_years and of_figures == of_years else labels.of(Field.FIGURE)),
        (panel.place(Field.SCALE), labels.of(Field.SCALE)),
        *((at, labels.texts[at]) for name in _DESCRIBING for at in panel.places.get(name, ())),
        (of_years, remarks),
    ]
    frame = {"value": values.ravel(), "state": states.ravel()}
    frame["year"] = labels.spread(of_years, years)
    for name, register in ((Field.REGION, cells.regions), (Field.SECTOR, cells.sectors)):
        members, units = _members(labels, name, names if name is Field.SECTOR else {})
        described.append((panel.place(name), units))
        frame[name.value] = labels.spread(panel.place(name), register.numbers(members))
    frame["series"] = _series(labels, described, cells.series)
    frame["sheet"] = np.full(values.size, len(cells.grids))
    frame["row"] = np.repeat(panel.rows, len(panel.columns))
    frame["column"] = np.tile(panel.columns, len(panel.rows))
    cells.grids.append(grid)
    cells.frames.append(frame)


def _figures(panel: Panel, grid: Grid) -> tuple[np.ndarray, np.ndarray]:
    grid.require_inside(panel.rows, panel.columns)
    picked = np.ix_(panel.rows, panel.columns)
    values = grid.numbers[picked]
    states = np.where(np.isnan(values), BLANK, GIVEN).astype(np.int8)
    states[grid.withheld[picked]] = WITHHELD
    for down, across in np.argwhere(states == BLANK).tolist():
        row, col = panel.rows[down], panel.columns[across]
        text = grid.text(row, col)
        if grid.is_text[row, col]:
            is_mark = grid.is_withheld(row, col) or text.lower() in _NOTHING
            states[down, across] = WITHHELD if is_mark else TEXT
        elif text and not text.strip(_DASHES):
            values[down, across], states[down, across] = 0.0, GIVEN
    return values, states


def _years(labels: list[str], notes: list[Note]) -> tuple[list[int], list[str]]:
    """Each label's year, or 0; and what else it says, which describes a series."""
    periods = {label: period_of(label) for label in dict.fromkeys(labels)}
    if all(tidy(label).isdecimal() and not year for label, (year, _) in periods.items()):
        return [int(tidy(label)) for label in labels], [""] * len(labels)
    has_months = any(rest == "month" for _, rest in periods.values())
    periods |= _dates_as_periods(periods)
    if (fiscal := next(filter(is_fiscal, periods), None)) and not has_months:
        text = f"A year such as '{fiscal}' is stored as {periods[fiscal][0]}, its start."
        notes.append(Note("fiscal-years", text))
    return [periods[label][0] or 0 for label in labels], [periods[label][1] for label in labels]


def _dates_as_periods(periods: dict[str, Period]) -> dict[str, Period]:
    """Where most years have several dates, these are months. A lone date stands for its year,
    unless other years are given whole."""
    dates = [
        label for label in periods if _DATE.fullmatch(label) or MONTH_AND_YEAR.fullmatch(label)
    ]
    counts = Counter(periods[label][0] for label in dates)
    are_months = len(counts) < len(dates) / 2
    has_whole_years = any(tidy(label) == str(year) for label, (year, _) in periods.items())
    found: dict[str, Period] = {}
    for label in dates:
        year, rest = periods[label]
        is_part = has_whole_years and rest == "month"
        if year and (is_part or (are_months and counts[year] > 1)):
            found[label] = year, "month"
        elif rest == "month":
            found[label] = year, ""
    return found


def _members(
    labels: _PanelLabels, role: Field, names: Mapping[str, str]
) -> tuple[list[Member], list[str]]:
    """The region or sector of each label, and the unit in brackets that some labels carry."""
    place = labels.panel.place(role)
    if place is None:
        value = labels.of(role)
        return [Member("", value[0])] if role is Field.REGION else _split(value), [""]
    of_names = labels.beside(NAME_OF[role], place)
    of_parents = labels.beside(Field.REGION_PARENT, place) if role is Field.REGION else None
    texts, units = _without_units(labels.texts[of_names or place])
    if of_names:
        codes = _codes_beside(labels.printed[place].texts, labels.printed[of_names].texts)
        spelled = {text: without_footnote(text) for text in set(texts)}
        members = [Member(code, spelled[text]) for code, text in zip(codes, texts, strict=True)]
    else:
        members = _split(texts)
    parents = labels.texts[of_parents] if of_parents else [""] * len(texts)
    depths = labels.printed[of_names or place].depths
    members = [
        Member(member.code, member.name or names.get(key(member.code), ""), depth, parent)
        for member, depth, parent in zip(members, depths, parents, strict=True)
    ]
    others = [at for at in labels.texts if at not in (place, of_names, of_parents)]
    return _told_apart(members, [labels.texts[at] for at in others if at.axis is place.axis]), units


def _codes_beside(codes: list[str], names: list[str]) -> list[str]:
    """Beside a name, a gap among the codes is a line without a code."""
    filled_codes, last = [], ""
    for code, name in zip(codes, names, strict=True):
        last = tidy(code) if code or name else last
        filled_codes.append(last)
    return filled_codes


def _split(labels: list[str]) -> list[Member]:
    pairs = codes_and_names(labels)
    return [Member(*pairs.get(label, ("", ""))) for label in labels]


def _without_units(labels: list[str]) -> tuple[list[str], list[str]]:
    found = {}
    for label in set(labels):
        match = _BRACKETS.search(label)
        unit = match and (money_unit([match[1]]) or count_unit([match[1]]))
        is_unit = bool(unit) and line_kind(label) not in ("ratio", "people")
        found[label] = (label[: match.start()], match[1]) if match and is_unit else (label, "")
    return [found[label][0] for label in labels], [found[label][1] for label in labels]


def _told_apart(members: list[Member], others: list[list[str]]) -> list[Member]:
    """A name without a code that stands twice in every list, such as "Other", is two things."""
    contexts = list(zip(*others, strict=True)) if others else [()] * len(members)
    counts = Counter(zip((member[:2] for member in members), contexts, strict=True))
    once = {label for (label, _), count in counts.items() if count == 1}
    twice = {label for label, _ in counts if label[1] and not label[0]} - once
    if not twice or len(twice) > _FEW_REPEATS * len(once) + 1 or not once:
        return members
    seen: Counter[object] = Counter()
    apart = []
    for member, context in zip(members, contexts, strict=True):
        seen[member[:2], context] += 1
        number = seen[member[:2], context] if member[:2] in twice else 1
        apart.append(member._replace(name=f"{member.label} ({number})") if number > 1 else member)
    return apart


def _series(labels: _PanelLabels, described: _Described, known: dict[Series, int]) -> np.ndarray:
    """The number of each cell's series. The first texts are the figure, and the next the scale."""
    combined = labels.spread(None, [0])
    places = []
    for place, texts in described:
        numbered = {text: number for number, text in enumerate(dict.fromkeys(texts))}
        places.append(labels.spread(place, range(len(texts))))
        if len(numbered) > 1:
            codes = labels.spread(place, [numbered[text] for text in texts])
            combined = pd.factorize(combined * len(numbered) + codes)[0]
    numbers = []
    for cell in np.unique(combined, return_index=True)[1]:
        figure, scale, *rest = (t[at[cell]] for (_, t), at in zip(described, places, strict=True))
        series = series_of(rest, figure, scale, labels.panel.metadata)
        numbers.append(known.setdefault(series, len(known)))
    return np.asarray(np.array(numbers)[combined])
