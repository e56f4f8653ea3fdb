"""The XML and HTML files that download portals name .xls, as sheets of raw cells."""

import codecs
import math
import re
from html.parser import HTMLParser
from typing import Any
from xml.parsers import expat

from ioanalytics.table.errors import InputError
from warehouse.readers.files.limits import require_dense, require_shape
from warehouse.readers.files.numbers import NO_STORED_VALUE

Rows = list[list[Any]]

_HEAD = 4096
"""A document declares its kind and encoding within this many characters."""
_MARKUP = re.compile(
    rb"\s*<(\?xml|!doctype|!--|(html|head|body|meta|table|div|style|title|workbook)[\s>])", re.I
)
_DECLARED = re.compile(rb"""(?:encoding|charset)\s*=\s*["']?([\w-]+)""", re.I)
_WIDER = {"iso8859-1": "cp1252", "ascii": "cp1252", "gb2312": "gb18030", "euc_kr": "cp949"}
"""What browsers take these declarations to mean, and so what the files hold."""
_LINE_BREAKS = frozenset({"br", "p", "div", "caption", "li", "h1", "h2", "h3", "h4", "h5", "h6"})
_UNSEEN = frozenset({"script", "style", "title", "xml"})
_MOST_SPAN = 1000
"""HTML allows no wider cell."""


def is_markup(start: bytes) -> bool:
    return bool(_MARKUP.match(start.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")))


def declared_encoding(data: bytes) -> str | None:
    """The encoding that a document names, if its bytes bear that out and are not UTF-8."""
    declared = _DECLARED.search(data[:_HEAD])
    if declared is None or _decodes(data, "utf-8"):
        return None
    try:
        encoding = codecs.lookup(declared[1].decode()).name
    except LookupError:
        return None
    encoding = _WIDER.get(encoding, encoding)
    return encoding if not encoding.startswith("utf") and _decodes(data, encoding) else None


def markup_sheets(text: str, name: str) -> dict[str, Rows]:
    """The sheets of a SpreadsheetML 2003 workbook, or a web page's tables as one sheet.

    A merged cell has its value at the top left, as in any workbook. Nothing is fetched.
    """
    text = text.lstrip("\ufeff \t\r\n")
    if re.search(r"<(\w+:)?Workbook[\s>]", text[:_HEAD]):
        sheets = _SpreadsheetML(name).read(text)
    else:
        sheets = _WebPage(name).read(text)
    if not any(cells.values for cells in sheets.values()):
        raise InputError(
            f"{name} is a web page or XML with no table in it. Open it and save it as xlsx or CSV."
        )
    return {sheet: cells.rows(f"{name}, sheet '{sheet}',") for sheet, cells in sheets.items()}


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except (UnicodeError, LookupError):
        return False
    return True


def _number_or_text(text: str) -> float | str:
    try:
        number = float(text)
    except ValueError:
        return text
    return number if math.isfinite(number) else text


class _Cells:
    """The filled cells of one sheet, by row and column."""

    def __init__(self) -> None:
        self.values: dict[tuple[int, int], Any] = {}

    def put(self, row: int, col: int, value: Any) -> None:
        if value != "":
            self.values[row, col] = value

    def rows(self, title: str) -> Rows:
        height = max((row + 1 for row, _ in self.values), default=0)
        width = max((col + 1 for _, col in self.values), default=0)
        require_dense(title, (height, width, len(self.values)))
        rows: Rows = [[""] * width for _ in range(height)]
        for (row, col), value in self.values.items():
            rows[row][col] = value
        return rows


class _SpreadsheetML:
    """Rows and cells follow one another, unless an `Index` or a merged cell skips some."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.sheets: dict[str, _Cells] = {}
        self.cells = _Cells()
        self.row = self.next_row = self.col = self.next_col = 0
        self.kind: str | None = None
        self.text: list[str] = []
        self.in_data = self.in_comment = self.has_formula = False

    def read(self, text: str) -> dict[str, _Cells]:
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._characters
        parser.StartDoctypeDeclHandler = self._refuse_entities
        try:
            parser.Parse(text, True)
        except InputError:
            raise
        except (expat.ExpatError, ValueError) as error:
            raise InputError(
                f"{self.name} is a damaged XML workbook ({error}). Open it and save it as xlsx."
            ) from None
        return self.sheets

    def _refuse_entities(self, *_: object) -> None:
        raise InputError(
            f"{self.name} declares a document type, which no workbook does. Save it as xlsx."
        )

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        given = {name.rpartition(":")[2]: value for name, value in attributes.items()}
        if tag == "Worksheet":
            self.cells, self.next_row = _Cells(), 0
            title = given.get("Name", "")
            is_new = title and title not in self.sheets
            self.sheets[title if is_new else f"{title}Sheet{len(self.sheets) + 1}"] = self.cells
        elif tag == "Row":
            self.row = self._place(given, self.next_row)
            self.next_row, self.next_col = self.row + 1 + abs(int(given.get("Span", 0))), 0
        elif tag == "Cell":
            self.col = self._place(given, self.next_col)
            self.next_col = self.col + 1 + abs(int(given.get("MergeAcross", 0)))
            self.kind, self.text, self.has_formula = None, [], "Formula" in given
        elif tag == "Comment":
            self.in_comment = True
        elif tag == "Data" and not self.in_comment:
            self.kind, self.in_data = given.get("Type", "String"), True

    def _place(self, given: dict[str, str], following: int) -> int:
        place = int(given["Index"]) - 1 if "Index" in given else following
        if place < following:
            raise ValueError(f"the index {place + 1} goes backwards")
        return place

    def _characters(self, text: str) -> None:
        if self.in_data:
            self.text.append(text)

    def _end(self, tag: str) -> None:
        tag = tag.rpartition(":")[2]
        if tag == "Data":
            self.in_data = False
        elif tag == "Comment":
            self.in_comment = False
        elif tag == "Cell":
            self.cells.put(self.row, self.col, self._value())

    def _value(self) -> Any:
        text = "".join(self.text)
        if self.kind is None and self.has_formula:
            return NO_STORED_VALUE
        if self.kind == "Boolean":
            return text.strip() == "1"
        return _number_or_text(text) if self.kind == "Number" else text


class _WebPage(HTMLParser):
    """Tables one below the other, with the lines of text between them, as Excel shows a page."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.name = name
        self.cells = _Cells()
        self.row, self.next_col = -1, 0
        self.covered_until: dict[int, int] = {}
        """For each column, the first row that no merged cell from above covers."""
        self.col: int | None = None
        self.exact: str | None = None
        self.text: list[str] = []
        self.is_unseen = self.has_table = False

    def read(self, text: str) -> dict[str, _Cells]:
        try:
            self.feed(text)
            self.close()
        except AssertionError as error:
            raise InputError(f"{self.name} is a damaged web page ({error}).") from None
        if self.col is not None:
            raise InputError(f"{self.name} ends inside a table. Download it again.")
        self._flush()
        return {"Sheet1": self.cells} if self.has_table else {}

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in _UNSEEN:
            self.is_unseen = True
        elif tag in ("table", "tr", "td", "th"):
            self._flush()
            if tag == "table":
                self.covered_until.clear()
            elif tag == "tr":
                self.row, self.next_col = self.row + 1, 0
            else:
                self._open_cell(dict(attrs))
        elif tag == "sup":
            # A footnote's number must not run into the figure before it.
            self.text.append(" (")
        elif tag in _LINE_BREAKS:
            self._break_line()

    def handle_endtag(self, tag: str) -> None:
        if tag in _UNSEEN:
            self.is_unseen = False
        elif tag in ("table", "tr", "td", "th"):
            self._flush()
        elif tag == "sup" and " (" in self.text:
            start = len(self.text) - 1 - self.text[::-1].index(" (")
            mark = "".join(self.text[start + 1 :]).strip(" ()[]\xa0")
            # Alone in its cell, (1) would be read as -1.
            follows_text = bool("".join(self.text[:start]).strip())
            self.text[start:] = [f" ({mark})"] if mark and follows_text else []
        elif tag in _LINE_BREAKS:
            self._break_line()

    def handle_data(self, data: str) -> None:
        if not self.is_unseen:
            self.text.append(data)

    def _break_line(self) -> None:
        if self.col is None:
            self._flush()
        else:
            # Not a space, which would join two figures into one with grouped thousands.
            self.text.append("\0")

    def _open_cell(self, attributes: dict[str, str | None]) -> None:
        self.row = max(self.row, 0)
        col = self.next_col
        while self.covered_until.get(col, 0) > self.row:
            col += 1
        across, down = (_span(attributes.get(name)) for name in ("colspan", "rowspan"))
        require_shape(self.name, self.row + 1, col + across)
        if down > 1:
            self.covered_until |= dict.fromkeys(range(col, col + across), self.row + down)
        self.col, self.next_col, self.has_table = col, col + across, True
        self.exact = attributes.get("x:num")

    def _flush(self) -> None:
        """Close the open cell; text outside any cell gets a row to itself."""
        text = " ".join("".join(self.text).split()).strip("\0 ")
        text = re.sub(r"(?<=\d)[\0 ]*\0[\0 ]*(?=\d)", "; ", text).replace("\0", " ")
        if self.col is not None:
            self.cells.put(self.row, self.col, _number_or_text(self.exact) if self.exact else text)
        elif text:
            self.row += 1
            self.cells.put(self.row, 0, text)
        self.col, self.text = None, []


def _span(text: str | None) -> int:
    digits = (text or "").strip()
    return min(max(int(digits[:9]), 1), _MOST_SPAN) if digits.isdecimal() else 1
