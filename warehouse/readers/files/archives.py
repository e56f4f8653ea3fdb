"""The tables inside zip and gzip archives."""

import gzip
import re
import tempfile
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path, PurePosixPath
from typing import IO, TypeVar

from ioanalytics.table.errors import InputError
from warehouse.readers.files.limits import CHUNK, MAX_FILE_BYTES, MAX_INFLATION

Source = TypeVar("Source")

_TABLE_ENDINGS = (".csv", ".tsv", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".parquet")
_NO_TABLE = re.compile(r"__MACOSX|read_?me|meta_?data[^/]*$", re.IGNORECASE)
_ALWAYS_FINE = 2**29
"""A world table with few digits packs very well, and unpacks to no more than this."""
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, UnicodeError)


def members_of(path: Path) -> list[str]:
    """The tables in a zip or gzip archive; none for any other file."""
    try:
        with path.open("rb") as file:
            start = file.read(2)
        if start == b"\x1f\x8b":
            return [path.name.removesuffix(".gz")]
        if start != b"PK":
            return []
        with zipfile.ZipFile(path) as archive:
            names = archive.namelist()
    except (OSError, zipfile.BadZipFile):
        return []
    if {"[Content_Types].xml", "mimetype"}.intersection(names):
        return []
    tables = (name for name in names if name.lower().endswith(_TABLE_ENDINGS))
    return sorted(name for name in tables if not _NO_TABLE.search(name))


@contextmanager
def unpacked(archive: Path, member: str) -> Iterator[Path]:
    """One member as a temporary file."""
    allowed = min(max(_ALWAYS_FINE, MAX_INFLATION * archive.stat().st_size), MAX_FILE_BYTES)
    with tempfile.TemporaryDirectory(prefix="iow-", ignore_cleanup_errors=True) as folder:
        path = Path(folder) / _file_name(member, members_of(archive))
        try:
            with _opened(archive, member) as packed, path.open("wb") as file:
                while chunk := packed.read(CHUNK):
                    file.write(chunk)
                    if file.tell() > allowed:
                        raise InputError(f"{archive.name} unpacks to too much. Unpack it first.")
        except _DAMAGE as error:
            raise InputError(
                f"{archive.name} is damaged or has a password ({error}). Download it again."
            ) from None
        yield path


@contextmanager
def with_archives_unpacked(sources: Iterable[Source]) -> Iterator[list[Source | Path]]:
    """Each archive's tables as files, in its place among the other sources."""
    with ExitStack() as stack:
        found: list[Source | Path] = []
        for source in sources:
            if isinstance(source, Path) and (members := members_of(source)):
                found += [stack.enter_context(unpacked(source, member)) for member in members]
            else:
                found.append(source)
        yield found


@contextmanager
def _opened(path: Path, member: str) -> Iterator[IO[bytes] | gzip.GzipFile]:
    if zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as archive, archive.open(member) as packed:
            yield packed
    else:
        with closing(gzip.open(path)) as unzipped:
            yield unzipped


def _file_name(member: str, members: list[str]) -> str:
    """With its folders in front, if only they tell it from another member, as years may."""
    paths = {name: PurePosixPath(name.replace("\\", "/").replace(":", "_")) for name in members}
    own = paths[member]
    has_twin = sum(path.name == own.name for path in paths.values()) > 1
    return " ".join(part for part in own.parts if part.strip("./")) if has_twin else own.name
