"""The marks of one sheet as a panel of a layout. Whatever is amiss is refused by its cell."""

import re
from collections.abc import Collection, Mapping

from ioanalytics.table.categories import VALUATIONS
from ioanalytics.table.errors import InputError, listed, require_choice
from ioanalytics.table.rules import checked_prices
from ioanalytics.table.spelling import tidy
from warehouse.readers.files.errors import Location
from warehouse.readers.layout.metadata import parse_metadata
from warehouse.readers.layout.model import (
    ACCOUNT_FIELDS,
    Axis,
    Border,
    Content,
    Field,
    Metadata,
    Panel,
    Place,
)
from warehouse.readers.layout.toml_file import LONGEST_CODE
from warehouse.readers.marked import words
from warehouse.readers.marked.frames import Mark, MarkedFrame, MarkedLine, OpenMarks
from warehouse.writers.marks import ACCOUNTS, FIGURES, GUESS, NOT_READ, OPEN, SECTOR

_MANY_LINES = (Field.SERIES, Field.UNIT, Field.PRICES)
"""These may stand in several lines that have nothing to do with each other."""

GridPlaces = Mapping[MarkedLine, int]
"""Where each line lies in the grid."""


def is_unused(frame: MarkedFrame) -> bool:
    has_roles = any(line.role.text for line in (*frame.rows, *frame.columns))
    return not has_roles and frame.holds.text.lower() in ("", OPEN, words.NOTHING)


def panel_of(
    frame: MarkedFrame, rows: GridPlaces, columns: GridPlaces, stated: Collection[str]
) -> Panel:
    """`stated` names the user's flags, which answer for the cells of those facts."""
    _require_no_doubt(frame, stated)
    if (content := words.CONTENTS_BY_NAME.get(frame.holds.text.lower())) is None:
        problem = f"choose what the sheet holds from the list; '{frame.holds.text}' is not in it."
        raise frame.error(frame.holds, problem)
    panel = Panel(content, [], [], metadata=marked_metadata(frame, content))
    if (padding := frame.facts.get(words.PADDING)) and padding.text:
        if not tidy(padding.text).isdecimal():
            raise frame.error(padding, f"'{padding.text}' is no number of digits, such as 2.")
        panel.pad_codes = min(int(padding.text), LONGEST_CODE)
    is_backwards = frame.facts[words.ORDER].text == words.BACKWARDS
    for axis, lines, places in (
        (Axis.ROW, frame.rows, rows),
        (Axis.COLUMN, frame.columns[:: -1 if is_backwards else 1], columns),
    ):
        roles = [
            (role, line, places[line]) for line in lines for role in words.split(line.role.text)
        ]
        (_mark_accounts if content is Content.ACCOUNTS else _mark_flows)(frame, panel, axis, roles)
    _require_whole(frame, panel, stated)
    return panel


def _answered(frame: MarkedFrame, stated: Collection[str]) -> set[Mark]:
    """The cells of facts that a flag or a line of labels gives, or that a table does not need."""
    roles = {line.role.text.lower() for line in (*frame.rows, *frame.columns)}
    names = set(stated) | {
        name for name, shown in words.PLACES.items() if any(shown in role for role in roles)
    }
    if ACCOUNTS not in frame.holds.text.lower():
        names |= set(ACCOUNT_FIELDS)
    labels = {name.value: label for name, label in words.FACTS.items()} | {"decimal": words.DECIMAL}
    return {frame.facts[labels[name]] for name in names if name in labels}


def _require_no_doubt(frame: MarkedFrame, stated: Collection[str]) -> None:
    answered = _answered(frame, stated)
    doubts = [entry for entry in frame.entries() if entry.is_doubt and entry not in answered]
    if not doubts:
        return
    first, *others = doubts
    label = next((label for label, entry in frame.facts.items() if entry == first), None)
    what = f"the {label}" if label else "what it holds" if first == frame.holds else "this role"
    if first.text.lower().startswith(GUESS.strip()):
        problem = (
            f"{what} is only a guess ('{first.text}'). Choose from the list, or delete "
            f"'{GUESS.strip()}' if the guess is right."
        )
    else:
        problem = f"{what} is not chosen yet. Replace the '?' by a choice from the list."
    more = f" Also in doubt: {listed(entry.cell for entry in others)}." if others else ""
    raise OpenMarks(problem + more, Location(frame.sheet.title, first.cell))


def marked_metadata(frame: MarkedFrame, content: Content) -> Metadata:
    names = {label: name for name, label in words.FACTS.items()}
    names |= {name.value: name for name in ACCOUNT_FIELDS}
    templates = {shown: str(template) for template, shown in words.TEMPLATES.items()}
    metadata = Metadata()
    for label, entry in frame.facts.items():
        name = names.get(label)
        is_of_use = content is Content.ACCOUNTS or name not in ACCOUNT_FIELDS
        if name and is_of_use and entry.text and not entry.is_doubt:
            try:
                metadata = _checked(name, templates.get(entry.text, entry.text)).over(metadata)
            except InputError as error:
                raise frame.error(entry, str(error)) from None
    return metadata


def _checked(name: Field, text: str) -> Metadata:
    choices = {Field.VALUATION: VALUATIONS, Field.AXIS: ("product", "industry")}
    if name in choices:
        require_choice(name, text, choices[name])
    if name is Field.PRICES:
        text = checked_prices(tidy(text))
    return parse_metadata({name: tidy(text) if name is Field.REGION else text})


def _mark_flows(
    frame: MarkedFrame, panel: Panel, axis: Axis, roles: list[tuple[str, MarkedLine, int]]
) -> None:
    labels: dict[str, int] = {}
    for role, line, place in roles:
        if role.lower() == SECTOR:
            panel.lines(axis).append(place)
        elif role.lower() in (words.CODES, words.NAMES):
            if labels.setdefault(role.lower(), place) != place:
                raise frame.error(line.role, f"only one {axis} can hold the {role}.")
        else:
            mark_border(frame, panel.borders[axis].setdefault(place, Border()), role, line, axis)
    names = labels.get(words.NAMES)
    lines = labels.get(words.CODES, names), names if words.CODES in labels else None
    if axis is Axis.ROW:
        panel.column_codes, panel.column_names = lines
    else:
        panel.row_codes, panel.row_names = lines
    borders = panel.borders[axis]
    panel.borders[axis] = {at: border for at, border in borders.items() if border != Border()}


def mark_border(
    frame: MarkedFrame, border: Border, role: str, line: MarkedLine, axis: Axis
) -> None:
    try:
        is_known = words.add_to_border(border, role, axis)
    except InputError as error:
        raise frame.error(line.role, str(error)) from None
    if not is_known:
        raise _unknown(frame, line.role, role, axis)


def _mark_accounts(
    frame: MarkedFrame, panel: Panel, axis: Axis, roles: list[tuple[str, MarkedLine, int]]
) -> None:
    facts = {shown: name for name, shown in words.PLACES.items()}
    found: dict[tuple[Field, int], list[tuple[MarkedLine, int]]] = {}
    for role, line, place in roles:
        shown, _, number = role.lower().partition(", part ")
        if shown == FIGURES:
            panel.lines(axis).append(place)
        elif shown in facts and re.fullmatch(r"\d?\d?", number):
            found.setdefault((facts[shown], int(number or 0)), []).append((line, place))
        elif shown != NOT_READ:
            raise _unknown(frame, line.role, role, axis)
    for (name, part), lines in found.items():
        places = [place for _, place in lines]
        if name in _MANY_LINES:
            panel.places.setdefault(name, []).extend(Place(axis, (at,), part) for at in places)
        elif name in panel.places or max(places) - min(places) >= len(places):
            problem = f"'{words.PLACES[name]}' can mark one line, or lines next to each other."
            raise frame.error(lines[-1][0].role, problem)
        else:
            panel.places[name] = [Place(axis, tuple(places), part)]
    panel.metadata = panel.metadata.without(*panel.places)


def _unknown(frame: MarkedFrame, entry: Mark, role: str, axis: Axis) -> InputError:
    problem = f"'{role}' is no role of a {axis} in '{frame.holds.text}'. Choose from the list."
    return frame.error(entry, problem)


def _require_whole(frame: MarkedFrame, panel: Panel, stated: Collection[str]) -> None:
    is_accounts = panel.content is Content.ACCOUNTS
    matrix = FIGURES if is_accounts else SECTOR
    is_border = (panel.content.is_use or panel.content is Content.SUPPLY) and panel.borders[
        Axis.COLUMN
    ]
    lacking = {
        f"row is marked as '{matrix}'": not panel.rows and panel.content is not Content.MARGINS,
        f"column is marked as '{matrix}'": not panel.columns and not is_border,
        f"column is marked as '{words.CODES}'": panel.rows and panel.row_codes is None,
        f"row is marked as '{words.CODES}'": panel.columns and panel.column_codes is None,
    }
    for what, is_lacking in list(lacking.items())[: 2 if is_accounts else None]:
        if is_lacking:
            remedy = "Choose the rows' roles in column A, and the columns' in row 4."
            raise OpenMarks(f"no {what}.", Location(frame.sheet.title), [remedy])
    for name in panel.lacking():
        if name not in stated:
            other = f", or mark a line as '{words.PLACES[name]}'" if is_accounts else ""
            location = Location(frame.sheet.title, frame.facts[words.FACTS[name]].cell)
            raise OpenMarks(f"give the {name} here{other}.", location)
