"""Files with named columns: long tables, labels, maps, demand and the like."""

import os
import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from ioanalytics.table import Note
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.spelling import key, tidy
from ioanalytics.table.units import is_only_a_unit
from warehouse.readers.files.limits import require_cells
from warehouse.readers.files.parquet import read_parquet
from warehouse.readers.files.source import Reading, Sheet, cell_text, file_kind
from warehouse.readers.files.unseen import notes_on_unseen
from warehouse.readers.layout.fields import BRACKET, HEADER_WIDTH, HEADER_WITHIN, Fields
from warehouse.readers.layout.typed_columns import typed_columns

_CHUNK = 200_000
"""Lines are converted this many at a time, which bounds the memory for raw text."""

_NAMES_HEADING = re.compile(
    r"dataset|(?<!unit.)name|(?<!unit.)label|scenario|method|variant|version|source|note|comment|prices|نام",
    re.IGNORECASE,
)
"""Such a column may hold a word such as real or pound, and not mean the currency."""
_MOST_UNITS = 10
"""A column with more distinct texts holds names."""
Source = str | os.PathLike[str] | pd.DataFrame


class Captions(NamedTuple):
    """What a file says of its values: in brackets in their heading, and in titles and footnotes.

    `brackets` are by column, for the columns of figures that have one.
    """

    brackets: Mapping[str, str] = {}
    texts: tuple[str, ...] = ()

    @property
    def bracket(self) -> str:
        return next(iter(self.brackets.values()), "")

    @property
    def titles(self) -> list[str]:
        """All of it as titles. In its brackets, even a bare currency or scale reads as a unit."""
        return [f"({self.bracket})", *self.texts]


class Records(NamedTuple):
    """The known columns of a file, and what else the file says."""

    lines: pd.DataFrame
    captions: Captions = Captions()


def _brackets(header: Sequence[Any], names: Sequence[str | None], fields: Fields) -> dict[str, str]:
    figures = {"value", *fields.numbers} - {"year"}
    return {
        str(name): found[1].strip()
        for cell, name in zip(header, names, strict=True)
        if name in figures and (found := BRACKET.search(cell_text(cell)))
    }


def read_records(source: Source, fields: Fields, reading: Reading) -> Records:
    """Text has "" for a gap, and numbers have NaN."""
    sheet = Sheet(Path(f"the {fields.what}"), None, list, ",")
    if not isinstance(source, pd.DataFrame):
        path = Path(source)
        if file_kind(path) != "parquet":
            sheets = reading.sheets(path)
            fitting = [sheet for sheet in sheets if header_of(sheet, fields) is not None]
            if len(fitting) > 1:
                raise InputError(f"Several sheets of {path.name} hold {fields.what}. Keep one.")
            return sheet_records((fitting or sheets)[0], fields, reading)
        source, sheet = read_parquet(path).to_pandas(), sheet._replace(path=path)
    assert isinstance(source, pd.DataFrame)
    header = list(source.columns)
    cells = source.set_axis(range(len(header)), axis=1).set_axis(range(1, len(source) + 1))
    names = _checked_header(header, fields, sheet)
    units = _unit_columns(cells, header, names, fields)
    _note_unused(header, names, units, fields, sheet, reading)
    kept = {name: cells[at] for at, name in enumerate(names) if name}
    records = typed_columns(
        pd.DataFrame(kept | _joined_units(cells, units)), fields, sheet, reading
    )
    return Records(records, Captions(_brackets(header, names, fields)))


def header_of(sheet: Sheet, fields: Fields) -> int | None:
    """The number of the row that names all required columns, from 0.

    A title may look like a header of one column, so such a row yields to a fuller one.
    """
    lone = None
    for number, row in enumerate(islice(sheet.rows(), HEADER_WITHIN)):
        texts = [cell for cell in row[:HEADER_WIDTH] if isinstance(cell, str) and cell]
        named = set(fields.recognize(texts)) - {None}
        if set(fields.required) <= named:
            if len(named) > 1:
                return number
            lone = number if lone is None else lone
    return lone


def headings(source: Source, fields: Fields, reading: Reading) -> list[str]:
    """A file's column headings, as they are written."""
    if isinstance(source, pd.DataFrame):
        return list(map(str, source.columns))
    if file_kind(Path(source)) == "parquet":
        return list(read_parquet(Path(source)).column_names)
    for sheet in reading.sheets(Path(source)):
        if (number := header_of(sheet, fields)) is not None:
            return list(map(cell_text, next(islice(sheet.rows(), number, None))))
    return []


def sheet_records(sheet: Sheet, fields: Fields, reading: Reading) -> Records:
    start = header_of(sheet, fields)
    if start is None:
        top = list(islice(sheet.rows(), HEADER_WITHIN)) or [[]]
        likeliest = max(top, key=lambda row: sum(map(bool, fields.recognize(row[:HEADER_WIDTH]))))
        _checked_header(likeliest, fields, sheet)
    rows = enumerate(sheet.rows(), start=1)
    captions = [_line_of(row) for _, row in islice(rows, start or 0)]
    header = list(next(rows)[1])
    while not cell_text(header[-1]).strip():
        header.pop()
    names = _checked_header(header, fields, sheet)
    body = _body(rows, header, captions, sheet, reading)
    pieces: list[pd.DataFrame] = []
    while chunk := dict(islice(body, _CHUNK)):
        cells = pd.DataFrame(list(chunk.values()), index=list(chunk), dtype=object)
        if not pieces:
            units = _unit_columns(cells, header, names, fields)
            _note_unused(header, names, units, fields, sheet, reading)
        kept = {
            name: cells[at].map(cell_text if name not in fields.numbers else _same)
            for at, name in enumerate(names)
            if name
        }
        pieces.append(pd.DataFrame(kept | _joined_units(cells, units)))
        require_cells(sheet.title, _CHUNK * (len(pieces) - 1))
    if not pieces:
        raise InputError(f"{sheet.title} has no rows below its header.")
    records = typed_columns(pd.concat(pieces), fields, sheet, reading)
    if sheet.name is not None:
        lines = [line - 1 for line in records.index]
        figures = [at for at, name in enumerate(names) if name in (*fields.numbers, "value")]
        unseen = notes_on_unseen(sheet, lines, figures, takes_percent=fields.takes_percent)
        reading.notes += [note for note in unseen if note not in reading.notes]
    return Records(
        records, Captions(_brackets(header, names, fields), tuple(filter(None, captions)))
    )


def _line_of(row: Sequence[Any]) -> str:
    return " ".join(filter(None, (cell_text(cell).strip() for cell in row[:HEADER_WIDTH])))


def _unit_columns(
    cells: pd.DataFrame, header: Sequence[Any], names: Sequence[str | None], fields: Fields
) -> list[int]:
    """A column of nothing but units says the unit or its scale, unless it is headed as names."""

    def holds_units(at: int) -> bool:
        texts = set(map(cell_text, cells[at].unique()[: _MOST_UNITS + 1])) - {""}
        if _NAMES_HEADING.search(cell_text(header[at])):
            return False
        return 0 < len(texts) <= _MOST_UNITS and all(map(is_only_a_unit, texts))

    if "unit" not in fields.optional or fields.ignores_others:
        return []
    found = [at for at, name in enumerate(names) if not name and holds_units(at)]
    return [*found, names.index("unit")] if found and "unit" in names else found


def _joined_units(cells: pd.DataFrame, columns: list[int]) -> dict[str, "pd.Series[str]"]:
    if not columns:
        return {}
    texts = [_line_of(row) for row in cells[columns].to_numpy().tolist()]
    return {"unit": pd.Series(texts, index=cells.index)}


def _same(cell: Any) -> Any:
    return cell


def _checked_header(header: Sequence[Any], fields: Fields, sheet: Sheet) -> list[str | None]:
    names = fields.recognize(header)
    found = [text for cell in header if (text := tidy(cell_text(cell)))]
    if missing := [name for name in fields.required if name not in names]:
        raise InputError(
            f"{sheet.title} lacks the column {listed(missing)}. As {fields.what} it needs "
            f"{', '.join(fields.required)}; it has {listed(found, 10) or 'no header'}."
        )
    if twice := {name for name in names if name and names.count(name) > 1}:
        raise InputError(f"{sheet.title} has the column {listed(sorted(twice))} twice. Keep one.")
    return names


def _note_unused(
    header: Sequence[Any],
    names: Sequence[str | None],
    units: Sequence[int],
    fields: Fields,
    sheet: Sheet,
    reading: Reading,
) -> None:
    spare = (at for at, name in enumerate(names) if not name and at not in units)
    unused = [tidy(cell_text(header[at])) for at in spare]
    if any(unused) and not fields.ignores_others:
        text = f"{sheet.title}: the column {listed(filter(None, unused))} was not used."
        reading.notes.append(Note("unused-columns", text))


def _body(
    rows: Iterator[tuple[int, Sequence[Any]]],
    header: list[Any],
    captions: list[str],
    sheet: Sheet,
    reading: Reading,
) -> Iterator[tuple[int, Sequence[Any]]]:
    """The data rows by line number, without blank rows, repeated headers and closing remarks.

    Those remarks are added to `captions`.
    """
    width = len(header)
    remarks: list[tuple[int, Sequence[Any]]] = []
    for number, row in rows:
        filled = [cell for cell in row if cell != "" and not str(cell).isspace()]
        if not filled or (row[0] == header[0] and list(row[:width]) == header):
            continue
        _require_whole_line(sheet, number, row, width)
        fitted = row if len(row) == width else [*row, *[""] * width][:width]
        if len(filled) == 1 and " " in str(filled[0]).strip():
            remarks.append((number, fitted))
            continue
        yield from (remark for remark in remarks if not str(remark[1][0]).startswith("#"))
        remarks.clear()
        if len(row) < width and sheet.name is None and _ends_in_value(header):
            raise InputError(f"{sheet.title}, line {number}, has fewer fields than the header.")
        yield number, fitted
    if remarks:
        captions += [_line_of(row) for _, row in remarks]
        text = f"{sheet.title}: the text from line {remarks[0][0]} on was taken as a footnote."
        reading.notes.append(Note("footnotes", text))


def _require_whole_line(sheet: Sheet, number: int, row: Sequence[Any], width: int) -> None:
    if any(cell_text(cell).strip() for cell in row[width:]):
        raise InputError(
            f"{sheet.title}, line {number}, has more fields than the header. Put quotes around a "
            "name or number that holds the delimiter."
        )
    if sheet.name is None and any("\n" in c and c.count(sheet.delimiter) > width for c in row):
        raise InputError(f"{sheet.title}, line {number}, has a quote that is never closed.")


def _ends_in_value(header: list[Any]) -> bool:
    return key(cell_text(header[-1])) == "value"
