"""Which lines among the sectors are no sectors, by their words and their size."""

from collections.abc import Container, Sequence

import numpy as np

from warehouse.readers.accounts.labels import Member
from warehouse.readers.accounts.sums import Lines, Sums, leaves_of
from warehouse.readers.accounts.words import is_bare_total, line_sense
from warehouse.readers.vocabulary import meaning

Senses = list[str | None]
"""Each line's `line_sense`; None for what may be a sector."""

WHOLES = ("gross", "total", "gdp")
"""The senses of a line that may be the total of all sectors, the likeliest first."""

_NEARLY_ALL = 0.9
"""A sum without a telling name is the total if it covers this share of the other lines."""


def senses_of(lines: Lines, members: Sequence[Member], known: Container[int]) -> Senses:
    """The lines of `known` are sectors by the user's list, whatever their names."""
    senses = [None if line in known else _sense(member) for line, member in enumerate(members)]
    if None not in senses:
        senses = [None if sense == "part" else sense for sense in senses]
    plain = [line for line, sense in enumerate(senses) if sense is None]
    typical = np.median(lines.sizes[plain]) if plain else 0
    # A small line with these words is a sector, such as value added network services.
    return [
        None if sense in ("gross", "gdp") and 0 < lines.sizes[line] < typical else sense
        for line, sense in enumerate(senses)
    ]


def _sense(member: Member) -> str | None:
    """A code such as VA says nothing beside the name of a sector."""
    is_named = meaning("sector_names", [member.name])
    return line_sense(member.name) or (None if is_named else line_sense(member.code))


def without_parts(
    order: list[int], members: Sequence[Member], senses: Senses, sums: Sums
) -> list[int]:
    """Less the lines marked "of which" and those indented below, unless they complete a sum."""
    complete = {part for parts in sums.values() if len(parts) > 1 for part in parts}
    kept, part_depth = [], None
    for line in order:
        if part_depth is not None and members[line].depth > part_depth:
            continue
        is_part = senses[line] == "part" and line not in complete
        part_depth = members[line].depth if is_part else None
        if not is_part:
            kept.append(line)
    return kept


def is_no_sector(member: Member, sense: str | None) -> bool:
    """Other lines worded as totals may be sectors, as "Mining, total" is without its parts."""
    return sense in ("gross", "gdp") or (sense == "total" and is_bare_total(member.label))


def wholes_of(
    lines: Lines, order: list[int], members: Sequence[Member], senses: Senses, sums: Sums
) -> list[int]:
    """The lines that may be the total of all sectors, the likeliest first."""

    def is_largest(line: int, among: list[int]) -> bool:
        where = ~np.isnan(lines.values[line])
        sizes = lines.known[among][:, where].sum(axis=1)
        return bool(where.any() and lines.sizes[line] >= sizes.max(initial=0))

    plain = [line for line in order if senses[line] not in WHOLES]
    leaves = [line for line in plain if line not in sums]
    wholes: dict[str, int] = {}
    for sense in WHOLES:
        found = [
            line
            for line in order
            if senses[line] == sense
            and is_largest(line, leaves if is_no_sector(members[line], sense) else plain)
        ]
        if found:
            wholes[sense] = max(found, key=lambda line: lines.sizes[line])
    # Below value added there may be lesser totals, such as the total without oil.
    if {"gross", "total"} <= wholes.keys() and not is_largest(wholes["total"], [wholes["gross"]]):
        del wholes["total"]
    roots = [line for line in sums if is_largest(line, order)]
    covering = [line for line in roots if len(leaves_of(line, sums)) >= _NEARLY_ALL * len(leaves)]
    unmet = [
        line
        for line in order
        if is_no_sector(members[line], senses[line]) and line not in sums and lines.sizes[line]
    ]
    return list(wholes.values()) or covering[:1] or unmet[-1:]
