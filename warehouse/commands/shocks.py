"""`iow shock`."""

from typing import TYPE_CHECKING, Any

import click

from warehouse.commands.shell.app import command
from warehouse.commands.shell.options import keep_going, refs, stated

if TYPE_CHECKING:
    from warehouse import Warehouse


@command(reads_files=True)
@refs
@click.option(
    "--prices",
    metavar="FILE",
    help="code, value in percent. A code is a sector, imports, wages, taxes or value_added.",
)
@click.option("--supply", metavar="FILE", help="code, value: changes in output, in percent.")
@click.option("--name", metavar="NAME", help="The scenario's name.  [default: the file's]")
@click.option(
    "--by",
    type=click.Choice(["sector", "category", "region"]),
    help="What to print.  [default: sector for one table, else region]",
)
@click.option("--own-region", is_flag=True, help="In a multi-region model, ignore the others.")
@keep_going
def shock(warehouse: "Warehouse", **given: Any) -> Any:
    """Compute what a change in prices, or a limit on output, does.

    The scenario is stored in the views price_effects and cost_of_living, or supply_effects. In a
    multi-region model it strikes the selected regions at once, and reaches all.
    """
    return warehouse.shock(**stated(given))
