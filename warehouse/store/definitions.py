"""The files of `sql/` as views and macros with their comments.

A file starts with `-- name: what it is`, followed by `--   column: meaning` for its columns;
`_glossary.sql` explains the columns that many share. A file that creates `NAME_history` also
gets the view `NAME`, with the latest versions only.
"""

import re
from functools import cache
from graphlib import TopologicalSorter
from pathlib import Path
from typing import NamedTuple

import duckdb

from warehouse.bundled import bundled

HISTORY_COLUMNS = ("is_latest", "commit_number", "replaced_in")
_REMARK = re.compile(r"^--( +)(\w+): (.*(?:\n-- {5,}.*)*)", re.MULTILINE)


class Definition(NamedTuple):
    name: str
    comment: str
    columns: dict[str, str]
    sql: str

    @property
    def is_macro(self) -> bool:
        return self.sql.startswith("CREATE MACRO")

    @property
    def has_history(self) -> bool:
        return self.sql.startswith(f"CREATE VIEW {self.name}_history")


@cache
def definitions() -> list[Definition]:
    """Every view and macro, each after those it uses."""
    parsed = {
        file.name.removesuffix(".sql"): _parse(file.read_text(encoding="utf-8"))
        for file in sorted(bundled("sql").iterdir(), key=lambda file: file.name)
        if file.name.endswith(".sql")
    }
    glossary = parsed.pop("_glossary").columns
    uses = {
        name: sorted(
            word
            for word in re.findall(r"(?:FROM|JOIN) (\w+?)(?:_history)?\b", definition.sql)
            if word in parsed and word != name
        )
        for name, definition in parsed.items()
    }
    ordered = (parsed[name] for name in TopologicalSorter(uses).static_order())
    return [own._replace(columns=glossary | own.columns) for own in ordered]


def create_all(connection: duckdb.DuckDBPyConnection, commits: Path) -> None:
    """Create every view and macro over a folder of commits, with comments."""
    pattern = re.sub(r"[\[*?]", r"[\g<0>]", commits.as_posix())
    views: dict[str, tuple[str, dict[str, str]]] = {}
    connection.begin()
    for own in definitions():
        connection.execute(own.sql.replace("'$COMMITS'", quoted(pattern)))
        if own.is_macro:
            connection.execute(f"COMMENT ON MACRO TABLE {own.name} IS {quoted(own.comment)}")
            continue
        views[own.name] = own.comment, own.columns
        if own.has_history:
            views[f"{own.name}_history"] = f"Every version of the view {own.name}.", own.columns
            connection.execute(
                f"CREATE VIEW {own.name} AS SELECT * EXCLUDE ({', '.join(HISTORY_COLUMNS)}) "
                f"FROM {own.name}_history WHERE is_latest"
            )
    columns = connection.execute(
        "SELECT table_name, column_name FROM duckdb_columns() WHERE NOT internal"
    ).fetchall()
    comments = [f"COMMENT ON VIEW {view} IS {quoted(text)}" for view, (text, _) in views.items()]
    comments += [
        f'COMMENT ON COLUMN {view}."{column}" IS {quoted(views[view][1][column])}'
        for view, column in columns
    ]
    connection.execute(";".join(comments))
    connection.commit()


def quoted(text: str) -> str:
    """Text as a SQL literal."""
    return "'" + text.replace("'", "''") + "'"


def _parse(text: str) -> Definition:
    (_, name, comment), *columns = [
        (indent, word, re.sub(r"\n-- +", " ", remark))
        for indent, word, remark in _REMARK.findall(text)
    ]
    sql = re.sub(r"^ *--.*\n", "", text, flags=re.MULTILINE).strip()
    return Definition(name, comment, {word: remark for _, word, remark in columns}, sql)
