"""Publishing through SQLAlchemy, to PostgreSQL and SQLite, in one transaction."""

import io
from collections.abc import Iterable, Sequence
from typing import Any

import duckdb
import pyarrow as pa
import pyarrow.csv
import sqlalchemy as sa

from ioanalytics.table.errors import InputError
from warehouse.publishing.snapshot import REGISTRY, Copy, batches, published_tables

_TYPES: dict[str, Any] = {
    "VARCHAR": sa.Text,
    "INTEGER": sa.Integer,
    "BIGINT": sa.BigInteger,
    "DOUBLE": sa.Double,
    "BOOLEAN": sa.Boolean,
    "TIMESTAMP": sa.DateTime,
}
_PUBLISH_LOCK = 0x696F77


def publish_to_server(
    url: sa.URL,
    source: duckdb.DuckDBPyConnection,
    copies: Sequence[Copy],
    schema: str | None,
    prefix: str,
) -> None:
    """Tables of the same shape are emptied and refilled, which keeps views and grants on them."""
    metadata = sa.MetaData(schema=schema)
    tables = [_table(metadata, copy, prefix) for copy in copies]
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
            ours = _published_before(connection, registry, [table.name for table in tables])
            wanted = {
                table.name: copy.signature for table, copy in zip(tables, copies, strict=True)
            }
            reshaped = any(
                wanted.get(name, signature) != signature for name, signature in ours.items()
            )
            parents = [f"{prefix}tables", f"{prefix}regions"]
            for name in sorted(
                ours, key=lambda table: parents.index(table) if table in parents else -1
            ):
                old = sa.Table(name, sa.MetaData(schema=schema))
                drop = reshaped or name not in wanted
                connection.execute(sa.schema.DropTable(old) if drop else old.delete())
            metadata.create_all(connection)
            for table, copy in zip(tables, copies, strict=True):
                _fill(connection, table, batches(source, copy))
            connection.execute(registry.delete())
            connection.execute(
                registry.insert(), [{"name": k, "signature": v} for k, v in wanted.items()]
            )
    finally:
        engine.dispose()


def _start(connection: sa.Connection, schema: str | None) -> None:
    if connection.dialect.name == "sqlite":
        # Python's driver would not begin a transaction before CREATE or DROP.
        connection.exec_driver_sql("BEGIN IMMEDIATE")
        return
    connection.execute(sa.select(sa.func.pg_advisory_xact_lock(_PUBLISH_LOCK)))
    if schema and not sa.inspect(connection).has_schema(schema):
        connection.execute(sa.schema.CreateSchema(schema))


def _published_before(
    connection: sa.Connection, registry: sa.Table, wanted: list[str]
) -> dict[str, str]:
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
    return {name: registered[name] for name in published_tables(existing, registered, wanted)}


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
    return sa.Table(prefix + copy.view, metadata, *columns, *keys, comment=copy.comment)


def _fill(connection: sa.Connection, table: sa.Table, rows: Iterable[pa.RecordBatch]) -> None:
    name = connection.dialect.identifier_preparer.format_table(table)
    if connection.dialect.name == "sqlite":
        insert = f"INSERT INTO {name} VALUES ({', '.join('?' * len(table.columns))})"
        for batch in rows:
            plain = (
                column.cast(pa.string()) if pa.types.is_timestamp(column.type) else column
                for column in batch
            )
            connection.exec_driver_sql(
                insert, list(zip(*(column.to_pylist() for column in plain), strict=True))
            )
        return
    cursor: Any = connection.connection.cursor()
    # SQLAlchemy doubles % in names for its own statements; COPY takes no parameters.
    with (
        cursor,
        cursor.copy(
            f"COPY {name.replace('%%', '%')} FROM STDIN (FORMAT csv, ENCODING 'UTF8')"
        ) as stream,
    ):
        for batch in rows:
            text = io.BytesIO()
            pyarrow.csv.write_csv(batch, text, pyarrow.csv.WriteOptions(include_header=False))
            stream.write(text.getvalue())
