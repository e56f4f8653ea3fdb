"""`iow build`."""

from typing import TYPE_CHECKING, Any

import click

from warehouse.commands.shell.app import command, invocation
from warehouse.commands.shell.options import accounts, into, keep_going, stated

if TYPE_CHECKING:
    import pandas as pd

    from warehouse import Warehouse

_NEXT = """
{report}Then try:
  {iow} notes "{into}*" --warnings
  {iow} sql "select * from export_summary where dataset = '{dataset}'" -o exports.xlsx
  {iow} export "{dataset}/*/{year}" -o tables.xlsx"""

_LARGEST_EXPORTERS = """
    SELECT coalesce(region_name, region_name_local, region) AS province, exports_abroad,
        abroad_basis,
        value_added_abroad, value_added_abroad_low, value_added_abroad_high, gross_exports
    FROM export_summary WHERE dataset = ? AND year = ? AND exports_abroad IS NOT NULL
    ORDER BY value_added_abroad DESC LIMIT 5"""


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
@click.option(
    "--trade",
    metavar="FILE",
    help="region, year, exports, imports: each province's exports abroad, and its imports from "
    "abroad and other provinces together. A column code gives them by product.",
)
@click.option(
    "--exchange-rate",
    metavar="X|FILE",
    help="The accounts' currency for one of the national table's: a number, or year, value.",
)
@click.option(
    "--indicator",
    metavar="FILE|REF",
    help="Finer figures by sector and province, such as jobs, to guide the spread of coarse lines.",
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
    from warehouse.commands.shell.outcomes import Advised
    from warehouse.commands.shell.printing import Shown

    outcome = warehouse.build(**stated(given))
    if outcome.summary.empty:
        return outcome
    first = outcome.summary.iloc[0]
    page = f"Open the report: {first['report']}\n" if isinstance(first["report"], str) else ""
    page += f"Or in Excel: {first['workbook']}\n" if isinstance(first["workbook"], str) else ""
    places = {"report": page, "dataset": first["dataset"], "year": first["years"][-4:]}
    places["into"] = given["into"] or "provinces"
    largest = warehouse.sql(_LARGEST_EXPORTERS, [first["dataset"], int(places["year"])])
    lead = (
        Shown(_in_words(largest), _title(first, largest, places["year"])) if len(largest) else None
    )
    hidden = ["report", "workbook", "exports_abroad", "value_added_abroad", "unit"]
    return Advised(outcome, _NEXT.format(iow=invocation(), **places), hidden, lead)


def _title(summary: "pd.Series[Any]", largest: "pd.DataFrame", year: str) -> str:
    from ioanalytics.table.errors import amount, rounded

    unit = f", in {summary['unit']}" if isinstance(summary["unit"], str) else ""
    title = f"Exports abroad in {year}{unit}"
    if summary["regions"] == 1 or not summary["exports_abroad"] > 0:
        return f"{title}:"
    is_estimated = (largest["abroad_basis"] == "estimated").any()
    abroad = (rounded if is_estimated else amount)(summary["exports_abroad"])
    added = rounded(summary["value_added_abroad"])
    return f"{title}: {abroad}, with {added} of the exporters' own value added. The largest:"


def _in_words(exports: "pd.DataFrame") -> "pd.DataFrame":
    from ioanalytics.table.errors import amount, rounded

    abroad, is_estimated = exports["exports_abroad"], exports["abroad_basis"] == "estimated"
    low, high = (exports[f"value_added_abroad_{end}"].map(rounded) for end in ("low", "high"))
    # Rounding must not lift the upper end above exports that are known.
    passes = high.str.replace(",", "").astype(float).gt(abroad) & ~is_estimated
    high = high.mask(passes, abroad.map(amount))
    figures = {
        "exports_abroad": abroad.map(rounded).where(is_estimated, abroad.map(amount)),
        "value_added_in_them": exports["value_added_abroad"].map(rounded),
        "80% interval": low + " to " + high,
        "all_sales_outside": exports["gross_exports"].map(rounded),
    }
    return exports[["province"]].assign(**figures)
