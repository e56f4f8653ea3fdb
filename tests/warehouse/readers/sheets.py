"""Rows written as a workbook or a text file."""

import csv

import xlsxwriter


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
