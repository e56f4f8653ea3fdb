"""A marked workbook in a user's hands: cells are retyped, and it is saved as a plain workbook."""

import re

import xlsxwriter

from warehouse.readers.files.cell_names import column_number
from warehouse.readers.files.source import Reading
from warehouse.writers.marks import GUESS, GUIDE, LISTS
from warehouse.writers.workbooks import Exact


class Opened:
    """`sheets` has the rows of each marked sheet, to change at will."""

    def __init__(self, path):
        self.path = path
        sheets = Reading().sheets(path)
        self.sheets = {s.name: s.rows() for s in sheets if s.name not in (GUIDE, LISTS)}

    def _cells(self, area, sheet):
        rows = self.sheets[sheet or next(iter(self.sheets))]
        ends = [
            (int(row) - 1, column_number(col)) for col, row in re.findall(r"(\D+)(\d+):?", area)
        ]
        (top, left), (bottom, right) = ends[0], ends[-1]
        rows += [[""] * len(rows[0]) for _ in range(len(rows), bottom + 1)]
        return [
            (rows[row], col) for row in range(top, bottom + 1) for col in range(left, right + 1)
        ]

    def get(self, area, sheet=None):
        return [row[col] for row, col in self._cells(area, sheet)]

    def type(self, entries, sheet=None):
        """Fill cells or ranges, such as `{"A9:A16": "sector"}`."""
        for area, value in entries.items():
            for row, col in self._cells(area, sheet):
                row[col] = value
        return self

    def copy_sheet(self, name, copy):
        self.sheets[copy] = [list(row) for row in self.sheets[name]]

    def accept_guesses(self):
        for row in (row for rows in self.sheets.values() for row in rows):
            row[:] = [cell.removeprefix(GUESS) if isinstance(cell, str) else cell for cell in row]
        return self

    def save(self):
        with xlsxwriter.Workbook(self.path) as book:
            for name, rows in self.sheets.items():
                sheet = book.add_worksheet(name)
                for at, row in enumerate(rows):
                    for col, cell in enumerate(row):
                        if not isinstance(cell, str):
                            sheet.write_number(at, col, Exact(cell))
                        elif cell:
                            sheet.write_string(at, col, cell)
        return self.path
