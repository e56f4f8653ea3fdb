"""Commands that make tables from tables."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from warehouse.commands.app import command, into, keep_going, national, refs, stated, truth

if TYPE_CHECKING:
    from warehouse import Warehouse

_accounts = click.argument("accounts", nargs=-1, required=True)
_size = click.option(
    "--size",
    type=click.Choice(["output", "value_added", "employment"]),
    help="What measures a region's size.  [default: the first that the accounts have]",
)
_delta = click.option(
    "--delta", type=float, help="Flegg's delta, from 0 to below 1.  [default: 0.25]"
)
_fixed = click.option("--fixed", metavar="FILE", help="Cells that must not move.")
_tolerance = click.option(
    "--tolerance", type=float, help="The relative margin error to reach.  [default: 1e-10]"
)
_iterations = click.option("--max-iterations", type=int, help="When to give up.  [default: 20000]")


@command(reads_files=True)
@_accounts
@national
@click.option("--method", metavar="M[,M...]", help="One or more of `iow methods`.  [default: auto]")
@_delta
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
@_accounts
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


@command(reads_files=True)
@_accounts
@national
@click.option(
    "--method", metavar="M", help="The method for each province's self-supply.  [default: auto]"
)
@_delta
@click.option(
    "--distances",
    metavar="FILE",
    help="region, to_region, distance; a matrix; or region, latitude, longitude.",
)
@click.option(
    "--rest/--no-rest",
    default=None,
    help="Gather the provinces without accounts in one region.  "
    "[default: if some seem to be missing]",
)
@click.option(
    "--keep-published",
    is_flag=True,
    help="Keep the provinces' figures, and report their gap to the nation.",
)
@into("interregional")
@keep_going
def interregional(warehouse: "Warehouse", **given: Any) -> Any:
    """Estimate provinces that add up to the nation, with the trade between them."""
    return warehouse.interregional(**stated(given))


@command(reads_files=True)
@refs
@click.option("--map", required=True, metavar="FILE", help="code, group; optionally year and axis.")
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
@refs
@click.option(
    "--model",
    metavar="A|B|C|D|hybrid|almon",
    help="A, B, hybrid and almon go by product; C and D by industry.  [default: D]",
)
@click.option(
    "--mask", metavar="FILE", help="For hybrid: products by industries, 1 for product technology."
)
@into("DATASET-MODEL")
@keep_going
def symmetrize(warehouse: "Warehouse", **given: Any) -> Any:
    """Turn supply-use tables into symmetric ones."""
    return warehouse.symmetrize(**stated(given))


@command("split-imports", reads_files=True)
@refs
@click.option("--matrix", metavar="FILE", help="An official import matrix for intermediate use.")
@click.option(
    "--derive-imports", is_flag=True, help="First derive missing imports as demand less output."
)
@into("DATASET-split")
@keep_going
def split_imports(warehouse: "Warehouse", **given: Any) -> Any:
    """Divide total flows into domestic and imported ones."""
    return warehouse.split_imports(**stated(given))


@command(reads_files=True)
@click.argument("ref", metavar="REF|FILE")
@click.option("--row-totals", metavar="FILE", help="For a matrix file: code, value.")
@click.option("--col-totals", metavar="FILE", help="For a matrix file: code, value.")
@click.option(
    "--method",
    type=click.Choice(["ras", "gras"]),
    help="For a matrix file.  [default: gras if a cell is negative]",
)
@_fixed
@_tolerance
@_iterations
@into("DATASET-balanced")
@keep_going
def balance(warehouse: "Warehouse", ref: str, **given: Any) -> Any:
    """Balance stored tables, or a plain matrix file, by RAS or GRAS.

    A matrix file has codes in its first row and column. Its totals are in files of their own, or
    in a last row and column headed "total". The result is printed and not stored.
    """
    options = stated(given | {"keep_going": given["keep_going"] or None})
    is_file = Path(ref).is_file() or Path(ref).suffix.lower() in (".csv", ".tsv", ".xlsx")
    foreign = {"into", "keep_going"} if is_file else {"row_totals", "col_totals", "method"}
    for name in sorted(foreign.intersection(options)):
        kind = "stored tables" if is_file else f"a matrix file, and there is no file {ref}"
        raise click.UsageError(f"--{name.replace('_', '-')} is for {kind}.")
    return (warehouse.balance_matrix if is_file else warehouse.balance)(ref, **options)


@command(reads_files=True)
@refs
@click.option(
    "--to",
    required=True,
    multiple=True,
    metavar="ACCOUNTS",
    help="The accounts of the years to move to.",
)
@_fixed
@_tolerance
@_iterations
@into("DATASET-projected")
@keep_going
def project(warehouse: "Warehouse", **given: Any) -> Any:
    """Move benchmark tables to other years, by SUT-RAS or GRAS.

    Where REF holds a benchmark on each side of a year, both are used, weighted by nearness.
    """
    return warehouse.project(**stated(given))
