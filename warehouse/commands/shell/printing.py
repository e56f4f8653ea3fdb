"""Results to standard output; notes and progress to standard error."""

import csv
import dataclasses
import json
import os
import stat
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain
from typing import Any, NamedTuple

import click
import pandas as pd
from rich.console import Console

from warehouse.commands.shell.columns import plain_value, print_table
from warehouse.commands.shell.note_lines import note_lines
from warehouse.engine.outcome import Outcome
from warehouse.engine.workspace import Progress
from warehouse.flags import with_flags
from warehouse.writers.csv_files import escaped

_MOST_ROWS = 1000
"""Nobody reads more in a terminal, and laying them out is slow."""
_MOST_SUMMARY_ROWS = 70
"""Two years of a large country's provinces; longer summaries are counted by dataset."""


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


class Advised(NamedTuple):
    """An outcome, and what to do next. A table omits the `hidden` columns, and has a `lead`."""

    outcome: Outcome
    advice: str
    hidden: Sequence[str]
    lead: Shown | None = None


def show(result: "Outcome | Advised | Shown | pd.DataFrame | list[Shown]", form: str) -> int:
    """Print what a command returned, and give its exit code."""
    if isinstance(result, list):
        return max([show(part, form) for part in (result if form == "table" else result[-1:])])
    if isinstance(result, Advised):
        summary = result.outcome.summary.drop(
            columns=list(result.hidden) if form == "table" else []
        )
        if result.lead and form == "table":
            show(result.lead, form)
            click.echo()
        code = show(dataclasses.replace(result.outcome, summary=summary), form)
        click.echo(result.advice, err=True)
        return code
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
            lambda span: f"{span.min()}-{span.max()}" if span.nunique() > 1 else str(span.min())
        )
        counts = {"tables": groups.size(), "regions": groups["region"].nunique(), "years": years}
        summary = pd.DataFrame(counts).reset_index()
    if form == "table":
        summary = _with_intervals_as_rows(summary)
    if form != "table" or len(summary):
        texts = summary.select_dtypes(exclude="number").columns
        is_matrix = list(texts) == list(summary.columns[:1]) == ["code"]
        _print_rows(Shown(summary, labels=int(is_matrix)), form)
    for line in note_lines(outcome):
        click.echo(line, err=True)
    for failure in outcome.failures:
        click.echo(f"{click.style('failed:', fg='red')} {with_flags(failure)}", err=True)
    unchanged = f"{len(outcome.unchanged)} unchanged" if outcome.unchanged else ""
    if outcome.commit is not None:
        parts = filter(None, (f"{len(outcome.written)} written", unchanged))
        click.echo(f"Commit {outcome.commit}: {', '.join(parts)}.", err=True)
    elif unchanged:
        current = "" if "outdated" in set(outcome.notes["topic"]) else ", being already up to date"
        click.echo(f"Nothing new: {unchanged}{current}. No version was added.", err=True)


def _with_intervals_as_rows(summary: pd.DataFrame) -> pd.DataFrame:
    """Where only the lines named total have `NAME_low` and `NAME_high`, those go under them."""
    figures = [name for name in summary if {f"{name}_low", f"{name}_high"} <= set(summary)]
    labels = [name for name in summary if summary[name].isin(["total"]).any()]
    if not figures or not labels:
        return summary
    lines = [summary]
    for end, words in (("low", "80%: from"), ("high", "80%: to")):
        ends = summary[[f"{name}_{end}" for name in figures]].set_axis(figures, axis="columns")
        lines.append(ends.dropna(how="all").assign(**{str(labels[0]): words}))
    kept = [name for name in summary if not str(name).endswith(("_low", "_high"))]
    return pd.concat(lines).sort_index(kind="stable")[kept]


def _goes_to_a_file() -> bool:
    """Excel may open a file, so it is written like an export. A pipe gets the plain text."""
    try:
        return stat.S_ISREG(os.fstat(sys.stdout.fileno()).st_mode)
    except (OSError, ValueError):
        return False


def _is_ascii(frame: pd.DataFrame) -> bool:
    texts = chain(frame.columns, frame.select_dtypes(exclude="number").to_numpy().flat)
    return all(str(text).isascii() for text in texts)


def _print_rows(shown: Shown, form: str) -> None:
    frame, most = shown.frame, shown.most or _MOST_ROWS
    names = [str(name) for name in frame.columns]
    rows = ([plain_value(cell) for cell in row] for row in frame.itertuples(index=False))
    if form == "csv":
        records: Iterator[Iterable[Any]] = chain([names], rows)
        if _goes_to_a_file():
            records = (map(escaped, row) for row in records)
            if os.fstat(sys.stdout.fileno()).st_size == 0 and not _is_ascii(frame):
                sys.stdout.write("\ufeff")
        csv.writer(sys.stdout, lineterminator="\n").writerows(records)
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
        print_table(frame.head(most), shown.labels, shown.exact_names)
        if len(frame) > most:
            click.echo(
                f"These are {most:,} of {len(frame):,} rows; --format csv prints all.", err=True
            )
