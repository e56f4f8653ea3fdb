"""The survey of an ods file."""

import zipfile
from pathlib import Path
from typing import IO
from xml.parsers import expat

from warehouse.readers.files.limits import require_dense
from warehouse.readers.files.numbers import NO_STORED_VALUE
from warehouse.readers.files.workbooks.survey import SOME_ERROR, Survey


def ods_surveys(path: Path) -> list[Survey]:
    with zipfile.ZipFile(path) as archive, archive.open("content.xml") as stream:
        return _OpenDocument(path.name).read(stream)


class _OpenDocument:
    """Rows and cells may be repeated, and an error is told by an attribute of LibreOffice's."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.surveys: list[Survey] = []
        self.survey = Survey()
        self.rows = self.cols = range(0)
        self.fault: str | None = None

    def read(self, stream: IO[bytes]) -> list[Survey]:
        parser = expat.ParserCreate()
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._characters
        parser.ParseFile(stream)
        return self.surveys

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self.survey = Survey()
            self.surveys.append(self.survey)
            self.rows = range(0)
        elif tag == "table:table-row":
            repeats = int(attributes.get("table:number-rows-repeated", 1))
            self.rows, self.cols = range(self.rows.stop, self.rows.stop + repeats), range(0)
        elif tag.endswith("table-cell"):
            repeats = int(attributes.get("table:number-columns-repeated", 1))
            self.cols = range(self.cols.stop, self.cols.stop + repeats)
            has_value = "office:value-type" in attributes
            if attributes.get("calcext:value-type") == "error":
                self.fault = ""
            elif "table:formula" in attributes and not has_value:
                self.fault = NO_STORED_VALUE
            if has_value or self.fault is not None:
                self.survey.count(self.rows.stop - 1, self.cols.stop - 1)
        elif tag == "text:p" and self.fault == NO_STORED_VALUE:
            # A formula whose result is empty text has a paragraph, but no type.
            self.fault = None

    def _characters(self, text: str) -> None:
        if self.fault == "":
            self.fault = text.strip()

    def _end(self, tag: str) -> None:
        if tag.endswith("table-cell") and self.fault is not None:
            require_dense(f"A sheet of {self.name}", self.survey.extent)
            places = ((row, col) for row in self.rows for col in self.cols)
            self.survey.faults |= dict.fromkeys(places, self.fault or SOME_ERROR)
            self.fault = None
