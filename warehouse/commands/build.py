"""`iow build`."""

from typing import TYPE_CHECKING, Any

import click

from warehouse.commands.shell.app import command, invocation
from warehouse.commands.shell.options import accounts, into, keep_going, stated

if TYPE_CHECKING:
    from warehouse import Warehouse

_NEXT = """
Open the report: {report}
Then try:
  {iow} notes {dataset} --warnings
  {iow} sql "select * from multipliers where dataset = '{dataset}'"
  {iow} export "{dataset}/*/{year}" -o {dataset}.xlsx"""


@command(reads_files=True)
@accounts
@click.option(
    "--national",
    required=True,
    multiple=True,
    metavar="FILE|REF",
    help="The national table; repeat it for a table in several files.",
)
@click.option(
    "--map", metavar="FILE", help="How the sectors correspond.  [default: as `iow match`]"
)
@click.option("--method", metavar="M[,M...]", help="One or more of `iow methods`.  [default: auto]")
@click.option("--joint", is_flag=True, help="Make the provinces add up to the nation, and trade.")
@click.option(
    "--figure",
    type=click.Choice(["output", "value_added", "employment"]),
    help="What the accounts measure, if their title does not say.",
)
@click.option("--unit", metavar="UNIT", help='The accounts\' unit, such as "million rials".')
@click.option("--region", metavar="CODE", help="The accounts' region, if their file does not say.")
@click.option("--year", metavar="YEAR", help="The accounts' year, if their file does not say.")
@click.option("--sheet", multiple=True, metavar="NAME", help="A sheet of the accounts to read.")
@into("provinces")
@keep_going
def build(warehouse: "Warehouse", **given: Any) -> Any:
    """From a national table and accounts to every province's table, analyzed.

    ACCOUNTS and --national are files or stored tables. It loads them, matches their sectors, brings
    the nation to basic prices and to every year, fills withheld cells, estimates, analyzes, and
    writes a report. Nothing is stored unless all of it succeeds.
    """
    from warehouse.commands.shell.printing import Advised

    outcome = warehouse.build(**stated(given))
    if outcome.summary.empty:
        return outcome
    first = outcome.summary.iloc[0]
    places = {"report": first["report"], "dataset": first["dataset"], "year": first["years"][-4:]}
    return Advised(outcome, _NEXT.format(iow=invocation(), **places), hidden="report")
