"""Tables of regions that lie in one another, and so must not be added."""

from collections.abc import Sequence

from ioanalytics.table.errors import listed
from ioanalytics.table.model import Table
from ioanalytics.table.notes import Note
from ioanalytics.table.regions import ancestors
from ioanalytics.table.total_lines import is_total_name


def outermost(tables: Sequence[Table]) -> tuple[list[Table], list[Note]]:
    """The tables without those that lie in another of them, and without one named a total."""
    named = [table for table in tables if not is_total_name(table.region)] or list(tables)
    regions = {table.region for table in named}
    kept = [table for table in named if regions.isdisjoint(ancestors(table.region))]
    return kept, overlap_notes([table.region for table in tables if table not in kept])


def overlap_notes(left_out: Sequence[str]) -> list[Note]:
    text = (
        "Left out to avoid double counting, since other regions hold the same figures: "
        f"{listed(left_out)}."
    )
    return [Note("overlapping-regions", text)] if left_out else []
