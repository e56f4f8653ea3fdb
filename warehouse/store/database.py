"""`warehouse.duckdb`: derived from the SQL files and the folder's place, and mended when needed.

iowarehouse itself queries a private copy, so it works whoever holds the public file.
"""

import shutil
from contextlib import suppress
from pathlib import Path

import duckdb

from warehouse.store.definitions import commits_pattern, create_all, point_at, quoted
from warehouse.store.folder import Folder
from warehouse.store.sql_files import definitions
from warehouse.store.stamps import is_same_database, private_copy, stamp_for
from warehouse.writers.output import move

_BUILT: dict[tuple[str, ...], bytes] = {}
"""A database for each set of lacking files. Binding the views is slow, and is done once."""
_OLDEST_CLIENTS = "v1.0.0"
_SETTINGS: dict[str, str | bool | int | float | list[str]] = {
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
    "python_enable_replacements": False,
}


def rebuild(folder: Folder) -> Path | None:
    """Bring both copies up to date. Returns the private one, or None if it cannot be written."""
    from filelock import FileLock  # Slow to import, and a query seldom needs it.

    stamp, private = stamp_for(folder), private_copy(folder)
    try:
        folder.scratch.mkdir(exist_ok=True)
        with FileLock(folder.scratch / "views.lock"):
            if _stamp_of(private) != stamp:
                _build(folder, private, stamp)
            _replace_public(folder, private, stamp)
            for old in set(folder.scratch.glob("views-*")) - {private}:
                old.unlink()
    except (OSError, duckdb.Error):
        return private if _stamp_of(private) == stamp else None
    return private


def reads_elsewhere(folder: Folder) -> bool:
    """Whether the views in `warehouse.duckdb` name other files than this folder's."""
    try:
        with duckdb.connect(config=_SETTINGS) as connection:
            connection.execute(f"ATTACH {quoted(str(folder.database))} AS built (READ_ONLY)")
            macros = connection.execute(
                "SELECT macro_definition FROM duckdb_functions() "
                "WHERE database_name = 'built' AND function_name IN ('_commits', '_files')"
            ).fetchall()
    except duckdb.Error:
        return False
    start = quoted(commits_pattern(folder))[:-1]
    return bool(macros) and not any(start in text for (text,) in macros)


def connect(folder: Folder) -> duckdb.DuckDBPyConnection:
    """A connection to the views that holds no lock on `warehouse.duckdb`."""
    folder.require_head(every_file=True)
    connection = duckdb.connect(config=_SETTINGS)
    current = private_copy(folder)
    if private := current if is_same_database(current, folder.database) else rebuild(folder):
        connection.execute(f"ATTACH {quoted(str(private))} AS warehouse (READ_ONLY); USE warehouse")
    else:
        create_all(connection, folder)
    connection.execute("SET enable_progress_bar = false")
    return connection


def hold_entries(connection: duckdb.DuckDBPyConnection) -> None:
    """Every view begins by working out the entries. A temporary macro has that done once."""
    connection.execute("CREATE TEMP TABLE held_entries AS FROM _entries()")
    connection.execute("CREATE TEMP MACRO _entries() AS TABLE FROM held_entries")


def create_portable(connection: duckdb.DuckDBPyConnection, path: Path, name: str) -> None:
    """Attach a database file in the format that clients from DuckDB 1.1 on can open."""
    connection.execute(
        f"ATTACH {quoted(str(path))} AS {name} (STORAGE_VERSION '{_OLDEST_CLIENTS}')"
    )


def _stamp_of(path: Path) -> str | None:
    """What a file was built for: None if it is absent or unreadable, "held" if a client has it."""
    if not path.exists():
        return None
    try:
        with duckdb.connect(config=_SETTINGS) as connection:
            connection.execute(f"ATTACH {quoted(str(path))} AS built (READ_ONLY); USE built")
            names = {row[0] for row in connection.execute("SHOW TABLES").fetchall()}
            whole = all(view.is_macro or view.name in names for view in definitions())
            return (
                str(connection.execute("SELECT _built_for()").fetchall()[0][0]) if whole else None
            )
    except duckdb.Error as error:
        words = ("lock", "another process", "already open", "already attached", "handle conflict")
        held = any(
            word in str(error).replace(str(path), "").lower().replace("block", "") for word in words
        )
        return "held" if held else None


def _build(folder: Folder, private: Path, stamp: str) -> None:
    draft = folder.scratch / "draft.duckdb"
    for leftover in folder.scratch.glob("draft.duckdb*"):
        leftover.unlink()
    lacking = tuple(folder.lacking())
    if lacking in _BUILT:
        draft.write_bytes(_BUILT[lacking])
    with duckdb.connect(config=_SETTINGS) as connection:
        create_portable(connection, draft, "warehouse")
        connection.execute(f"USE warehouse; CREATE OR REPLACE MACRO _built_for() AS '{stamp}'")
        (point_at if lacking in _BUILT else create_all)(connection, folder)
        connection.execute("CHECKPOINT; USE memory; DETACH warehouse")
    _BUILT.setdefault(lacking, draft.read_bytes())
    move(draft, private)


def _replace_public(folder: Folder, private: Path, stamp: str) -> None:
    public = folder.database
    if is_same_database(private, public) or _stamp_of(public) in (stamp, "held"):
        return
    copy = folder.scratch / "copy.duckdb"
    shutil.copyfile(private, copy)
    if public.exists() and not any(
        is_same_database(old, public) for old in folder.scratch.glob("views-*")
    ):
        # A client wrote to it, perhaps its own tables; they are not ours to delete.
        spare = next(
            path
            for count in range(1, 10_000)
            if not (path := public.with_name(f"replaced-{count}.duckdb")).exists()
        )
        public.rename(spare)
        with suppress(FileNotFoundError):
            Path(f"{public}.wal").rename(f"{spare}.wal")
    Path(f"{public}.wal").unlink(missing_ok=True)
    copy.replace(public)
