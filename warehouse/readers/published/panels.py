"""A reading as a layout, and what that layout leaves out or merely guesses."""

from collections.abc import Iterator, Sequence

from ioanalytics.table import Note
from ioanalytics.table.errors import amount, listed
from warehouse.readers.grid import column_name
from warehouse.readers.published.areas import Area
from warehouse.readers.published.cores import ABSENT, Lines
from warehouse.readers.published.labels import code_rank
from warehouse.readers.published.layout import (
    SECTORS_ONLY,
    SKIP,
    UNCLEAR,
    Panel,
    heading,
    row_name,
    sum_role,
)
from warehouse.readers.published.matrices import Line
from warehouse.readers.published.parts import Part
from warehouse.readers.published.readings import Reading
from warehouse.readers.published.sides import Side

_LONGEST_REMARK = 70
_NAMED_SHARE = 0.9
"""A line of labels gives the names if it has one for this share of the sectors."""


def panels_of(reading: Reading) -> Iterator[tuple[Panel, Area]]:
    """One panel for each area that holds something of the table."""
    for part in reading.parts:
        for area in part.core.matrix.scales:
            panel = _panel(part, area)
            roles = [
                role for side in (panel.other_rows, panel.other_columns) for role in side.values()
            ]
            stores = any(not role[0].startswith((SKIP, "sum ")) for role in roles)
            if (panel.rows and panel.columns) or (stores and (panel.rows or panel.columns)):
                yield panel, area


def _panel(part: Part, area: Area) -> Panel:
    core, matrix = part.core, part.core.matrix
    down, across = (
        (core.sectors, core.products) if core.is_turned else (core.products, core.sectors)
    )
    rows, columns = (
        _places(matrix.row_lines, down, area),
        _places(matrix.column_lines, across, area),
    )
    if part.content not in ("supply", "make") and _is_permuted(rows, columns):
        columns.sort(reverse=area.cols[0] > area.cols[-1])
    panel = Panel(part.content if rows else "margins", rows, columns)
    grid = area.grid
    panel.row_codes, panel.row_names = _label_lines(
        {col: [grid.text(row, col) for row in rows] for col in area.stub}
    )
    headings = {
        row: [heading(grid, row, col, {*area.cols, *area.stub}) for col in columns]
        for row in area.headers
    }
    panel.column_codes, panel.column_names = _label_lines(headings)
    codes = headings.get(panel.column_codes or 0, [])
    if codes and codes == [str(number + 1) for number in range(len(codes))]:
        panel.pad_codes = len(codes[-1]) if len(codes[-1]) > 1 else 0
    beside = {"rows": part.rows, "columns": part.columns}
    if core.is_turned:
        beside = {"rows": part.columns, "columns": []}
    for name, sides in beside.items():
        lines = matrix.row_lines if name == "rows" else matrix.column_lines
        for side in (side for side in sides if area in side.line.places):
            place = side.line.places[area]
            role = side.role if side.role != SKIP else _formula(side, sides, lines, area, name)
            getattr(panel, f"other_{name}")[place] = [role]
            panel.remarks[name, place] = " / ".join(side.line.texts)[:_LONGEST_REMARK]
            if side.is_guess:
                panel.guesses.add((name, place))
    _keep_to_sectors(panel, area)
    return panel


def _is_permuted(rows: list[int], columns: list[int]) -> bool:
    return len(rows) == len(columns) and sorted(columns) not in (columns, columns[::-1])


def _places(lines: Sequence[Line], chosen: Lines, area: Area) -> list[int]:
    return [lines[at].places[area] for at in chosen if at != ABSENT and area in lines[at].places]


def _label_lines(options: dict[int, list[str]]) -> tuple[int | None, int | None]:
    """The line of labels with the best codes, and the one with the fullest names."""
    if not any(options.values()):
        return None, None
    distinct = [line for line, labels in options.items() if len({*labels} - {""}) == len(labels)]
    fullest = max(options, key=lambda line: len(set(options[line])))
    codes = min(distinct, key=lambda line: code_rank(options[line]), default=fullest)
    named = {
        line: sum(map(len, labels))
        for line, labels in options.items()
        if line != codes
        and len({*labels} - {""}) > _NAMED_SHARE * len(labels) - 1
        and sum(any(map(str.isalpha, label)) for label in labels) > len(labels) / 2
        and sum(map(len, labels)) > sum(map(len, options[codes])) / 2
    }
    return codes, max(named, key=named.__getitem__, default=None)


def _formula(side: Side, sides: list[Side], lines: list[Line], area: Area, name: str) -> str:
    """A total is checked if its parts lie in the same area."""
    if not side.parts or not all(area in lines[at].places for at in side.parts if at != ABSENT):
        return SKIP
    opposed = {other.at for other in sides if other.sign != side.sign}
    parts = [at for at in side.parts if at != ABSENT]
    added = [lines[at].places[area] for at in parts if at not in opposed]
    taken = [lines[at].places[area] for at in parts if at in opposed]
    return sum_role(added, taken, row_name if name == "rows" else column_name) if added else SKIP


def _keep_to_sectors(panel: Panel, area: Area) -> None:
    """Where text stands below final use, the figures there are a calculation of their own."""
    added = [row for row, roles in panel.other_rows.items() if "value_added" in roles[0]]
    users = [
        col
        for col, roles in panel.other_columns.items()
        if roles[0].startswith(("final", "exports"))
    ]
    if added and users and area.grid.is_text[min(added) : max(added) + 1, users].any():
        for row in added:
            panel.other_rows[row].append(SECTORS_ONLY)


def doubts_in(panels: Sequence[Panel]) -> list[str]:
    """What the user must say before the table can be stored."""
    doubts = []
    for panel in panels:
        for side in ("columns", "rows"):
            others: dict[int, list[str]] = getattr(panel, f"other_{side}")
            unclear = (line for line, roles in others.items() if UNCLEAR in roles)
            doubts += [f"what {_described(panel, side, line)} is" for line in unclear]
        if panel.content == UNCLEAR:
            doubts.append(
                f"the origin of the flows from {_described(panel, 'rows', panel.rows[0])} on"
            )
    return doubts


def _described(panel: Panel, side: str, line: int) -> str:
    name = row_name(line) if side == "rows" else column_name(line)
    sheet = f" of '{panel.facts['sheet']}'" if "sheet" in panel.facts else ""
    remark = panel.remarks.get((side, line))
    return f"{side[:-1]} {name}{sheet}" + (f" ({remark})" if remark else "")


def notes_on(reading: Reading, panels: Sequence[Panel]) -> Iterator[Note]:
    """Every line is stored, repeats what is stored, or is named here."""
    guesses = [
        f"{_described(panel, side, line)} as '{getattr(panel, f'other_{side}')[line][0]}'"
        for panel in panels
        for side, line in sorted(panel.guesses)
    ]
    guesses += [
        f"{part.core.matrix.place} as imports from abroad"
        for part in reading.parts
        if part.is_guess
    ]
    if guesses:
        exports = "" if reading.has("exports", "net_exports") else " No column is known as exports."
        text = (
            f"The figures add up, but no known word says what these are. Read: "
            f"{listed(guesses, 12)}.{exports} With --mark you can give them other roles."
        )
        yield Note("unknown-line", text)
    for name in ("rows", "columns"):
        sides = (side for part in reading.parts for side in getattr(part, name))
        if left := [side for side in sides if _is_left_out(side, reading)]:
            as_name = row_name if name == "rows" else column_name
            named = (
                f"{as_name(next(iter(side.line.places.values())))} "
                f"({side.line.name[:_LONGEST_REMARK] or 'no label'})"
                for side in left
            )
            text = (
                f"Not stored, and not needed for the table to add up: the {name} "
                f"{listed(named, 12)}. With --mark you can give them a role."
            )
            yield Note(f"unused-{name}", text)
    yield from _notes_on_adjustments(reading)


def _notes_on_adjustments(reading: Reading) -> Iterator[Note]:
    """What visitors buy is exported, but is no product and no cost, so no block holds it."""
    home = reading.home
    exports = [side.at for side in home.columns if side.role.startswith("exports")]
    for row in home.rows:
        lost = home.core.matrix.values[row.at, exports].sum()
        if lost and row.sense == "adjustment" and _is_left_out(row, reading):
            text = (
                f"'{row.line.name[:_LONGEST_REMARK]}' names no product, and is not stored. The "
                f"printed total of exports includes its {amount(lost)}; the stored one does not."
            )
            yield Note("unread-figures", text)


def _is_left_out(side: Side, reading: Reading) -> bool:
    """Totals, and lines that the table holds in another form, are not."""
    if side.role != SKIP or not (side.line.texts or side.values.any()):
        return False
    if side.is_summary or side.means("value_added gross", "gdp"):
        return False
    stored = (other for other in reading.home.rows if other.role != SKIP and not other.adds_core)
    if side in reading.home.rows and any(side.at in (other.parts or ()) for other in stored):
        return False
    is_split = len(reading.parts) - (reading.supply is not None) > 1
    return not (side.sense == "imports" and (is_split or reading.has("imports")))
