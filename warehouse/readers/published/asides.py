"""What stands in a sheet of accounts besides amounts by sector: ratios, parts, other figures."""

import re
from collections.abc import Container

from ioanalytics.table import Note
from ioanalytics.table.errors import listed
from ioanalytics.table.spelling import key
from warehouse.readers.published.areas import Area
from warehouse.readers.published.core_block import figures
from warehouse.readers.vocabulary import is_total, meaning

_LONGEST_LABEL = 60


def without_asides(
    area: Area, rows: list[int], known: Container[str]
) -> tuple[list[int], list[int], list[Note]]:
    """The rows and columns that hold the accounts. A label whose `key` is `known` always does."""
    down = _asides({row: area.row_texts(row) for row in rows}, known)
    down |= _indented_parts(area, rows, known)
    across = _aside_columns(area, known)
    where, notes = area.grid.sheet.title, []
    if labels := listed(dict.fromkeys([*down.values(), *across.values()]), 8):
        notes.append(Note("asides", f"{where}: left out as no amount of a whole sector: {labels}."))
    for row, after in zip(area.rows, area.rows[1:], strict=False):
        if (
            row not in rows
            and after not in down
            and meaning("asides", area.row_texts(row)) == "part"
        ):
            text = (
                f"{where}: the lines after '{area.row_texts(row)[0]}' in row {row + 1} count as "
                "sectors. If they are parts of the line above, indent them, or use a layout."
            )
            notes.append(Note("possible-parts", text))
    return [r for r in rows if r not in down], [c for c in area.cols if c not in across], notes


def ratio_title(area: Area, known: Container[str]) -> str | None:
    """The title that makes all of an area ratios, unless some columns are headed as those."""
    titles = (own for own in area.titles if "%" in own or meaning("asides", [own]) == "ratio")
    title = next(titles, None)
    return None if title and _aside_columns(area, known) else title


def _aside_columns(area: Area, known: Container[str]) -> dict[int, str]:
    across = {col: area.column_texts(col) + area.group_texts(col) for col in area.cols}
    found = _asides(across, known)
    lowest = {col: texts[0] for col, texts in across.items() if texts and col not in found}
    others = {col: text for col, text in lowest.items() if not meaning("figures", [text])}
    # Beside output or value added, a column of wages or of establishments is one more figure.
    are_figures = len(others) <= len(lowest) / 2 and (
        len(lowest) > 2 or all(meaning("rows", [text]) for text in others.values())
    )
    return found | others if are_figures else found


def _asides(lines: dict[int, list[str]], known: Container[str]) -> dict[int, str]:
    """The lines that a label marks, with that label. A mark on all of them tells none apart."""

    def marks(text: str) -> bool:
        bare = re.sub(r"\(.*?\)|（.*?）|\d", "", text)
        return bool(
            "%" in text
            or text[0] == "#"
            or meaning("asides", [text, bare])
            or meaning("volumes", [text])
        )

    found = {
        at: text
        for at, texts in lines.items()
        for text in texts
        if key(text) not in known and len(text) < _LONGEST_LABEL and marks(text)
    }
    return found if len(found) < len(lines) else {}


def _indented_parts(area: Area, rows: list[int], known: Container[str]) -> dict[int, str]:
    """The rows that are indented below a line, or below its "of which", and fall short of it."""
    if not area.stub:
        return {}
    grid, col = area.grid, area.stub[-1]
    raw = [str(grid.raw[row][col]) if col < len(grid.raw[row]) else "" for row in rows]
    depth = [len(text) - len(text.lstrip()) + (meaning("asides", [text]) == "part") for text in raw]
    values = figures(area, rows, area.cols)
    found: dict[int, str] = {}
    for at, label in enumerate(raw):
        end = next((to for to in range(at + 1, len(rows)) if depth[to] <= depth[at]), len(rows))
        nearest = [to for to in range(at + 1, end) if depth[to] == min(depth[at + 1 : to + 1])]
        is_whole = is_total([label]) or meaning("rows", [label])
        if nearest and not is_whole and 0 < values[nearest].sum() < 0.98 * values[at].sum():
            found |= {
                rows[to]: raw[to].strip() for to in range(at + 1, end) if key(raw[to]) not in known
            }
    return found
