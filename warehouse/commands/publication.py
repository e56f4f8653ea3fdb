"""`iow publish`."""

from typing import TYPE_CHECKING, Any

import click

from warehouse.commands.shell.app import command
from warehouse.commands.shell.options import stated

if TYPE_CHECKING:
    from warehouse import Warehouse


@command()
@click.argument("url")
@click.option(
    "--schema", metavar="NAME", help="The PostgreSQL schema.  [default: the connection's]"
)
@click.option("--prefix", metavar="TEXT", help="Put this before every table's name.")
@click.option(
    "--cells", is_flag=True, help="Include every cell, and footprints by sector; both are large."
)
def publish(warehouse: "Warehouse", **given: Any) -> Any:
    """Copy the results into PostgreSQL, SQLite, or one DuckDB file.

    URL is postgresql://user@host/database, sqlite:///file.db or duckdb:///file.duckdb. Give a
    password in PGPASSWORD, which keeps it out of your shell's history.
    """
    return warehouse.publish(**stated(given))
