"""Results for the people who never run Python: in a database, or as a page."""

import os
from pathlib import Path

import pandas as pd

from ioanalytics.errors import InputError
from ioanalytics.table import Note
from warehouse.files.output import replacing
from warehouse.operations.outcome import Outcome, notes_frame
from warehouse.operations.staleness import outdated, summary_notes
from warehouse.operations.workspace import Workspace
from warehouse.report.content import gather
from warehouse.report.page import render
from warehouse.store.catalog import Refs

_LONGEST_PREFIX = 30


def publish(
    self: Workspace, url: str, *, schema: str | None = None, prefix: str = "", cells: bool = False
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
        self._require_outside(Path(str(target.database)))
    if schema and is_file:
        raise InputError("Only PostgreSQL has schemas. Use --prefix to keep the tables apart.")
    if len(prefix.encode()) > _LONGEST_PREFIX:
        raise InputError(f"The prefix may have at most {_LONGEST_PREFIX} letters.")
    with self._connection() as connection:
        with self._no_commits():
            copies = snapshot.copy_views(connection, cells)
        with targets.without_secrets(target):
            if target.drivername == "duckdb":
                duckdb_file.publish_to_file(Path(str(target.database)), connection, copies, prefix)
            else:
                servers.publish_to_server(target, connection, copies, schema, prefix)
    summary = pd.DataFrame(
        [(prefix + own.view, own.rows) for own in copies], columns=["table", "rows"]
    )
    return Outcome(summary, notes_frame(_staleness(self, "*")))


def report(
    self: Workspace,
    path: str | os.PathLike[str],
    ref: Refs = "*",
    *,
    title: str | None = None,
    local: bool = False,
) -> Outcome:
    """Write the results of the selected tables as one HTML page that works offline.

    `local` opens it with the local names; if those are Persian, in Persian and right to left.
    """
    target = Path(path).expanduser()
    self._require_outside(target)
    if target.is_file() and target.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"{target} exists, and is no web page. Name a file that ends in .html.")
    with self._connection() as connection, self._no_commits():
        entries = self._catalog().select(ref, or_none=ref == "*")
        content = gather(connection, [entry.slot[:3] for entry in entries])
        stale = _staleness(self, ref)
    if not content["multipliers"] and not content["ranking"] and not content["curves"]:
        raise InputError("There is nothing to report yet. Run `iow analyze` on some tables first.")
    content |= {"title": title, "local": local, "stale": bool(stale)}
    with replacing(target) as aside:
        aside.write_text(render(content), encoding="utf-8")
    summary = pd.DataFrame([{"file": str(target), "tables": len(content["multipliers"])}])
    return Outcome(summary, notes_frame(stale))


def _staleness(self: Workspace, ref: Refs) -> list[tuple[str, Note]]:
    catalog, refs = self._catalog(), [ref] if isinstance(ref, str) else ref
    return summary_notes({found for own in refs for found in outdated(catalog, own)})
