"""Progress, on standard error."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

import click
from rich import progress
from rich.console import Console

from warehouse.engine.workspace import Progress


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """A bar on a terminal; elsewhere only the messages that have no count."""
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
