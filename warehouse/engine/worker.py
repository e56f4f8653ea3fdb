"""The worker's side: batches of jobs are claimed, made and handed back as files in one folder.

The worker only computes. The command records everything, in order, so the commit is the same
whoever made a job.
"""

import gc
import os
import pickle
import shutil
import sys
import threading
import warnings
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

from ioanalytics.table.errors import InputError
from warehouse.engine.job import Contents, Job, Made
from warehouse.writers.output import move

Result = Sequence[Made] | InputError | None
"""None if a job went wrong in another way. The command then makes it again, and meets the fault."""


class Exchange(NamedTuple):
    """The folder that the command and the worker share."""

    folder: Path

    @property
    def plan(self) -> Path:
        """The `Contents` that jobs read, and the batches of jobs."""
        return self.folder / "plan"

    def results(self, batch: int) -> Path:
        return self.folder / f"results-{batch}"

    def claim(self, batch: int) -> bool:
        """Whether the caller was the first to ask for a batch."""
        try:
            (self.folder / f"claim-{batch}").touch(exist_ok=False)
        except FileExistsError:
            return False
        return True

    def hand_back(self, batch: int, results: list[Result]) -> None:
        draft = self.folder / "draft"
        with draft.open("wb") as file:
            pickle.dump(results, file, protocol=-1)
        move(draft, self.results(batch))


def try_to_make(job: Job, contents: Contents) -> Result:
    try:
        return job.step.make(job, contents)
    except InputError as error:
        return type(error)(str(error))
    except Exception:
        return None


def serve() -> None:
    """Standard input names the folder. It closes when the command ends, even by a kill."""
    for module in sys.argv[1:]:
        import_module(module)
    gc.freeze()
    gc.enable()
    if not (line := sys.stdin.buffer.readline().rstrip(b"\n")):
        return
    exchange = Exchange(Path(os.fsdecode(line)))
    contents, batches = pickle.loads(exchange.plan.read_bytes())
    writing = threading.Lock()
    # On Windows, a library may hang while it is imported if a thread waits for standard input.
    watcher = threading.Thread(target=_end_with_the_command, args=[exchange, writing])
    watcher.start()
    # The command makes such a job again, and warns by its user's own settings.
    warnings.simplefilter("error", RuntimeWarning)
    with suppress(Exception):  # Such as a full disk. What is left, the command makes itself.
        for number, jobs in enumerate(batches):
            with writing:
                is_mine = exchange.claim(number)
            if is_mine:
                results = [try_to_make(job, contents) for job in jobs]
                with writing:
                    exchange.hand_back(number, results)
        watcher.join()
    os._exit(0)


def _end_with_the_command(exchange: Exchange, writing: threading.Lock) -> None:
    """A command that is killed cannot remove the folder."""
    os.read(sys.stdin.fileno(), 1)
    with writing:
        shutil.rmtree(exchange.folder, ignore_errors=True)
        os._exit(0)
