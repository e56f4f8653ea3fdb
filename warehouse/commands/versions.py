"""`iow history` and `iow drop`."""

from typing import TYPE_CHECKING, Any

import click

from warehouse.commands.shell.app import command
from warehouse.commands.shell.options import refs

if TYPE_CHECKING:
    from warehouse import Warehouse


@command()
@click.argument("ref")
def history(warehouse: "Warehouse", ref: str) -> Any:
    """Show every version of a table, and the whole chain behind it."""
    from warehouse.commands.shell.printing import Shown

    return Shown(warehouse.history(ref), as_cards=True)


@command()
@refs
def drop(warehouse: "Warehouse", ref: tuple[str, ...]) -> Any:
    """Hide tables; their history stays readable by version."""
    return warehouse.drop(ref)
