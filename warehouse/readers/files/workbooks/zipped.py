"""The survey of a sheet of an xlsx, xlsm or xlsb file."""

import posixpath
import re
import zipfile
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import IO
from xml.etree import ElementTree
from xml.parsers import expat

from warehouse.readers.files.cell_names import column_number
from warehouse.readers.files.limits import CHUNK
from warehouse.readers.files.numbers import NO_STORED_VALUE
from warehouse.readers.files.workbooks.binary import xlsb_displays, xlsb_links, xlsb_survey
from warehouse.readers.files.workbooks.formats import Display, displays_by_style
from warehouse.readers.files.workbooks.survey import SOME_ERROR, Survey

_FILLED_CELL = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>]*(?<!/)>')
_UNUSUAL_CELL = re.compile(rb"""<(?:\w+:c[\s>]|c[\s>](?!r="[A-Z]))|t='e'|<c [^>]*t="\w+" s=""")
_HIDDEN = re.compile(rb'<(row|col) ([^>]*hidden="(?:1|true)"[^>]*)>')
_ERROR_CELL = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>]*\bt="e"[^>]*(?<!/)>(.*?)</c>', re.S)
_FORMULA_CELL = re.compile(rb'<c r="([A-Z]+)(\d+)"([^>]*)(?<!/)>\s*<f[\s>/](.*?)</c>', re.S)
_VALUE = re.compile(rb"<v\b[^>]*>([^<]+)<")


def zipped_displays(path: Path) -> dict[int, Display]:
    """The cell styles that do not show a figure as it is, by their number."""
    with zipfile.ZipFile(path) as archive:
        for member in archive.namelist():
            name = member.replace("\\", "/").lower()
            if name in ("xl/styles.xml", "xl/styles.bin"):
                read = xlsb_displays if name.endswith(".bin") else _xlsx_displays
                return read(archive.read(member))
    return {}


def zipped_survey(path: Path, name: str, displays: Mapping[int, Display]) -> Survey:
    with zipfile.ZipFile(path) as archive:
        members = {member.replace("\\", "/").lower(): member for member in archive.namelist()}
        book = "xl/workbook.xml" if "xl/workbook.xml" in members else "xl/workbook.bin"
        listing = archive.read(members[book])
        links = archive.read(members[f"xl/_rels/{posixpath.basename(book)}.rels"])
        targets = {link.get("Id"): link.get("Target", "") for link in ElementTree.XML(links)}
        is_binary = book.endswith(".bin")
        target = targets[(xlsb_links if is_binary else _xlsx_links)(listing)[name]]
        member = members[posixpath.join("/xl", target.removeprefix("xl/")).lstrip("/").lower()]
        if is_binary:
            return xlsb_survey(archive.read(member), displays)
        with archive.open(member) as stream:
            survey = _usual_xlsx_survey(stream, displays)
        if survey is None:
            with archive.open(member) as stream:
                survey = _AnyXlsx(displays).read(stream)
    # Some libraries store 0 for every formula, and ask Excel to calculate on opening.
    if not survey.is_calculated and re.search(rb'fullCalcOnLoad="(1|true)"', listing):
        survey.faults |= dict.fromkeys(survey.zero_formulas, NO_STORED_VALUE)
    return survey


def _xlsx_displays(styles: bytes) -> dict[int, Display]:
    root = ElementTree.XML(styles)
    formats = root.findall("{*}numFmts/{*}numFmt")
    codes = {int(one.get("numFmtId", 0)): one.get("formatCode", "") for one in formats}
    of_cells = root.findall("{*}cellXfs/{*}xf")
    return displays_by_style(codes, (int(style.get("numFmtId", 0)) for style in of_cells))


def _hide(survey: Survey, tag: str, attributes: Mapping[str, str]) -> None:
    if tag == "col":
        survey.hidden_cols.append(range(int(attributes["min"]) - 1, int(attributes["max"])))
    elif "r" in attributes:
        survey.hidden_rows.append(range(int(attributes["r"]) - 1, int(attributes["r"])))


def _xlsx_links(listing: bytes) -> dict[str, str]:
    return {
        element.get("name", ""): link
        for element in ElementTree.XML(listing).findall(".//{*}sheet")
        for attribute, link in element.items()
        if attribute.endswith("}id")
    }


def _usual_xlsx_survey(stream: IO[bytes], displays: Mapping[int, Display]) -> Survey | None:
    """By patterns, which is fast; None unless every cell starts with its address."""

    def place(letters: bytes, digits: bytes) -> tuple[int, int]:
        return int(digits) - 1, column_number(letters.decode())

    survey = Survey()
    styles = b"|".join(b"%d" % style for style in displays)
    styled = re.compile(rb'<c r="([A-Z]+)(\d+)" s="(%b)"[^>]*(?<!/)>' % styles)
    for cells in _whole_cells(stream):
        if _UNUSUAL_CELL.search(cells):
            return None
        if found := _FILLED_CELL.findall(cells):
            columns, rows = map(set, zip(*found, strict=True))
            last = max(columns, key=lambda letters: (len(letters), letters))
            survey.count(*place(last, max(rows, key=int)), len(found))
        for letters, digits, kind, inner in _FORMULA_CELL.findall(cells) if b"<f" in cells else ():
            gives_text = b'"str"' in kind or b'"inlineStr"' in kind
            survey.count_formula(place(letters, digits), _value_in(inner), gives_text)
        for letters, digits, inner in _ERROR_CELL.findall(cells) if b't="e"' in cells else ():
            survey.faults[place(letters, digits)] = _value_in(inner) or SOME_ERROR
        for letters, digits, style in styled.findall(cells) if displays else ():
            survey.show(*place(letters, digits), displays[int(style)])
        for tag, attributes in _HIDDEN.findall(cells) if b"hidden=" in cells else ():
            _hide(survey, tag.decode(), dict(re.findall(r'(\w+)="(\w+)"', attributes.decode())))
    return survey


def _whole_cells(stream: IO[bytes]) -> Iterator[bytes]:
    rest = b""
    while chunk := stream.read(CHUNK):
        whole, end, rest = (rest + chunk).rpartition(b"</c>")
        yield whole + end
    yield rest


def _value_in(cell: bytes) -> str:
    value = _VALUE.search(cell)
    return value[1].decode(errors="replace").strip() if value else ""


class _AnyXlsx:
    """A row or cell without an address follows the one before it."""

    def __init__(self, displays: Mapping[int, Display]) -> None:
        self.displays, self.style = displays, 0
        self.survey = Survey()
        self.row = self.col = self.last_row = -1
        self.kind = self.value = self.inside = ""
        self.parts: set[str] = set()

    def read(self, stream: IO[bytes]) -> Survey:
        parser = expat.ParserCreate()
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._characters
        parser.ParseFile(stream)
        return self.survey

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        self.inside = tag.rpartition(":")[2]
        self.parts.add(self.inside)
        if self.inside in ("row", "col") and attributes.get("hidden") in ("1", "true"):
            _hide(self.survey, self.inside, {"r": str(self.last_row + 2)} | attributes)
        if self.inside == "row":
            self.last_row, self.col = int(attributes.get("r", self.last_row + 2)) - 1, -1
        elif self.inside == "c":
            self.row, self.col = max(self.last_row, 0), self.col + 1
            if address := re.fullmatch(r"([A-Za-z]+)(\d+)", attributes.get("r", "")):
                self.row, self.col = int(address[2]) - 1, column_number(address[1])
            self.kind, self.value, self.parts = attributes.get("t", ""), "", set()
            self.style = int(attributes.get("s", 0))

    def _characters(self, text: str) -> None:
        if self.inside == "v":
            self.value += text.strip()

    def _end(self, tag: str) -> None:
        self.inside = ""
        if tag.rpartition(":")[2] != "c" or not self.parts:
            return
        place = self.row, self.col
        self.survey.count(*place)
        self.survey.show(*place, self.displays.get(self.style))
        if "f" in self.parts:
            self.survey.count_formula(place, self.value, self.kind in ("str", "inlineStr"))
        if self.kind == "e":
            self.survey.faults[place] = self.value or SOME_ERROR
