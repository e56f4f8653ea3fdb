"""The table itself: its blocks, units and rules, and its forms as long rows and as frames."""

from ioanalytics.table.model import Label, Note, Table

__all__ = ["Label", "Note", "Table"]
