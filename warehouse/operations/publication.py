"""The results in another database."""

from contextlib import ExitStack
from pathlib import Path

import pandas as pd

from ioanalytics.table.errors import InputError
from warehouse.engine.outcome import Outcome, notes_frame
from warehouse.engine.staleness import outdated_notes
from warehouse.engine.workspace import Workspace

_LONGEST_NAME = 63
"""PostgreSQL cuts longer names without a word, so that two may become one."""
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
    from warehouse.store.database import hold_entries
    from warehouse.store.query import explaining_store

    target = targets.parse_target(str(url))
    is_file = target.get_backend_name() != "postgresql"
    if is_file:
        workspace.require_outside(Path(str(target.database)))
    if schema and is_file:
        raise InputError("Only PostgreSQL has schemas. Use --prefix to keep the tables apart.")
    if len(prefix.encode()) > _LONGEST_PREFIX:
        raise InputError(f"The prefix may have at most {_LONGEST_PREFIX} letters.")
    if schema and len(schema.encode()) > _LONGEST_NAME:
        start = schema.encode()[:_LONGEST_NAME].decode(errors="ignore")
        raise InputError(
            f"PostgreSQL keeps only {_LONGEST_NAME} bytes of a name, and a Persian letter takes "
            f"two. Choose a shorter schema; this one would be cut to {start}"
        )
    with workspace.connection() as connection, ExitStack() as turn:
        turn.enter_context(workspace.no_commits())
        copies = snapshot.views_to_copy(connection, cells)
        hold_entries(connection)
        if not is_file:
            # A server may be far away, and writers here should not wait for it.
            copies = [snapshot.held(connection, copy) for copy in copies]
            turn.close()
        with targets.without_secrets(target), explaining_store(workspace.folder):
            if target.drivername == "duckdb":
                path = Path(str(target.database))
                counts = duckdb_file.publish_to_file(path, connection, copies, prefix)
            else:
                counts = servers.publish_to_server(target, connection, copies, schema, prefix)
    summary = pd.DataFrame({"table": [prefix + copy.view for copy in copies], "rows": counts})
    return Outcome(summary, notes_frame(outdated_notes(workspace.catalog(), "*")))
