"""`iow interregional`."""

from typing import TYPE_CHECKING, Any

import click

from warehouse.commands.shell.app import command
from warehouse.commands.shell.options import accounts, delta, into, keep_going, national, stated

if TYPE_CHECKING:
    from warehouse import Warehouse


@command(reads_files=True)
@accounts
@national
@click.option(
    "--method", metavar="M", help="The method for each province's self-supply.  [default: auto]"
)
@delta
@click.option(
    "--distances",
    metavar="FILE",
    help="region, to_region, distance; a matrix; or region, latitude, longitude.",
)
@click.option(
    "--rest/--no-rest",
    default=None,
    help="Gather the provinces without accounts in one region.  "
    "[default: if some seem to be missing]",
)
@click.option(
    "--keep-published",
    is_flag=True,
    help="Keep the provinces' figures, and report their gap to the nation.",
)
@into("interregional")
@keep_going
def interregional(warehouse: "Warehouse", **given: Any) -> Any:
    """Estimate provinces that add up to the nation, with the trade between them."""
    return warehouse.interregional(**stated(given))
