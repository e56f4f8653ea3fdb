"""`iow check`, `iow verify` and `iow recover`."""

from typing import TYPE_CHECKING, Any

import click

from warehouse.commands.shell.app import command
from warehouse.commands.shell.options import refs, stated
from warehouse.flags import with_flags

if TYPE_CHECKING:
    from warehouse import Warehouse

_FINDINGS_SHOWN = 50
"""Problems come first, so what is cut are mostly remarks."""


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
    from warehouse.commands.shell.printing import Shown

    frame = warehouse.check(ref, **stated(given))
    frame["detail"] = frame["detail"].map(with_flags, na_action="ignore")
    problems = int((frame["severity"] == "problem").sum())
    warnings = int((frame["severity"] == "warning").sum())
    counts = f"{problems} problems, " + (f"{warnings} warnings, " if warnings else "")
    remark = f"{counts}{len(frame) - problems - warnings} remarks. Nothing was changed."
    return Shown(
        frame,
        if_empty="All identities hold; nothing to remark.",
        remark=remark,
        failed=strict and bool(problems),
        most=_FINDINGS_SHOWN,
    )


@command()
def verify(warehouse: "Warehouse") -> Any:
    """Check that the commits are one history, and every file against its checksum."""
    from warehouse.commands.shell.printing import Shown

    faults = warehouse.verify()
    remark = (
        "Restore missing and altered files from a backup. If two copies were merged, or there is "
        "no backup, `iow recover FOLDER` saves each history that is whole."
    )
    return Shown(
        faults, if_empty="Every file is as it was written.", remark=remark, failed=bool(len(faults))
    )


@command()
@click.argument("folder")
def recover(warehouse: "Warehouse", folder: str) -> Any:
    """Separate two copies that were merged, or save what is whole of a damaged one.

    Each history becomes a warehouse inside FOLDER, which must be new. Nothing is changed here.
    """
    return warehouse.recover(folder)
