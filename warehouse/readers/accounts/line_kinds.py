"""Which lines among the sectors are no sectors, by their words and their size."""

from collections.abc import Container, Sequence

import numpy as np

from warehouse.readers.accounts.outline import Member
from warehouse.readers.accounts.words import figure_of, is_bare_total, line_kind
from warehouse.readers.layout.lines import Lines
from warehouse.readers.layout.subtotals import Sums, leaves_of
from warehouse.readers.layout.vocabulary import meaning

LineKinds = list[str | None]
"""Each line's `line_kind`; None for what may be a sector."""

WHOLES = ("gross", "total", "gdp")
"""The kinds of a line that may be the total of all sectors, the likeliest first."""

_NEARLY_ALL = 0.9
"""A sum without a telling name is the total if it covers this share of the other lines."""
_MOST_OF_GDP = 0.75


def kinds_of(lines: Lines, members: Sequence[Member], known: Container[int]) -> LineKinds:
    """The lines of `known` are sectors by the user's list, whatever their names."""
    kinds = [None if line in known else _kind(member) for line, member in enumerate(members)]
    if None not in kinds:
        kinds = [None if kind == "part" else kind for kind in kinds]
    plain = [line for line, kind in enumerate(kinds) if kind is None]
    typical = np.median(lines.sizes[plain]) if plain else 0
    named = sum(figure_of([member.name]) == "value_added" for member in members)
    if 2 * named > len(members) > 2:
        # Where every line is called the GDP of something, only a large one is the whole.
        wholes = [line for line, kind in enumerate(kinds) if kind in WHOLES]
        typical = max(typical, _MOST_OF_GDP * lines.sizes[wholes].max(initial=0))
    # A small line with these words is a sector, such as value added network services.
    return [
        None if kind in ("gross", "gdp") and 0 < lines.sizes[line] < typical else kind
        for line, kind in enumerate(kinds)
    ]


def _kind(member: Member) -> str | None:
    """A code such as VA says nothing beside the name of a sector."""
    is_named = meaning("sector_names", [member.name])
    return line_kind(member.name) or (None if is_named else line_kind(member.code))


def without_parts(
    order: list[int], members: Sequence[Member], kinds: LineKinds, sums: Sums
) -> list[int]:
    """Less the lines marked "of which" and those indented below, unless they complete a sum."""
    complete = {part for parts in sums.values() if len(parts) > 1 for part in parts}
    kept, part_depth = [], None
    for line in order:
        if part_depth is not None and members[line].depth > part_depth:
            continue
        is_part = kinds[line] == "part" and line not in complete
        part_depth = members[line].depth if is_part else None
        if not is_part:
            kept.append(line)
    return kept


def is_no_sector(member: Member, kind: str | None) -> bool:
    """Other lines worded as totals may be sectors, as "Mining, total" is without its parts."""
    return kind in ("gross", "gdp") or (kind == "total" and is_bare_total(member.label))


def wholes_of(
    lines: Lines, order: list[int], members: Sequence[Member], kinds: LineKinds, sums: Sums
) -> list[int]:
    """The lines that may be the total of all sectors, the likeliest first."""

    def is_largest(line: int, among: list[int]) -> bool:
        where = ~np.isnan(lines.values[line])
        sizes = lines.known[among][:, where].sum(axis=1)
        return bool(where.any() and lines.sizes[line] >= sizes.max(initial=0))

    plain = [line for line in order if kinds[line] not in WHOLES]
    leaves = [line for line in plain if line not in sums]
    wholes: dict[str, int] = {}
    for kind in WHOLES:
        found = [
            line
            for line in order
            if kinds[line] == kind
            and is_largest(line, leaves if is_no_sector(members[line], kind) else plain)
        ]
        if found:
            wholes[kind] = max(found, key=lambda line: lines.sizes[line])
    # Below value added there may be lesser totals, such as the total without oil.
    if {"gross", "total"} <= wholes.keys() and not is_largest(wholes["total"], [wholes["gross"]]):
        del wholes["total"]
    if wholes:
        return list(wholes.values())
    roots = (line for line in sums if is_largest(line, order))
    covering = [line for line in roots if len(leaves_of(line, sums)) >= _NEARLY_ALL * len(leaves)]
    return covering[:1] or _unmet_totals(lines, order, members, kinds, sums)[-1:]


def _unmet_totals(
    lines: Lines, order: list[int], members: Sequence[Member], kinds: LineKinds, sums: Sums
) -> list[int]:
    """The lines that are worded as totals, though no others add up to them."""
    worded = (line for line in order if is_no_sector(members[line], kinds[line]))
    return [line for line in worded if line not in sums and lines.sizes[line]]
