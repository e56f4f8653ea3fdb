"""Commands that bring tables in, and hand results over."""

from typing import TYPE_CHECKING, Any

import click

from warehouse.commands.app import basis, command, refs, stated

if TYPE_CHECKING:
    from warehouse import Warehouse

_NEXT = """
Open the report: {report}

Then try:
  {iow} list
  {iow} show gilan --block intermediate --origin domestic
  {iow} history gilan
  {iow} sql "select * from export_summary"
  {iow} export gilan -o gilan.xlsx
  {iow} load YOUR-TABLE.xlsx --region CODE --dry-run"""


@command()
def demo(warehouse: "Warehouse") -> Any:
    """Build a warehouse from the bundled sample, and show what it can do."""
    from warehouse.commands.printing import Shown

    *first, last = (Shown(frame, f"\n{title}") for title, frame in warehouse.demo().items())
    chosen = click.get_current_context().obj
    iow = f'iow -w "{chosen}"' if chosen else "iow"
    advice = _NEXT.format(iow=iow, report=warehouse.path / "report.html")
    return [*first, last._replace(remark=advice)]


@command(reads_files=True)
@click.argument("sources", metavar="FILE...", nargs=-1, required=True)
@click.option("--into", metavar="DATASET", help="The dataset to write.")
@click.option(
    "--labels", metavar="FILE", help="Sector names: code, name; optionally name_local, year, axis."
)
@click.option(
    "--regions", metavar="FILE", help="Regions: code, name; optionally name_local, parent."
)
@click.option("--unit", metavar="UNIT", help="The unit of money, such as 'million rials'.")
@click.option(
    "--region",
    metavar="CODE",
    help="The region, if the file does not say; or '{sheet}' or '{file}'.",
)
@click.option(
    "--year", metavar="YEAR", help="The year, if the file does not say; or '{sheet}' or '{file}'."
)
@click.option(
    "--axis", type=click.Choice(["product", "industry"]), help="What a symmetric table is by."
)
@click.option(
    "--figure",
    type=click.Choice(["output", "value_added", "employment"]),
    help="What regional accounts measure, if their title does not say.",
)
@click.option(
    "--sheet",
    multiple=True,
    metavar="NAME",
    help="A sheet or pattern to read; may be repeated.  [default: all]",
)
@click.option("--layout", metavar="FILE", help="Read by this layout instead of detecting one.")
@click.option(
    "--save-layout", metavar="FILE", help="Save what was understood, to edit and use again."
)
@click.option("--dry-run", is_flag=True, help="Show what was understood, and store nothing.")
def load(warehouse: "Warehouse", **given: Any) -> Any:
    """Load tables: as published, in the long format, or from Eurostat.

    It reads xlsx, xls, xlsb, ods, CSV, TSV and Parquet, and stores the figures as they are.
    """
    outcome = warehouse.load(**stated(given))
    if given["dry_run"]:
        as_table = click.get_current_context().params["format"] == "table"
        click.echo(outcome.layout, err=not as_table, nl=bool(outcome.layout))
    return outcome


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


@command()
@click.argument("url")
@click.option(
    "--schema", metavar="NAME", help="The PostgreSQL schema.  [default: the connection's]"
)
@click.option("--prefix", metavar="TEXT", help="Put this before every table's name.")
@click.option(
    "--cells", is_flag=True, help="Include every cell of every table, which can be large."
)
def publish(warehouse: "Warehouse", **given: Any) -> Any:
    """Copy the results into PostgreSQL, SQLite, or one DuckDB file.

    URL is postgresql://user@host/database, sqlite:///file.db or duckdb:///file.duckdb. Give a
    password in PGPASSWORD, which keeps it out of your shell's history.
    """
    return warehouse.publish(**stated(given))


@command()
@click.argument("ref", nargs=-1)
@click.option(
    "-o", "--output", "path", required=True, metavar="FILE", help="The HTML file to write."
)
@click.option("--title", metavar="TEXT", help="The report's title.")
@click.option("--local", is_flag=True, help="Open with local names; in Persian, right to left.")
def report(warehouse: "Warehouse", **given: Any) -> Any:
    """Write the results as one page that works offline."""
    return warehouse.report(**stated(given))
