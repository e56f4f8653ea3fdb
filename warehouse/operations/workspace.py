"""What every operation is given: where the warehouse is, and how to read and report."""

import os
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import duckdb

from ioanalytics.errors import InputError
from warehouse.errors import StoreError
from warehouse.files.source import Reading
from warehouse.store.catalog import Catalog
from warehouse.store.commit import writers_turn
from warehouse.store.database import connect, mend
from warehouse.store.folder import Folder
from warehouse.store.query import explaining

Progress = Callable[[str, int, int], None]


class Workspace:
    def __init__(
        self,
        path: str | os.PathLike[str] | None = None,
        *,
        encoding: str | None = None,
        decimal: str | None = None,
        progress: Progress | None = None,
    ) -> None:
        chosen = path or os.environ.get("IOW_WAREHOUSE") or "iow-data"
        self._folder = Folder(Path(chosen).expanduser().resolve())
        self._encoding, self._decimal = encoding, decimal
        self._progress: Progress = progress or (lambda label, done, total: None)
        # A damaged store must still open, so that `verify` can name the damage.
        with suppress(StoreError):
            if self._folder.head():
                mend(self._folder)

    @property
    def path(self) -> Path:
        return self._folder.root

    def __repr__(self) -> str:
        return f"{type(self).__name__}({str(self.path)!r})"

    def _reading(self) -> Reading:
        return Reading(self._encoding, self._decimal)

    def _require_outside(self, path: Path) -> None:
        """Refuse to write a user's file over a part of the store."""
        own = path.resolve()
        folder = self._folder
        if own in (folder.root, folder.database) or {folder.commits, folder.scratch} & {
            own,
            *own.parents,
        }:
            raise InputError(f"{path} is part of the warehouse. Choose another place.")

    def _waiting(self) -> None:
        self._progress("Waiting for another command that is writing here", 0, 0)

    @contextmanager
    def _connection(self) -> Iterator[duckdb.DuckDBPyConnection]:
        with explaining(self._folder), connect(self._folder) as connection:
            yield connection

    @contextmanager
    def _no_commits(self) -> Iterator[None]:
        """While this lasts, several queries see the same commit."""
        with ExitStack() as stack:
            with suppress(OSError):  # A folder that cannot be written has no writers to wait for.
                stack.enter_context(writers_turn(self._folder, self._waiting))
            yield

    def _catalog(self) -> Catalog:
        self._folder.require_head()
        return Catalog(self._folder)
