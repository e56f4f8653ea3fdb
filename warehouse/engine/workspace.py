"""What every operation is given: where the warehouse is, and how to read and report."""

import logging
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from ioanalytics.table.errors import InputError
from warehouse.readers.files.source import Reading
from warehouse.store.catalog import Catalog
from warehouse.store.commit import writers_turn
from warehouse.store.folder import Folder
from warehouse.store.reader import Reader
from warehouse.store.upkeep import mend, misleading_database

if TYPE_CHECKING:
    import duckdb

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

    def reader(self, *, checks_files: bool = False) -> Reader:
        return Reader(self.folder, checks_files=checks_files)

    def reading(self) -> Reading:
        """A fresh start for reading a user's files, with no notes yet."""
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
        # DuckDB takes long to import, and most operations never need it.
        from warehouse.store.database import connect
        from warehouse.store.query import explaining

        with explaining(self.folder), connect(self.folder) as connection:
            yield connection

    @contextmanager
    def no_commits(self) -> Iterator[None]:
        """While this lasts, several queries see the same commit."""
        with ExitStack() as stack:
            with suppress(OSError):  # A folder that cannot be written has no writers to wait for.
                stack.enter_context(writers_turn(self.folder, self.report_waiting))
            yield
