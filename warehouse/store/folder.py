"""The warehouse folder: its commits, their manifests, and reading and checking their files."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from warehouse.errors import StoreError
from warehouse.store.chain import COMMIT_NAME, UNREADABLE, Chain, listing, remember, survey
from warehouse.store.manifest import MANIFEST, Manifest, fingerprint, read_manifest
from warehouse.store.schema import FILES, FORMAT

RECOVERY = (
    "If the folder is still being synced or copied, wait. Else `iow verify` lists every fault, and "
    "`iow recover FOLDER` writes each history that is whole as a warehouse of its own."
)
_ADVICE = "Restore it from a backup; `iow verify` checks every file."


@dataclass(frozen=True)
class Folder:
    root: Path

    @property
    def commits(self) -> Path:
        return self.root / "commits"

    @property
    def database(self) -> Path:
        return self.root / "warehouse.duckdb"

    @property
    def scratch(self) -> Path:
        """Locks, unfinished commits and caches: nothing that a backup needs."""
        return self.root / ".work"

    def commit(self, number: int) -> Path:
        return self.commits / f"{number:06d}"

    def file(self, number: int, content: str) -> Path:
        return self.commit(number) / f"{content}.parquet"

    def commit_numbers(self) -> list[int]:
        return [int(name) for name in listing(self.commits) if COMMIT_NAME.fullmatch(name)]

    def chain(self) -> Chain:
        """The commits as they are found; an error only if they are too new to judge."""
        with reading(self.commits):
            chain = survey(self.commits, self.scratch)
        newest = max((manifest.format for manifest in chain.manifests.values()), default=FORMAT)
        if newest > FORMAT:
            raise StoreError(
                f"The warehouse at {self.root} has format {newest}, and this version "
                f"of iowarehouse reads up to format {FORMAT}. Upgrade iowarehouse."
            )
        return chain

    def head(self, *, every_file: bool = False) -> int:
        """The number of the last commit, or 0; an error unless the commits are one history.

        The views would pass over a file that is missing, so they need `every_file`.
        """
        chain = self.chain()
        for path, text, breaks_chain in chain.faults:
            if breaks_chain or every_file:
                raise StoreError(f"{path} {text}. {RECOVERY}")
        return chain.head

    def require_head(self, *, every_file: bool = False) -> int:
        if head := self.head(every_file=every_file):
            return head
        raise self.absence()

    def absence(self) -> StoreError:
        return StoreError(
            f"There is no warehouse at {self.root}. `iow load` creates one, `iow demo` builds a "
            "sample, and -w or IOW_WAREHOUSE names another folder."
        )

    def manifest(self, number: int) -> Manifest:
        path = self.commit(number) / MANIFEST
        with reading(path):
            return read_manifest(path)

    def remember(self, number: int) -> None:
        remember(self.scratch, number, self.manifest(number))

    def read(self, number: int, content: str) -> pa.Table:
        """One of the small files, such as the entries, after a check of its checksum."""
        path = self.file(number, content)
        self.require_unaltered(number, content)
        with reading(path), pq.ParquetFile(path, page_checksum_verification=True) as file:
            return file.read(use_threads=False)

    def require_unaltered(self, number: int, content: str) -> None:
        """Refuse a file that is not the one that its commit wrote, such as another copy's."""
        path = self.file(number, content)
        recorded = self.manifest(number).files.get(path.name)
        with reading(path):
            fault = recorded and _fault(path, recorded)
        if fault:
            raise StoreError(f"{path} is damaged, or is another copy's: it {fault}. {_ADVICE}")

    def holding(self, content: str, head: int) -> list[int]:
        """The commits that wrote a file of this content."""
        name = f"{content}.parquet"
        return [number for number in range(1, head + 1) if name in self.manifest(number).files]

    def lacking(self) -> list[str]:
        """The kinds of file that no commit has, being newer than the release that wrote here."""
        kinds = list(FILES)
        for number in self.commit_numbers():
            # The manifest decides, since a file that was lost must raise an error.
            written = self.manifest(number).files
            if not (kinds := [kind for kind in kinds if f"{kind}.parquet" not in written]):
                break
        return kinds

    def faults(self) -> Iterator[tuple[Path, str]]:
        """Every break in the history, and every file that is not as its commit wrote it."""
        chain = self.chain()
        if not (chain.head or chain.faults):
            raise self.absence()
        yield from (fault[:2] for fault in chain.faults)
        for number, manifest in chain.manifests.items():
            for name, recorded in manifest.files.items():
                path = self.commit(number) / name
                if path.exists() and (fault := _fault(path, recorded)):
                    yield path, fault


@contextmanager
def reading(path: Path) -> Iterator[None]:
    """Turn any failure to read a file of the store into an error that names it."""
    try:
        yield
    except (*UNREADABLE, pa.ArrowException) as error:
        raise StoreError(f"{path} is missing or damaged ({error}). {_ADVICE}") from error


def flush_to_disk(path: Path) -> None:
    """Make a file, or a folder's listing, survive a power cut. Windows cannot open folders."""
    if path.is_dir() and os.name == "nt":
        return
    descriptor = os.open(path, os.O_RDONLY if path.is_dir() else os.O_RDWR)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def _fault(path: Path, recorded: dict[str, Any]) -> str | None:
    found = fingerprint(path)
    if found["bytes"] != recorded["bytes"]:
        return f"has {found['bytes']:,} bytes instead of {recorded['bytes']:,}"
    return None if found == recorded else "was altered: its checksum differs"
