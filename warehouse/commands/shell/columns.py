"""Rows as a table for the eye. No figure is ever cut short."""

import math
import shutil
import sys
from typing import Any, NamedTuple

import click
import numpy as np
import pandas as pd
from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table
from rich.text import Text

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


class _ShownColumn(NamedTuple):
    """`width` shows all of it; on a narrow terminal it may be wrapped down to `least`."""

    heading: str
    texts: list[str]
    is_numeric: bool
    width: int
    least: int


def plain_value(cell: Any) -> Any:
    """A cell as a Python value, with None for a gap."""
    if isinstance(cell, np.ndarray | np.generic):
        cell = cell.tolist()
    if isinstance(cell, float) and math.isinf(cell):
        return str(cell)
    return None if not isinstance(cell, list | dict) and pd.isna(cell) else cell


def print_table(frame: pd.DataFrame, labels: int, exact_names: bool) -> None:
    """A matrix, which has `labels` leading columns, goes on in pages; other rows may run wide."""
    width = shutil.get_terminal_size((_PIPE_WIDTH, 0)).columns
    figures = frame.iloc[:, labels:].to_numpy(dtype=float, na_value=np.nan) if labels else None
    columns = [
        _column(frame.iloc[:, at], figures, bool(labels), exact_names)
        for at in range(frame.shape[1])
    ]
    pages = [columns[:labels]]
    for column in columns[labels:]:
        if 0 < labels < len(pages[-1]) and _width([*pages[-1], column]) > width:
            pages.append(columns[:labels])
        pages[-1].append(column)
    for page in pages:
        excess = _width(page) - width if sys.stdout.isatty() else 0
        click.echo(_rendered(page, excess, labels) + "\n" * (len(pages) > 1))


def _width(columns: list[_ShownColumn]) -> int:
    return sum(column.width + 2 for column in columns)


def _column(
    cells: "pd.Series[Any]", figures: Any, in_matrix: bool, exact_name: bool
) -> _ShownColumn:
    texts, is_numeric = _texts(cells, figures), pd.api.types.is_numeric_dtype(cells)
    heading = str(cells.name) if in_matrix or exact_name else str(cells.name).replace("_", " ")
    longest = max((cell_len(line) for text in texts for line in text.split("\n")), default=0)
    least = longest if is_numeric else min(longest, _WRAPPED_FROM)
    if in_matrix:
        word = min(max(map(cell_len, heading.split()), default=0), _WRAPPED_FROM)
        least = max(least, word, _MATRIX_COLUMN * is_numeric)
        return _ShownColumn(heading, texts, is_numeric, least, least)
    least = max([least, *map(cell_len, heading.split())])
    return _ShownColumn(
        heading, texts, is_numeric, max(longest, least, min(len(heading), 12)), least
    )


def _rendered(page: list[_ShownColumn], excess: int, labels: int) -> str:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for at, column in enumerate(page):
        narrower = min(max(excess, 0), column.width - column.least)
        excess -= narrower
        is_name = at < labels and column.heading == "name"
        table.add_column(
            Text(column.heading),
            justify="right" if column.is_numeric else "left",
            width=column.width - narrower,
            overflow="ellipsis" if is_name else "fold",
            no_wrap=is_name,
        )
    for row in zip(*(column.texts for column in page), strict=True):
        table.add_row(*map(Text, row))
    with (console := Console(width=100_000)).capture() as captured:
        console.print(table)
    return "\n".join(line.rstrip() for line in captured.get().splitlines())


def _texts(column: "pd.Series[Any]", matrix: Any) -> list[str]:
    """Figures with as many decimals as suit the size of their column, or of the whole matrix."""
    cells = [plain_value(cell) for cell in column]
    if not pd.api.types.is_float_dtype(column):
        return ["" if cell is None else str(cell) for cell in cells]
    sizes = abs(column.to_numpy(dtype=float, na_value=np.nan) if matrix is None else matrix)
    sizes = sizes[np.isfinite(sizes) & (sizes > 0)]
    typical = float(np.quantile(sizes, 0.75)) if sizes.size else 1.0
    decimals = (
        0
        if typical >= _WHOLE_FROM or not (sizes % 1).any()
        else 2
        if typical >= _TWO_DECIMALS_FROM
        else 4
    )

    def text(value: Any) -> str:
        if value is None or isinstance(value, str):
            return value or ""
        tiny = matrix is None and 0 < abs(value) < 0.5 * 10**-decimals
        return f"{value:.1e}" if tiny else f"{value:z,.{decimals}f}"

    return list(map(text, cells))
