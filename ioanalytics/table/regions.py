"""Regions that lie in one another, and so must not be added."""

from collections.abc import Callable, Iterator, Sequence

from ioanalytics.table.errors import listed
from ioanalytics.table.model import Table
from ioanalytics.table.notes import Note
from ioanalytics.table.total_lines import is_total_name

ParentOf = Callable[[str], str | None]


def parent_by_code(region: str) -> str | None:
    """`CN-GD` lies in `CN`."""
    return region.rpartition("-")[0] or None


def ancestors(region: str, parent_of: ParentOf = parent_by_code) -> Iterator[str]:
    """The regions that one lies in, nearest first."""
    seen = {region}
    while (parent := parent_of(region)) and parent not in seen:
        seen.add(region := parent)
        yield parent


def outermost(
    tables: Sequence[Table], parent_of: ParentOf = parent_by_code
) -> tuple[list[Table], list[Note]]:
    """The tables without those that lie in another of them, and without one named a total."""
    named = [table for table in tables if not is_total_name(table.region)] or list(tables)
    regions = {table.region for table in named}
    kept = [table for table in named if regions.isdisjoint(ancestors(table.region, parent_of))]
    return kept, overlap_notes([table.region for table in tables if table not in kept])


def overlap_notes(left_out: Sequence[str]) -> list[Note]:
    text = f"Left out, since other regions hold the same figures: {listed(left_out)}."
    return [Note("overlapping-regions", text)] if left_out else []
