"""What every operation is given: where the warehouse is, and how to read and report.

DuckDB and pandas take long to import, so each method imports them only when it is called.
"""

import logging
import os
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from ioanalytics.table.errors import InputError
from warehouse.errors import StoreError
from warehouse.store.catalog import Catalog
from warehouse.store.folder import Folder
from warehouse.store.upkeep import mend, misleading_database

if TYPE_CHECKING:
    import duckdb

    from warehouse.readers.files.source import Reading
    from warehouse.store.reader import Reader

_LOG = logging.getLogger("warehouse")

Progress = Callable[[str, int, int], None]
"""Called with a label, the items done and their number; the number is 0 for a plain message."""


@dataclass(frozen=True)
class Workspace:
    """`encoding` and `decimal` are what the user said of her files."""

    folder: Folder
    encoding: str | None
    decimal: str | None
    progress: Progress

    def settle(self) -> None:
        """On opening: note the last commit, and mend `warehouse.duckdb` or say that it misleads."""
        chain = self.folder.chain()
        if not chain.head:
            return
        if not chain.faults:
            self.folder.remember(chain.head)
        mend(self.folder)
        if warning := misleading_database(self.folder):
            _LOG.warning(warning)

    def catalog(self) -> Catalog:
        """The entries as of the last commit; an error if there is no warehouse."""
        self.folder.require_head()
        return Catalog(self.folder)

    def reader(self, *, checks_files: bool = False) -> "Reader":
        from warehouse.store.reader import Reader

        return Reader(self.folder, checks_files=checks_files)

    def reading(self) -> "Reading":
        """A fresh start for reading a user's files, with no notes yet."""
        from warehouse.readers.files.source import Reading

        return Reading(self.encoding, self.decimal)

    def require_outside(self, path: Path) -> None:
        """Refuse to write a user's file over a part of the store."""
        target, folder = path.resolve(), self.folder
        is_inside = target.is_relative_to(folder.commits) or target.is_relative_to(folder.scratch)
        if is_inside or target in (folder.root, folder.database):
            raise InputError(f"{path} is part of the warehouse. Choose another place.")

    def report_waiting(self) -> None:
        self.progress("Waiting for another command that is writing here", 0, 0)

    @contextmanager
    def connection(self) -> Iterator["duckdb.DuckDBPyConnection"]:
        from warehouse.store.database import connect
        from warehouse.store.query import explaining

        with explaining(self.folder), connect(self.folder) as connection:
            yield connection

    @contextmanager
    def no_commits(self) -> Iterator[None]:
        """While this lasts, several queries see the same commit."""
        from warehouse.store.commit import writers_turn

        with ExitStack() as stack:
            with suppress(OSError):  # A folder that cannot be written has no writers to wait for.
                stack.enter_context(writers_turn(self.folder, self.report_waiting))
            yield


def open_workspace(
    path: str | os.PathLike[str] | None,
    encoding: str | None = None,
    decimal: str | None = None,
    progress: Progress | None = None,
) -> Workspace:
    chosen = path or os.environ.get("IOW_WAREHOUSE") or "iow-data"
    folder = Folder(Path(chosen).expanduser().resolve())
    workspace = Workspace(folder, encoding, decimal, progress or (lambda *_: None))
    # A damaged store must still open, so that `verify` can name the damage.
    with suppress(StoreError):
        workspace.settle()
    return workspace
