"""Where on a sheet there are figures, and which rows and columns label them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ioanalytics.table.arrays import Array, Mask
from ioanalytics.table.spelling import tidy
from warehouse.readers.accounts.bands import LONGEST_HEAD, figure_cells, find_bands
from warehouse.readers.accounts.columns import is_unit_line, side_by_side
from warehouse.readers.files.grid import Grid
from warehouse.readers.files.numbers import is_error
from warehouse.readers.layout.captions import heading_kind
from warehouse.readers.layout.vocabulary import meaning

_MOSTLY_DISTINCT = 0.75
"""Rows of which this share have labels of their own are one list, whatever stands between."""
_MANY_FIGURES = 30
"""No accounts have so many figures that are all the same."""
_PAGE = re.compile(r"[(（]\s*\d\d?\s*(?:[/／]|of)\s*\d\d?\s*[)）]")
_LINE_BREAK = re.compile(r"\s*\n\s*|\s{3,}")


@dataclass
class FigureBlock:
    """A rectangle of figures with its labels. `titles` run from the top down to the figures.

    The first `inherited` of them stand above an earlier block. `remarks` close the sheet, and
    `skipped` are the labels between the rows that have no figures.
    """

    grid: Grid
    rows: list[int]
    columns: list[int]
    label_columns: list[int]
    header_rows: list[int]
    titles: list[str]
    inherited: int = 0
    remarks: list[str] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)

    @property
    def count(self) -> int:
        return int(np.isfinite(self.grid.numbers[np.ix_(self.rows, self.columns)]).sum())


def find_blocks(grid: Grid) -> list[FigureBlock]:
    """The blocks that are stacked, side by side, or parted by headings under one header."""
    is_figure = figure_cells(grid)
    bands = find_bands(grid, is_figure)
    after = bands[-1][-1] + 1 if bands else 0
    remarks = _texts(grid, range(after, grid.shape[0])[:LONGEST_HEAD], range(grid.shape[1]))
    blocks: list[FigureBlock] = []
    ended = 0
    for rows in bands:
        head = list(range(max(ended, rows[0] - LONGEST_HEAD), rows[0]))
        found = list(_blocks_of_band(grid, is_figure, rows, head))
        # A number alone belongs to a title, as in "Table | 3".
        if sum(len(block.rows) * len(block.columns) for block in found) > 1:
            blocks += found
            ended = max(block.rows[-1] for block in found) + 1
    for at, block in enumerate(blocks):
        block.remarks = remarks
        above = [other for other in blocks[:at] if other.columns[0] == block.columns[0]]
        if above:
            block.titles = [text for text in block.titles if text not in remarks]
        if earlier := above or ([] if block.titles else blocks[:at]):
            _inherit(block, earlier[-1].titles)
    return [section for block in blocks for section in _sections(block)]


def _inherit(block: FigureBlock, titles: list[str]) -> None:
    """A block with fewer titles than the one before it keeps that one's upper titles."""
    block.inherited = max(len(titles) - len(block.titles), 0)
    block.titles = titles[: block.inherited] + block.titles


def _blocks_of_band(
    grid: Grid, is_figure: Mask, numeric: list[int], head: list[int]
) -> Iterator[FigureBlock]:
    groups = side_by_side(grid, is_figure, numeric, head)
    for at, (labels, columns) in enumerate(groups):
        first = min(labels + columns) if at else 0
        end = min(map(min, groups[at + 1])) if at + 1 < len(groups) else grid.shape[1]
        headers = _header_rows(grid, head, labels, columns)
        if not headers:
            continue
        rows = _rows_of_figures(
            grid, is_figure, range(headers[-1] + 1, numeric[-1] + 1), labels, columns
        )
        if not rows or _is_one_number(grid.numbers[np.ix_(rows, columns)]):
            continue
        above = _without_footers(grid, [row for row in head if row < rows[0]], headers)
        titles = []
        for row in above:
            texts = _texts(grid, [row], labels if row in headers else range(first, end))
            # The corner of a header may hold a title, such as the name of a region.
            if row not in headers or (len(texts) == 1 and not heading_kind(texts[0])):
                titles += texts
        yield FigureBlock(grid, rows, columns, labels, headers, titles)


def _is_one_number(figures: Array) -> bool:
    """A list of series may have the same month or frequency beside each, and no figures."""
    return figures.size > _MANY_FIGURES and bool(
        figures.flat[0] and (figures == figures.flat[0]).all()
    )


def _header_rows(grid: Grid, head: list[int], labels: list[int], columns: list[int]) -> list[int]:
    """The lowest run of rows that label the columns, as against titles."""
    flagged = [col - 1 for col in columns[1:] if col - 1 not in columns]
    headers: list[int] = []
    for row in reversed(head):
        cells = [col for col in sorted({*columns, *flagged}) if grid.filled[row, col]]
        if not grid.filled[row].any() or is_unit_line(grid, row, len(columns)):
            continue
        if headers and _heads_pages(grid, row, cells, len(columns)):
            break
        if not headers:
            is_header = len(cells) > 1 or (bool(cells) and len(columns) == 1)
            is_header &= not _holds_withheld_figures(grid, row, head, columns)
        elif len(cells) == 1:
            spans = cells[0] != columns[0] and cells[0] != columns[-1]
            is_beside = (
                bool(grid.filled[row, labels].any()) and not grid.filled[headers[0], labels].any()
            )
            is_header = (spans or is_beside) and row == headers[0] - 1
        else:
            is_header = len(cells) > 1
        if is_header:
            headers.insert(0, row)
        elif headers:
            break
    return headers


def _heads_pages(grid: Grid, row: int, cells: list[int], width: int) -> bool:
    """Whether a row numbers pages that are printed side by side, or repeats one title on each."""
    texts = [tidy(grid.text(row, col)) for col in cells]
    if 2 * len(texts) > width:
        return False
    is_one_title = len(texts) > 1 and len(set(texts)) == 1 and len(texts[0].split()) > 2
    return is_one_title or any(_PAGE.search(text) or meaning("pages", [text]) for text in texts)


def _holds_withheld_figures(grid: Grid, row: int, head: list[int], columns: list[int]) -> bool:
    """Whether a row has mostly marks, and another above it can be the header."""
    is_marks = grid.withheld[row, columns].sum() > grid.is_text[row, columns].sum()
    return is_marks and any(grid.filled[above, columns].sum() > 1 for above in head if above < row)


def _rows_of_figures(
    grid: Grid, is_figure: Mask, span: range, labels: list[int], columns: list[int]
) -> list[int]:
    """The rows with figures or with anything in their place, and records that have neither."""
    has_figure = is_figure[np.ix_(span, columns)].sum(axis=1) > 0
    if not has_figure.any():
        return []
    last = span[int(np.flatnonzero(has_figure)[-1])]
    rows = []
    for row in range(span.start, grid.shape[0]):
        if row <= last and has_figure[row - span.start]:
            rows.append(row)
            continue
        if row >= span.stop and is_figure[row, columns].any():
            break
        labelled = int(grid.filled[row, labels].sum())
        texts = [text for col in columns if (text := grid.text(row, col))]
        is_worded = grid.is_text[row, columns].any()
        # After the last figures, words are a footnote or the next header unless they are marks.
        is_marks = len(set(texts)) == 1 and len(texts) == len(columns) > 1
        is_marks |= bool(texts) and all(map(is_error, texts))
        is_record = labelled > 1 and len(labels) > 2 and not texts
        if labelled and (is_record or (texts and (row < last or is_marks or not is_worded))):
            rows.append(row)
        elif row > last:
            break
    return rows


def _without_footers(grid: Grid, rows: list[int], headers: list[int]) -> list[int]:
    """A source or a note, with the lines right after it, belongs to the block above."""
    kept, is_footer = [], False
    for row in rows:
        texts = _texts(grid, [row], range(grid.shape[1])) if row not in headers else []
        starts = bool(texts) and meaning("remarks", texts[0].split()[:1]) == "source"
        has_gap = not grid.filled[row : headers[0]].any(axis=1).all()
        is_footer = starts or (is_footer and bool(texts) and has_gap)
        if not is_footer:
            kept.append(row)
    return kept


def _sections(block: FigureBlock) -> list[FigureBlock]:
    """Headings between the rows part a block if its labels repeat under each."""
    grid, span = block.grid, sorted(block.label_columns + block.columns)
    # Each level of headings may have a column of its own, before the labels.
    while span[0] and not grid.filled[block.rows, span[0] - 1].any():
        span.insert(0, span[0] - 1)
    sections: list[tuple[list[str], list[int]]] = [([], [])]
    for before, row in zip([block.rows[0] - 1, *block.rows], block.rows, strict=False):
        if row > before + 1 and (headings := _texts(grid, range(before + 1, row), span)):
            sections.append((headings, []))
        sections[-1][1].append(row)
    if len(sections) == 1:
        return [block]
    keys = [tuple(grid.text(row, col) for col in block.label_columns) for row in block.rows]
    if len(set(keys)) > _MOSTLY_DISTINCT * len(keys):
        block.skipped = [text for headings, _ in sections for text in headings]
        return [block]
    parted = [replace(block, rows=sections[0][1])]
    for headings, rows in sections[1:]:
        section = replace(block, rows=rows, titles=headings)
        _inherit(section, parted[-1].titles)
        parted.append(section)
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
