"""`iow export`."""

from typing import TYPE_CHECKING, Any

import click

from warehouse.commands.shell.app import command
from warehouse.commands.shell.options import basis, refs, stated

if TYPE_CHECKING:
    from warehouse import Warehouse


@command()
@refs
@click.option(
    "-o",
    "--output",
    "path",
    required=True,
    metavar="FILE",
    help="The file, or for pymrio the folder.",
)
@click.option(
    "--as",
    "form",
    type=click.Choice(["xlsx", "long", "wide", "parquet", "pymrio"]),
    help="The form.  [default: by the ending; .csv is long]",
)
@click.option(
    "--matrix",
    type=click.Choice(["coefficients", "leontief", "ghosh"]),
    help="Write this matrix instead of the table.",
)
@basis
@click.option(
    "--right-to-left/--left-to-right",
    default=None,
    help="The sheets' direction.  [default: right to left for Persian names]",
)
def export(warehouse: "Warehouse", **given: Any) -> Any:
    """Write tables as a workbook, CSV, Parquet, or a folder for pymrio."""
    return warehouse.export(**stated(given))
