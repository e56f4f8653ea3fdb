"""Which region lies in which."""

from collections.abc import Callable, Iterator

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
