"""The marks of one sheet as a panel of a layout. Whatever is amiss is refused by its cell."""

import re
from collections.abc import Mapping

from ioanalytics.table.categories import ORIGINS, VALUATIONS
from ioanalytics.table.errors import InputError, listed, require_choice
from ioanalytics.table.rules import checked_prices
from ioanalytics.table.spelling import tidy
from warehouse.readers.accounts.keys import ACCOUNT_FACTS, DIMENSIONS
from warehouse.readers.accounts.keys import NAMES as LIST_OF_NAMES
from warehouse.readers.accounts.places import Place
from warehouse.readers.marked import words
from warehouse.readers.marked.frames import Entry, Frame, Line
from warehouse.readers.published.layout import SKIP, Panel
from warehouse.writers.marks import ACCOUNTS, FIGURES, GUESS, NOT_READ, OPEN, SECTOR

_MANY_LINES = ("series", "unit", "prices")
"""These facts may stand in several lines that have nothing to do with each other."""
_LONGEST_CODE = 20

Places = Mapping[Line, int]
"""Where each line lies in the grid."""


def is_unused(frame: Frame) -> bool:
    has_roles = any(line.role.text for line in (*frame.rows, *frame.columns))
    return not has_roles and frame.holds.text.lower() in ("", OPEN, words.NOTHING)


def panel_of(frame: Frame, rows: Places, columns: Places, stated: Mapping[str, str]) -> Panel:
    """`stated` are the user's flags, which answer for the cells of those facts."""
    _require_no_doubt(frame, stated)
    contents = {shown: content for content, shown in words.CONTENTS.items()}
    if (content := contents.get(frame.holds.text.lower())) is None:
        problem = f"choose what the sheet holds from the list; '{frame.holds.text}' is not in it."
        raise frame.error(frame.holds, problem)
    panel = Panel(content, [], [], facts=_facts(frame, content))
    if (padding := frame.facts.get(words.PADDING)) and padding.text:
        if not tidy(padding.text).isdecimal():
            raise frame.error(padding, f"'{padding.text}' is no number of digits, such as 2.")
        panel.pad_codes = min(int(padding.text), _LONGEST_CODE)
    is_backwards = frame.facts[words.ORDER].text == words.BACKWARDS
    for side, lines, places in (
        ("rows", frame.rows, rows),
        ("columns", frame.columns[:: -1 if is_backwards else 1], columns),
    ):
        roles = [
            (role, line, places[line]) for line in lines for role in words.split(line.role.text)
        ]
        (_mark_accounts if content == "accounts" else _mark_flows)(frame, panel, side, roles)
    _require_whole(frame, panel, stated)
    return panel


def _answered(frame: Frame, stated: Mapping[str, str]) -> set[Entry]:
    """The cells of facts that a flag or a line of labels gives, or that a table does not need."""
    roles = {line.role.text.lower() for line in (*frame.rows, *frame.columns)}
    names = set(stated) | {
        name for name, shown in words.PLACES.items() if any(shown in role for role in roles)
    }
    if ACCOUNTS not in frame.holds.text.lower():
        names |= set(ACCOUNT_FACTS)
    labels = words.FACTS | {"decimal": words.DECIMAL}
    return {frame.facts[labels[name]] for name in names if name in labels}


def _require_no_doubt(frame: Frame, stated: Mapping[str, str]) -> None:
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
        problem = f"{what} is still open. Replace the '?'."
    more = f" Also in doubt: {listed(entry.cell for entry in others)}." if others else ""
    raise frame.error(first, problem + more)


def _facts(frame: Frame, content: str) -> dict[str, str]:
    names = {label: name for name, label in words.FACTS.items()} | {n: n for n in ACCOUNT_FACTS}
    templates = {shown: template for template, shown in words.TEMPLATES.items()}
    facts = {}
    for label, entry in frame.facts.items():
        name = names.get(label)
        is_of_use = content == "accounts" or name not in ACCOUNT_FACTS
        if name and is_of_use and entry.text and not entry.is_doubt:
            try:
                facts[name] = _checked(name, templates.get(entry.text, entry.text))
            except InputError as error:
                raise frame.error(entry, str(error)) from None
    return facts


def _checked(name: str, value: str) -> str:
    choices = {"valuation": VALUATIONS, "axis": ("product", "industry")}
    if name in choices:
        require_choice(name, value, choices[name])
    if name == "year" and not (tidy(value).isdecimal() or "{" in value):
        raise InputError(f"'{value}' is not a year.")
    if name == "prices":
        return checked_prices(tidy(value))
    return tidy(value) if name in ("region", "year") else value


def _mark_flows(frame: Frame, panel: Panel, side: str, roles: list[tuple[str, Line, int]]) -> None:
    labelled = "column" if side == "rows" else "row"
    labels: dict[str, int] = {}
    for role, line, place in roles:
        if role.lower() == SECTOR:
            getattr(panel, side).append(place)
        elif role.lower() in (words.CODES, words.NAMES):
            if labels.setdefault(role.lower(), place) != place:
                raise frame.error(line.role, f"only one {side[:-1]} can hold the {role}.")
        elif (found := words.in_layout(role, side)) is None:
            raise _unknown(frame, line.role, role, side)
        elif found != SKIP:
            getattr(panel, f"other_{side}").setdefault(place, []).append(found)
    names = labels.get(words.NAMES)
    setattr(panel, f"{labelled}_codes", labels.get(words.CODES, names))
    setattr(panel, f"{labelled}_names", names if words.CODES in labels else None)


def _mark_accounts(
    frame: Frame, panel: Panel, side: str, roles: list[tuple[str, Line, int]]
) -> None:
    facts = {shown: name for name, shown in words.PLACES.items()}
    found: dict[tuple[str, int], list[tuple[Line, int]]] = {}
    for role, line, place in roles:
        shown, _, number = role.lower().partition(", part ")
        if shown == FIGURES:
            getattr(panel, side).append(place)
        elif shown in facts and re.fullmatch(r"\d?\d?", number):
            found.setdefault((facts[shown], int(number or 0)), []).append((line, place))
        elif shown != NOT_READ:
            raise _unknown(frame, line.role, role, side)
    for (name, part), lines in found.items():
        places = [place for _, place in lines]
        earlier = panel.facts.get(name, "")
        is_placed = earlier.startswith(("row ", "column "))
        if name in _MANY_LINES:
            added = [str(Place(side[:-1], (place,), part)) for place in places]
            panel.facts[name] = ", ".join([earlier] * is_placed + added)
        elif is_placed or max(places) - min(places) >= len(places):
            problem = f"'{words.PLACES[name]}' can mark one line, or lines next to each other."
            raise frame.error(lines[-1][0].role, problem)
        else:
            panel.facts[name] = str(Place(side[:-1], tuple(places), part))


def _unknown(frame: Frame, entry: Entry, role: str, side: str) -> InputError:
    problem = f"'{role}' is no role of a {side[:-1]} in '{frame.holds.text}'. Choose from the list."
    return frame.error(entry, problem)


def _require_whole(frame: Frame, panel: Panel, stated: Mapping[str, str]) -> None:
    is_accounts = panel.content == "accounts"
    matrix = FIGURES if is_accounts else SECTOR
    is_border = panel.content in (*ORIGINS, "supply") and panel.other_columns
    lacking = {
        f"row is marked as '{matrix}'": not panel.rows and panel.content != "margins",
        f"column is marked as '{matrix}'": not panel.columns and not is_border,
        f"column is marked as '{words.CODES}'": panel.rows and panel.row_codes is None,
        f"row is marked as '{words.CODES}'": panel.columns and panel.column_codes is None,
    }
    for what, is_lacking in list(lacking.items())[: 2 if is_accounts else None]:
        if is_lacking:
            raise InputError(
                f"{frame.sheet.title}: no {what}. Choose the rows' roles in column A, and the "
                "columns' in row 4."
            )
    if panel.facts.get("figure") == LIST_OF_NAMES:
        return
    for name in DIMENSIONS if is_accounts else ("region", "year"):
        if name not in panel.facts and name not in stated:
            other = f", or mark a line as '{words.PLACES[name]}'" if is_accounts else ""
            raise frame.error(frame.facts[words.FACTS[name]], f"give the {name} here{other}.")
