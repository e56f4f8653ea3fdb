"""`iow status` and `iow refresh`."""

from typing import TYPE_CHECKING, Any

import click

from warehouse.commands.shell.app import command, look_up
from warehouse.commands.shell.options import keep_going

if TYPE_CHECKING:
    from warehouse import Warehouse
    from warehouse.engine.workspace import Workspace


@look_up()
@click.argument("ref", default="*")
def status(workspace: "Workspace", ref: str) -> Any:
    """List what a revised table or a corrected method has outdated."""
    from warehouse.commands.shell.printing import Shown
    from warehouse.operations.refresh.status import status_listing

    found = status_listing(workspace, ref)
    remark = f"{len(found.rows)} are out of date; `iow refresh` recomputes them."
    if "blocked" in found.column("state"):
        remark += " For a blocked one, first load its input again; or drop it too."
    return Shown(found, if_empty="Everything is up to date.", remark=remark)


@command()
@click.argument("ref", default="*")
@keep_going
def refresh(warehouse: "Warehouse", **given: Any) -> Any:
    """Recompute what is out of date, with the recorded parameters."""
    return warehouse.refresh(**given)
