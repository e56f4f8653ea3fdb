"""Rows to standard output, as a table, CSV or JSON."""

import csv
import json
import os
import stat
import sys
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any, NamedTuple

import click

from warehouse.commands.shell.columns import print_table
from warehouse.commands.shell.rows import Rows, columns_of, count_of, names_of, records_of
from warehouse.writers.csv_files import escaped

_MOST_ROWS = 1000
"""Nobody reads more in a terminal."""


class Shown(NamedTuple):
    """Rows with how to print them.

    `labels` is the number of leading columns to repeat on each page of a matrix. `if_empty`
    stands in for no rows, and `remark` follows them. `failed` makes the exit code 1. A table shows
    the first `most` rows; with `as_cards`, one below the other; with `exact_names`, under headings
    that keep their underscores.
    """

    rows: Rows
    title: str = ""
    labels: int = 0
    if_empty: str = ""
    remark: str = ""
    failed: bool = False
    most: int = 0
    as_cards: bool = False
    exact_names: bool = False


def show_rows(shown: Shown, form: str) -> int:
    """Print the rows with their title and remark, and give the exit code."""
    has_rows = count_of(shown.rows) > 0
    if form == "table" and shown.title:
        click.echo(shown.title)
    if form != "table" or has_rows or not shown.if_empty:
        print_rows(shown, form)
    if remark := (shown.remark if has_rows else shown.if_empty):
        click.echo(remark, err=True)
    return int(shown.failed)


def print_rows(shown: Shown, form: str) -> None:
    rows, most = shown.rows, shown.most or _MOST_ROWS
    if form == "csv":
        _print_csv(rows)
    elif form == "json":
        names = names_of(rows)
        records = (dict(zip(names, row, strict=True)) for row in records_of(rows))
        lines = (json.dumps(record, ensure_ascii=False, default=str) for record in records)
        click.echo("[" + ",\n ".join(lines) + "]")
    elif shown.as_cards:
        _print_cards(rows)
    else:
        print_table(names_of(rows), columns_of(rows, 0, most), shown.labels, shown.exact_names)
        if (count := count_of(rows)) > most:
            click.echo(f"These are {most:,} of {count:,} rows; --format csv prints all.", err=True)


def _print_csv(rows: Rows) -> None:
    records: Iterator[Iterable[Any]] = chain([names_of(rows)], records_of(rows))
    if _goes_to_a_file():
        records = (map(escaped, row) for row in records)
        if os.fstat(sys.stdout.fileno()).st_size == 0 and not _is_ascii(rows):
            sys.stdout.write("\ufeff")
    csv.writer(sys.stdout, lineterminator="\n").writerows(records)


def _print_cards(rows: Rows) -> None:
    for row in records_of(rows):
        for name, cell in zip(names_of(rows), row, strict=True):
            if cell not in (None, "", "{}"):
                click.echo(
                    f"{name.replace('_', ' '):16}" + str(cell).replace("\n", "\n" + " " * 16)
                )
        click.echo()


def _goes_to_a_file() -> bool:
    """Excel may open a file, so it is written like an export. A pipe gets the plain text."""
    try:
        return stat.S_ISREG(os.fstat(sys.stdout.fileno()).st_mode)
    except (OSError, ValueError):
        return False


def _is_ascii(rows: Rows) -> bool:
    cells = chain(names_of(rows), chain.from_iterable(records_of(rows)))
    return all(str(cell).isascii() for cell in cells if not isinstance(cell, int | float))
