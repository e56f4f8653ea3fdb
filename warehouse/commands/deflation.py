"""`iow deflate`."""

from typing import TYPE_CHECKING, Any

import click

from warehouse.commands.shell.app import command
from warehouse.commands.shell.options import into, keep_going, refs, stated

if TYPE_CHECKING:
    from warehouse import Warehouse


@command(reads_files=True)
@refs
@click.option(
    "--prices", metavar="FILE", help="year, code, value: price indices; optionally region, origin."
)
@click.option("--base", required=True, type=int, metavar="YEAR", help="The year of the prices.")
@click.option(
    "--constant", metavar="REF", help="Accounts at constant prices, which imply the indices."
)
@click.option(
    "--current",
    metavar="REF",
    help="The same accounts at current prices.  [default: REF's dataset]",
)
@click.option("--map", metavar="FILE", help="code, group: the coarser index of each sector.")
@click.option(
    "--national",
    metavar="REF",
    help="For accounts: national tables, whose mix of inputs is assumed.",
)
@into("DATASET-deflated")
@keep_going
def deflate(warehouse: "Warehouse", **given: Any) -> Any:
    """Bring tables or accounts to constant prices, by double deflation."""
    return warehouse.deflate(**stated(given))
