"""Publishing through SQLAlchemy, to PostgreSQL and SQLite, in one transaction."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

import duckdb
import pyarrow as pa
import sqlalchemy as sa

from ioanalytics.table.errors import InputError
from warehouse.publishing.bulk_rows import fill
from warehouse.publishing.reading import reading_ahead
from warehouse.publishing.references import Merge, Reference, require_unused
from warehouse.publishing.snapshot import (
    REGISTRY,
    Copy,
    identifier,
    published_tables,
)

_TYPES: dict[str, Any] = {
    "VARCHAR": sa.Text,
    "INTEGER": sa.Integer,
    "BIGINT": sa.BigInteger,
    "DOUBLE": sa.Double,
    "BOOLEAN": sa.Boolean,
    "TIMESTAMP": sa.DateTime,
}
_PUBLISH_LOCK = 0x696F77
_SQLITE_CACHE_KB = 64_000
"""Holds the upper levels of the largest index, where the default of 2 MB does not."""
_SQLITE_PAGE = 16_384
"""For a new file. A table is stored as its own index, which is quicker on large pages."""
_FOREIGN_KEYS_OF_POSTGRESQL = """
    SELECT
        conrelid::regclass::text,
        array_agg(child.attname::text),
        (SELECT relname::text FROM pg_class WHERE oid = confrelid),
        array_agg(parent.attname::text)
    FROM pg_constraint AS foreign_key
    CROSS JOIN unnest(conkey, confkey) AS pair (child_column, parent_column)
    JOIN pg_attribute AS child ON (child.attrelid, child.attnum) = (conrelid, child_column)
    JOIN pg_attribute AS parent ON (parent.attrelid, parent.attnum) = (confrelid, parent_column)
    WHERE confrelid = ANY (CAST(:ours AS regclass[]))
        AND conrelid <> ALL (CAST(:ours AS regclass[]))
    GROUP BY foreign_key.oid, conrelid, confrelid
"""


def publish_to_server(
    url: sa.URL,
    source: duckdb.DuckDBPyConnection,
    copies: Sequence[Copy],
    schema: str | None,
    prefix: str,
) -> list[int]:
    """Returns the number of rows of each copy.

    Earlier tables stay, and gain the new columns, which keeps views, grants and keys on them.
    """
    metadata = sa.MetaData(schema=schema)
    wanted = {_table(metadata, copy, prefix): copy for copy in copies}
    registry = sa.Table(
        prefix + REGISTRY,
        metadata,
        sa.Column("name", sa.Text, primary_key=True),
        sa.Column("signature", sa.Text),
    )
    engine = sa.create_engine(url, poolclass=sa.NullPool, hide_parameters=True)
    try:
        with engine.begin() as connection:
            _start(connection, schema)
            earlier = _published_before(connection, registry, [table.name for table in wanted])
            references = _references(connection, schema, list(earlier))
            kept = _adapt(connection, earlier, list(wanted), references)
            metadata.create_all(connection)
            with reading_ahead(source, copies) as next_rows:
                counts = _refill(connection, next_rows, wanted, references)
            columns = {
                table.name: dict.fromkeys([*kept.get(table.name, ()), *copy.names])
                for table, copy in wanted.items()
            }
            connection.execute(registry.delete())
            connection.execute(
                registry.insert(),
                [{"name": name, "signature": ",".join(names)} for name, names in columns.items()],
            )
    finally:
        engine.dispose()
    return counts


def _start(connection: sa.Connection, schema: str | None) -> None:
    if connection.dialect.name == "sqlite":
        _execute(connection, f"PRAGMA cache_size = -{_SQLITE_CACHE_KB}")
        _execute(connection, f"PRAGMA page_size = {_SQLITE_PAGE}")
        # Python's driver would not begin a transaction before CREATE or DROP.
        _execute(connection, "BEGIN IMMEDIATE")
        return
    connection.execute(sa.select(sa.func.pg_advisory_xact_lock(_PUBLISH_LOCK)))
    # Rows that a policy hides could refer to ours unseen; this makes reading them an error.
    _execute(connection, "SET LOCAL row_security = off")
    if schema and not sa.inspect(connection).has_schema(schema):
        connection.execute(sa.schema.CreateSchema(schema))


def _published_before(
    connection: sa.Connection, registry: sa.Table, wanted: list[str]
) -> dict[str, list[str]]:
    """The tables that an earlier publish made, with their columns."""
    inspector, schema = sa.inspect(connection), registry.schema

    def columns(name: str) -> list[str]:
        return [column["name"] for column in inspector.get_columns(name, schema)]

    names = inspector.get_table_names(schema) + inspector.get_view_names(schema)
    registered: dict[str, str] = {}
    if registry.name in names:
        if columns(registry.name) != registry.columns.keys():
            raise InputError(f"The database has its own {registry.name}. Use --prefix or --schema.")
        registered = {row.name: row.signature for row in connection.execute(registry.select())}
    relevant = {name.lower() for name in (*wanted, *registered)}
    existing = {name: columns(name) for name in names if name.lower() in relevant}
    return {name: existing[name] for name in published_tables(existing, registered, wanted)}


def _references(connection: sa.Connection, schema: str | None, ours: list[str]) -> list[Reference]:
    """The foreign keys from her tables, in any schema, to ours."""
    if not ours:
        return []
    if connection.dialect.name == "postgresql":
        names = [_sql_name(schema, name) for name in ours]
        # Readers go on, but nobody adds a key, or a row that refers to ours, until we are done.
        _execute(connection, f"LOCK TABLE {', '.join(names)} IN EXCLUSIVE MODE")
        found = connection.execute(sa.text(_FOREIGN_KEYS_OF_POSTGRESQL), {"ours": names})
        return [Reference(*row) for row in found]
    inspector = sa.inspect(connection)
    return [
        Reference(
            identifier(table),
            key["constrained_columns"],
            name,
            key["referred_columns"] or inspector.get_pk_constraint(name)["constrained_columns"],
        )
        for table in set(inspector.get_table_names()).difference(ours)
        for key in inspector.get_foreign_keys(table)
        for name in ours
        if name.lower() == key["referred_table"].lower()
    ]


def _adapt(
    connection: sa.Connection,
    earlier: dict[str, list[str]],
    tables: list[sa.Table],
    references: list[Reference],
) -> dict[str, list[str]]:
    """Give the earlier tables the new columns, or else drop them. Returns those that stay."""
    inspector, schema = sa.inspect(connection), tables[0].schema
    kept: dict[str, list[str]] = {}
    for table in (table for table in tables if table.name in earlier):
        key = inspector.get_pk_constraint(table.name, schema)["constrained_columns"]
        if (
            set(key) == set(table.primary_key.columns.keys())
            and set(earlier[table.name]) <= set(table.columns.keys())
            and all(link.referred_table.name in kept for link in table.foreign_key_constraints)
        ):
            kept[table.name] = earlier[table.name]
    require_unused(earlier.keys() - kept.keys(), references)
    for name in earlier.keys() - {table.name for table in tables}:
        _execute(connection, f"DROP TABLE {_sql_name(schema, name)}")
    for table in reversed(tables):
        if table.name in kept:
            _add_columns(connection, table, kept[table.name])
        elif table.name in earlier:
            table.drop(connection)
    return kept


def _add_columns(connection: sa.Connection, table: sa.Table, present: list[str]) -> None:
    for column in (column for column in table.columns if column.name not in present):
        added = f"{identifier(column.name)} {column.type.compile(connection.dialect)}"
        _execute(connection, f"ALTER TABLE {_sql_name(table.schema, table.name)} ADD {added}")
        if connection.dialect.supports_comments:
            connection.execute(sa.schema.SetColumnComment(column))


def _refill(
    connection: sa.Connection,
    next_rows: Callable[[], Iterator[pa.RecordBatch]],
    wanted: dict[sa.Table, Copy],
    references: list[Reference],
) -> list[int]:
    """Rows are deleted from children first, and added to parents first."""
    referred_to = {reference.parent for reference in references}
    for table in reversed(wanted):
        if table.name in referred_to:
            referred_to |= {link.referred_table.name for link in table.foreign_key_constraints}
        else:
            connection.execute(table.delete())
    counts, merges = [], []
    for table, copy in wanted.items():
        name = _sql_name(table.schema, table.name)
        if table.name not in referred_to:
            counts.append(fill(connection, name, next_rows()))
            continue
        merges.append(merge := Merge(partial(_execute, connection), name, copy))
        merge.begin()
        counts.append(fill(connection, merge.staged, next_rows()))
        for reference in references:
            if reference.parent == table.name:
                merge.require_kept(reference)
        merge.add_and_update()
    for merge in reversed(merges):
        merge.delete_the_rest()
    return counts


def _execute(connection: sa.Connection, statement: str) -> Sequence[Any]:
    result = connection.exec_driver_sql(statement, execution_options={"no_parameters": True})
    return result.all() if result.returns_rows else []


def _sql_name(schema: str | None, name: str) -> str:
    return f"{identifier(schema)}.{identifier(name)}" if schema else identifier(name)


def _table(metadata: sa.MetaData, copy: Copy, prefix: str) -> sa.Table:
    columns = [
        sa.Column(name, _TYPES[kind], comment=text, autoincrement=False)
        for name, kind, text in copy.columns
    ]
    keys: list[sa.Constraint] = [sa.PrimaryKeyConstraint(*copy.key)]
    if copy.parent:
        parent = next(
            table for table in metadata.tables.values() if table.name == prefix + copy.parent
        )
        keys.append(
            sa.ForeignKeyConstraint(parent.primary_key.columns.keys(), list(parent.primary_key))
        )
    return sa.Table(
        prefix + copy.view, metadata, *columns, *keys, comment=copy.comment, sqlite_with_rowid=False
    )
