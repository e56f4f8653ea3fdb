"""`iow notes`."""

from typing import TYPE_CHECKING, Any

import click

from warehouse.commands.shell.app import command

if TYPE_CHECKING:
    from warehouse import Warehouse


@command()
@click.argument("ref", nargs=-1)
@click.option("--warnings", "only_warnings", is_flag=True, help="Leave out the assumptions.")
def notes(warehouse: "Warehouse", ref: tuple[str, ...], only_warnings: bool) -> Any:
    """List what was assumed in making tables and results, warnings first."""
    from warehouse.commands.shell.printing import Shown

    frame = warehouse.notes(ref or "*")
    frame = frame[frame["level"] == "warning"] if only_warnings else frame
    frame = frame.drop(columns="share") if frame["share"].isna().all() else frame
    return Shown(frame, if_empty="There are none.")
