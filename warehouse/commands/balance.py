"""`iow balance` and `iow project`."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from warehouse.commands.shell.app import command
from warehouse.commands.shell.options import into, keep_going, refs, stated

if TYPE_CHECKING:
    from warehouse import Warehouse

_fixed = click.option("--fixed", metavar="FILE", help="Cells that must not move.")
_tolerance = click.option(
    "--tolerance", type=float, help="The relative margin error to reach.  [default: 1e-10]"
)
_iterations = click.option("--max-iterations", type=int, help="When to give up.  [default: 20000]")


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
