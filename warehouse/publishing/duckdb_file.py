"""Publishing to one DuckDB file that needs nothing else: built aside, then put in place."""

import shutil
from collections.abc import Sequence
from pathlib import Path

import duckdb

from ioanalytics.table.errors import InputError
from warehouse.publishing.references import Merge, Reference, require_unused
from warehouse.publishing.snapshot import REGISTRY, Copy, identifier, identifiers, published_tables
from warehouse.store.database import create_portable
from warehouse.store.definitions import quoted
from warehouse.writers.output import replacing

_THERE = "database_name = 'published' AND schema_name = 'main'"


def publish_to_file(
    path: Path, connection: duckdb.DuckDBPyConnection, copies: Sequence[Copy], prefix: str
) -> list[int]:
    """Returns the number of rows of each copy."""
    with replacing(path) as aside:
        _attach(connection, path, aside)
        try:
            counts = _write(connection, copies, prefix)
            connection.execute("CHECKPOINT published")
        finally:
            # Windows cannot remove the file while it is open.
            connection.execute("DETACH published")
    return counts


def _attach(connection: duckdb.DuckDBPyConnection, path: Path, aside: Path) -> None:
    if not path.exists():
        create_portable(connection, aside, "published")
        return
    if Path(f"{path}.wal").exists():
        raise InputError(f"{path} has unsaved changes of another program. Close that first.")
    # This fails if the file is no database, or if another program may be writing to it.
    connection.execute(f"ATTACH {quoted(str(path))} AS earlier (READ_ONLY); DETACH earlier")
    shutil.copyfile(path, aside)
    connection.execute(f"ATTACH {quoted(str(aside))} AS published")


def _write(connection: duckdb.DuckDBPyConnection, copies: Sequence[Copy], prefix: str) -> list[int]:
    existing, registry = _columns(connection), prefix + REGISTRY
    registered = {registry: "name,signature"}
    if existing.get(registry) == ["name", "signature"]:
        registered |= dict(connection.execute(f"FROM {_table(registry)}").fetchall())
    wanted = {prefix + copy.view: copy for copy in copies}
    ours = published_tables(existing, registered, [*wanted, registry])
    references = _references(connection, ours)
    kept = {
        name
        for name in wanted.keys() & {reference.parent for reference in references}
        if set(existing[name]) <= set(wanted[name].names)
    }
    require_unused(set(ours) - kept, references)
    for name in set(ours) - kept:
        connection.execute(f"DROP TABLE {_table(name)}")
    counts = []
    for name, copy in wanted.items():
        table = _table(name)
        if name in kept:
            hers = [reference for reference in references if reference.parent == name]
            counts.append(_merge(connection, table, copy, hers))
        else:
            counts.append(_create(connection, table, copy))
        comments = [f"COMMENT ON TABLE {table} IS {quoted(copy.comment)}"] + [
            f"COMMENT ON COLUMN {table}.{identifier(column)} IS {quoted(comment)}"
            for column, _, comment in copy.columns
        ]
        connection.execute(f"BEGIN; {'; '.join(comments)}; COMMIT")
    written = _columns(connection)
    lines = ", ".join(f"({quoted(name)}, {quoted(','.join(written[name]))})" for name in wanted)
    connection.execute(f"CREATE TABLE {_table(registry)} (name VARCHAR, signature VARCHAR)")
    connection.execute(f"INSERT INTO {_table(registry)} VALUES {lines}")
    return counts


def _create(connection: duckdb.DuckDBPyConnection, table: str, copy: Copy) -> int:
    columns = ", ".join(
        f"{identifier(name)} {kind}{' NOT NULL' if name in copy.key else ''}"
        for name, kind, _ in copy.columns
    )
    connection.execute(f"CREATE TABLE {table} ({columns})")
    count: int = connection.execute(f"INSERT INTO {table} {copy.query}").fetchall()[0][0]
    # An index is built on every core afterwards, and on one while rows are inserted.
    connection.execute(f"ALTER TABLE {table} ADD PRIMARY KEY ({identifiers(copy.key)})")
    return count


def _merge(
    connection: duckdb.DuckDBPyConnection, table: str, copy: Copy, references: list[Reference]
) -> int:
    for name, kind, _ in copy.columns:
        connection.execute(f"ALTER TABLE {table} ADD IF NOT EXISTS {identifier(name)} {kind}")
    merge = Merge(lambda sql: connection.execute(sql).fetchall(), table, copy)
    merge.begin()
    count: int = merge.execute(f"INSERT INTO {merge.staged} {copy.query}")[0][0]
    for reference in references:
        merge.require_kept(reference)
    merge.add_and_update()
    merge.delete_the_rest()
    return count


def _columns(connection: duckdb.DuckDBPyConnection) -> dict[str, list[str]]:
    found = connection.execute(
        "SELECT table_name, list(column_name ORDER BY column_index) FROM duckdb_columns() "
        f"WHERE {_THERE} GROUP BY ALL"
    )
    return dict(found.fetchall())


def _references(connection: duckdb.DuckDBPyConnection, ours: list[str]) -> list[Reference]:
    """DuckDB has foreign keys only within a schema, and names tables in any case."""
    found = connection.execute(
        "SELECT table_name, constraint_column_names, referenced_table, referenced_column_names "
        f"FROM duckdb_constraints() WHERE {_THERE} AND constraint_type = 'FOREIGN KEY'"
    )
    return [
        Reference(_table(table), columns, name, parent_columns)
        for table, columns, parent, parent_columns in found.fetchall()
        for name in ours
        if name.lower() == parent.lower()
    ]


def _table(name: str) -> str:
    return f"published.{identifier(name)}"
