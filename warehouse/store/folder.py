"""The warehouse folder: its commits, their manifests, and reading and checking their files."""

import hashlib
import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from warehouse.errors import StoreError
from warehouse.store.schema import FILES, FORMAT

MANIFEST = "commit.json"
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
        if not self.commits.is_dir():
            return []
        return sorted(int(path.name) for path in self.commits.iterdir() if path.name.isdecimal())

    def head(self) -> int:
        """The number of the last commit, or 0; an error if the store is too new or has a gap."""
        numbers = self.commit_numbers()
        if not numbers:
            return 0
        written = self.manifest(numbers[-1])
        if written["format"] > FORMAT:
            raise StoreError(
                f"The warehouse at {self.root} has format {written['format']}, and this version "
                f"of iowarehouse reads up to format {FORMAT}. Upgrade iowarehouse."
            )
        if len(numbers) != numbers[-1]:
            # A listing taken while others commit may skip a folder, so look once more.
            for number in range(1, numbers[-1]):
                if not self.commit(number).is_dir():
                    raise StoreError(f"The commit {self.commit(number)} is missing. {_ADVICE}")
        return numbers[-1]

    def require_head(self) -> int:
        if head := self.head():
            return head
        raise StoreError(
            f"There is no warehouse at {self.root}. `iow load` creates one, `iow demo` builds a "
            "sample, and -w or IOW_WAREHOUSE names another folder."
        )

    def manifest(self, number: int) -> dict[str, Any]:
        path = self.commit(number) / MANIFEST
        with reading(path):
            manifest: dict[str, Any] = json.loads(path.read_text(encoding="utf-8"))
            if not isinstance(manifest["format"], int):
                raise ValueError("it states no format")
            return manifest

    def read(self, number: int, content: str) -> pa.Table:
        path = self.file(number, content)
        with reading(path), pq.ParquetFile(path, page_checksum_verification=True) as file:
            return file.read(use_threads=False)

    def holding(self, content: str, head: int) -> list[int]:
        """The commits that have a file of this content."""
        return [number for number in range(1, head + 1) if self.file(number, content).exists()]

    def lacking(self) -> list[str]:
        """The kinds of file that no commit has, being newer than the release that wrote here."""
        numbers = self.commit_numbers()
        # The manifest decides, since a file that was lost must raise an error.
        first = self.manifest(1)["files"] if numbers else {}
        newer = (kind for kind in FILES if f"{kind}.parquet" not in first)
        return [kind for kind in newer if not any(self.file(n, kind).exists() for n in numbers)]

    def faults(self) -> Iterator[tuple[Path, str]]:
        """Every file that is not as its commit wrote it."""
        for path in sorted(self.commits.iterdir()):
            if path.is_dir() and not path.name.isdecimal():
                yield path, "is no commit, yet the views would read it; move it out"
        for number in range(1, max(self.commit_numbers()) + 1):
            folder = self.commit(number)
            try:
                recorded = self.manifest(number)["files"]
            except (StoreError, KeyError):
                yield folder / MANIFEST, "is missing or unreadable"
                continue
            for name in sorted({*recorded, *(path.name for path in folder.glob("*.parquet"))}):
                if fault := _fault(folder / name, recorded.get(name)):
                    yield folder / name, fault


@contextmanager
def reading(path: Path) -> Iterator[None]:
    """Turn any failure to read a file of the store into an error that names it."""
    try:
        yield
    except (OSError, ValueError, KeyError, TypeError, pa.ArrowException) as error:
        raise StoreError(f"{path} is missing or damaged ({error}). {_ADVICE}") from error


def fingerprint(path: Path) -> dict[str, Any]:
    with path.open("rb") as file:
        digest = hashlib.file_digest(file, "sha256").hexdigest()
    return {"bytes": path.stat().st_size, "sha256": digest}


def flush_to_disk(path: Path) -> None:
    """Make a file, or a folder's listing, survive a power cut. Windows cannot open folders."""
    if path.is_dir() and os.name == "nt":
        return
    descriptor = os.open(path, os.O_RDONLY if path.is_dir() else os.O_RDWR)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def _fault(path: Path, recorded: dict[str, Any] | None) -> str | None:
    if recorded is None:
        return "was not written by this commit"
    if not path.exists():
        return "is missing"
    found = fingerprint(path)
    if found["bytes"] != recorded["bytes"]:
        return f"has {found['bytes']:,} bytes instead of {recorded['bytes']:,}"
    return None if found == recorded else "was altered: its checksum differs"
