"""Rows read as accounts, without a file or a warehouse."""

import math
from pathlib import Path

from ioanalytics.table.spelling import key
from tests.warehouse.readers.sheets import flags
from warehouse.readers.accounts.reader import read_accounts
from warehouse.readers.files.grid import read_grid
from warehouse.readers.files.source import Reading, Sheet
from warehouse.readers.layout.given import Given, KnownNames
from warehouse.readers.layout.pieces import tables_from_pieces


def grids_of(sheets, file="accounts.xlsx"):
    sheets = sheets if isinstance(sheets, dict) else {"Sheet1": sheets}
    return [
        read_grid(Sheet(Path(file), name, lambda rows=rows: rows), Reading(decimal="."))
        for name, rows in sheets.items()
    ]


def given(regions=(), sectors=(), **facts):
    """`regions` and `sectors` map names to codes, as --regions and --labels do."""
    names = (
        {key(text): code for name, code in dict(known).items() for text in (name, code)}
        for known in (regions, sectors)
    )
    return Given(flags(**facts), KnownNames(*names))


class Read:
    """The tables by region and year, each region's parent, and all notes."""

    def __init__(self, pieces):
        self.pieces = pieces
        self.tables = {(t.region, t.year): t for t, _ in tables_from_pieces(pieces)}
        self.parents = {piece.region: piece.parent for piece in pieces}
        self.notes = list(dict.fromkeys(note for piece in pieces for note in piece.notes))

    def figures(self, region, year, block="value_added"):
        """None stands for a missing figure."""
        table = self.tables[region, year]
        values = table.part(block).values[0].tolist()
        return {
            code: None if math.isnan(value) else value
            for code, value in zip(table.sectors, values, strict=True)
        }

    def text(self, level=None):
        return " ".join(note.text for note in self.notes if level in (None, note.level))


def read(sheets, file="accounts.xlsx", **facts):
    return Read(read_accounts(grids_of(sheets, file), given(**facts)).pieces)
