"""`iow history` and `iow drop`."""

from typing import TYPE_CHECKING, Any

import click

from warehouse.commands.shell.app import command
from warehouse.commands.shell.options import stated

if TYPE_CHECKING:
    from warehouse import Warehouse


@command()
@click.argument("ref")
def history(warehouse: "Warehouse", ref: str) -> Any:
    """Show every version of a table, and the whole chain behind it."""
    from warehouse.commands.shell.printing import Shown

    return Shown(warehouse.history(ref), as_cards=True)


@command()
@click.argument("ref", nargs=-1)
@click.option("--scenario", metavar="NAME", help="Only this scenario of impact or shock.")
@click.option(
    "--result", metavar="NAME", help='Only this result, such as matrices or "multipliers (total)".'
)
@click.option("--satellite", metavar="NAME", help="Only this added satellite, as a new version.")
@click.option("--grouping", metavar="NAME", help="A stored grouping; it needs no REF.")
def drop(warehouse: "Warehouse", **given: Any) -> Any:
    """Hide tables, scenarios, groupings or single results; their history stays."""
    return warehouse.drop(**stated(given))
