"""`iow load`."""

from typing import TYPE_CHECKING, Any

import click

from warehouse.commands.shell.app import command
from warehouse.commands.shell.options import stated

if TYPE_CHECKING:
    from warehouse import Warehouse


def _by_name(_: click.Context, __: click.Parameter, pairs: tuple[str, ...]) -> dict[str, str]:
    if not all("=" in pair for pair in pairs):
        raise click.BadParameter('write NAME=UNIT, such as "employment=thousand persons".')
    return {name.strip(): unit.strip() for name, unit in (pair.split("=", 1) for pair in pairs)}


@command(reads_files=True)
@click.argument("sources", metavar="FILE...", nargs=-1, required=True)
@click.option("--into", metavar="DATASET", help="The dataset to write.")
@click.option(
    "--labels", metavar="FILE", help="Sector names: code, name; optionally name_local, year, axis."
)
@click.option(
    "--regions", metavar="FILE", help="Regions: code, name; optionally name_local, parent."
)
@click.option("--unit", metavar="UNIT", help='The unit of money, such as "million rials".')
@click.option(
    "--region",
    metavar="CODE",
    help='The region, if the file does not say; or "{sheet}" or "{file}".',
)
@click.option(
    "--year", metavar="YEAR", help='The year, if the file does not say; or "{sheet}" or "{file}".'
)
@click.option("--axis", type=click.Choice(["product", "industry"]), help="What the sectors are.")
@click.option(
    "--valuation",
    type=click.Choice(["basic", "producers", "purchasers"]),
    help="The prices that flows are valued at, if the title does not say.",
)
@click.option(
    "--prices", metavar="BASE", help="current, previous-year, or the base year of constant prices."
)
@click.option(
    "--satellite-unit",
    "satellite_units",
    multiple=True,
    metavar="NAME=UNIT",
    callback=_by_name,
    help='A satellite\'s unit, such as "employment=thousand persons"; may be repeated.',
)
@click.option(
    "--figure",
    type=click.Choice(["output", "value_added", "employment"]),
    help="What regional accounts measure, if their title does not say.",
)
@click.option(
    "--sheet",
    multiple=True,
    metavar="NAME",
    help="A sheet or pattern to read; may be repeated.  [default: all]",
)
@click.option(
    "--mark",
    metavar="OUT.xlsx",
    help="Store nothing; write a copy with the reading marked on it, to correct in Excel and load.",
)
@click.option("--layout", metavar="FILE", help="Read by this layout instead of detecting one.")
@click.option(
    "--save-layout", metavar="FILE", help="Save what was understood, to edit and use again."
)
@click.option("--dry-run", is_flag=True, help="Show what was understood, and store nothing.")
def load(warehouse: "Warehouse", **given: Any) -> Any:
    """Load tables: as published, in the long format, or from Eurostat.

    It reads xlsx, xls, xlsb, ods, CSV, TSV and Parquet, and stores the figures as they are.
    """
    outcome = warehouse.load(**stated(given))
    if given["dry_run"]:
        as_table = click.get_current_context().params["format"] == "table"
        click.echo(outcome.layout, err=not as_table, nl=bool(outcome.layout))
    if outcome.receipt:
        click.echo(f"{outcome.receipt}\n", err=True)
    return outcome
