"""Publishing to one DuckDB file that needs nothing else: built aside, then put in place."""

import shutil
from collections.abc import Sequence
from pathlib import Path

import duckdb

from ioanalytics.table.errors import InputError
from warehouse.publishing.snapshot import REGISTRY, Copy, published_tables
from warehouse.store.database import create_portable
from warehouse.store.definitions import quoted
from warehouse.writers.output import replacing


def publish_to_file(
    path: Path, connection: duckdb.DuckDBPyConnection, copies: Sequence[Copy], prefix: str
) -> None:
    def target(name: str) -> str:
        return 'published."' + name.replace('"', '""') + '"'

    with replacing(path) as aside:
        if path.exists():
            if Path(f"{path}.wal").exists():
                raise InputError(
                    f"{path} has unsaved changes of another program. Close that first."
                )
            # This fails if the file is no database, or if another program may be writing to it.
            connection.execute(f"ATTACH {quoted(str(path))} AS earlier (READ_ONLY); DETACH earlier")
            shutil.copyfile(path, aside)
            connection.execute(f"ATTACH {quoted(str(aside))} AS published")
        else:
            create_portable(connection, aside, "published")
        existing = dict(
            connection.execute(
                "SELECT table_name, list(column_name ORDER BY column_index) FROM duckdb_columns() "
                "WHERE database_name = 'published' AND schema_name = 'main' GROUP BY ALL"
            ).fetchall()
        )
        registry = prefix + REGISTRY
        registered = {registry: "name,signature"}
        if existing.get(registry) == ["name", "signature"]:
            registered |= dict(connection.execute(f"FROM {target(registry)}").fetchall())
        wanted = {prefix + copy.view: copy.signature for copy in copies}
        for name in published_tables(existing, registered, [*wanted, registry]):
            connection.execute(f"DROP TABLE {target(name)}")
        for copy in copies:
            table = target(prefix + copy.view)
            columns = ", ".join(f'"{name}" {kind}' for name, kind, _ in copy.columns)
            key = ", ".join(f'"{name}"' for name in copy.key)
            connection.execute(f"CREATE TABLE {table} ({columns}, PRIMARY KEY ({key}))")
            connection.execute(f"INSERT INTO {table} FROM {copy.source}")
            connection.execute(f"COMMENT ON TABLE {table} IS {quoted(copy.comment)}")
            for name, _, comment in copy.columns:
                connection.execute(f'COMMENT ON COLUMN {table}."{name}" IS {quoted(comment)}')
        connection.execute(f"CREATE TABLE {target(registry)} (name VARCHAR, signature VARCHAR)")
        connection.executemany(
            f"INSERT INTO {target(registry)} VALUES (?, ?)", list(wanted.items())
        )
        connection.execute("CHECKPOINT published; DETACH published")
