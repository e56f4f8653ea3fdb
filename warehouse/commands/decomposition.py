"""`iow decompose`."""

from typing import TYPE_CHECKING, Any

import click

from warehouse.commands.shell.app import command
from warehouse.commands.shell.options import keep_going, refs, stated

if TYPE_CHECKING:
    from warehouse import Warehouse


@command()
@refs
@click.option(
    "--from", "from_year", required=True, type=int, metavar="YEAR", help="The first year."
)
@click.option("--to", "to_year", required=True, type=int, metavar="YEAR", help="The last year.")
@click.option("--chain", is_flag=True, help="Go through each stored year between them.")
@keep_going
def decompose(warehouse: "Warehouse", **given: Any) -> Any:
    """Say why output, value added, jobs or value added in exports changed.

    The factors by sector are in the view structural_change.
    """
    return warehouse.decompose(**stated(given))
