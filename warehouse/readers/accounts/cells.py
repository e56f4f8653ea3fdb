"""Panels to cells: each figure with its region, sector, year and series."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from ioanalytics.table import Note
from ioanalytics.table.errors import InputError
from ioanalytics.table.spelling import key, tidy
from warehouse.readers.accounts.keys import DIMENSIONS, NAMES
from warehouse.readers.accounts.labels import Member, codes_and_names, without_footnote
from warehouse.readers.accounts.members import Register
from warehouse.readers.accounts.places import Place, filled, place_of, places_of, read_labels
from warehouse.readers.accounts.series import Series, series_of
from warehouse.readers.accounts.titles import FILE, SHEET, name_of
from warehouse.readers.accounts.words import (
    count_unit,
    figure_of,
    is_fiscal,
    line_sense,
    money_unit,
    period_of,
    years_of_titles,
)
from warehouse.readers.given import FIGURES
from warehouse.readers.grid import Grid, cell_name
from warehouse.readers.published.layout import UNCLEAR, Panel
from warehouse.readers.vocabulary import without_year

ABSENT, BLANK, WITHHELD, GIVEN, TEXT = range(5)
"""The states of a cell. An absent one has no place in any panel; a dash is given, as 0."""

_PLACED = (*DIMENSIONS, "region_name", "region_parent", "sector_name", "scale")
_DASHES = "-–—―‐−－ーـ_"
_NOTHING = ("nan", "null", "none")
"""What programs write for a missing figure."""
_BRACKETS = re.compile(r"\s*[(\[（]([^()\[\]（）]+)[)\]）]$")
_FEW_REPEATS = 1 / 3
"""If more of the labels repeat, a dimension was overlooked."""


@dataclass
class Cells:
    """`frames` has each panel's cells. They number what they refer to by the other lists."""

    frames: list[dict[str, np.ndarray]] = field(default_factory=list)
    regions: Register = field(default_factory=Register)
    sectors: Register = field(default_factory=Register)
    series: dict[Series, int] = field(default_factory=dict)
    grids: list[Grid] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)


def read_cells(panels: Sequence[tuple[Panel, Grid]], stated: Mapping[str, str]) -> Cells:
    """What the user `stated` overrules a panel's value, and not its place."""
    names = {
        code: name
        for panel, grid in panels
        if panel.facts.get("figure") == NAMES
        for code, name in _listed_names(panel, grid)
    }
    if len({panel.facts.get("figure") for panel, _ in panels} - {NAMES, UNCLEAR}) > 1:
        stated = {name: value for name, value in stated.items() if name != "figure"}
    cells = Cells()
    for panel, grid in panels:
        if panel.facts.get("figure") != NAMES:
            _add_panel(cells, panel, grid, _resolved(panel.facts, grid, stated), names)
    return cells


def _listed_names(panel: Panel, grid: Grid) -> list[tuple[str, str]]:
    places = [place_of(panel.facts.get(name, "")) for name in ("sector", "sector_name")]
    if not all(places):
        raise InputError("A panel of names needs the places of sector and sector_name.")
    codes, names = (
        read_labels(grid, place, panel.rows, panel.columns).texts for place in places if place
    )
    return list(zip(map(key, codes), names, strict=True))


def _resolved(facts: Mapping[str, str], grid: Grid, stated: Mapping[str, str]) -> dict[str, str]:
    """Facts with the user's flags on top, and `{sheet}` and `{file}` filled in."""
    resolved = dict(facts)
    for name in ("region", "year", "figure"):
        if name in stated and not place_of(facts.get(name, "")):
            resolved[name] = stated[name]
    for name in DIMENSIONS:
        text = resolved.get(name, UNCLEAR)
        if text == UNCLEAR:
            raise InputError(f"{grid.sheet.title}: the layout does not say where the {name} is.")
        if "{" not in text:
            continue
        text = text.replace(SHEET, name_of(grid, SHEET)).replace(FILE, name_of(grid, FILE))
        if name != "year":
            resolved[name] = without_year(text)
        elif len(years := years_of_titles([text])) == 1:
            resolved[name] = str(years.pop())
        else:
            raise InputError(
                f"{grid.sheet.title}: '{text}' does not name one year. Use --sheet or --year."
            )
    if not (
        place_of(resolved["figure"])
        or resolved["figure"] in FIGURES
        or figure_of([resolved["figure"]])
    ):
        raise InputError(f"{grid.sheet.title}: a figure must be one of {', '.join(FIGURES)}.")
    return resolved


class _Sides:
    """A panel's labels. Each list runs along its `side`: the columns label the rows."""

    def __init__(self, panel: Panel, grid: Grid, facts: Mapping[str, str]) -> None:
        places = {name: place for name in _PLACED if (place := place_of(facts.get(name, "")))}
        for name in ("unit", "prices", "series"):
            places |= {f"series {place}": place for place in places_of(facts.get(name, ""))}
        self.places: dict[str, Place] = places
        self.facts = facts
        self.shape = len(panel.rows), len(panel.columns)
        self.printed = {
            name: read_labels(grid, place, panel.rows, panel.columns)
            for name, place in places.items()
        }
        self.texts: dict[str, list[str]] = {}
        for side in ("row", "column"):
            names = [name for name in places if places[name].side == side]
            lines = filled([self.printed[name].texts for name in names])
            self.texts |= dict(zip(names, lines, strict=True))

    def labels(self, name: str) -> list[str]:
        return self.texts.get(name) or [self.facts.get(name, "")]

    def side(self, name: str) -> str | None:
        return self.places[name].side if name in self.places else None

    def spread(self, name: str, values: Sequence[int]) -> np.ndarray:
        """One value for each label, as one for each cell."""
        along = np.array(values, dtype=np.int64)
        return np.broadcast_to(
            along[:, None] if self.side(name) == "column" else along, self.shape
        ).ravel()


def _add_panel(
    cells: Cells, panel: Panel, grid: Grid, facts: Mapping[str, str], names: Mapping[str, str]
) -> None:
    values, states = _figures(panel, grid)
    sides = _Sides(panel, grid, facts)
    years, remarks = _years(sides, cells.notes)
    described = {name: sides.labels(name) for name in sides.places if name.startswith("series ")}
    described["year"] = remarks
    frame = {"value": values.ravel(), "state": states.ravel()}
    frame["year"] = sides.spread("year", years)
    for name, register in (("region", cells.regions), ("sector", cells.sectors)):
        members, described[name] = _members(sides, name, names if name == "sector" else {})
        frame[name] = sides.spread(name, register.numbers(members))
    frame["series"] = _series(sides, described, cells.series)
    frame["sheet"] = np.full(values.size, len(cells.grids))
    frame["row"] = np.repeat(panel.rows, len(panel.columns))
    frame["column"] = np.tile(panel.columns, len(panel.rows))
    cells.grids.append(grid)
    cells.frames.append(frame)


def _figures(panel: Panel, grid: Grid) -> tuple[np.ndarray, np.ndarray]:
    if max(panel.rows) >= grid.shape[0] or max(panel.columns) >= grid.shape[1]:
        raise InputError(
            f"{grid.sheet.title} ends at {cell_name(grid.shape[0] - 1, grid.shape[1] - 1)}, "
            f"before {cell_name(max(panel.rows), max(panel.columns))}. Correct the layout."
        )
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


def _years(sides: _Sides, notes: list[Note]) -> tuple[list[int], list[str]]:
    """Each label's year, or 0; and what else it says, which describes a series."""
    labels = sides.labels("year")
    periods = {label: period_of(label) for label in dict.fromkeys(labels)}
    if all(tidy(label).isdecimal() and not year for label, (year, _) in periods.items()):
        return [int(tidy(label)) for label in labels], [""] * len(labels)
    is_dated = [label for label in periods if re.fullmatch(r"[\d./: -]+", label) and len(label) > 5]
    days = Counter(periods[label][0] for label in is_dated)
    months = [label for label, (_, rest) in periods.items() if rest == "month"]
    for label in is_dated:
        year = periods[label][0]
        if year and (days[year] > 1 and len(days) < len(is_dated) / 2):
            periods[label] = year, "month"
        elif label in months:
            periods[label] = year, ""
    if fiscal := [label for label in periods if is_fiscal(label) and not months]:
        text = f"A year such as '{fiscal[0]}' is stored as {periods[fiscal[0]][0]}, its start."
        notes.append(Note("fiscal-years", text))
    return [periods[label][0] or 0 for label in labels], [periods[label][1] for label in labels]


def _members(sides: _Sides, role: str, names: Mapping[str, str]) -> tuple[list[Member], list[str]]:
    """The region or sector of each label, and the unit in brackets that some labels carry."""
    labels = sides.labels(role)
    name = f"{role}_name"
    if role not in sides.places:
        return [Member("", labels[0])] if role == "region" else _split(labels), [""]
    if sides.side(name) == sides.side(role):
        # Beside a name, a gap among the codes is a line without a code.
        printed = zip(sides.printed[role].texts, sides.printed[name].texts, labels, strict=True)
        codes, last = [], ""
        for code, text, _ in printed:
            last = code if code or text else last
            codes.append(last)
        labels, units = _without_units(sides.labels(name))
        spelled = {text: without_footnote(text) for text in set(labels)}
        members = [
            Member(tidy(code), spelled[text]) for code, text in zip(codes, labels, strict=True)
        ]
    else:
        name = role
        labels, units = _without_units(labels)
        members = _split(labels)
    parents = (
        sides.labels("region_parent")
        if sides.side(f"{role}_parent") == sides.side(role)
        else [""] * len(labels)
    )
    members = [
        Member(member.code, member.name or names.get(key(member.code), ""), depth, parent)
        for member, depth, parent in zip(members, sides.printed[name].depths, parents, strict=True)
    ]
    return _told_apart(members, sides, role), units


def _split(labels: list[str]) -> list[Member]:
    pairs = codes_and_names(labels)
    return [Member(*pairs.get(label, ("", ""))) for label in labels]


def _without_units(labels: list[str]) -> tuple[list[str], list[str]]:
    found = {}
    for label in set(labels):
        match = _BRACKETS.search(label)
        unit = match and (money_unit([match[1]]) or count_unit([match[1]]))
        is_unit = bool(unit) and line_sense(label) not in ("ratio", "people")
        found[label] = (label[: match.start()], match[1]) if match and is_unit else (label, "")
    return [found[label][0] for label in labels], [found[label][1] for label in labels]


def _told_apart(members: list[Member], sides: _Sides, role: str) -> list[Member]:
    """A label that stands twice in every list, such as "Other", names two things."""
    others = [
        texts
        for name, texts in sides.texts.items()
        if sides.side(name) == sides.side(role)
        and name not in (role, f"{role}_name", f"{role}_parent")
    ]
    contexts = list(zip(*others, strict=True)) if others else [()] * len(members)
    counts = Counter(zip((member[:2] for member in members), contexts, strict=True))
    once = {label for (label, _), count in counts.items() if count == 1}
    twice = {label for label, _ in counts} - once - {("", "")}
    if not twice or len(twice) > _FEW_REPEATS * len(once) + 1 or not once:
        return members
    seen: Counter[object] = Counter()
    apart = []
    for member, context in zip(members, contexts, strict=True):
        seen[member[:2], context] += 1
        number = seen[member[:2], context] if member[:2] in twice else 1
        apart.append(member._replace(name=f"{member.label} ({number})") if number > 1 else member)
    return apart


def _series(
    sides: _Sides, described: Mapping[str, list[str]], known: dict[Series, int]
) -> np.ndarray:
    """The number of each cell's series, by every label that describes one."""
    figures = (
        described["year"]
        if sides.facts["figure"] == sides.facts["year"]
        else sides.labels("figure")
    )
    lines = {"figure": figures, "scale": sides.labels("scale"), **described}
    combined = np.zeros(sides.shape, dtype=np.int64).ravel()
    places = {}
    for name, texts in lines.items():
        numbered = {text: number for number, text in enumerate(dict.fromkeys(texts))}
        places[name] = sides.spread(name, range(len(texts)))
        if len(numbered) > 1:
            codes = sides.spread(name, [numbered[text] for text in texts])
            combined = pd.factorize(combined * len(numbered) + codes)[0]
    facts = {name: text for name, text in sides.facts.items() if not places_of(text)}
    numbers = []
    for cell in np.unique(combined, return_index=True)[1]:
        figure, scale, *labels = (texts[places[name][cell]] for name, texts in lines.items())
        numbers.append(known.setdefault(series_of(labels, figure, scale, facts), len(known)))
    return np.asarray(np.array(numbers)[combined])
