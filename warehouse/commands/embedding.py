"""`iow embed`."""

from typing import TYPE_CHECKING, Any

import click

from warehouse.commands.shell.app import command
from warehouse.commands.shell.options import into, keep_going, stated

if TYPE_CHECKING:
    from warehouse import Warehouse


@command(reads_files=True)
@click.argument("national")
@click.option("--world", required=True, metavar="REF", help="The multi-region table.")
@click.option(
    "--trade",
    required=True,
    metavar="FILE",
    help="partner, exports, imports; optionally the product's code, and year.",
)
@click.option("--map", metavar="FILE", help="code, group: national sectors to the world's.")
@click.option(
    "--exchange-rate",
    metavar="X",
    help="National money per unit of the world's, such as rials per dollar; or a file by year.",
)
@click.option("--rest", metavar="REGION", help="The region that holds the country.  [default: ROW]")
@into("WORLD-embedded")
@keep_going
def embed(warehouse: "Warehouse", **given: Any) -> Any:
    """Put a country into an inter-country table that lacks it."""
    return warehouse.embed(**stated(given))
