"""Writing tables and frames as Excel workbooks."""

import re
import textwrap
import zipfile
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd
import xlsxwriter

from ioanalytics.table import Table
from ioanalytics.table.block import Block
from ioanalytics.table.errors import InputError
from ioanalytics.table.spelling import PERSIAN
from warehouse.writers.sheet_rows import fill_in
from warehouse.writers.wide import CORNER, HEADER_ROWS, printed_rows

_WHOLE_FROM = 1e4
"""With output this large, decimals are clutter."""
_LONGEST_SHEET_NAME = 31
"""Excel's limit."""

ABOUT = "How it was made"
MAX_ROWS, _MAX_COLUMNS = 1_048_576, 16_384
_TOO_LARGE = "This is too large for an Excel sheet. Select less, or write it as CSV or Parquet."
_LINE_HEIGHT = 16
HEAD_COLOUR = "#DDE6F0"
LEFT_TO_RIGHT, _RIGHT_TO_LEFT = 1, 2
"""Excel's codes for a cell's reading order."""


class Column(NamedTuple):
    heading: str
    width: int = 18
    number_format: str = "General"


class Exact(float):
    """XlsxWriter keeps 16 digits of a number, and some need 17 to read back the same."""

    def __format__(self, _: str) -> str:
        return float.__repr__(self)


def close_book(book: Any) -> None:
    try:
        book.close()
    except xlsxwriter.exceptions.FileCreateError as error:
        raise error.args[0] from None


def has_category(path: Path, category: str) -> bool:
    """Whether a file is a workbook that was given this by `set_category`."""
    try:
        with zipfile.ZipFile(path) as book:
            return category.encode() in book.read("docProps/core.xml")
    except (OSError, KeyError, zipfile.BadZipFile):
        return False


def free_sheet_name(wanted: str, taken: set[str]) -> str:
    """A name that Excel allows and that is not taken; it is then added to those, in lower case."""
    stem = re.sub(r"[\[\]:*?/\\']", "_", wanted)
    name, count = stem[:_LONGEST_SHEET_NAME], 1
    while name.casefold() in taken:
        count += 1
        name = f"{stem[:24]} ({count})"
    taken.add(name.casefold())
    return name


class Workbook:
    """Text is always written as text, so a label that starts with = is never a formula."""

    def __init__(self, path: Path, right_to_left: bool = False) -> None:
        # Each sheet waits in a file. Beside `path`, those of a failed export go with its folder.
        options: dict[str, Any] = {
            "constant_memory": True,
            "use_zip64": True,
            "tmpdir": str(path.parent),
        }
        if right_to_left:
            options["default_format_properties"] = {"reading_order": _RIGHT_TO_LEFT}
        self._book = xlsxwriter.Workbook(str(path), options)
        self._right_to_left = right_to_left
        self._path = path
        self._names: set[str] = set()
        self._long_sheets: dict[int, pd.DataFrame] = {}
        style = self._book.add_format
        self._title = style({"bold": True, "font_size": 13})
        self.head = style(
            {"bold": True, "bg_color": HEAD_COLOUR, "text_wrap": True, "valign": "top"}
        )
        self._label = style({"bg_color": "#F2F5F9"})
        self._marked = style({"bg_color": "#FFE699"})
        self.style = style

    def add_table(
        self, table: Table, name: str, title: str, local: bool | None, sales: Block | None = None
    ) -> None:
        """`local` puts the sheet right-to-left; by default, if its names are Persian."""
        sheet = self._sheet(name)
        if local or (
            local is None
            and any(
                PERSIAN.search(label.name_local or "") for label in table.sector_labels.values()
            )
        ):
            sheet.right_to_left()
        shape = "#,##0" if (table.part("output").values >= _WHOLE_FROM).any() else "#,##0.00"
        figure, total = (self.style({"num_format": shape, "bold": bold}) for bold in (False, True))
        sheet.freeze_panes(HEADER_ROWS, len(CORNER))
        for col, width in enumerate((14, 9, 11, 30, 30)):
            unused = col > 2 and not any(label[col - 3] for label in table.product_labels.values())
            sheet.set_column(col, col, 3 if unused else width)
        column_styles: list[Any] = []
        for at, row in enumerate(printed_rows(table, title, sales)):
            if at == HEADER_ROWS - 4:
                sheet.set_column(len(CORNER), min(len(row), _MAX_COLUMNS) - 1, 15)
                column_styles = [self._label] * len(CORNER)
                column_styles += [
                    total if block == "total" else figure for block in row[len(CORNER) :]
                ]
            if at >= HEADER_ROWS:
                styles = [total] * len(row) if row[0] in ("total", "output") else column_styles
            else:
                styles = [self.head if column_styles else None if at else self._title] * len(row)
                if column_styles and HEADER_ROWS - 4 < at < HEADER_ROWS - 1:
                    sheet.set_row(at, 45 if any(row) else 3)
            self._write(sheet, at, row, styles)
        _rest(sheet)

    def add_frame(
        self,
        frame: pd.DataFrame,
        name: str,
        widths: Sequence[int] = (),
        marked: Sequence[bool] = (),
    ) -> Any:
        """Returns the sheet. The rows that are `marked` are coloured."""
        sheet = self._sheet(name)
        sheet.freeze_panes(1, 0)
        for col in range(frame.shape[1]):
            sheet.set_column(col, col, widths[col] if widths else 18)
        self._write(sheet, 0, list(frame.columns), [self.head] * frame.shape[1])
        for at, row in enumerate(frame.itertuples(index=False), start=1):
            style = self._marked if marked and marked[at - 1] else None
            self._write(sheet, at, list(row), [style] * len(row))
        _rest(sheet)
        return sheet

    def add_list(self, frame: pd.DataFrame, name: str, columns: Sequence[Column]) -> Any:
        """A sheet of many rows under a frozen header with filters. Numbers must be finite."""
        if len(frame) >= MAX_ROWS or frame.shape[1] > _MAX_COLUMNS:
            raise InputError(_TOO_LARGE)
        sheet = self.add_sheet(name)
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, len(frame), frame.shape[1] - 1)
        lines = max(len(textwrap.wrap(column.heading, column.width - 2)) for column in columns)
        sheet.set_row(0, _LINE_HEIGHT * (lines + 1))
        for at, column in enumerate(columns):
            sheet.set_column(at, at, column.width)
            sheet.write_string(0, at, column.heading, self.head)
        if len(frame):
            for at, column in enumerate(columns):
                style = self.style({"num_format": column.number_format, "valign": "top"})
                if frame.dtypes.iloc[at].kind not in "fiu":
                    style.set_indent(1)
                sheet.write_blank(len(frame), at, None, style)
            self._long_sheets[sheet.index] = frame
        return sheet

    def add_sheet(self, name: str) -> Any:
        """An empty sheet, to be written row after row."""
        sheet = self._sheet(name)
        if self._right_to_left:
            sheet.right_to_left()
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        return sheet

    def set_category(self, category: str) -> None:
        self._book.set_properties({"category": category})

    def close(self) -> None:
        close_book(self._book)
        if self._long_sheets:
            fill_in(self._path, self._long_sheets)

    def _sheet(self, wanted: str) -> Any:
        return self._book.add_worksheet(free_sheet_name(wanted, self._names))

    def _write(self, sheet: Any, at: int, row: Sequence[Any], styles: Iterable[Any]) -> None:
        if at >= MAX_ROWS or len(row) > _MAX_COLUMNS:
            _rest(sheet)
            raise InputError(_TOO_LARGE)
        for col, (cell, style) in enumerate(zip(row, styles, strict=True)):
            if pd.isna(cell) or cell == "":
                sheet.write_blank(at, col, None, style)
            elif isinstance(cell, int | float):
                sheet.write_number(at, col, Exact(cell), style)
            else:
                sheet.write_string(at, col, str(cell), style)


def _rest(sheet: Any) -> None:
    """Close a finished sheet's file, since macOS allows 256. XlsxWriter opens it again to pack."""
    sheet._opt_close()
