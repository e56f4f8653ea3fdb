"""`iow regionalize` and `iow methods`."""

from typing import TYPE_CHECKING, Any

import click

from warehouse.commands.shell.app import command
from warehouse.commands.shell.options import (
    accounts,
    delta,
    into,
    keep_going,
    national,
    size,
    stated,
)

if TYPE_CHECKING:
    from warehouse import Warehouse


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
@size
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
