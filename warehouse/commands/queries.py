"""`iow sql`."""

from typing import TYPE_CHECKING, Any

import click

from warehouse.commands.shell.app import command
from warehouse.commands.shell.arguments import standard_input

if TYPE_CHECKING:
    from warehouse import Warehouse


@command()
@click.argument("query")
@click.option(
    "--encoding", "code_page", metavar="NAME", help="Of standard input, if not UTF-8 or UTF-16."
)
@click.option(
    "-o", "--output", "path", metavar="FILE", help="Write it to .xlsx, .csv, .parquet or .json."
)
def sql(warehouse: "Warehouse", query: str, code_page: str | None, path: str | None) -> Any:
    """Run a read-only SQL query over the views.

    `SHOW TABLES` lists the views. With - as the query, it is read from standard input.
    """
    import pandas as pd

    from warehouse.commands.shell.printing import Shown

    text = standard_input(code_page) if query == "-" else query
    frame = warehouse.sql(text, path=path)
    if path is not None:
        frame = pd.DataFrame([{"file": path, "rows": len(frame)}])
    return Shown(frame, exact_names=True)
