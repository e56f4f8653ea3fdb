"""One commit: written aside under a lock, flushed, and made visible by one rename."""

import json
import shutil
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import pyarrow as pa
from filelock import FileLock, Timeout

from ioanalytics.table.arrays import Columns
from warehouse.errors import StoreError
from warehouse.store.catalog import Catalog, Region, indexed_commits
from warehouse.store.entry import Entry
from warehouse.store.folder import Folder, flush_to_disk
from warehouse.store.manifest import MANIFEST, NO_PARENT, fingerprint, parse_manifest
from warehouse.store.schema import ENTRIES, FILES, FORMAT, INDEX
from warehouse.store.writers import ContentWriters, open_writer
from warehouse.version import VERSION
from warehouse.writers.output import move

_ENTRY_COLUMNS = ENTRIES.names


class Commit:
    """What one command adds. Its catalog shows the new entries at once; nobody else sees them."""

    def __init__(self, folder: Folder, operation: str, staging: Path) -> None:
        self.catalog = Catalog(folder)
        self.number = self.catalog.head + 1
        self._parent = folder.manifest(self.catalog.head).id if self.catalog.head else NO_PARENT
        self.created_at = datetime.now(UTC).replace(tzinfo=None)
        self.staging = staging
        self.published = False
        self.added_kinds = folder.lacking()
        self._folder, self._operation = folder, operation
        self._entries: list[Entry] = []
        self._regions: list[Region] = []
        self.attachments: dict[str, str] = {}
        self.writers = ContentWriters(staging)

    @property
    def next_id(self) -> int:
        return len(self.catalog.entries) + 1

    def add(self, entry: Entry, rows: Iterable[tuple[str, Columns]] = ()) -> None:
        for content, columns in rows:
            self.writers.add(content, entry, columns)
        self._entries.append(entry)
        self.catalog.add(entry)

    def name_regions(self, regions: Iterable[Region]) -> None:
        """Record what is new about some regions. A field left empty keeps its value."""
        known = self.catalog.regions
        for region in regions:
            old = known.get(region.code, Region(region.code))
            merged = Region._make(new or kept for new, kept in zip(region, old, strict=True))
            if merged != known.get(region.code):
                known[region.code] = merged
                self._regions.append(merged)

    def publish(self) -> None:
        if not (self._entries or self._regions):
            return
        self.writers.finish()
        self._write_catalog_files()
        paths = sorted(self.staging.glob("*.parquet"))
        with ThreadPoolExecutor(1) as thread:
            flushed = thread.map(flush_to_disk, paths)
            files = {path.name: fingerprint(path) for path in paths}
            list(flushed)
        manifest = {
            "format": FORMAT,
            "parent": self._parent,
            "operation": self._operation,
            "created_at": f"{self.created_at.isoformat()}Z",
            "package_version": VERSION,
            "files": files,
        }
        text = json.dumps(manifest, indent=1)
        for name in (MANIFEST, parse_manifest(text).seal):
            (path := self.staging / str(name)).write_text(text, encoding="utf-8")
            flush_to_disk(path)
        flush_to_disk(self.staging)
        self._require_same_parent()
        self._folder.commits.mkdir(exist_ok=True)
        move(self.staging, self._folder.commit(self.number))
        self.published = True
        flush_to_disk(self._folder.commits)
        flush_to_disk(self._folder.root)
        self._folder.remember(self.number)

    def _require_same_parent(self) -> None:
        """A sync tool knows nothing of the writers' lock."""
        folder, head = self._folder, self.catalog.head
        if folder.commit(self.number).exists() or (
            head and folder.manifest(head).id != self._parent
        ):
            raise StoreError(
                f"Another copy's commit arrived in {folder.commits} while this command ran, so "
                "nothing was stored. Let the sync finish, and run the command again."
            )

    def _write_catalog_files(self) -> None:
        stamp = {"commit_number": self.number}
        rows: dict[str, list[dict[str, Any]]] = {"entries": list(map(_entry_row, self._entries))}
        if self._regions:
            rows["regions"] = [stamp | region._asdict() for region in self._regions]
        if self.attachments:
            rows["attachments"] = [
                stamp | {"digest": digest, "content": text}
                for digest, text in self.attachments.items()
            ]
        *earlier, last = indexed_commits(self.number)
        if last == self.number:
            since = max(earlier, default=0)
            entries = self.catalog.entries.values()
            rows[INDEX] = [_entry_row(entry) for entry in entries if entry.commit_number > since]
        # A view fails on a pattern that matches no file, so each kind gets one, if need be empty.
        for kind in self.added_kinds:
            if not (self.staging / f"{kind}.parquet").exists():
                rows.setdefault(kind, [])
        for name, records in rows.items():
            schema = FILES.get(name, ENTRIES)
            with open_writer(self.staging / f"{name}.parquet", schema) as file:
                file.write_table(pa.Table.from_pylist(records, schema))


@contextmanager
def committing(folder: Folder, operation: str, waiting: Callable[[], None]) -> Iterator[Commit]:
    """A commit that appears whole if the block ends without an error, and else not at all.

    Writers take turns, so each plans on the latest state and no version number is used twice. The
    system frees the lock of a writer that dies, and the next one removes what it left.
    """
    area = folder.scratch / "staging"
    try:
        folder.scratch.mkdir(parents=True, exist_ok=True)
        with writers_turn(folder, waiting):
            shutil.rmtree(area, ignore_errors=True)
            (area / "commit").mkdir(parents=True)
            try:
                commit = Commit(folder, operation, area / "commit")
                try:
                    yield commit
                    commit.publish()
                finally:
                    commit.writers.abandon()
            finally:
                shutil.rmtree(area, ignore_errors=True)
    except OSError as error:
        raise StoreError(
            f"Could not write to {folder.root} ({error.strerror or error}). Check the free space "
            "and the permissions, then run the command again; no commit is ever half written."
        ) from error


@contextmanager
def writers_turn(folder: Folder, waiting: Callable[[], None]) -> Iterator[None]:
    """No commit appears while this lasts. `waiting` is called if the turn is slow to come."""
    lock = FileLock(folder.scratch / "writer.lock")
    try:
        lock.acquire(timeout=2)
    except Timeout:
        waiting()
        lock.acquire()
    try:
        yield
    finally:
        lock.release()


def _entry_row(entry: Entry) -> dict[str, Any]:
    row = {name: getattr(entry, name) for name in _ENTRY_COLUMNS}
    return row | {"inputs": [link._asdict() for link in entry.inputs]}
