"""The one way in for every file that a user hands over: from bytes to sheets of raw cells."""

import codecs
import csv
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from ioanalytics.table import Note
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.spelling import key
from warehouse.readers.files.encoding import detect_encoding, is_persian, lacks_persian_yeh
from warehouse.readers.files.limits import require_modest_markup, require_shape, require_size
from warehouse.readers.files.numbers import NumberStyle, infer_style
from warehouse.readers.files.workbooks.cells import open_workbook
from warehouse.readers.files.workbooks.formats import Percentage
from warehouse.readers.files.workbooks.markup import declared_encoding, is_markup, markup_sheets
from warehouse.readers.files.workbooks.survey import Survey
from warehouse.writers.csv_files import unescaped

_DELIMITER_SAMPLE = 200_000
"""In characters: a few lines of even the widest table."""
_DELIMITER_LINES = 300
"""Enough to get past the titles."""
_ABOUT_AS_WELL = 0.9
"""A tab, semicolon or bar wins if it cuts this share of the lines that the best mark cuts."""

_DELIMITERS = ",;\t|،"
_SAMPLE = 2**22
"""The bytes that the encoding is judged by."""
_SIGNATURE = 512
"""The bytes that the kind of a file is judged by."""


class Sheet(NamedTuple):
    """`rows()` gives raw cells: text, or from a workbook numbers too. A text file has no `name`."""

    path: Path
    name: str | None
    rows: Callable[[], Iterable[Sequence[Any]]]
    delimiter: str | None = None
    survey: Callable[[], Survey] = Survey

    @property
    def title(self) -> str:
        return self.path.name if self.name is None else f"{self.path.name}, sheet '{self.name}'"


@dataclass
class Reading:
    """What the user said about her files, and the notes on what was inferred instead."""

    encoding: str | None = None
    decimal: str | None = None
    notes: list[Note] = field(default_factory=list)
    opened: dict[Path, list[Sheet]] | None = None
    """The files opened so far, for a reading that looks at them more than once."""

    def style(self, texts: Iterable[str], sheet: Sheet, persian: bool) -> NumberStyle:
        """How a sheet's numbers are written; an error if its texts leave that open."""
        style = self.likely_style(texts, sheet, persian)
        if style.question:
            raise InputError(style.question)
        return style

    def likely_style(self, texts: Iterable[str], sheet: Sheet, persian: bool) -> NumberStyle:
        presumed = "." if sheet.delimiter == "," else None
        return infer_style(
            texts, sheet.title, decimal=self.decimal, presumed=presumed, persian=persian
        )

    def sheets(self, path: Path, wanted: Sequence[str] = ()) -> list[Sheet]:
        """A file's sheets, or those that `wanted` names or matches."""
        opened = {} if self.opened is None else self.opened
        if path not in opened:
            opened[path] = self._open(path)
        return select_sheets(opened[path], wanted)

    def _open(self, path: Path) -> list[Sheet]:
        if file_kind(path) != "workbook":
            return [self._text_sheet(path)]
        if is_markup(_start_of(path, _SIGNATURE)):
            return self._markup_sheets(path)
        sheets = [
            Sheet(path, n, one.rows, None, one.survey) for n, one in open_workbook(path).items()
        ]
        if not sheets:
            raise InputError(f"{path.name} has no sheets. Save it again as xlsx.")
        return sheets

    def _encoding_of(self, path: Path, sample: bytes) -> str:
        if self.encoding:
            try:
                sample.decode(self.encoding, "replace")
                codecs.getincrementaldecoder(self.encoding)("replace").decode(sample)
            except (LookupError, UnicodeError):
                raise InputError(
                    f"'{self.encoding}' is no encoding of {path.name}; try cp1256."
                ) from None
            return self.encoding
        found = detect_encoding(sample, path.name)
        if found.note and found.note not in self.notes:
            self.notes.append(found.note)
        return found.encoding

    def _markup_sheets(self, path: Path) -> list[Sheet]:
        require_modest_markup(path)
        data = path.read_bytes()
        declared = None if self.encoding else declared_encoding(data)
        text = data.decode(declared or self._encoding_of(path, data), "replace")
        sheets = markup_sheets(text, path.name)
        return [Sheet(path, name, rows.copy) for name, rows in sheets.items()]

    def _text_sheet(self, path: Path) -> Sheet:
        sample = _start_of(path, _SAMPLE)
        encoding = self._encoding_of(path, sample)
        start = codecs.getincrementaldecoder(encoding)("replace").decode(sample)
        restore = lacks_persian_yeh(encoding) and is_persian(start)
        delimiter = _delimiter(start[:_DELIMITER_SAMPLE])
        return Sheet(path, None, partial(_text_rows, path, encoding, delimiter, restore), delimiter)


def _start_of(path: Path, size: int) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(size)
    except OSError as error:
        problem = "it is a folder" if path.is_dir() else error.strerror
        raise InputError(f"Cannot read {path}: {problem}.") from None


def file_kind(path: Path) -> str:
    """`parquet`, `workbook` or `text`, by the first bytes: names often lie."""
    start = _start_of(path, _SIGNATURE)
    require_size(path)
    if not start.strip():
        raise InputError(f"{path.name} is empty.")
    if start.startswith((b"%PDF", b"MIME-Version:")):
        raise InputError(
            f"{path.name} is a PDF or a web archive. Open it and save it as xlsx or CSV."
        )
    if is_markup(start):
        return "workbook"
    if start.startswith(b"PAR1"):
        return "parquet"
    return "workbook" if start.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")) else "text"


def select_sheets(sheets: Sequence[Sheet], wanted: Sequence[str]) -> list[Sheet]:
    chosen: dict[str | None, Sheet] = {}
    for pattern in wanted:
        matching = [s for s in sheets if s.name in (None, pattern)] or [
            s
            for s in sheets
            if fnmatchcase(s.name or "", pattern)
            or (not set(pattern) & set("*?[") and key(s.name or "") == key(pattern))
        ]
        if not matching:
            names = listed((f"'{sheet.name}'" for sheet in sheets), 20)
            raise InputError(f"{sheets[0].path.name} has no sheet '{pattern}'. It has: {names}.")
        chosen |= {sheet.name: sheet for sheet in matching}
    return list(chosen.values() if wanted else sheets)


def _text_rows(path: Path, encoding: str, delimiter: str, restore: bool) -> Iterator[list[str]]:
    with path.open(encoding=encoding, newline="") as file:
        lines = (line.replace("ي", "ی") for line in file) if restore else file
        reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
        try:
            for row in reader:
                require_shape(path.name, 1, len(row))
                yield list(map(unescaped, row)) if "'" in "".join(row) else row
        except UnicodeError:
            raise InputError(
                f"{path.name} is not {encoding} throughout. Name its encoding with --encoding."
            ) from None
        except csv.Error as error:
            raise InputError(
                f"{path.name}, line {reader.line_num}: {error}. Look for an unclosed quote."
            ) from None


def _delimiter(start: str) -> str:
    """The mark that cuts most lines into the same number of fields."""
    if declared := re.match(r'\ufeff?"?sep=(.)', start):
        return declared[1]
    lines = re.split(r"\r\n?|\n", start)

    def regularity(mark: str) -> tuple[int, int]:
        try:
            rows = islice(
                csv.reader(lines, delimiter=mark, skipinitialspace=True), _DELIMITER_LINES
            )
            widths = Counter(len(row) for row in rows if len(row) > 1)
        except csv.Error:
            return 0, 0
        return max(widths.values(), default=0), max(widths, key=widths.__getitem__, default=0)

    scores = {mark: regularity(mark) for mark in _DELIMITERS}
    best = max(lines_cut for lines_cut, _ in scores.values())
    # Decimal commas cut lines evenly too, so a rarer mark wins if it does about as well.
    return next(
        (mark for mark in "\t;|" if scores[mark][0] >= max(_ABOUT_AS_WELL * best, 1)), None
    ) or max(scores, key=scores.__getitem__)


def cell_text(cell: Any) -> str:
    """A raw cell as text. A workbook keeps the code 12 as the number 12.0."""
    if isinstance(cell, str):
        return cell
    if isinstance(cell, Percentage):
        return f"{100 * cell:.12g}%"
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return "" if pd.isna(cell) else str(cell)


def read_once(sheet: Sheet) -> Sheet:
    """A workbook's sheet is parsed whole, so its rows are kept; a text file is streamed."""
    if sheet.name is None:
        return sheet
    rows = sheet.rows()
    return sheet._replace(rows=lambda: rows)
