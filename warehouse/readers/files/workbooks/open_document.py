"""The survey of an ods file."""

import zipfile
from itertools import product
from pathlib import Path
from typing import IO
from xml.parsers import expat

from warehouse.readers.files.limits import require_dense
from warehouse.readers.files.numbers import NO_STORED_VALUE
from warehouse.readers.files.workbooks.formats import Display
from warehouse.readers.files.workbooks.survey import SOME_ERROR, Survey


def ods_surveys(path: Path) -> list[Survey]:
    document = _OpenDocument(path.name)
    with zipfile.ZipFile(path) as archive:
        for member in (
            name for name in ("styles.xml", "content.xml") if name in archive.namelist()
        ):
            with archive.open(member) as stream:
                document.read(stream)
    return document.surveys


class _Styles:
    """The cell styles that show thousands or millions, and the columns that have them."""

    def __init__(self) -> None:
        self.divisors: dict[str, float] = {}
        self.columns: list[tuple[range, str]] = []
        self.current = ""

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "number:number-style":
            self.current = attributes.get("style:name", "")
        elif tag == "number:number" and "number:display-factor" in attributes:
            self.divisors[self.current] = float(attributes["number:display-factor"])
        elif tag == "style:style":
            source = attributes.get("style:data-style-name") or attributes.get(
                "style:parent-style-name"
            )
            if source in self.divisors:
                self.divisors[attributes["style:name"]] = self.divisors[source]

    def saw_text(self, text: str) -> None:
        """A format that names its scale hides nothing."""
        if any(map(str.isalpha, text)):
            self.divisors.pop(self.current, None)

    def display(self, attributes: dict[str, str], col: int) -> Display | None:
        if attributes.get("office:value-type") == "percentage":
            return Display(is_percent=True)
        if not self.divisors:
            return None
        of_column = (style for cols, style in self.columns if col in cols)
        style = attributes.get("table:style-name") or next(of_column, "")
        return Display(divisor=self.divisors[style]) if style in self.divisors else None


class _OpenDocument:
    """Rows and cells may be repeated, and an error is told by an attribute of LibreOffice's."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.surveys: list[Survey] = []
        self.survey = Survey()
        self.rows = self.cols = range(0)
        self.fault: str | None = None
        self.styles, self.tag = _Styles(), ""

    def read(self, stream: IO[bytes]) -> None:
        parser = expat.ParserCreate()
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._characters
        parser.ParseFile(stream)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        self.tag = tag
        is_hidden = attributes.get("table:visibility", "visible") != "visible"
        if tag == "table:table":
            self.survey = Survey()
            self.surveys.append(self.survey)
            self.rows = self.cols = range(0)
            self.styles.columns.clear()
        elif tag == "table:table-column":
            self._next_columns(attributes)
            self.survey.hidden_cols += [self.cols] if is_hidden else []
            style = attributes.get("table:default-cell-style-name", "")
            self.styles.columns.append((self.cols, style))
        elif tag == "table:table-row":
            repeats = int(attributes.get("table:number-rows-repeated", 1))
            self.rows, self.cols = range(self.rows.stop, self.rows.stop + repeats), range(0)
            self.survey.hidden_rows += [self.rows] if is_hidden else []
        elif tag.endswith("table-cell"):
            self._next_columns(attributes)
            self._start_cell(attributes)
        elif tag == "text:p" and self.fault == NO_STORED_VALUE:
            # A formula whose result is empty text has a paragraph, but no type.
            self.fault = None
        else:
            self.styles.start(tag, attributes)

    def _next_columns(self, attributes: dict[str, str]) -> None:
        repeats = int(attributes.get("table:number-columns-repeated", 1))
        self.cols = range(self.cols.stop, self.cols.stop + repeats)

    def _start_cell(self, attributes: dict[str, str]) -> None:
        has_value = "office:value-type" in attributes
        if attributes.get("calcext:value-type") == "error":
            self.fault = ""
        elif "table:formula" in attributes and not has_value:
            self.fault = NO_STORED_VALUE
        if has_value or self.fault is not None:
            self.survey.count(self.rows.stop - 1, self.cols.stop - 1)
        if has_value and (display := self.styles.display(attributes, self.cols.start)):
            require_dense(f"A sheet of {self.name}", self.survey.extent)
            self.survey.displays |= dict.fromkeys(product(self.rows, self.cols), display)

    def _characters(self, text: str) -> None:
        if self.tag == "number:text":
            self.styles.saw_text(text)
        if self.fault == "":
            self.fault = text.strip()

    def _end(self, tag: str) -> None:
        if tag.endswith("table-cell") and self.fault is not None:
            require_dense(f"A sheet of {self.name}", self.survey.extent)
            places = ((row, col) for row in self.rows for col in self.cols)
            self.survey.faults |= dict.fromkeys(places, self.fault or SOME_ERROR)
            self.fault = None
