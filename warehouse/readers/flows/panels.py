"""A candidate as the panels of a layout."""

from collections.abc import Iterator, Sequence
from itertools import groupby, permutations

from warehouse.readers.flows.areas import Area
from warehouse.readers.flows.borders import BorderLine
from warehouse.readers.flows.candidates import Candidate
from warehouse.readers.flows.intermediate import ABSENT, Positions
from warehouse.readers.flows.matrices import LineLabel
from warehouse.readers.flows.pairing import code_rank
from warehouse.readers.flows.parts import Component
from warehouse.readers.layout.labels import are_codes, is_running
from warehouse.readers.layout.model import Axis, Border, Content, Formula, Panel
from warehouse.readers.layout.roles import FINAL_USES, SKIP, Kind

LONGEST_HEADING = 70
_NAMED_SHARE = 0.9
"""A line of labels gives the names if it has one for this share of the sectors."""


def panels_of(candidate: Candidate) -> Iterator[tuple[Panel, Area]]:
    """One panel for each area that holds something of the table."""
    for part in candidate.parts:
        for area in part.block.matrix.scales:
            panel = _panel(part, area)
            borders = (border for lines in panel.borders.values() for border in lines.values())
            stores = any(border.roles for border in borders)
            if (panel.rows and panel.columns) or (stores and (panel.rows or panel.columns)):
                yield panel, area


def _panel(part: Component, area: Area) -> Panel:
    block, matrix = part.block, part.block.matrix
    down, across = (
        (block.sectors, block.products) if block.is_turned else (block.products, block.sectors)
    )
    rows, columns = (
        _places(matrix.row_labels, down, area),
        _places(matrix.column_labels, across, area),
    )
    if not part.content.is_supply and _is_permuted(rows, columns):
        columns.sort(reverse=area.cols[0] > area.cols[-1])
    panel = Panel(part.content if rows else Content.MARGINS, rows, columns)
    _find_label_lines(panel, area)
    beside = {Axis.ROW: part.rows, Axis.COLUMN: part.columns}
    if block.is_turned:
        beside = {Axis.ROW: part.columns}
    for axis, lines in beside.items():
        labels = matrix.row_labels if axis is Axis.ROW else matrix.column_labels
        for line in (line for line in lines if area in line.label.places):
            panel.borders[axis][line.label.places[area]] = Border(
                roles=[] if line.role == SKIP else [line.role],
                formula=_formula(line, lines, labels, area) if line.role == SKIP else None,
                heading=" / ".join(line.label.texts)[:LONGEST_HEADING],
                is_guess=line.is_guess,
            )
    _keep_to_sectors(panel, area)
    return panel


def _find_label_lines(panel: Panel, area: Area) -> None:
    grid, taken = area.grid, {*area.cols, *area.stub}
    panel.row_codes, panel.row_names = _label_lines(
        {col: [grid.text(row, col) for row in panel.rows] for col in area.stub}
    )
    headings = {
        row: [grid.heading(row, col, taken) for col in panel.columns] for row in area.headers
    }
    panel.column_codes, panel.column_names = _label_lines(headings)
    codes = headings.get(panel.column_codes or 0, [])
    if codes and codes == [str(number + 1) for number in range(len(codes))]:
        panel.pad_codes = len(codes[-1]) if len(codes[-1]) > 1 else 0


def _is_permuted(rows: list[int], columns: list[int]) -> bool:
    return len(rows) == len(columns) and sorted(columns) not in (columns, columns[::-1])


def _places(lines: Sequence[LineLabel], chosen: Positions, area: Area) -> list[int]:
    return [lines[at].places[area] for at in chosen if at != ABSENT and area in lines[at].places]


def _label_lines(options: dict[int, list[str]]) -> tuple[int | None, int | None]:
    """The line of labels with the best codes, and the one with the fullest names."""
    if not any(options.values()):
        return None, None
    distinct = [line for line, labels in options.items() if len({*labels} - {""}) == len(labels)]
    only_count = all(is_running(options[line]) for line in distinct)
    if only_count and (shared := _shared_codes_and_names(options)):
        return shared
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


def _shared_codes_and_names(options: dict[int, list[str]]) -> tuple[int, int] | None:
    """Codes that each stand on a few neighbouring lines, with one name for each code."""
    for codes, names in permutations(options, 2):
        runs = [code for code, _ in groupby(options[codes])]
        named = {pair for pair in zip(options[codes], options[names], strict=True) if pair[1]}
        is_one_each = len(runs) == len(set(runs)) == len(named) == len({name for _, name in named})
        if all(runs) and is_one_each and are_codes(runs) and len(runs) < len(options[codes]):
            return codes, names
    return None


def _formula(
    total: BorderLine, lines: list[BorderLine], labels: list[LineLabel], area: Area
) -> Formula | None:
    """A total is checked if its parts lie in the same area."""
    parts = [at for at in total.parts or () if at != ABSENT]
    if not all(area in labels[at].places for at in parts):
        return None
    opposed = {line.at for line in lines if line.sign != total.sign}
    added = sorted(labels[at].places[area] for at in parts if at not in opposed)
    taken = sorted(labels[at].places[area] for at in parts if at in opposed)
    return Formula(tuple(added), tuple(taken)) if added else None


def _keep_to_sectors(panel: Panel, area: Area) -> None:
    """Where text stands below final use, the figures there are a calculation of their own."""
    rows, columns = panel.borders[Axis.ROW], panel.borders[Axis.COLUMN]
    added = [row for row, border in rows.items() if border.has(Kind.VALUE_ADDED)]
    users = [col for col, border in columns.items() if border.has(*FINAL_USES)]
    if added and users and area.grid.is_text[min(added) : max(added) + 1, users].any():
        for row in added:
            rows[row].is_sectors_only = True
