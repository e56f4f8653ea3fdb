"""Commands that compute results from tables."""

from typing import TYPE_CHECKING, Any

import click

from warehouse.commands.app import basis, command, households, keep_going, refs, stated, truth

if TYPE_CHECKING:
    from warehouse import Warehouse


@command()
@refs
@basis
@households
@click.option("--truth", metavar="REF", help="Survey tables to measure the 80% intervals from.")
@click.option(
    "--matrices", is_flag=True, help="Also store coefficients and inverses, for the view matrices."
)
@keep_going
def analyze(warehouse: "Warehouse", **given: Any) -> Any:
    """Compute multipliers, linkages and value added in exports.

    The results are in the views multipliers, value_added_in_exports and export_summary.
    """
    return warehouse.analyze(**stated(given))


@command(reads_files=True)
@refs
@click.option(
    "--demand",
    required=True,
    metavar="FILE",
    help="code, value: the change in demand for local products.",
)
@click.option("--name", metavar="NAME", help="The scenario's name.  [default: the file's]")
@click.option("--unit", metavar="UNIT", help="The demand's unit.  [default: the table's]")
@click.option(
    "--by",
    type=click.Choice(["effect", "sector", "region"]),
    help="How to sum what is printed.  [default: effect]",
)
@click.option(
    "--own-region", is_flag=True, help="On an interregional table, ignore the other provinces."
)
@households
@keep_going
def impact(warehouse: "Warehouse", **given: Any) -> Any:
    """Compute the effects of a change in final demand, and store them as a scenario."""
    return warehouse.impact(**stated(given))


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


@command(reads_files=True)
@click.argument("name")
@click.option("--map", required=True, metavar="FILE", help="code, group; optionally year.")
@click.option(
    "--by", type=click.Choice(["sectors", "regions"]), help="What the map's codes are, if unclear."
)
def group(warehouse: "Warehouse", **given: Any) -> Any:
    """Store groups of sectors or regions, for sums in SQL and BI tools."""
    return warehouse.group(**stated(given))
