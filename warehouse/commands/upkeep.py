"""Commands that keep the warehouse current and sound."""

from typing import TYPE_CHECKING, Any

import click

from warehouse.commands.app import command, keep_going, refs

if TYPE_CHECKING:
    from warehouse import Warehouse


@command()
@click.argument("ref", default="*")
def status(warehouse: "Warehouse", ref: str) -> Any:
    """List what was computed from a table that has since been revised."""
    from warehouse.commands.printing import Shown

    frame = warehouse.status(ref)
    remark = f"{len(frame)} are out of date; `iow refresh` recomputes them."
    if (frame["state"] == "blocked").any():
        remark += " For a blocked one, first load its dropped input again; or drop it too."
    return Shown(frame, if_empty="Everything is up to date.", remark=remark)


@command()
@click.argument("ref", default="*")
@keep_going
def refresh(warehouse: "Warehouse", **given: Any) -> Any:
    """Recompute what is out of date, with the recorded parameters."""
    return warehouse.refresh(**given)


@command()
@refs
def drop(warehouse: "Warehouse", ref: tuple[str, ...]) -> Any:
    """Hide tables; their history stays readable by version."""
    return warehouse.drop(ref)


@command()
def verify(warehouse: "Warehouse") -> Any:
    """Check every file of the warehouse against its checksum."""
    from warehouse.commands.printing import Shown

    faults = warehouse.verify()
    remark = "Restore these files from a backup."
    return Shown(
        faults, if_empty="Every file is as it was written.", remark=remark, failed=bool(len(faults))
    )
