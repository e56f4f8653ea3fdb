"""`iow regionalize`, `iow methods` and `iow calibrate`."""

from typing import TYPE_CHECKING, Any

import click

from warehouse.commands.shell.app import command
from warehouse.commands.shell.options import (
    accounts,
    delta,
    into,
    keep_going,
    national,
    stated,
    truth,
)

if TYPE_CHECKING:
    from warehouse import Warehouse

_size = click.option(
    "--size",
    type=click.Choice(["output", "value_added", "employment"]),
    help="What measures a region's size.  [default: the first that the accounts have]",
)


@command(reads_files=True)
@accounts
@national
@click.option("--method", metavar="M[,M...]", help="One or more of `iow methods`.  [default: auto]")
@delta
@click.option("--sector-deltas", metavar="FILE", help="For sflq: code, delta.")
@click.option("--calibration", metavar="NAME", help="Take delta from a stored calibration.")
@click.option(
    "--delta-by",
    type=click.Choice(["pooled", "region"]),
    help="With region, a calibrated region gets its own delta.  [default: pooled]",
)
@_size
@click.option(
    "--final-demand",
    type=click.Choice(["output", "gdp", "totals", "residual"]),
    help="Scale national final use by the share of output or of GDP, spread the accounts' totals, "
    "or leave it a residual.  [default: output; for auto, totals if given, else gdp]",
)
@click.option("--known", metavar="FILE", help="Known cells and trade, held fixed.")
@click.option("--surveys", metavar="REF", help="For auto: survey tables of other years or regions.")
@into("the method's name")
@keep_going
def regionalize(warehouse: "Warehouse", sector_deltas: str | None, **given: Any) -> Any:
    """Estimate provincial tables from national tables and the provinces' accounts."""
    if sector_deltas and given["delta"] is not None:
        raise click.UsageError("Give either --delta or --sector-deltas.")
    return warehouse.regionalize(**stated(given) | stated({"delta": sector_deltas}))


@command()
def methods(warehouse: "Warehouse") -> Any:
    """List the regionalization methods, with what each needs and when to use it."""
    from ioanalytics import list_methods

    return list_methods()


@command()
@accounts
@national
@truth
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
@_size
@click.option("--into", metavar="NAME", help="The name to store it under.  [default: calibration]")
def calibrate(warehouse: "Warehouse", **given: Any) -> Any:
    """Find delta from survey tables, and how well it carries over to other regions."""
    return warehouse.calibrate(**stated(given))
