"""The command's side of using two cores: jobs known beforehand are shared with a worker."""

import os
import pickle
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path

from warehouse.engine.job import Contents, Job
from warehouse.engine.launching import Process, is_worker_waiting, start_worker, stop_worker
from warehouse.engine.worker import Exchange, Result, try_to_make
from warehouse.errors import StoreError
from warehouse.writers.output import patiently

_WORTH_A_WORKER = 1.5
"""Seconds of work left. A worker takes about half a second to start."""
_WARMING_UP = 0.4
"""Seconds that the first item may spend on opening files and importing, and so prove nothing."""
_BATCH_CELLS = 2_000_000
"""Of a batch's inputs, which bounds the memory. Larger jobs use the cores through BLAS anyway."""
_BATCHES_OF_THE_REST = 6
"""A batch is this part of what is left: long at first, since neighbours are stored together, and
short at last, so that both processes finish together."""
_BATCHES_AHEAD = 2
"""While it waits for the worker, the command makes so many later batches, and keeps them."""
_POLL = 0.002
"""Seconds between looks for the worker's results."""


class Sharing:
    """The jobs of some items, which the command is about to execute in order.

    An item's jobs stay together, since they may share what they compute.
    """

    def __init__(self, items: Sequence[Sequence[Job]], contents: Contents) -> None:
        self._items, self._contents = items, contents
        self._began = time.perf_counter()
        self._may_start = all(_cells(jobs) <= _BATCH_CELLS for jobs in items)
        self._cleanup = ExitStack()
        self._batches: list[list[Job]] = []
        self._batch_at: dict[int, int] = {}
        self._made_ahead: dict[int, list[Result]] = {}
        self._results: dict[int, Result] = {}

    def reach(self, item: int) -> None:
        """To be called before each item. Afterwards `take` has what was made for it."""
        if self._may_start and self._is_worthwhile(item):
            self._may_start = False
            with suppress(OSError):  # Without a temporary folder, one core does it all.
                self._start(item)
        if (batch := self._batch_at.get(item)) is not None:
            self._results = dict(zip(map(id, self._batches[batch]), self._get(batch), strict=False))

    def take(self, job: Job) -> Result:
        return self._results.pop(id(job), None)

    def close(self) -> None:
        self._cleanup.close()

    def _is_worthwhile(self, done: int) -> bool:
        left = len(self._items) - done
        if left < 2 or is_worker_waiting():
            return left >= 2
        elapsed = time.perf_counter() - self._began
        if done == 1:
            self._began += elapsed
            return (elapsed - _WARMING_UP) * left > _WORTH_A_WORKER
        return done > 1 and elapsed / (done - 1) * left > _WORTH_A_WORKER

    def _start(self, first: int) -> None:
        if (process := start_worker()) is None:
            return
        self._cleanup.callback(stop_worker, process)
        folder = tempfile.TemporaryDirectory(prefix="iow-", ignore_cleanup_errors=True)
        # The worker must be gone before its folder is removed.
        ending = self._cleanup.pop_all()
        exchange = Exchange(Path(self._cleanup.enter_context(folder)))
        self._cleanup.enter_context(ending)
        spans = list(_spans(self._items, first))
        self._batches = [[job for at in span for job in self._items[at]] for span in spans]
        exchange.plan.write_bytes(pickle.dumps((self._contents, self._batches), protocol=-1))
        assert process.stdin is not None
        os.write(process.stdin.fileno(), os.fsencode(exchange.folder) + b"\n")
        self._process: Process = process
        self._exchange = exchange
        self._batch_at = {span.start: number for number, span in enumerate(spans)}

    def _get(self, batch: int) -> list[Result]:
        """A batch's results; none if the command is to make it as it goes."""
        if batch in self._made_ahead:
            return self._made_ahead.pop(batch)
        if self._exchange.claim(batch):
            return []
        path = self._exchange.results(batch)
        while True:
            exit_code = self._process.poll()
            if path.exists():
                results: list[Result] = pickle.loads(patiently(path.read_bytes))
                with suppress(OSError):
                    path.unlink()
                return results
            if exit_code == 0:
                return []
            if exit_code is not None:
                raise StoreError(
                    "The command's second process was ended, perhaps for lack of memory, and "
                    "nothing was stored. Run it again; with IOW_CORES=1 it keeps to one process."
                )
            if not self._make_ahead(batch):
                time.sleep(_POLL)

    def _make_ahead(self, awaited: int) -> bool:
        if len(self._made_ahead) < _BATCHES_AHEAD:
            for batch in range(awaited + 1, len(self._batches)):
                if self._exchange.claim(batch):
                    jobs = self._batches[batch]
                    self._made_ahead[batch] = [try_to_make(job, self._contents) for job in jobs]
                    return True
        return False


def _spans(items: Sequence[Sequence[Job]], start: int) -> Iterator[range]:
    """The items of each batch."""
    most = _BATCH_CELLS // max(1, *map(_cells, items))
    while start < len(items):
        length = max(1, min(most, (len(items) - start) // _BATCHES_OF_THE_REST))
        yield range(start, start + length)
        start += length


def _cells(jobs: Sequence[Job]) -> int:
    inputs = {used.entry_id: used for job in jobs for role in job.inputs.values() for used in role}
    return sum((used.sector_count or 0) ** 2 for used in inputs.values())
