"""The table itself: its blocks, units and rules, and its forms as long rows and as frames."""

from ioanalytics.table.model import Label, PrintedTotal, Table
from ioanalytics.table.notes import Note

__all__ = ["Label", "Note", "PrintedTotal", "Table"]
