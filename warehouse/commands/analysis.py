"""`iow analyze`."""

from typing import TYPE_CHECKING, Any

import click

from warehouse.commands.shell.app import command
from warehouse.commands.shell.options import (
    basis,
    household_income,
    households,
    keep_going,
    refs,
    stated,
)

if TYPE_CHECKING:
    from warehouse import Warehouse


@command()
@refs
@basis
@households
@household_income
@click.option("--truth", metavar="REF", help="Survey tables to measure the 80% intervals from.")
@click.option(
    "--matrices", is_flag=True, help="Also store coefficients and inverses, for the view matrices."
)
@keep_going
def analyze(warehouse: "Warehouse", **given: Any) -> Any:
    """Compute multipliers, linkages, footprints and value added in exports.

    The results are in the views multipliers, footprints, value_added_in_exports and export_summary.
    """
    return warehouse.analyze(**stated(given))
