"""Rows as a table for the eye. No figure is ever cut short."""

import math
import re
import shutil
import sys
import textwrap
from collections.abc import Iterable, Sequence
from itertools import chain, zip_longest
from typing import Any, NamedTuple

import click

_PIPE_WIDTH = 160
"""For output that goes to no terminal."""
_WHOLE_FROM = 1000
"""Figures of this size show four digits without decimals."""
_TWO_DECIMALS_FROM = 10
"""Smaller figures are mostly multipliers and shares, and get four."""

_WRAPPED_FROM = 24
"""Text is never squeezed into fewer characters."""
_MATRIX_COLUMN = 12
"""The least width of a column of figures, so that its heading stays readable."""
_GAP = "  "
_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f]")
"""A name must not move the cursor."""


class _ShownColumn(NamedTuple):
    """`width` shows all of it; on a narrow terminal it may be wrapped down to `least`."""

    heading: str
    texts: list[str]
    is_numeric: bool
    width: int
    least: int


def print_table(
    names: Sequence[str], cells: Sequence[list[Any]], labels: int, exact_names: bool
) -> None:
    """A matrix, which has `labels` leading columns, goes on in pages; other rows may run wide."""
    width = shutil.get_terminal_size((_PIPE_WIDTH, 0)).columns
    decimals = _decimals(chain.from_iterable(cells[labels:])) if labels else None
    headings = names if labels or exact_names else [name.replace("_", " ") for name in names]
    columns = [_column(*column, decimals) for column in zip(headings, cells, strict=True)]
    pages = [columns[:labels]]
    for column in columns[labels:]:
        if 0 < labels < len(pages[-1]) and _width([*pages[-1], column]) > width:
            pages.append(columns[:labels])
        pages[-1].append(column)
    for page in pages:
        excess = _width(page) - width if sys.stdout.isatty() else 0
        click.echo(_rendered(_narrowed(page, excess), labels) + "\n" * (len(pages) > 1))


def _width(columns: list[_ShownColumn]) -> int:
    return sum(column.width + len(_GAP) for column in columns)


def _length(text: str) -> int:
    """In the cells of a terminal, of which a Chinese character takes two."""
    if text.isascii():
        return len(text)
    from rich.cells import cell_len

    return cell_len(text)


def _column(heading: str, cells: list[Any], matrix_decimals: int | None) -> _ShownColumn:
    kinds = set(map(type, cells)) - {type(None)}
    is_numeric = kinds <= {int, float, bool}
    if is_numeric and float in kinds:
        texts = _figures(cells, matrix_decimals)
    else:
        texts = ["" if cell is None else _CONTROL.sub(" ", str(cell)) for cell in cells]
    longest = max((_length(line) for text in set(texts) for line in text.split("\n")), default=0)
    least = longest if is_numeric else min(longest, _WRAPPED_FROM)
    word = max(map(_length, heading.split()), default=1)
    if matrix_decimals is not None:
        least = max(least, min(word, _WRAPPED_FROM), _MATRIX_COLUMN * is_numeric)
        return _ShownColumn(heading, texts, is_numeric, least, least)
    least = max(least, word)
    width = max(longest, least, min(len(heading), _MATRIX_COLUMN))
    return _ShownColumn(heading, texts, is_numeric, width, least)


def _narrowed(page: list[_ShownColumn], excess: int) -> list[_ShownColumn]:
    columns = []
    for column in page:
        narrower = min(max(excess, 0), column.width - column.least)
        excess -= narrower
        columns.append(column._replace(width=column.width - narrower))
    return columns


def _rendered(page: list[_ShownColumn], labels: int) -> str:
    headings = [_lines(column.heading, column)[::-1] for column in page]
    bodies = []
    for at, column in enumerate(page):
        is_name = at < labels and column.heading == "name"
        laid_out = {text: _lines(text, column, is_name) for text in set(column.texts)}
        bodies.append([laid_out[text] for text in column.texts])
    blanks = [" " * column.width for column in page]

    def side_by_side(cells: Sequence[list[str]]) -> list[str]:
        return [
            _GAP.join([part or blank for part, blank in zip(line, blanks, strict=True)]).rstrip()
            for line in zip_longest(*cells)
        ]

    rule = "─" * (_width(page) - len(_GAP))
    rows = chain.from_iterable(map(side_by_side, zip(*bodies, strict=True)))
    return "\n".join([*side_by_side(headings)[::-1], rule, *rows])


def _lines(text: str, column: _ShownColumn, may_cut: bool = False) -> list[str]:
    """A cell's lines, each filled to the column's width."""
    lines = [piece for line in text.split("\n") for piece in _wrapped(line, column.width)]
    if may_cut and len(lines) > 1:
        lines = [_wrapped(lines[0], column.width - 1)[0] + "…"]
    fills = [" " * (column.width - _length(line)) for line in lines]
    pairs = zip(fills, lines, strict=True)
    return [fill + line if column.is_numeric else line + fill for fill, line in pairs]


def _wrapped(line: str, width: int) -> list[str]:
    if _length(line) <= width:
        return [line]
    from rich.cells import chop_cells

    pieces = textwrap.wrap(line, width, break_on_hyphens=False)
    return [part for piece in pieces for part in chop_cells(piece, width)] or [""]


def _decimals(figures: Iterable[float | None]) -> int:
    """As many as suit the size of the upper quarter of some figures."""
    sizes = sorted(abs(value) for value in figures if value and math.isfinite(value))
    if not any(size % 1 for size in sizes):
        return 0
    typical = sizes[round(0.75 * (len(sizes) - 1))]
    return 0 if typical >= _WHOLE_FROM else 2 if typical >= _TWO_DECIMALS_FROM else 4


def _figures(values: list[float | None], matrix_decimals: int | None) -> list[str]:
    decimals = _decimals(values) if matrix_decimals is None else matrix_decimals

    def text(value: float) -> str:
        tiny = matrix_decimals is None and 0 < abs(value) < 0.5 * 10**-decimals
        return f"{value:.1e}" if tiny else f"{value:z,.{decimals}f}"

    return ["" if value is None else text(value) for value in values]
