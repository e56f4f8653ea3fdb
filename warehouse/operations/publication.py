"""The results in another database."""

from pathlib import Path

import pandas as pd

from ioanalytics.table.errors import InputError
from warehouse.engine.outcome import Outcome, notes_frame
from warehouse.engine.staleness import outdated_notes
from warehouse.engine.workspace import Workspace

_LONGEST_PREFIX = 30
"""With the longest view's name, it stays within PostgreSQL's 63 bytes."""


def publish(
    workspace: Workspace,
    url: str,
    *,
    schema: str | None = None,
    prefix: str = "",
    cells: bool = False,
) -> Outcome:
    """Copy the latest results and their dimensions, with keys, into another database.

    `url` is `postgresql://user@host/database`, `sqlite:///file.db` or `duckdb:///file.duckdb`.
    Readers there see the old set or the new, and only tables that `publish` made are touched.
    """
    # SQLAlchemy and the driver take long to import, and no other operation needs them.
    from warehouse.publishing import duckdb_file, servers, snapshot, targets

    target = targets.parse_target(str(url))
    is_file = target.get_backend_name() != "postgresql"
    if is_file:
        workspace.require_outside(Path(str(target.database)))
    if schema and is_file:
        raise InputError("Only PostgreSQL has schemas. Use --prefix to keep the tables apart.")
    if len(prefix.encode()) > _LONGEST_PREFIX:
        raise InputError(f"The prefix may have at most {_LONGEST_PREFIX} letters.")
    with workspace.connection() as connection:
        with workspace.no_commits():
            copies = snapshot.copy_views(connection, cells)
        with targets.without_secrets(target):
            if target.drivername == "duckdb":
                duckdb_file.publish_to_file(Path(str(target.database)), connection, copies, prefix)
            else:
                servers.publish_to_server(target, connection, copies, schema, prefix)
    summary = pd.DataFrame(
        [(prefix + copy.view, copy.rows) for copy in copies], columns=["table", "rows"]
    )
    return Outcome(summary, notes_frame(outdated_notes(workspace.catalog(), "*")))
