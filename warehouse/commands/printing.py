"""Results to standard output; notes and progress to standard error."""

import csv
import json
import math
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import click
import numpy as np
import pandas as pd
from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table
from rich.text import Text

from warehouse.operations.outcome import Outcome
from warehouse.operations.workspace import Progress

_MOST_ROWS = 1000
_MOST_SUMMARY_ROWS = 70
_MOST_NOTES = 25
_WRAPPED_FROM = 24


class Shown(NamedTuple):
    """Rows with how to print them.

    `labels` is the number of leading columns to repeat on each page of a matrix. `if_empty`
    stands in for no rows, and `remark` follows them. `failed` makes the exit code 1. A table shows
    the first `most` rows; with `as_cards`, one below the other; with `exact_names`, under headings
    that keep their underscores.
    """

    frame: pd.DataFrame
    title: str = ""
    labels: int = 0
    if_empty: str = ""
    remark: str = ""
    failed: bool = False
    most: int = 0
    as_cards: bool = False
    exact_names: bool = False


def show(result: "Outcome | Shown | pd.DataFrame | list[Shown]", form: str) -> int:
    """Print what a command returned, and give its exit code."""
    if isinstance(result, list):
        return max([show(part, form) for part in (result if form == "table" else result[-1:])])
    if isinstance(result, Outcome):
        _show_outcome(result, form)
        return int(bool(result.failures))
    shown = result if isinstance(result, Shown) else Shown(result)
    if form == "table" and shown.title:
        click.echo(shown.title)
    if form != "table" or len(shown.frame) or not shown.if_empty:
        _print_rows(shown, form)
    if remark := (shown.remark if len(shown.frame) else shown.if_empty):
        click.echo(remark, err=True)
    return int(shown.failed)


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """A bar on a terminal; elsewhere only the messages that have no count."""
    from rich import progress

    columns = (*progress.Progress.get_default_columns()[:2], progress.MofNCompleteColumn())
    bar = progress.Progress(
        *columns, console=Console(stderr=True), transient=True, redirect_stdout=False
    )
    task = bar.add_task("")

    def report(label: str, done: int, total: int) -> None:
        if not total:
            click.echo(f"{label} ...", err=True)
        elif sys.stderr.isatty():
            bar.update(task, description=label, completed=done, total=total)
            bar.start()

    try:
        yield report
    finally:
        if bar.live.is_started:
            bar.stop()


def _show_outcome(outcome: Outcome, form: str) -> None:
    summary = outcome.summary
    if form == "table" and len(summary) > _MOST_SUMMARY_ROWS and "status" in summary:
        groups = summary.groupby(["dataset", "status"], sort=False)
        years = groups["year"].agg(
            lambda own: f"{own.min()}-{own.max()}" if own.nunique() > 1 else str(own.min())
        )
        counts = {"tables": groups.size(), "regions": groups["region"].nunique(), "years": years}
        summary = pd.DataFrame(counts).reset_index()
    if form != "table" or len(summary):
        _print_rows(Shown(summary, labels=int(list(summary.columns[:1]) == ["code"])), form)
    groups_of_notes = list(outcome.notes.groupby("topic", sort=False))
    for _, notes in groups_of_notes[:_MOST_NOTES]:
        about = notes["about"].unique()
        texts = notes["text"].unique()
        several = len(outcome.written) + len(outcome.unchanged) > 2 or len(about) > 1
        for text in texts if len(about) == 1 else texts[:1]:
            where = (
                f"{about[0]}: "
                if about[0] and several and (len(texts) > 1 or len(about) == 1)
                else ""
            )
            more = (
                f" ({'Likewise for' if where else 'For'} {len(about) - bool(where)} {'more' if where else 'tables'}.)"
                if len(about) > 1
                else ""
            )
            click.echo(f"{click.style('note:', dim=True)} {where}{text}{more}", err=True)
    for failure in outcome.failures:
        click.echo(f"{click.style('failed:', fg='red')} {failure}", err=True)
    unchanged = f"{len(outcome.unchanged)} unchanged" if outcome.unchanged else ""
    if outcome.commit is not None:
        parts = filter(None, (f"{len(outcome.written)} written", unchanged))
        click.echo(f"Commit {outcome.commit}: {', '.join(parts)}.", err=True)
    elif unchanged:
        click.echo(
            f"Nothing new: {unchanged}, being already up to date. No version was added.", err=True
        )


def _print_rows(shown: Shown, form: str) -> None:
    frame, most = shown.frame, shown.most or _MOST_ROWS
    names = [str(name) for name in frame.columns]
    rows = ([_plain(cell) for cell in row] for row in frame.itertuples(index=False))
    if form == "csv":
        writer = csv.writer(sys.stdout, lineterminator="\n")
        writer.writerow(names)
        writer.writerows(rows)
    elif form == "json":
        lines = (
            json.dumps(dict(zip(names, row, strict=True)), ensure_ascii=False, default=str)
            for row in rows
        )
        click.echo("[" + ",\n ".join(lines) + "]")
    elif shown.as_cards:
        for row in rows:
            for name, cell in zip(names, row, strict=True):
                if cell not in (None, "", "{}"):
                    click.echo(
                        f"{name.replace('_', ' '):16}" + str(cell).replace("\n", "\n" + " " * 16)
                    )
            click.echo()
    else:
        _print_table(frame.head(most), shown.labels, shown.exact_names)
        if len(frame) > most:
            click.echo(
                f"These are {most:,} of {len(frame):,} rows; --format csv prints all.", err=True
            )


def _plain(cell: Any) -> Any:
    if isinstance(cell, np.ndarray | np.generic):
        cell = cell.tolist()
    if isinstance(cell, float) and math.isinf(cell):
        return str(cell)
    return None if not isinstance(cell, list | dict) and pd.isna(cell) else cell


def _print_table(frame: pd.DataFrame, labels: int, exact_names: bool) -> None:
    """No figure is ever cut short: a matrix goes on in pages, and other rows run past the edge."""
    width = shutil.get_terminal_size((160, 0)).columns
    figures = frame.iloc[:, labels:].to_numpy(dtype=float, na_value=np.nan) if labels else None
    columns = []
    for at, name in enumerate(frame.columns):
        column = frame.iloc[:, at]
        texts = _texts(column, figures if at >= labels else None)
        numeric = pd.api.types.is_numeric_dtype(column)
        heading = str(name) if labels or exact_names else str(name).replace("_", " ")
        longest = max((cell_len(line) for text in texts for line in text.split("\n")), default=0)
        least = max(
            [
                longest if numeric else min(longest, _WRAPPED_FROM),
                *(min(cell_len(w), 14) if labels else cell_len(w) for w in heading.split()),
            ]
        )
        own = max(least, 12 if numeric else 0) if labels else max(longest, least)
        columns.append((heading, texts, numeric, least, own))
    pages: list[list[Any]] = [columns[:labels]]
    for column in columns[labels:]:
        if (
            labels
            and len(pages[-1]) > labels
            and sum(own[4] + 2 for own in (*pages[-1], column)) > width
        ):
            pages.append(columns[:labels])
        pages[-1].append(column)
    for page in pages:
        excess = sum(own[4] + 2 for own in page) - width if sys.stdout.isatty() else 0
        table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
        for at, (heading, _, numeric, least, own) in enumerate(page):
            narrower = min(max(excess, 0), own - least)
            excess -= narrower
            cut = at < labels and not numeric and heading == "name"
            overflow: Any = "ellipsis" if cut else "fold"
            table.add_column(
                Text(heading),
                justify="right" if numeric else "left",
                width=own - narrower,
                overflow=overflow,
                no_wrap=cut,
            )
        for row in zip(*(own[1] for own in page), strict=True):
            table.add_row(*map(Text, row))
        with (console := Console(width=100_000)).capture() as captured:
            console.print(table)
        click.echo(
            "\n".join(line.rstrip() for line in captured.get().splitlines())
            + "\n" * (len(pages) > 1)
        )


def _texts(column: "pd.Series[Any]", matrix: Any = None) -> list[str]:
    """Figures with as many decimals as suit the size of their column, or of the whole matrix."""
    cells = [_plain(cell) for cell in column]
    if not pd.api.types.is_float_dtype(column):
        return ["" if cell is None else str(cell) for cell in cells]
    sizes = abs(column.to_numpy(dtype=float, na_value=np.nan) if matrix is None else matrix)
    sizes = sizes[np.isfinite(sizes) & (sizes > 0)]
    typical = float(np.quantile(sizes, 0.75)) if sizes.size else 1.0
    decimals = 0 if typical >= 1000 or not (sizes % 1).any() else 2 if typical >= 10 else 4

    def text(value: Any) -> str:
        if value is None or isinstance(value, str):
            return value or ""
        tiny = matrix is None and 0 < abs(value) < 0.5 * 10**-decimals
        return f"{value:.1e}" if tiny else f"{value:z,.{decimals}f}"

    return list(map(text, cells))
