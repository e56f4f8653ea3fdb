"""Where on a sheet there are figures, and which rows and columns label them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from warehouse.readers.accounts.columns import are_years, heading_kind, side_by_side
from warehouse.readers.accounts.words import period_of
from warehouse.readers.grid import Grid
from warehouse.readers.vocabulary import meaning

_LOOK_AHEAD = 8
"""So many rows of figures show which columns hold figures, even where many are withheld."""
_COUNTING = 5
"""So many numbers in turn are the numbers of the columns, whatever stands before them."""
_LONGEST_HEAD = 60
"""Titles and headers take fewer rows."""
_LINE_BREAK = re.compile(r"\s*\n\s*|\s{3,}")


@dataclass
class Block:
    """A rectangle of figures with its labels. `titles` run from the top down to the figures."""

    grid: Grid
    rows: list[int]
    columns: list[int]
    label_columns: list[int]
    header_rows: list[int]
    titles: list[str]
    remarks: list[str] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)

    @property
    def count(self) -> int:
        return int(np.isfinite(self.grid.numbers[np.ix_(self.rows, self.columns)]).sum())


def find_blocks(grid: Grid) -> list[Block]:
    """The blocks that are stacked, side by side, or parted by headings under one header."""
    bands = _bands(grid)
    blocks: list[Block] = []
    ended = 0
    last_row = bands[-1][-1] if bands else 0
    remarks = _texts(grid, range(last_row + 1, grid.shape[0])[:_LONGEST_HEAD], range(grid.shape[1]))
    for rows in bands:
        head = list(range(max(ended, rows[0] - _LONGEST_HEAD), rows[0]))
        found = list(_blocks_of_band(grid, rows, head, remarks if ended else []))
        if sum(block.count for block in found) > 1:
            blocks += found
            ended = max(block.rows[-1] for block in found) + 1
    for block in blocks:
        block.remarks = remarks
    for at, block in enumerate(blocks):
        like = (other for other in blocks[:at][::-1] if other.columns[0] == block.columns[0])
        earlier = next(like, blocks[at - 1] if at and not block.titles else None)
        if earlier and len(earlier.titles) > len(block.titles):
            block.titles = earlier.titles[: len(earlier.titles) - len(block.titles)] + block.titles
    return [section for block in blocks for section in _sections(block)]


def _bands(grid: Grid) -> list[list[int]]:
    """The rows with figures, cut wherever a header stands between two of them."""
    is_number = ~np.isnan(grid.numbers)
    numeric = np.flatnonzero(is_number.any(axis=1)).tolist()
    may_head = _may_be_headers(grid)
    bands: list[list[int]] = []
    last, numbered = -1, []
    for at, row in enumerate(numeric):
        if bands and row == last + 1 and not may_head[row]:
            bands[-1].append(last := row)
            continue
        ahead = numeric[at : at + _LOOK_AHEAD]
        gap = range(max(last + 1, row - _LONGEST_HEAD), row)
        columns = np.flatnonzero(is_number[ahead].any(axis=0)).tolist()
        headers = [above for above in gap if _is_header(grid, above, columns, last)] + numbered
        if _is_numbered_header(grid, row, ahead[1:], headers, bool(bands) and row == last + 1):
            numbered.append(row)
            continue
        if headers:
            bands.append([])
        if bands:
            bands[-1].append(last := row)
        numbered = []
    return bands


def _may_be_headers(grid: Grid) -> list[bool]:
    """The rows whose numbers are all whole and small enough to be years."""
    numbers = np.nan_to_num(grid.numbers, nan=2000)
    return list(((numbers % 1 == 0) & (numbers > 1300) & (numbers < 2100)).all(axis=1).tolist())


def _is_header(grid: Grid, row: int, columns: list[int], last: int) -> bool:
    """Whether a row without numbers has different words above the figures that follow."""
    worded = {grid.text(row, col) for col in columns if grid.is_text[row, col]}
    if last < 0:
        return bool(worded) or bool(grid.filled[row, columns].any())
    if len(worded) != 1 or len(columns) > 2:
        return len(worded) > 1
    # One word above one column of figures may as well stand for a figure.
    is_set_off = not grid.filled[row - 1, columns].any() or worded & _first_header(grid, columns)
    return bool(is_set_off and grid.is_text[row, columns[-1]])


def _first_header(grid: Grid, columns: list[int]) -> set[str]:
    rows = np.flatnonzero(grid.is_text[:, columns[-1]])
    return {grid.text(int(rows[0]), columns[-1])} if rows.size else set()


def _is_numbered_header(
    grid: Grid, row: int, below: list[int], headers: list[int], follows_figures: bool
) -> bool:
    """Whether a row's numbers are years, codes or the numbers of the columns."""
    columns = np.flatnonzero(~np.isnan(grid.numbers[row])).tolist()
    numbers = grid.numbers[row, columns]
    steps = np.diff(numbers)
    before = [text for col in range(columns[0]) if (text := grid.text(row, col))]
    is_unlabelled = not before or any(map(heading_kind, before))
    if not below or (numbers % 1).any():
        return False
    if are_years([grid.text(row, col) for col in columns]):
        if all(period_of(grid.text(below[0], col))[0] for col in columns[:_COUNTING]):
            if len(columns) == 1 or (grid.numbers[below[0], columns] == numbers).all():
                return False
        in_turn = len(steps) > 0 and set(abs(steps)) <= {0, 1} and steps.any()
        if len(columns) == 1:
            return not follows_figures and (is_unlabelled or not headers)
        return (
            in_turn or is_unlabelled or not (headers or follows_figures or _has_header(grid, row))
        )
    if follows_figures or len(columns) < 2:
        return False
    if (abs(steps) == 1).all() and abs(numbers[0]) <= _COUNTING and headers:
        return is_unlabelled or len(columns) >= _COUNTING
    is_first = not headers and not _has_header(grid, row)
    return is_first or (bool(headers) and not before and columns[0] > 0 and (steps > 0).all())


def _has_header(grid: Grid, row: int) -> bool:
    """Whether any row above has figures or headings in this row's last column of numbers."""
    col = int(np.flatnonzero(~np.isnan(grid.numbers[row]))[-1])
    return bool(grid.filled[:row, col].any())


def _blocks_of_band(
    grid: Grid, numeric: list[int], head: list[int], footers: list[str]
) -> Iterator[Block]:
    groups = side_by_side(grid, numeric, head)
    for at, (labels, columns) in enumerate(groups):
        first = min(labels + columns) if at else 0
        end = min(sum(groups[at + 1], [])) if at + 1 < len(groups) else grid.shape[1]
        headers = _header_rows(grid, head, labels, columns)
        if not headers:
            continue
        rows = _rows_of_figures(grid, numeric, headers[-1], labels, columns)
        if not rows:
            continue
        above = _without_footers(grid, [row for row in head if row < rows[0]], headers)
        titles = [
            text
            for row in above
            for text in _texts(grid, [row], range(first, end) if row not in headers else ())
            if text not in footers or meaning("remarks", [text]) is None and len(above) < 4
        ]
        yield Block(grid, rows, columns, labels, headers, titles)


def _header_rows(grid: Grid, head: list[int], labels: list[int], columns: list[int]) -> list[int]:
    """The lowest run of rows that label the columns, as against titles."""
    flagged = [col - 1 for col in columns[1:] if col - 1 not in columns]
    headers: list[int] = []
    for row in reversed(head):
        cells = [col for col in sorted({*columns, *flagged}) if grid.filled[row, col]]
        if not grid.filled[row].any():
            continue
        if not headers:
            is_figures = grid.withheld[row, columns].sum() > grid.is_text[row, columns].sum()
            is_header = len(cells) > 1 or (bool(cells) and len(columns) == 1)
            is_header &= not is_figures or not any(
                grid.filled[above, columns].sum() > 1 for above in head if above < row
            )
        elif len(cells) == 1:
            spans = cells[0] != columns[0] and cells[0] != columns[-1]
            is_beside = grid.filled[row, labels].any() and not grid.filled[headers[0], labels].any()
            is_header = (spans or is_beside) and row == headers[0] - 1
        else:
            is_header = len(cells) > 1
        if is_header:
            headers.insert(0, row)
        elif headers:
            break
    return headers


def _rows_of_figures(
    grid: Grid, numeric: list[int], header: int, labels: list[int], columns: list[int]
) -> list[int]:
    """The rows with figures or with marks in their place, and those of a long file with neither."""
    span = np.arange(header + 1, grid.shape[0])
    is_number = ~np.isnan(grid.numbers[np.ix_(span, columns)])
    has_number = is_number.any(axis=1) & (span <= numeric[-1])
    if not has_number.any():
        return []
    last = int(span[has_number][-1])
    labelled = grid.filled[np.ix_(span, labels)].sum(axis=1)
    is_worded = grid.is_text[np.ix_(span, columns)].any(axis=1)
    rows = []
    for row, has_figure, count, worded in zip(
        span.tolist(), has_number, labelled, is_worded, strict=True
    ):
        is_marked = not has_figure and not worded and any(grid.text(row, col) for col in columns)
        is_record = count > 1 and len(labels) > 2 and not worded
        if has_figure or (count and (is_marked or is_record or (worded and row < last))):
            rows.append(row)
        elif row > last and (count or worded or row > last + 1):
            break
    return rows


def _without_footers(grid: Grid, rows: list[int], headers: list[int]) -> list[int]:
    """A source or a note, with the lines right after it, belongs to the block above."""
    kept, is_footer = [], False
    for row in rows:
        texts = _texts(grid, [row], range(grid.shape[1])) if row not in headers else []
        starts = bool(texts) and meaning("remarks", texts[0].split()[:1]) is not None
        has_gap = not grid.filled[row : headers[0]].any(axis=1).all()
        is_footer = starts or (is_footer and bool(texts) and has_gap)
        if not is_footer:
            kept.append(row)
    return kept


def _sections(block: Block) -> list[Block]:
    """Headings between the rows part a block if its labels repeat under each."""
    grid, span = block.grid, sorted(block.label_columns + block.columns)
    sections: list[tuple[list[str], list[int]]] = [([], [])]
    for before, row in zip([block.rows[0] - 1, *block.rows], block.rows, strict=False):
        if row > before + 1 and (headings := _texts(grid, range(before + 1, row), span)):
            sections.append((headings, []))
        sections[-1][1].append(row)
    if len(sections) == 1:
        return [block]
    keys = [tuple(grid.text(row, col) for col in block.label_columns) for row in block.rows]
    if len(set(keys)) > 0.75 * len(keys):
        block.skipped = [text for headings, _ in sections for text in headings]
        return [block]
    parted, titles = [], block.titles
    for headings, rows in sections:
        titles = titles[: max(len(titles) - len(headings), 0)] + headings
        parted.append(
            Block(
                grid,
                rows,
                block.columns,
                block.label_columns,
                block.header_rows,
                titles,
                block.remarks,
            )
        )
    return parted


def _texts(grid: Grid, rows: Sequence[int], columns: Sequence[int]) -> list[str]:
    """The lines of text in some cells. One cell may hold several."""
    found = []
    for row in rows:
        for col in columns:
            if grid.filled[row, col] and (text := grid.text(row, col)):
                cell = grid.raw[row][col] if grid.is_text[row, col] else text
                found += [" ".join(line.split()) for line in _LINE_BREAK.split(str(cell).strip())]
    return found
