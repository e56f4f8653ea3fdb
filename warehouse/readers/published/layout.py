"""A layout says where a table's parts lie in a file. It reads from and writes to TOML."""

import json
import re
import tomllib
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from ioanalytics.table.categories import ORIGINS
from ioanalytics.table.errors import InputError, listed, require_choice
from warehouse.readers.accounts.keys import ACCOUNT_FACTS
from warehouse.readers.encoding import detect_encoding
from warehouse.readers.grid import Grid, column_name, column_number
from warehouse.readers.pieces import Piece

CONTENTS = (*ORIGINS, "supply", "make", "margins", "accounts")
UNCLEAR, SKIP = "?", "skip"
SECTORS_ONLY = "sectors only"
"""Beside a row's role, this leaves out its figures under final use."""
_WIDEST_MERGE = 4
"""A sector's heading spans no more columns than this."""
_FACTS = ("region", "year", "unit", "axis", "valuation", "prices", "sheet", *ACCOUNT_FACTS)
_MOST_LINES = 1_048_576


@dataclass
class Panel:
    """One matrix with the rows and columns around it. Rows and columns count from 0.

    `facts` has what is said of it: its sheet, region, year, unit and axis; for accounts also
    where the sector and the figure stand. `remarks` has the printed heading of each other line.
    `guesses` has the other lines, by side and place, whose role neither words nor sums proved.
    """

    content: str
    rows: list[int]
    columns: list[int]
    row_codes: int | None = None
    row_names: int | None = None
    column_codes: int | None = None
    column_names: int | None = None
    pad_codes: int = 0
    facts: dict[str, str] = field(default_factory=dict)
    other_rows: dict[int, list[str]] = field(default_factory=dict)
    other_columns: dict[int, list[str]] = field(default_factory=dict)
    remarks: dict[tuple[str, int], str] = field(default_factory=dict, compare=False)
    guesses: set[tuple[str, int]] = field(default_factory=set, compare=False)


class UnclearLayout(InputError):
    """Detection is not sure. `panels` is as far as it got, with ? on the lines in doubt."""

    def __init__(self, message: str, panels: Iterable[Panel] = ()) -> None:
        super().__init__(message)
        self.panels = list(panels)


def row_name(row: int) -> str:
    return str(row + 1)


def row_number(name: str) -> int:
    if not name.isdecimal() or not 0 < int(name) <= _MOST_LINES:
        raise InputError(f"'{name}' is not a row, such as 12.")
    return int(name) - 1


def heading(grid: Grid, row: int, col: int, columns: Collection[int]) -> str:
    """A column's label. That of a merged cell stands in its first column, which may be left out."""
    for at in range(col, col - _WIDEST_MERGE, -1):
        if at != col and at in columns:
            break
        if text := grid.text(row, at):
            return text
    return ""


def as_ranges(lines: Iterable[int], name: Callable[[int], str]) -> str:
    """`4-62, 70` or `C-BI`."""
    runs: list[list[int]] = []
    for line in lines:
        if runs and abs(line - runs[-1][-1]) == 1:
            runs[-1][1:] = [line]
        else:
            runs.append([line])
    return ", ".join("-".join(map(name, run)) for run in runs)


def sum_role(added: Iterable[int], taken: Iterable[int], name: Callable[[int], str]) -> str:
    """The role of a printed total: `sum of C-J less M`."""
    less = as_ranges(sorted(taken), name)
    return f"sum of {as_ranges(sorted(added), name)}" + (f" less {less}" if less else "")


def from_ranges(text: object, number: Callable[[str], int]) -> list[int]:
    lines: list[int] = []
    for part in filter(None, map(str.strip, str(text).split(","))):
        ends = [number(end.strip()) for end in re.split("[-:]", part)]
        if len(ends) > 2:
            raise InputError(f"'{part}' is not a range, such as 4-62 or C-BI.")
        step = 1 if ends[0] <= ends[-1] else -1
        lines += range(ends[0], ends[-1] + step, step)
    return lines


_SIDES = {"rows": (row_name, row_number), "columns": (column_name, column_number)}
_LABELS = {
    "row_codes": "columns",
    "row_names": "columns",
    "column_codes": "rows",
    "column_names": "rows",
}


def layout_text(panels: list[Panel]) -> str:
    shared = {k: v for k, v in panels[0].facts.items() if all(p.facts.get(k) == v for p in panels)}
    lines = [
        "# A layout for `iow load --layout`. docs/layouts.md explains it; replace any ? first."
    ]
    lines += [f"{name} = {_quoted(value)}" for name, value in shared.items()]
    for panel in panels:
        lines += ["", "[[panel]]", f"content = {_quoted(panel.content)}"]
        lines += [f"{k} = {_quoted(v)}" for k, v in panel.facts.items() if k not in shared]
        for side, (name, _) in _SIDES.items():
            lines.append(f"{side} = {_quoted(as_ranges(getattr(panel, side), name))}")
        for label, side in _LABELS.items():
            if (line := getattr(panel, label)) is not None:
                lines.append(f"{label} = {_quoted(_SIDES[side][0](line))}")
        lines += [f"pad_codes = {panel.pad_codes}"] if panel.pad_codes else []
        for side, (name, _) in _SIDES.items():
            others: dict[int, list[str]] = getattr(panel, f"other_{side}")
            lines += [f"[panel.other_{side}]"] if others else []
            for line, roles in sorted(others.items()):
                remark = panel.remarks.get((side, line), "")
                if (side, line) in panel.guesses:
                    remark = f"A GUESS, check it: {remark}"
                value = _quoted(roles[0] if len(roles) == 1 else roles)
                lines.append(f"{name(line)} = {value}" + (f"  # {remark}" if remark else ""))
    return "\n".join(lines) + "\n"


def read_layout(path: Path) -> list[Panel]:
    try:
        data = path.read_bytes()
        given = tomllib.loads(data.decode(detect_encoding(data, path.name)[0]))
        panels = given.pop("panel", None)
        if not isinstance(panels, list) or not panels:
            raise InputError("It has no [[panel]].")
        return [_panel(given | own) for own in panels]
    except OSError as error:
        raise InputError(f"Cannot read the layout {path}: {error.strerror}.") from None
    except (ValueError, TypeError, AttributeError) as error:
        raise InputError(f"The layout {path.name} is not valid: {error}") from None


def _panel(given: dict[str, Any]) -> Panel:
    known = {*_FACTS, *_LABELS, *_SIDES, "content", "pad_codes", "other_rows", "other_columns"}
    if strange := sorted(set(given) - known):
        raise InputError(
            f"It has the unknown key {listed(strange)}. Known: {', '.join(sorted(known))}."
        )
    require_choice("content", given.get("content", ""), CONTENTS)
    rows, columns = (
        from_ranges(given.get(side, ""), number) for side, (_, number) in _SIDES.items()
    )
    panel = Panel(
        given["content"], rows, columns, pad_codes=min(int(given.get("pad_codes", 0)), 20)
    )
    panel.facts = {name: str(given[name]) for name in _FACTS if name in given}
    for label, side in _LABELS.items():
        if label in given:
            setattr(panel, label, _SIDES[side][1](str(given[label])))
    for side, (_, number) in _SIDES.items():
        for lines, roles in given.get(f"other_{side}", {}).items():
            own = [str(role) for role in roles] if isinstance(roles, list) else [str(roles)]
            getattr(panel, f"other_{side}").update(dict.fromkeys(from_ranges(lines, number), own))
    is_accounts = panel.content == "accounts"
    is_final_use = panel.content in ORIGINS and panel.other_columns and not panel.columns
    needed = [] if is_final_use else ["columns", *([] if is_accounts else ["column_codes"])]
    needed += (
        [] if panel.content == "margins" else ["rows", *([] if is_accounts else ["row_codes"])]
    )
    if missing := [name for name in needed if not str(given.get(name, ""))]:
        raise InputError(f"A panel of {panel.content} needs {listed(missing)}.")
    return panel


def _quoted(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


class Understood(NamedTuple):
    panels: list[Panel]
    pieces: list[Piece]
