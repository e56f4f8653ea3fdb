"""`iow calibrate`."""

from typing import TYPE_CHECKING, Any

import click

from warehouse.commands.shell.app import command
from warehouse.commands.shell.options import (
    accounts,
    national,
    size,
    stated,
)

if TYPE_CHECKING:
    from warehouse import Warehouse


@command()
@accounts
@national
@click.option("--truth", metavar="REF", help="The survey tables to fit.")
@click.option(
    "--ghosh",
    type=click.Choice(["one-year", "two-year"]),
    help="Without --truth: the form.  [default: two-year if every region has several]",
)
@click.option(
    "--method", metavar="M", help="flq, aflq or sflq, also with -ras or -scaled.  [default: flq]"
)
@click.option(
    "--target", metavar="NAME", help="What to fit, as in compare.  [default: multipliers]"
)
@click.option(
    "--measure", metavar="NAME", help="The error to minimize, as in compare.  [default: mape]"
)
@click.option("--step", type=float, help="The spacing of the deltas tried.  [default: 0.01]")
@size
@click.option("--into", metavar="NAME", help="The name to store it under.  [default: calibration]")
def calibrate(warehouse: "Warehouse", **given: Any) -> Any:
    """Find delta from survey tables, and how well it carries over to other regions.

    Without --truth, delta is where the Ghosh model best predicts official output. That reproduces
    an established practice, and does worse than the default delta wherever it could be tested.
    """
    return warehouse.calibrate(**stated(given))
