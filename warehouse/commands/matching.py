"""`iow match`."""

from typing import TYPE_CHECKING, Any

import click

from warehouse.commands.shell.app import command
from warehouse.commands.shell.options import stated

if TYPE_CHECKING:
    from warehouse import Warehouse


@command()
@click.argument("first", metavar="REF")
@click.argument("second", metavar="REF")
@click.option("-o", "--output", "path", metavar="FILE", help="Write the map, as .xlsx or .csv.")
def match(warehouse: "Warehouse", **given: Any) -> Any:
    """Propose how two lists of sectors correspond, from codes, names and sizes.

    The map leads from the first list to the second. Correct it, and give it to --map.
    """
    return warehouse.match(**stated(given))
