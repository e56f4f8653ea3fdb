"""`iow sql`."""

import sys
from typing import TYPE_CHECKING, Any

import click

from warehouse.commands.shell.app import command

if TYPE_CHECKING:
    from warehouse import Warehouse


@command()
@click.argument("query")
def sql(warehouse: "Warehouse", query: str) -> Any:
    """Run a read-only SQL query over the views.

    `SHOW TABLES` lists the views. With - as the query, it is read from standard input.
    """
    from warehouse.commands.shell.printing import Shown

    text = sys.stdin.read() if query == "-" else query
    return Shown(warehouse.sql(text), exact_names=True)
