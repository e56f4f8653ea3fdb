"""`iow fill`."""

from typing import TYPE_CHECKING, Any

import click

from warehouse.commands.shell.app import command
from warehouse.commands.shell.options import into, keep_going, refs, stated

if TYPE_CHECKING:
    from warehouse import Warehouse


@command()
@refs
@click.option(
    "--national",
    metavar="REF",
    help="A national table, whose mix of sectors is used if nothing else is known.",
)
@into("DATASET-filled")
@keep_going
def fill(warehouse: "Warehouse", **given: Any) -> Any:
    """Estimate the withheld cells of accounts, from printed totals and other years."""
    return warehouse.fill(**stated(given))
