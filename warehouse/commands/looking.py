"""Commands that look, trace and audit."""

import sys
from typing import TYPE_CHECKING, Any

import click

from warehouse.commands.app import command, refs, stated

if TYPE_CHECKING:
    from warehouse import Warehouse


@command("list")
@click.argument("ref", nargs=-1)
def list_tables(warehouse: "Warehouse", ref: tuple[str, ...]) -> Any:
    """List the tables."""
    return warehouse.list(ref or "*")


@command()
@click.argument("ref")
@click.option(
    "--block", metavar="NAME", help="One block only, such as intermediate or value_added."
)
@click.option("--origin", metavar="NAME", help="One origin only, such as domestic.")
@click.option("--local", is_flag=True, help="Use the names in the local language.")
def show(warehouse: "Warehouse", ref: str, **given: Any) -> Any:
    """Show a table as a matrix, with names and totals."""
    from warehouse.commands.printing import Shown

    frame = warehouse.show(ref, **given)
    notes = "\n".join(f"note: {text}" for text in frame.attrs["notes"])
    return Shown(frame, frame.attrs["title"], list(frame.columns).index("name") + 1, remark=notes)


@command()
@click.argument("ref")
def history(warehouse: "Warehouse", ref: str) -> Any:
    """Show every version of a table, and the whole chain behind it."""
    from warehouse.commands.printing import Shown

    return Shown(warehouse.history(ref), as_cards=True)


@command()
@click.argument("first", metavar="REF")
@click.argument("second", metavar="REF")
@click.option(
    "--limit",
    type=click.IntRange(0),
    help="The most cells to print; 0 for all.  [default: 20 in a table]",
)
def diff(warehouse: "Warehouse", first: str, second: str, limit: int | None) -> Any:
    """Show the cells in which two tables differ, largest first."""
    from warehouse.commands.printing import Shown

    frame = warehouse.diff(first, second)
    remark = f"{len(frame):,} cells differ."
    return Shown(
        frame.head(limit) if limit else frame,
        if_empty="No cell differs.",
        remark=remark,
        most=20 if limit is None else 0,
    )


@command()
@refs
@click.option("--national", metavar="REF", help="The national tables to add provinces up against.")
@click.option(
    "--tolerance",
    type=click.FloatRange(0),
    help="The relative residual that counts as rounding.  [default: 0.001]",
)
@click.option("--strict", is_flag=True, help="Exit with 1 if there is a problem.")
def check(warehouse: "Warehouse", ref: tuple[str, ...], strict: bool, **given: Any) -> Any:
    """Audit identities, negatives, absent sectors, and provinces against the nation."""
    from warehouse.commands.printing import Shown

    frame = warehouse.check(ref, **stated(given))
    problems = int((frame["severity"] == "problem").sum())
    remark = f"{problems} problems, {len(frame) - problems} remarks. Nothing was changed."
    return Shown(
        frame,
        if_empty="All identities hold; nothing to remark.",
        remark=remark,
        failed=strict and bool(problems),
        most=50,
    )


@command()
@click.argument("query")
def sql(warehouse: "Warehouse", query: str) -> Any:
    """Run a read-only SQL query over the views.

    `SHOW TABLES` lists the views. With - as the query, it is read from standard input.
    """
    from warehouse.commands.printing import Shown

    text = sys.stdin.read() if query == "-" else query
    return Shown(warehouse.sql(text), exact_names=True)
