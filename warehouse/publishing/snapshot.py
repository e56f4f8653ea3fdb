"""The views to publish, with their keys, copied out at one commit."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from graphlib import TopologicalSorter
from typing import NamedTuple

import duckdb
import pyarrow as pa

from ioanalytics.table.errors import InputError, listed
from warehouse.store.sql_files import definitions

_BATCH = 50_000
"""Rows are sent this many at a time, which bounds the memory."""

REGISTRY = "iow_published"
"""The table that lists what a publish made, so that the next one touches nothing else."""


class Column(NamedTuple):
    name: str
    type: str
    comment: str


class Copy(NamedTuple):
    """A view's rows, held in the temporary table `source`. `parent` is the view it refers to."""

    view: str
    comment: str
    columns: list[Column]
    key: list[str]
    parent: str | None
    source: str
    rows: int

    @property
    def signature(self) -> str:
        return ",".join(column.name for column in self.columns)


def copy_views(connection: duckdb.DuckDBPyConnection, with_cells: bool) -> list[Copy]:
    """A key cannot be empty in SQL, so an empty key column becomes '' or 0."""
    comments = dict(
        connection.execute(
            "SELECT view_name, comment FROM duckdb_views() WHERE NOT internal"
        ).fetchall()
    )
    copies = []
    published = {view.name: view for view in definitions() if view.key}
    parents = sorted({parent for view in published.values() for parent in view.references})
    graph = TopologicalSorter({name: published[name].references for name in parents})
    order = dict.fromkeys([*graph.static_order(), *sorted(published)])
    for view in (view for view in order if with_cells or view != "cells"):
        described = connection.execute(
            "SELECT column_name, data_type, comment FROM duckdb_columns() WHERE table_name = ? "
            "AND NOT internal ORDER BY column_index",
            [view],
        )
        columns, key = [Column(*row) for row in described.fetchall()], list(published[view].key)
        filled = ", ".join(
            f"""coalesce("{name}", {"''" if kind == "VARCHAR" else 0}) AS "{name}\""""
            for name, kind, _ in columns
            if name in key
        )
        distinct = "DISTINCT" if view == "lineage" else ""
        source = f"copy_of_{view}"
        made = connection.execute(
            f"CREATE TEMP TABLE {source} AS SELECT {distinct} * REPLACE ({filled}) FROM {view}"
        )
        parent = next(iter(published[view].references), None)
        copies.append(
            Copy(view, comments[view], columns, key, parent, source, made.fetchall()[0][0])
        )
    return copies


def batches(connection: duckdb.DuckDBPyConnection, copy: Copy) -> Iterator[pa.RecordBatch]:
    yield from connection.sql(f"FROM {copy.source}").to_arrow_reader(_BATCH)


def published_tables(
    existing: Mapping[str, Sequence[str]], registered: Mapping[str, str], wanted: Collection[str]
) -> list[str]:
    """The existing tables that an earlier publish made; an error if another is in the way.

    `existing` has each table's columns, and `registered` each published table's signature.
    """
    ours = [name for name, columns in existing.items() if registered.get(name) == ",".join(columns)]
    lowered = {name.lower() for name in wanted}
    if others := [name for name in existing if name.lower() in lowered and name not in ours]:
        raise InputError(
            f"The database has its own {listed(others)}, which publish did not make and will not "
            "touch. Choose other names with --prefix or --schema."
        )
    return ours
