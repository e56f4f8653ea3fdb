"""The first columns and the figures of a sheet that may have twenty million cells."""

import csv
import re
from collections import deque
from collections.abc import Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from itertools import islice
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.csv as arrow_csv

from ioanalytics.table import Note
from ioanalytics.table.arrays import Array
from ioanalytics.table.errors import InputError
from ioanalytics.table.spelling import PERSIAN
from warehouse.readers.files.limits import require_modest_figures, require_shape
from warehouse.readers.files.numbers import is_empty, is_withheld, why_no_figure
from warehouse.readers.files.source import Reading, Sheet
from warehouse.readers.multiregion.labels import LABEL_COLUMNS

_FIELD = rb'(?:"[^"]*(?:""[^"]*)*"|[^,"\r\n]*)'
_FIRST_FIELDS = re.compile(rb"%b(?:,%b){0,%d}" % (_FIELD, _FIELD, LABEL_COLUMNS - 1))
_LARGE = 2**20
"""From this many bytes on, a plain CSV file is cut by Arrow, which is twenty times faster."""
_BATCH = 64
"""Lines are converted this many at a time, which bounds the memory for raw text."""
_PARSERS = 2
_NOT_APPLICABLE = "NA"
"""R writes this into the cells that have no meaning, such as the value added of final use."""


def first_cells(sheet: Sheet, reading: Reading, most: int) -> list[Sequence[Any]]:
    """The first cells of each row, up to `most` rows."""
    if _is_plain(sheet, reading):
        try:
            return [_first_fields(line) for line in islice(_lines(sheet), most)]
        except ValueError:
            pass
    return [row[:LABEL_COLUMNS] for row in islice(sheet.rows(), most)]


def read_figures(
    sheet: Sheet, reading: Reading, top: int, left: int, shape: tuple[int, int]
) -> Array:
    """The figures from a corner on. An empty cell is 0, and `NA` is NaN."""
    require_shape(sheet.title, *shape)
    figures = None
    if _is_plain(sheet, reading):
        with suppress(ValueError):
            figures = _by_arrow(sheet, top, left, shape)
    if figures is None:
        figures = _cell_by_cell(sheet, reading, top, left, shape)
    require_modest_figures(sheet.title, figures)
    return figures


def without_gaps(values: Array, product_rows: Sequence[int]) -> list[Note]:
    """Put 0 for `NA` and dots, with a warning if that stands among the flows."""
    gaps = np.isnan(values)
    values[gaps] = 0
    among_flows = int(gaps.sum(axis=1)[product_rows].sum())
    text = f"{among_flows:,} flows are {_NOT_APPLICABLE} or dots; they were taken as 0."
    return [Note("empty-values", text)] if among_flows else []


def _is_plain(sheet: Sheet, reading: Reading) -> bool:
    is_default = reading.encoding is None and reading.decimal in (None, ".")
    return sheet.delimiter == "," and is_default and sheet.path.stat().st_size >= _LARGE


def _lines(sheet: Sheet) -> Iterator[bytes]:
    with sheet.path.open("rb", buffering=_LARGE) as file:
        for line in file:
            text = line.removeprefix(b"\xef\xbb\xbf").rstrip(b"\r\n")
            if b"\r" in text or b"\0" in text or (b'"' in text and text.count(b'"') % 2):
                raise ValueError("Not one row a line.")
            yield text


def _first_fields(line: bytes) -> list[str]:
    fields = _FIRST_FIELDS.match(line)
    if fields is None or line[fields.end() : fields.end() + 1] not in (b"", b","):
        raise ValueError("A quote inside a field.")
    return next(csv.reader([fields[0].decode()], skipinitialspace=True), [])


def _by_arrow(sheet: Sheet, top: int, left: int, shape: tuple[int, int]) -> Array:
    """A `ValueError` for anything but plain numbers. One batch is parsed while the next is cut."""
    values, body = np.zeros(shape), islice(_lines(sheet), top, top + shape[0])
    parsing: deque[Future[None]] = deque()
    with ThreadPoolExecutor(_PARSERS) as threads:
        for start in range(0, shape[0], _BATCH):
            if lines := list(islice(body, _BATCH)):
                text = _one_a_line(lines, left, shape[1])
                parsing.append(threads.submit(_parse, text, values[start : start + len(lines)]))
            if len(parsing) > _PARSERS:
                parsing.popleft().result()
        for batch in parsing:
            batch.result()
    return values


def _one_a_line(lines: Sequence[bytes], left: int, width: int) -> bytes:
    """The cells after the labels, one a line: Arrow is slow with thousands of columns."""
    labels, rows = re.compile(rb"(?:%b,){%d}" % (_FIELD, left)), []
    for line in lines:
        start = labels.match(line)
        cells = line[start.end() :] if start else b""
        if (lacking := width - 1 - cells.count(b",")) < 0:
            raise ValueError("More fields than the header.")
        rows.append(cells + b"," * lacking)
    text = b",".join([*rows, b""]).replace(b",", b"\n")
    return text.replace(b"NA\n", b"nan\n") if b"N" in text else text


def _parse(text: bytes, into: Array) -> None:
    column = arrow_csv.read_csv(
        pa.BufferReader(text),
        arrow_csv.ReadOptions(column_names=["value"], use_threads=False),
        arrow_csv.ParseOptions(ignore_empty_lines=False, quote_char=False),
        arrow_csv.ConvertOptions(column_types={"value": pa.float64()}, null_values=["", " "]),
    )["value"]
    into[:] = column.fill_null(0.0).to_numpy().reshape(into.shape)
    if np.isinf(into).any():
        raise ValueError("Infinite figures.")


def _cell_by_cell(
    sheet: Sheet, reading: Reading, top: int, left: int, shape: tuple[int, int]
) -> Array:
    values = np.zeros(shape)
    # Each distinct text is parsed once; until then, its cells hold its number among the texts.
    is_text = np.zeros(shape, dtype=bool)
    texts: dict[str, int] = {}
    for at, row in enumerate(islice(sheet.rows(), top, top + shape[0])):
        cells = row[left : left + shape[1]]
        if any(str(cell).strip() for cell in row[left + shape[1] :]):
            raise InputError(f"Row {top + at + 1} has more cells than the header has labels.")
        worded = [type(cell) not in (float, int) for cell in cells]
        is_text[at, : len(cells)] = worded
        values[at, : len(cells)] = [
            texts.setdefault(str(cell), len(texts)) if is_word else cell
            for cell, is_word in zip(cells, worded, strict=True)
        ]
    style = reading.style(texts, sheet, any(map(PERSIAN.search, texts)))
    numbers = np.zeros(len(texts))
    for text, number in texts.items():
        if text.strip() == _NOT_APPLICABLE or (is_empty(text) and is_withheld(text)):
            numbers[number] = np.nan
        elif (parsed := style.parse(text)) is not None:
            numbers[number] = parsed
        elif not is_empty(text):
            row_at, col_at = np.argwhere(is_text & (values == number))[0]
            raise InputError(
                f"Row {top + row_at + 1}, column {left + col_at + 1}, holds '{text}': "
                f"{why_no_figure(text)}"
            )
    values[is_text] = numbers[values[is_text].astype(np.intp)]
    return values
