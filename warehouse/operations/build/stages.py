"""Operations as the stages of one run, each writing a dataset of its own."""

from collections.abc import Callable
from typing import Any

from warehouse.engine.job import Job
from warehouse.engine.outcome import Outcome
from warehouse.engine.run import Run, WithinRun
from warehouse.engine.stage_names import all_stages
from warehouse.engine.workspace import Workspace
from warehouse.store.entry import Entry


class Stages:
    """The last stage writes the dataset `into`, and the others `into-NAME`."""

    def __init__(self, workspace: Workspace, run: Run, into: str) -> None:
        self.run: Run = run
        self.into = into
        self.workspace = WithinRun(**vars(workspace), run=run)
        run.rereads_uncommitted = True
        run.stages = all_stages(into)

    def dataset(self, name: str) -> str:
        return f"{self.into}-{name}" if name else self.into

    def tables(
        self, name: str, operation: Callable[..., Outcome], *arguments: Any, **options: Any
    ) -> list[Entry]:
        """Run an operation, and give the tables that it made or found to be up to date."""
        start = len(self.run.done)
        operation(self.workspace, *arguments, into=self.dataset(name), **options)
        entries = (done.entry for done in self.run.done[start:])
        return [entry for entry in entries if not (entry.result or entry.dropped)]

    def table(self, job: Job) -> Entry:
        """Execute a job that makes one table."""
        self.run.execute(job)
        entries: list[Entry] = [done.entry for done in self.run.done[-2:]]
        return next(entry for entry in reversed(entries) if not entry.result)
