"""What is outdated, and why."""

import pkgutil
from importlib import import_module
from typing import TYPE_CHECKING

from warehouse import operations
from warehouse.engine.listing import Listing
from warehouse.engine.staleness import Outdated, outdated
from warehouse.engine.workspace import Workspace
from warehouse.store.catalog import Catalog
from warehouse.version import VERSION

if TYPE_CHECKING:
    import pandas as pd

_COLUMNS = ["dataset", "region", "year", "version", "item", "state", "reason"]


def status(workspace: Workspace, ref: str = "*") -> "pd.DataFrame":
    """Every table and result whose inputs or whose method have changed since it was computed.

    The rows are in the order in which `refresh` would recompute them. An input that was named
    with its version, as in `national@1`, outdates nothing.
    """
    return status_listing(workspace, ref).frame({"year": "Int64"})


def status_listing(workspace: Workspace, ref: str) -> Listing:
    catalog = workspace.catalog()
    rows = [
        (*entry.place, entry.version, entry.item, "blocked" if blocked else "outdated", reason)
        for entry, reason, blocked in outdated(catalog, ref, _corrected(catalog, ref))
    ]
    return Listing(_COLUMNS, rows)


def _corrected(catalog: Catalog, ref: str) -> dict[int, Outdated]:
    """Only what another release computed needs the methods, which take long to import."""
    older = (e for e in catalog.entries.values() if e.inputs and e.package_version != VERSION)
    if not any(catalog.latest(entry.slot) == entry for entry in older):
        return {}
    from warehouse.engine.replay import corrected

    # Importing an operation declares its steps.
    for module in pkgutil.walk_packages(operations.__path__, f"{operations.__name__}."):
        import_module(module.name)
    return corrected(catalog, ref)
