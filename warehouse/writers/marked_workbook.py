"""A copy of a user's sheets with their reading marked on it, for her to correct in Excel."""

import zipfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_col_to_name, xl_rowcol_to_cell

from warehouse.writers import marks
from warehouse.writers.marking_guide import PERSIAN_STEPS, ROLES, STEPS
from warehouse.writers.marks import FIRST_COLUMN, FIRST_ROW, ROLE_COLUMN, ROLE_ROW
from warehouse.writers.workbooks import Exact, close_book, free_sheet_name

_AUTHOR = "iow load --mark"
_PROPERTIES = 4096
"""The properties that this writer gives a workbook take fewer bytes."""
_DOUBT, _GREY = "#FFE100", "#7F7F7F"
_LABELS = ("codes", "names", "labels")
_COLOURS = {
    "#CFE2F7": (marks.SECTOR, marks.FIGURES),
    "#E4DAF2": _LABELS,
    "#D3ECCD": ("final use",),
    "#C4EBE8": ("exports", "net exports"),
    "#F8D5D5": ("imports", "imported inputs", "minus imports"),
    "#FBDFC0": ("value added", "taxes on products", "valuation", "minus"),
    "#DCD6C3": ("output", "satellite"),
    "#E6E6E6": ("total",),
}
"""A line has the first colour that lists how its role starts."""
_ROLE_WIDTH, _NUMBER_WIDTH, _FIGURE_WIDTH, _WIDEST = 27, 6, 15, 45
"""In characters."""
_LINE = 15.5
"""The height of a line of text, in points."""
_GUIDE_WIDTH = 110
_SHOWN_SHORT = 100
"""From here on a figure is shown with one decimal. A smaller one may be a code such as 10.12."""


def is_untouched(path: Path) -> bool:
    """Whether a file is a marked workbook that no other program has saved since."""
    try:
        with zipfile.ZipFile(path) as archive, archive.open("docProps/core.xml") as properties:
            return f"lastModifiedBy>{_AUTHOR}<".encode() in properties.read(_PROPERTIES)
    except (OSError, KeyError, zipfile.BadZipFile):
        return False


def write_marked(
    path: Path, sheets: Sequence[marks.MarkedSheet], choices: marks.Choices, findings: Sequence[str]
) -> list[str]:
    """Write the workbook, and give the name that each sheet got. `findings` go on the guide."""
    book = _Book(path)
    book.add_guide(path.name, findings, any(sheet.is_right_to_left for sheet in sheets))
    names = [book.add_sheet(sheet, choices) for sheet in sheets]
    book.add_lists(choices)
    close_book(book.book)
    return names


class _Book:
    def __init__(self, path: Path) -> None:
        self.book = xlsxwriter.Workbook(str(path), {"constant_memory": True, "use_zip64": True})
        self.book.set_properties({"author": _AUTHOR})
        self.names = {marks.GUIDE.casefold(), marks.LISTS.casefold()}
        style = self.book.add_format
        self.text = style({"num_format": "@"})
        self.heading = style({"num_format": "@", "text_wrap": True, "valign": "top"})
        self.figure = style({"num_format": "#,##0.0"})
        self.bold = style({"bold": True, "valign": "top"})
        self.label = style({"font_color": _GREY, "font_size": 9})
        self.place = style({"font_color": _GREY, "bg_color": "#F3F3F3", "align": "center"})
        self.message = style({"font_color": "#9C3A00", "italic": True})
        boxed = {"num_format": "@", "border": 1, "border_color": "#BFBFBF", "bold": True}
        self.row_role = style(boxed)
        self.entry = style(boxed | {"text_wrap": True, "valign": "top"})
        self.doubt = style({"bg_color": _DOUBT})
        self.unread = style({"font_color": "#A6A6A6"})
        self.fills = {colour: style({"bg_color": colour}) for colour in _COLOURS}

    def add_guide(self, file: str, findings: Sequence[str], in_persian: bool) -> None:
        sheet = self.book.add_worksheet(marks.GUIDE)
        sheet.hide_gridlines(2)
        sheet.set_column(0, 0, 20)
        sheet.set_column(1, 1, _GUIDE_WIDTH)
        sheet.set_column(2, 2, 26)
        wrapped = self.book.add_format({"text_wrap": True, "valign": "top"})
        persian = self.book.add_format({"text_wrap": True, "reading_order": 2, "align": "right"})
        parts = (
            ("What to do", [step.format(file=file) for step in STEPS], wrapped),
            ("راهنما", PERSIAN_STEPS if in_persian else (), persian),
            ("What was found", findings, wrapped),
        )
        row = 0
        for heading, lines, style in (part for part in parts if part[1]):
            sheet.write_string(row, 0, heading, self.bold)
            for at, line in enumerate(lines):
                sheet.set_row(row + at, _LINE * (1 + len(line) // _GUIDE_WIDTH))
                sheet.write_string(row + at, 1, line, style)
            row += len(lines) + 1
        for at, (role, meaning, local) in enumerate(ROLES, start=row):
            colour = next((colour for colour, roles in _COLOURS.items() if role in roles), None)
            sheet.write_string(at, 0, role, self.book.add_format({"bg_color": colour or "white"}))
            sheet.write_string(at, 1, meaning)
            if in_persian:
                sheet.write_string(at, 2, local, persian)

    def add_lists(self, choices: marks.Choices) -> None:
        sheet = self.book.add_worksheet(marks.LISTS)
        sheet.hide()
        lists = {name: getattr(choices, name) for name in ("holds", "rows", "columns", "accounts")}
        for row, (name, entries) in enumerate(lists.items()):
            for col, entry in enumerate(entries):
                sheet.write_string(row, col, entry)
            ends = (xl_rowcol_to_cell(row, col, True, True) for col in (0, len(entries) - 1))
            self.book.define_name(f"iow_{name}", f"='{marks.LISTS}'!{':'.join(ends)}")

    def add_sheet(self, marked: marks.MarkedSheet, choices: marks.Choices) -> str:
        name = free_sheet_name(marked.name, self.names)
        sheet = self.book.add_worksheet(name)
        if marked.is_right_to_left:
            sheet.right_to_left()
        if marked.doubts:
            sheet.set_tab_color(_DOUBT)
        width = max(map(len, marked.rows.values()))
        sheet.freeze_panes(FIRST_ROW, FIRST_COLUMN)
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        self._set_widths(sheet, marked, width)
        self._write_head(sheet, marked, width)
        for at, (row, cells) in enumerate(marked.rows.items(), start=FIRST_ROW):
            self._write_row(sheet, at, row, marked.row_roles.get(row, ""), cells)
        last = FIRST_ROW + len(marked.rows) - 1, FIRST_COLUMN + width - 1
        _add_drop_downs(sheet, marked, choices, *last)
        self._add_colours(sheet, len(marked.facts), *last)
        return name

    def _write_row(self, sheet: Any, at: int, row: int, role: str, cells: Sequence[Any]) -> None:
        longest = max((len(cell) for cell in cells if isinstance(cell, str)), default=0)
        is_heading = role.startswith(_LABELS) and longest > _FIGURE_WIDTH
        if is_heading:
            sheet.set_row(at, 4 * _LINE)
        sheet.write_string(at, ROLE_COLUMN, role, self.row_role)
        sheet.write_number(at, marks.NUMBER_COLUMN, row + 1, self.place)
        for col, cell in enumerate(cells, start=FIRST_COLUMN):
            if not isinstance(cell, str):
                is_long = abs(cell) >= _SHOWN_SHORT and not float(cell).is_integer()
                sheet.write_number(at, col, Exact(cell), self.figure if is_long else None)
            elif cell:
                sheet.write_string(at, col, cell, self.heading if is_heading else self.text)

    def _set_widths(self, sheet: Any, marked: marks.MarkedSheet, width: int) -> None:
        """A column of labels is as wide as its usual label; a title alone widens none."""
        sheet.set_column(ROLE_COLUMN, ROLE_COLUMN, _ROLE_WIDTH)
        sheet.set_column(marks.NUMBER_COLUMN, marks.NUMBER_COLUMN, _NUMBER_WIDTH)
        for col in range(max(width, len(marked.facts))):
            cells = (row[col] if col < len(row) else "" for row in marked.rows.values())
            lengths = sorted(len(cell) if isinstance(cell, str) else 0 for cell in cells)
            wanted = min(max(lengths[len(lengths) // 2], _FIGURE_WIDTH), _WIDEST)
            sheet.set_column(FIRST_COLUMN + col, FIRST_COLUMN + col, wanted)

    def _write_head(self, sheet: Any, marked: marks.MarkedSheet, width: int) -> None:
        def write_across(row: int, texts: Sequence[str], style: Any) -> None:
            for col, text in enumerate(texts, start=FIRST_COLUMN):
                sheet.write_string(row, col, text, style)

        sheet.write_string(marks.LABEL_ROW, ROLE_COLUMN, marks.SIGNATURE, self.label)
        write_across(marks.LABEL_ROW, list(marked.facts), self.label)
        sheet.set_row(marks.FACT_ROW, 2 * _LINE)
        sheet.write_string(marks.FACT_ROW, ROLE_COLUMN, marked.holds, self.entry)
        write_across(marks.FACT_ROW, list(marked.facts.values()), self.entry)
        sheet.write_string(marks.MESSAGE_ROW, ROLE_COLUMN, marked.message, self.message)
        sheet.set_row(ROLE_ROW, 3 * _LINE)
        sheet.write_string(ROLE_ROW, ROLE_COLUMN, "Choose the role of each line", self.label)
        write_across(ROLE_ROW, [marked.column_roles.get(c, "") for c in range(width)], self.entry)
        write_across(marks.LETTER_ROW, [xl_col_to_name(col) for col in range(width)], self.place)

    def _add_colours(self, sheet: Any, facts: int, last_row: int, last_col: int) -> None:
        """By rules, so that the colours follow the user's choices. The first that fits counts."""

        def rule(cells: tuple[int, int, int, int], formula: str, style: Any) -> None:
            options = {"type": "formula", "criteria": formula, "format": style}
            sheet.conditional_format(*cells, options | {"stop_if_true": True})

        def starts(cell: str, roles: Sequence[str]) -> str:
            return f"""OR({",".join(f'LEFT({cell},{len(role)})="{role}"' for role in roles)})"""

        doubts = (marks.OPEN, marks.GUESS)
        down = xl_rowcol_to_cell(FIRST_ROW, ROLE_COLUMN, col_abs=True)
        across = xl_rowcol_to_cell(ROLE_ROW, FIRST_COLUMN, row_abs=True)
        fact_cells = marks.FACT_ROW, ROLE_COLUMN, marks.FACT_ROW, FIRST_COLUMN + facts - 1
        rule(fact_cells, starts(xl_rowcol_to_cell(marks.FACT_ROW, ROLE_COLUMN), doubts), self.doubt)
        for cell, cells in (
            (down, (FIRST_ROW, ROLE_COLUMN, last_row, ROLE_COLUMN)),
            (across, (ROLE_ROW, FIRST_COLUMN, ROLE_ROW, last_col)),
        ):
            rule(cells, starts(cell, doubts), self.doubt)
            for colour, roles in _COLOURS.items():
                rule(cells, starts(cell, roles), self.fills[colour])
        body = FIRST_ROW, FIRST_COLUMN, last_row, last_col
        rule(body, f"OR({starts(down, doubts)},{starts(across, doubts)})", self.doubt)
        rule(body, f'OR({down}="{marks.NOT_READ}",{across}="{marks.NOT_READ}")', self.unread)
        matrix, labels, *others = _COLOURS
        for colour in (labels, others[-1], *others[:-1], matrix):
            either = f"OR({starts(down, _COLOURS[colour])},{starts(across, _COLOURS[colour])})"
            rule(body, f'AND({down}<>"",{across}<>"",{either})', self.fills[colour])


def _add_drop_downs(
    sheet: Any, marked: marks.MarkedSheet, choices: marks.Choices, last_row: int, last_col: int
) -> None:
    def offer(cells: tuple[int, int, int, int], source: str | list[str]) -> None:
        # She may also type a category of her own.
        sheet.data_validation(*cells, {"validate": "list", "source": source, "show_error": False})

    holds = xl_rowcol_to_cell(marks.FACT_ROW, ROLE_COLUMN, True, True)
    if_accounts = f'=IF(ISNUMBER(SEARCH("{marks.ACCOUNTS}",{holds})),iow_accounts'
    offer((marks.FACT_ROW, ROLE_COLUMN) * 2, "=iow_holds")
    offer((FIRST_ROW, ROLE_COLUMN, last_row, ROLE_COLUMN), f"{if_accounts},iow_rows)")
    offer((ROLE_ROW, FIRST_COLUMN, ROLE_ROW, last_col), f"{if_accounts},iow_columns)")
    for col, label in enumerate(marked.facts, start=FIRST_COLUMN):
        if label in choices.facts:
            offer((marks.FACT_ROW, col) * 2, list(choices.facts[label]))
