"""`iow status` and `iow refresh`."""

from typing import TYPE_CHECKING, Any

import click

from warehouse.commands.shell.app import command
from warehouse.commands.shell.options import keep_going

if TYPE_CHECKING:
    from warehouse import Warehouse


@command()
@click.argument("ref", default="*")
def status(warehouse: "Warehouse", ref: str) -> Any:
    """List what a revised table or a corrected method has outdated."""
    from warehouse.commands.shell.printing import Shown

    frame = warehouse.status(ref)
    remark = f"{len(frame)} are out of date; `iow refresh` recomputes them."
    if (frame["state"] == "blocked").any():
        remark += " For a blocked one, first load its input again; or drop it too."
    return Shown(frame, if_empty="Everything is up to date.", remark=remark)


@command()
@click.argument("ref", default="*")
@keep_going
def refresh(warehouse: "Warehouse", **given: Any) -> Any:
    """Recompute what is out of date, with the recorded parameters."""
    return warehouse.refresh(**given)
