"""`iow compare`."""

from typing import TYPE_CHECKING, Any

import click

from warehouse.commands.shell.app import command
from warehouse.commands.shell.options import basis, keep_going, refs, stated, truth

if TYPE_CHECKING:
    from warehouse import Warehouse


@command()
@refs
@truth
@click.option(
    "--target",
    metavar="NAME",
    help="What to rank by: multipliers (the default), flows, coefficients, leontief, "
    "value_added, value_added_in_exports, supply, use or product_output.",
)
@click.option(
    "--measure",
    metavar="NAME",
    help="The error to rank by: mape (the default), bias, mad, rmse, stpe, theil, "
    "wad, wmad, swad or smad.",
)
@click.option(
    "--by-sector", is_flag=True, help="Print each sector's change of rank and its value added."
)
@basis
@keep_going
def compare(warehouse: "Warehouse", **given: Any) -> Any:
    """Measure tables against known ones, and rank the methods.

    Every measure on every target is stored in the view accuracy.
    """
    return warehouse.compare(**stated(given))
