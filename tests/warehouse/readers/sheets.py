"""Rows written as a workbook or a text file."""

import csv
from pathlib import Path

import xlsxwriter

from warehouse.readers.files.grid import read_grid
from warehouse.readers.files.source import Reading, Sheet
from warehouse.readers.flows.reader import read_flows
from warehouse.readers.layout.given import Given
from warehouse.readers.layout.metadata import parse_metadata
from warehouse.readers.layout.model import Field
from warehouse.readers.layout.pieces import tables_from_pieces


def write(path, rows):
    if path.suffix == ".xlsx":
        with xlsxwriter.Workbook(path) as book:
            for name, lines in (rows if isinstance(rows, dict) else {"Sheet1": rows}).items():
                sheet = book.add_worksheet(name)
                for at, row in enumerate(lines):
                    sheet.write_row(at, 0, row)
    else:
        with path.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file, delimiter="\t" if path.suffix == ".tsv" else ",").writerows(rows)
    return path


def grids_of(sheets, file="table.xlsx"):
    """Rows, or rows by the name of their sheet, as a reader gets them; no file is written."""
    named = sheets if isinstance(sheets, dict) else {None: sheets}
    return [
        read_grid(Sheet(Path(file), name, lambda rows=rows: rows), Reading(), may_choose=True)
        for name, rows in named.items()
    ]


def flags(**values):
    return parse_metadata({Field(name): str(value) for name, value in values.items()})


def flows_in(sheets, **facts):
    """The tables of flows in some sheets, by year."""
    flows = read_flows(grids_of(sheets), Given(flags(**{"region": "N"} | facts)))
    return {table.year: table for table, _ in tables_from_pieces(flows.pieces if flows else [])}
