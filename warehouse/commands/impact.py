"""`iow impact`."""

from typing import TYPE_CHECKING, Any

import click

from warehouse.commands.shell.app import command
from warehouse.commands.shell.options import household_income, households, keep_going, refs, stated

if TYPE_CHECKING:
    from warehouse import Warehouse


@command(reads_files=True)
@refs
@click.option(
    "--demand",
    required=True,
    metavar="FILE",
    help="code, value: the change in demand for local products.",
)
@click.option("--name", metavar="NAME", help="The scenario's name.  [default: the file's]")
@click.option("--unit", metavar="UNIT", help="The demand's unit.  [default: the table's]")
@click.option(
    "--by",
    type=click.Choice(["effect", "sector", "region"]),
    help="How to sum what is printed.  [default: effect]",
)
@click.option(
    "--own-region", is_flag=True, help="On a multi-region table, ignore the other regions."
)
@click.option(
    "--demand-by",
    type=click.Choice(["product", "industry"]),
    help="What the demand's codes are, on a supply-use table.  [default: product]",
)
@households
@household_income
@keep_going
def impact(warehouse: "Warehouse", **given: Any) -> Any:
    """Compute the effects of a change in final demand, and store them as a scenario."""
    return warehouse.impact(**stated(given))
