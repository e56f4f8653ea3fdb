"""Whether `warehouse.duckdb` is up to date, told without the time that importing DuckDB takes."""

import hashlib
from pathlib import Path

from warehouse.store.folder import Folder
from warehouse.store.sql_files import definitions


def mend(folder: Folder) -> None:
    """Bring the file and its private copy up to date, as far as they can be written."""
    if not is_same_database(private_copy(folder), folder.database):
        from warehouse.store.database import rebuild

        rebuild(folder)


def misleading_database(folder: Folder) -> str | None:
    """A warning if the file, which could not be mended, belongs to another folder."""
    if not folder.database.exists() or is_same_database(private_copy(folder), folder.database):
        return None
    from warehouse.store.database import reads_elsewhere

    if not reads_elsewhere(folder):
        return None
    return (
        f"warning: {folder.database} was made for another folder and could not be mended, so other "
        "tools cannot read this warehouse through it. Close them, make the folder writable, and "
        "run `iow list`."
    )


def stamp_for(folder: Folder) -> str:
    """Differs whenever the file would."""
    basis = str(folder.commits), folder.lacking(), definitions()
    return hashlib.sha256(repr(basis).encode()).hexdigest()[:16]


def private_copy(folder: Folder) -> Path:
    return folder.scratch / f"views-{stamp_for(folder)}.duckdb"


def is_same_database(first: Path, second: Path) -> bool:
    try:
        content = first.read_bytes()
        size = second.stat().st_size
        return content[8:12] == b"DUCK" and size == len(content) and second.read_bytes() == content
    except OSError:
        return False
