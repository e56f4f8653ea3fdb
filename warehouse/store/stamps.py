"""Whether `warehouse.duckdb` is up to date, told without the time that importing DuckDB takes."""

import hashlib
from pathlib import Path

from warehouse.store.folder import Folder
from warehouse.store.sql_files import definitions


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
