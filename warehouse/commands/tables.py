"""`iow list`, `iow show` and `iow diff`."""

from typing import TYPE_CHECKING, Any

import click

from warehouse.commands.shell.app import command, look_up

if TYPE_CHECKING:
    from warehouse import Warehouse
    from warehouse.engine.workspace import Workspace

_CELLS_SHOWN = 20
"""The largest differences fit one screen."""


@look_up("list")
@click.argument("ref", nargs=-1)
def list_tables(workspace: "Workspace", ref: tuple[str, ...]) -> Any:
    """List the tables."""
    from warehouse.commands.shell.printing import Shown
    from warehouse.operations.tables.inventory import table_listing

    return Shown(table_listing(workspace, ref or "*"))


@command()
@click.argument("ref")
@click.option(
    "--block", metavar="NAME", help="One block only, such as intermediate or value_added."
)
@click.option("--origin", metavar="NAME", help="One origin only, such as domestic.")
@click.option("--local", is_flag=True, help="Use the names in the local language.")
def show(warehouse: "Warehouse", ref: str, **given: Any) -> Any:
    """Show a table as a matrix, with names and totals."""
    from warehouse.commands.shell.printing import Shown

    frame = warehouse.show(ref, **given)
    warnings = frame.attrs["warnings"]
    lines = [f"note: {text}" for text in frame.attrs["notes"] if text not in warnings]
    notes = "\n".join([*lines, *(f"warning: {text}" for text in warnings)])
    return Shown(frame, frame.attrs["title"], list(frame.columns).index("name") + 1, remark=notes)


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
    from warehouse.commands.shell.printing import Shown

    frame = warehouse.diff(first, second)
    remark = f"{len(frame):,} cells differ."
    return Shown(
        frame.head(limit) if limit else frame,
        if_empty="No cell differs.",
        remark=remark,
        most=_CELLS_SHOWN if limit is None else len(frame),
    )
