"""Creating the views and macros, with their comments.

A file that creates `NAME_history` also gets the view `NAME`, with the latest versions only.
"""

import re

import duckdb

from warehouse.store.folder import Folder
from warehouse.store.schema import FILES, SQL_TYPES
from warehouse.store.sql_files import definitions

HISTORY_COLUMNS = ("is_latest", "commit_number", "replaced_in")


def create_all(connection: duckdb.DuckDBPyConnection, folder: Folder) -> None:
    """Create every view and macro over a folder of commits, with comments."""
    pattern = re.sub(r"[\[*?]", r"[\g<0>]", folder.commits.as_posix())
    stand_ins = _stand_ins(folder.lacking())
    views: dict[str, tuple[str, dict[str, str]]] = {}
    connection.begin()
    for view in definitions():
        sql = view.sql.replace("$STAND_IN", stand_ins)
        connection.execute(sql.replace("'$COMMITS'", quoted(pattern)))
        if view.is_macro:
            connection.execute(f"COMMENT ON MACRO TABLE {view.name} IS {quoted(view.comment)}")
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
