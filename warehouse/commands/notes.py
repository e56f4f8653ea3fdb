"""`iow notes`."""

from typing import TYPE_CHECKING, Any

import click

from warehouse.commands.shell.app import look_up

if TYPE_CHECKING:
    from warehouse.engine.workspace import Workspace


@look_up()
@click.argument("ref", nargs=-1)
@click.option("--warnings", "only_warnings", is_flag=True, help="Leave out the assumptions.")
def notes(workspace: "Workspace", ref: tuple[str, ...], only_warnings: bool) -> Any:
    """List what was assumed in making tables and results, warnings first."""
    from warehouse.commands.shell.printing import Shown
    from warehouse.operations.notes import note_listing

    found = note_listing(workspace, ref or "*")
    if only_warnings:
        found = found.where("level", "warning")
    if all(share is None for share in found.column("share")):
        found = found.without("share")
    return Shown(found, if_empty="There are none.")
