"""`iow symmetrize`, `iow split-imports` and `iow revalue`."""

from typing import TYPE_CHECKING, Any

import click

from warehouse.commands.shell.app import command
from warehouse.commands.shell.options import into, keep_going, refs, stated

if TYPE_CHECKING:
    from warehouse import Warehouse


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
@refs
@click.option("--taxes", metavar="FILE", help="An official matrix of net taxes, products by users.")
@click.option(
    "--margins", metavar="FILE", help="The same for trade and transport margins together."
)
@into("DATASET-basic")
@keep_going
def revalue(warehouse: "Warehouse", **given: Any) -> Any:
    """Bring tables from purchasers' to basic prices.

    Every method that needs basic prices does this by itself; use it to keep the result, or to give
    official matrices.
    """
    return warehouse.revalue(**stated(given))
