"""`iow satellite`."""

from typing import TYPE_CHECKING, Any

import click

from warehouse.commands.shell.app import command
from warehouse.commands.shell.options import keep_going, refs, stated

if TYPE_CHECKING:
    from warehouse import Warehouse


@command(reads_files=True)
@refs
@click.option(
    "--values", required=True, metavar="FILE", help="code, value; for many tables, region and year."
)
@click.option("--name", metavar="NAME", help="Such as water or employment.  [default: the file's]")
@click.option("--unit", metavar="UNIT", help='Such as "million m3", unless the file says.')
@click.option("--map", metavar="FILE", help="code, group: the file's coarser code for each sector.")
@keep_going
def satellite(warehouse: "Warehouse", **given: Any) -> Any:
    """Add water, emissions, jobs or another satellite to stored tables.

    Each table gets a new version, and keeps the satellite when it is loaded again or refreshed.
    """
    return warehouse.satellite(**stated(given))
