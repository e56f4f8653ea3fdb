"""The views to publish, with their keys."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from graphlib import TopologicalSorter
from typing import NamedTuple

import duckdb

from ioanalytics.table.errors import InputError, listed
from warehouse.store.sql_files import definitions

REGISTRY = "iow_published"
"""The table that lists what a publish made, so that the next one touches nothing else."""
_AS_LARGE_AS_CELLS = ("cells", "footprints")
"""Iran's provinces of twenty years have over ten million rows in each."""


class Column(NamedTuple):
    name: str
    type: str
    comment: str


class Copy(NamedTuple):
    """A view to publish. `query` gives its rows, and `parent` is the view that it refers to."""

    view: str
    comment: str
    columns: list[Column]
    key: list[str]
    parent: str | None
    query: str

    @property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]


def views_to_copy(connection: duckdb.DuckDBPyConnection, with_cells: bool) -> list[Copy]:
    """Parents come first. A key cannot be empty in SQL, so an empty key column becomes '' or 0."""
    described: dict[str, list[Column]] = {}
    for name, *column in connection.execute(
        "SELECT table_name, column_name, data_type, comment FROM duckdb_columns() "
        "WHERE NOT internal ORDER BY column_index"
    ).fetchall():
        described.setdefault(name, []).append(Column(*column))
    published = {view.name: view for view in definitions() if view.key}
    parents = sorted({parent for view in published.values() for parent in view.references})
    graph = TopologicalSorter({name: published[name].references for name in parents})
    order = dict.fromkeys([*graph.static_order(), *sorted(published)])
    copies = []
    for view in (published[name] for name in order if with_cells or name not in _AS_LARGE_AS_CELLS):
        columns = described[view.name]
        filled = ", ".join(
            f"""coalesce("{name}", {"''" if kind == "VARCHAR" else 0}) AS "{name}\""""
            for name, kind, _ in columns
            if name in view.key
        )
        distinct = "DISTINCT" if view.name == "lineage" else ""
        query = f"SELECT {distinct} * REPLACE ({filled}) FROM {view.name}"
        parent = next(iter(view.references), None)
        copies.append(Copy(view.name, view.comment, columns, list(view.key), parent, query))
    return copies


def held(connection: duckdb.DuckDBPyConnection, copy: Copy) -> Copy:
    """The copy with its rows in memory, so that later commits do not change them."""
    connection.execute(f"CREATE TEMP TABLE copy_of_{copy.view} AS {copy.query}")
    return copy._replace(query=f"FROM copy_of_{copy.view}")


def identifier(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def identifiers(names: Iterable[str]) -> str:
    return ", ".join(map(identifier, names))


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
