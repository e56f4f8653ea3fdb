"""Mending `warehouse.duckdb`. DuckDB is imported only if that is needed."""

from warehouse.store.folder import Folder
from warehouse.store.stamps import is_same_database, private_copy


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
