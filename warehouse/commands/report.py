"""`iow report`."""

from typing import TYPE_CHECKING, Any

import click

from warehouse.commands.shell.app import command
from warehouse.commands.shell.options import stated

if TYPE_CHECKING:
    from warehouse import Warehouse


@command()
@click.argument("ref", nargs=-1)
@click.option(
    "-o",
    "--output",
    "path",
    required=True,
    metavar="FILE",
    help="A page (.html) or a workbook (.xlsx).",
)
@click.option("--title", metavar="TEXT", help="The report's title.")
@click.option("--local", is_flag=True, help="Open with local names; in Persian, right to left.")
def report(warehouse: "Warehouse", **given: Any) -> Any:
    """Write the results as one page that works offline, or as a workbook with a calculator."""
    return warehouse.report(**stated(given))
