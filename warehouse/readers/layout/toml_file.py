"""A layout as the text of a TOML file. Only here and in marked workbooks are roles strings."""

import json
import re
import tomllib
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from ioanalytics.table.errors import InputError, listed, require_choice
from warehouse.readers.files.cell_names import as_ranges, from_ranges
from warehouse.readers.files.encoding import detect_encoding
from warehouse.readers.layout.metadata import parse_metadata
from warehouse.readers.layout.model import Axis, Border, Content, Field, Formula, Panel, Place
from warehouse.readers.layout.roles import COLUMN_KINDS, ROW_KINDS, SKIP, Kind, Role

_OPEN = "?"
_SECTORS_ONLY = "sectors only"
LONGEST_CODE = 20
_LABEL_LINES = {
    "row_codes": Axis.COLUMN,
    "row_names": Axis.COLUMN,
    "column_codes": Axis.ROW,
    "column_names": Axis.ROW,
}
_KEYS = {
    *Field,
    *_LABEL_LINES,
    *("content", "sheet", "pad_codes", "rows", "columns", "other_rows", "other_columns"),
}
_PLACE = re.compile(r"(row|column) (\w+(?:-\w+)?)(?: part (\d+))?")


def layout_text(panels: list[Panel]) -> str:
    """Sheets that are laid out alike share one description, without a sheet's name."""
    by_sheet: dict[str | None, list[Panel]] = {}
    for panel in panels:
        by_sheet.setdefault(panel.sheet, []).append(panel.on_sheet(None))
    first, *others = by_sheet.values()
    if others and all(other == first for other in others):
        panels = first
    settings = [_settings(panel) for panel in panels]
    shared = {k: v for k, v in settings[0].items() if all(own.get(k) == v for own in settings)}
    lines = [
        "# A layout for `iow load --layout`. docs/layouts.md explains it; replace any ? first.",
        *_assignments(shared),
    ]
    for panel, own in zip(panels, settings, strict=True):
        lines += ["", "[[panel]]", f"content = {_quoted(panel.content)}"]
        lines += _assignments({name: text for name, text in own.items() if name not in shared})
        lines += _geometry(panel)
    return "\n".join(lines) + "\n"


def formula_text(formula: Formula, axis: Axis) -> str:
    """`C-J less M`."""
    added, taken = (as_ranges(sorted(lines), axis.name_of) for lines in formula)
    return f"{added} less {taken}" if taken else added


def role_text(role: Role) -> str:
    return f"{'-' * (role.sign < 0)}{role.kind} {role.code}".strip()


def _settings(panel: Panel) -> dict[str, str]:
    texts = {name: str(value) for name, value in panel.metadata.known().items()}
    texts |= {name: ", ".join(map(str, places)) for name, places in panel.places.items()}
    if panel.content is Content.ACCOUNTS:
        texts |= dict.fromkeys(panel.lacking(), _OPEN)
    ordered = {name.value: texts[name] for name in Field if name in texts}
    return ordered if panel.sheet is None else ordered | {"sheet": panel.sheet}


def _geometry(panel: Panel) -> Iterator[str]:
    for axis in Axis:
        yield f"{axis}s = {_quoted(as_ranges(panel.lines(axis), axis.name_of))}"
    for label, axis in _LABEL_LINES.items():
        if (line := getattr(panel, label)) is not None:
            yield f"{label} = {_quoted(axis.name_of(line))}"
    if panel.pad_codes:
        yield f"pad_codes = {panel.pad_codes}"
    for axis, borders in panel.borders.items():
        if borders:
            yield f"[panel.other_{axis}s]"
        for line, border in sorted(borders.items()):
            remark = f"A GUESS, check it: {border.heading}" if border.is_guess else border.heading
            texts = _border_texts(border, axis)
            value = _quoted(texts[0] if len(texts) == 1 else texts)
            yield f"{axis.name_of(line)} = {value}" + (f"  # {remark}" if remark else "")


def _border_texts(border: Border, axis: Axis) -> list[str]:
    texts = [f"sum of {formula_text(border.formula, axis)}"] if border.formula else []
    texts += map(role_text, border.roles)
    return (texts or [role_text(SKIP)]) + [_SECTORS_ONLY] * border.is_sectors_only


def _assignments(values: Mapping[str, str]) -> list[str]:
    return [f"{name} = {_quoted(value)}" for name, value in values.items()]


def _quoted(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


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


def parse_formula(text: str, axis: Axis) -> Formula:
    added, _, taken = text.partition(" less ")
    return Formula(*(tuple(from_ranges(part, axis.number_of)) for part in (added, taken)))


def _panel(given: dict[str, Any]) -> Panel:
    if strange := sorted(set(given) - _KEYS):
        raise InputError(
            f"It has the unknown key {listed(strange)}. Known: {', '.join(sorted(_KEYS))}."
        )
    contents = [content.value for content in Content if content is not Content.UNCLEAR]
    require_choice("content", given.get("content", ""), contents)
    rows, columns = (from_ranges(given.get(f"{axis}s", ""), axis.number_of) for axis in Axis)
    panel = Panel(Content(given["content"]), rows, columns)
    panel.sheet = str(given["sheet"]) if "sheet" in given else None
    panel.pad_codes = min(int(given.get("pad_codes", 0)), LONGEST_CODE)
    texts = {name: str(given[name]) for name in Field if given.get(name, _OPEN) != _OPEN}
    panel.places = {name: found for name, text in texts.items() if (found := _places(text))}
    panel.metadata = parse_metadata({n: text for n, text in texts.items() if n not in panel.places})
    for label, axis in _LABEL_LINES.items():
        if label in given:
            setattr(panel, label, axis.number_of(str(given[label])))
    for axis in Axis:
        for lines, written in given.get(f"other_{axis}s", {}).items():
            border = _border(written if isinstance(written, list) else [written], axis, lines)
            panel.borders[axis] |= dict.fromkeys(from_ranges(lines, axis.number_of), border)
    if missing := [name for name in _needed_keys(panel) if not str(given.get(name, ""))]:
        raise InputError(f"A panel of {panel.content} needs {listed(missing)}.")
    return panel


def _needed_keys(panel: Panel) -> list[str]:
    if panel.content is Content.ACCOUNTS:
        return ["columns", "rows"]
    is_final_use = panel.content.is_use and panel.borders[Axis.COLUMN] and not panel.columns
    needed = [] if is_final_use else ["columns", "column_codes"]
    return needed if panel.content is Content.MARGINS else [*needed, "rows", "row_codes"]


def _places(text: str) -> list[Place]:
    """Empty for a value, such as a region's code."""
    places = []
    for name in map(str.strip, text.split(",")):
        if match := _PLACE.fullmatch(name):
            axis = Axis(match[1])
            lines = tuple(from_ranges(match[2], axis.number_of))
            places.append(Place(axis, lines, int(match[3] or 0)))
        elif places or name.startswith(("row ", "column ")):
            raise InputError(f"'{name}' is no place, such as 'column B' or 'row 3'.")
    return places


def _border(written: list[object], axis: Axis, name: str) -> Border:
    border = Border()
    kinds = ROW_KINDS if axis is Axis.ROW else COLUMN_KINDS
    for text in map(str, written):
        kind, _, code = text.removeprefix("-").strip().partition(" ")
        if text == _SECTORS_ONLY:
            border.is_sectors_only = True
        elif text.startswith("sum of "):
            border.formula = parse_formula(text.removeprefix("sum of "), axis)
        elif kind in (*kinds, Kind.UNCLEAR):
            border.roles.append(Role(Kind(kind), code.strip(), -1 if text[0] == "-" else 1))
        elif kind not in (Kind.SKIP, "sum"):
            raise InputError(
                f"{axis} {name} cannot be '{text}'. Choose from {', '.join(kinds)}, {Kind.SKIP}."
            )
    return border
