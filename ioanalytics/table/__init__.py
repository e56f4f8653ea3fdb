"""The table itself: its blocks, units and rules, and its forms as long rows and as frames."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from ioanalytics.table.notes import Note

__all__ = ["Label", "Note", "PrintedTotal", "Table"]

if TYPE_CHECKING:
    from ioanalytics.table.model import Label, PrintedTotal, Table
else:
    # Loaded on first use, so that errors and notes can be imported without pandas.
    def __getattr__(name: str) -> Any:
        if name not in __all__:
            raise AttributeError(f"module 'ioanalytics.table' has no attribute '{name}'")
        return getattr(import_module("ioanalytics.table.model"), name)
