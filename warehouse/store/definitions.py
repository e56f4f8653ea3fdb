"""Creating the views and macros, with their comments.

A file that creates `NAME_history` also gets the view `NAME`, with the latest versions only.
"""

import re

import duckdb

from warehouse.store.folder import Folder
from warehouse.store.schema import FILES, SQL_TYPES
from warehouse.store.sql_files import definitions

HISTORY_COLUMNS = ("is_latest", "commit_number", "replaced_in")


def commits_pattern(folder: Folder) -> str:
    """The path of the commits, as a pattern that matches only itself."""
    return re.sub(r"[\[*?]", r"[\g<0>]", folder.commits.as_posix())


def point_at(connection: duckdb.DuckDBPyConnection, folder: Folder) -> None:
    """Say where the commits are. No view holds that itself, so they all serve for any folder."""
    connection.execute(f"CREATE OR REPLACE MACRO _commits() AS {quoted(commits_pattern(folder))}")
    # Of all that a database file can hold, its sequences are the quickest for a view to list.
    connection.execute("CREATE SEQUENCE IF NOT EXISTS _home")
    connection.execute(f"COMMENT ON SEQUENCE _home IS {quoted(folder.root.as_posix())}")


def create_all(connection: duckdb.DuckDBPyConnection, folder: Folder) -> None:
    """Create every view and macro over a folder of commits, with comments."""
    point_at(connection, folder)
    stand_ins = _stand_ins(folder.lacking())
    views: dict[str, tuple[str, dict[str, str]]] = {}
    connection.begin()
    for view in definitions():
        connection.execute(view.sql.replace("$STAND_IN", stand_ins))
        if view.is_macro:
            kind = "MACRO TABLE" if " AS TABLE" in view.sql else "MACRO"
            connection.execute(f"COMMENT ON {kind} {view.name} IS {quoted(view.comment)}")
            continue
        views[view.name] = view.comment, view.columns
        if view.has_history:
            views[f"{view.name}_history"] = f"Every version of the view {view.name}.", view.columns
            connection.execute(
                f"CREATE VIEW {view.name} AS SELECT * EXCLUDE ({', '.join(HISTORY_COLUMNS)}) "
                f"FROM {view.name}_history WHERE is_latest"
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


def _stand_ins(kinds: list[str]) -> str:
    """An expression in `content`: a query without rows for each of these kinds, else NULL."""
    type_names = {kind: name for name, kind in SQL_TYPES.items()}
    cases = []
    for kind in kinds:
        columns = "".join(f'NULL::{type_names[c.type]} AS "{c.name}", ' for c in FILES[kind])
        query = f"SELECT {columns}NULL::VARCHAR AS filename WHERE false"
        cases.append(f"WHEN {quoted(kind)} THEN {quoted(query)}")
    return f"CASE content {' '.join(cases)} END" if cases else "NULL"
