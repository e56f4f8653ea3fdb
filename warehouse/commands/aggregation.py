"""`iow aggregate` and `iow group`."""

from typing import TYPE_CHECKING, Any

import click

from warehouse.commands.shell.app import command
from warehouse.commands.shell.options import into, keep_going, refs, stated

if TYPE_CHECKING:
    from warehouse import Warehouse


@command(reads_files=True)
@refs
@click.option(
    "--map", required=True, metavar="FILE", help="code, group; optionally weight, year and axis."
)
@click.option(
    "--onto", metavar="REF", help="Bring accounts to this table's sectors, by its shares."
)
@click.option(
    "--by", type=click.Choice(["sectors", "regions"]), help="What the map's codes are, if unclear."
)
@click.option("--labels", metavar="FILE", help="Names for the groups of sectors.")
@click.option("--keep-unmapped", is_flag=True, help="Leave codes without a group as they are.")
@into("DATASET-aggregated")
@keep_going
def aggregate(warehouse: "Warehouse", **given: Any) -> Any:
    """Merge sectors, or add up regions."""
    return warehouse.aggregate(**stated(given))


@command(reads_files=True)
@click.argument("name")
@click.option("--map", required=True, metavar="FILE", help="code, group; optionally year.")
@click.option(
    "--by", type=click.Choice(["sectors", "regions"]), help="What the map's codes are, if unclear."
)
def group(warehouse: "Warehouse", **given: Any) -> Any:
    """Store groups of sectors or regions, for sums in SQL and BI tools."""
    return warehouse.group(**stated(given))
