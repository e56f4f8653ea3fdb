"""`iow sql`."""

from typing import TYPE_CHECKING, Any

import click

from warehouse.commands.shell.app import look_up
from warehouse.commands.shell.arguments import standard_input

if TYPE_CHECKING:
    from warehouse.engine.workspace import Workspace


@look_up()
@click.argument("query")
@click.option(
    "--encoding", "code_page", metavar="NAME", help="Of standard input, if not UTF-8 or UTF-16."
)
@click.option(
    "-o", "--output", "path", metavar="FILE", help="Write it to .xlsx, .csv, .parquet or .json."
)
def sql(workspace: "Workspace", query: str, code_page: str | None, path: str | None) -> Any:
    """Run a read-only SQL query over the views.

    `SHOW TABLES` lists the views. With - as the query, it is read from standard input.
    """
    from warehouse.commands.shell.printing import Shown
    from warehouse.engine.listing import Listing
    from warehouse.operations import queries

    text = standard_input(code_page) if query == "-" else query
    if path is None:
        return Shown(queries.rows_to_print(workspace, text), exact_names=True)
    written = queries.sql(workspace, text, path=path)
    return Shown(Listing(["file", "rows"], [(path, len(written))]))
