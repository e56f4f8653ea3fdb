"""Which regions hold others, so that none is counted twice."""

import dataclasses
from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from ioanalytics.table.errors import listed
from warehouse.readers.accounts.outline import Member, outline
from warehouse.readers.accounts.words import is_bare_total
from warehouse.readers.layout.lines import Lines
from warehouse.readers.layout.subtotals import (
    FAINT,
    Sums,
    find_sums,
    leaves_of,
    lies_under,
    sure_bits,
    with_runs,
)
from warehouse.readers.layout.vocabulary import is_total, meaning

_ABOUT = 0.05
"""Regions that are estimated apart, or in chained volumes, meet their sum within this share."""
_NEARLY_ALL = 0.9
_MOST_OF_IT = 0.75
"""Regions that make up this share of another, and exceed it in nothing, lie in it."""
_ENOUGH = 3
"""With fewer other regions, or fewer figures, a large region passes for their sum by chance."""


class RegionTree(NamedTuple):
    """Each region's parent, and the regions that overlap others and fit into no hierarchy.

    `sums` are those of them that are proved to be sums of others.
    """

    parents: dict[int, int]
    overlapping: list[int]
    doubt: str | None = None
    warnings: tuple[str, ...] = ()
    sums: Collection[int] = ()


def nest(lines: Lines, members: Sequence[Member]) -> RegionTree:
    """`lines` has each region's figures of the sectors and of their sums."""
    lines = lines.sample()
    order = list(range(len(members)))
    worded = [line for line in order if _is_worded_as_sum(members[line])]
    sums, overlapping = _nested_only(_sums_of_regions(lines, members, worded))
    proved = tuple(overlapping)
    inner = {part for line in sums for part in _under(line, sums)}
    unions = [line for line in order if meaning("nations", members[line][:2]) == "union"]
    overlapping += [line for line in unions if line not in sums and len(members) > 1]
    tops = [line for line in order if line not in inner and line not in overlapping]
    nesting = _with_nation(lines, members, sums, tops, worded)
    unexplained = [line for line in worded if line not in sums and line not in overlapping]
    if names := listed(f"'{members[line].label}'" for line in unexplained if len(members) > 1):
        doubt = (
            f"{names} looks like a total, but the figures do not show which regions it is the "
            "total of."
        )
        nesting = nesting._replace(doubt=nesting.doubt or doubt)
    return nesting._replace(
        parents=_parents(sums), overlapping=overlapping + nesting.overlapping, sums=proved
    )


def _sums_of_regions(lines: Lines, members: Sequence[Member], worded: list[int]) -> Sums:
    """The exact sums, those that labels show, and near ones that are worded so or very evident."""
    order = list(range(len(members)))
    sums = find_sums(lines, order, worded)
    _add_labelled(lines, sums, outline(members, order))
    loose = dataclasses.replace(lines, slack=_ABOUT)
    for line, parts in with_runs(loose, order, sums, FAINT, worded).items():
        bits = loose.fit(lines.values[line], parts).bits
        is_evident = len(parts) > 1 and bits > 2 * sure_bits(len(order))
        if line not in sums and (line in worded or is_evident):
            sums[line] = parts
    return sums


def _is_worded_as_sum(member: Member) -> bool:
    return is_total(member[:2]) or meaning("nations", member[:2]) == "whole"


def _add_labelled(lines: Lines, sums: Sums, under: Sums) -> None:
    """A region holds those that are labelled as its own, even if they are only some of them."""
    for line, below in under.items():
        if line in sums or any(lies_under(line, other, sums) for other in below):
            continue
        gaps = lines.gaps(lines.values[line], below)
        if np.nansum(gaps) <= _ABOUT * abs(lines.sizes[line]):
            sums[line] = below


def _nested_only(sums: Sums) -> tuple[Sums, list[int]]:
    """The sums that lie in each other or apart, by their elementary regions; and the others."""
    kept: dict[int, set[int]] = {}
    overlapping = []
    for line in sorted(sums):
        leaves = set(leaves_of(line, sums))
        crossed = (
            not (leaves.isdisjoint(other) or leaves <= other or other <= leaves)
            for other in kept.values()
        )
        if any(crossed):
            overlapping.append(line)
        else:
            kept[line] = leaves
    return {line: sorted(leaves) for line, leaves in kept.items()}, overlapping


def _under(line: int, sums: Sums) -> list[int]:
    """The regions in a region. Of two with the same parts, the earlier holds the later."""
    leaves = set(sums[line])
    groups = [
        other
        for other, parts in sums.items()
        if parts[0] in leaves and (len(parts), -other) < (len(leaves), -line)
    ]
    return [*leaves, *groups]


def _parents(sums: Sums) -> dict[int, int]:
    widest_first = sorted(sums, key=lambda line: (-len(sums[line]), line))
    return {part: line for line in widest_first for part in _under(line, sums)}


def _with_nation(
    lines: Lines, members: Sequence[Member], sums: Sums, tops: list[int], worded: list[int]
) -> RegionTree:
    """Put the regions that lie in none into the largest, if its name or its size says so."""
    if len(tops) < 2:
        return RegionTree({}, [])
    top = max(tops, key=lambda line: (line in worded and line not in sums, lines.sizes[line]))
    others = [line for line in tops if line != top]
    countries = [line for line in tops if meaning("nations", members[line][:2]) == "country"]
    is_named = top in worded or countries == [top]
    if top in sums:
        return _beside_a_sum(lines, members, sums, top, others, is_named)
    label = members[top].label
    share, is_evident = _share_of(lines, top, others)
    if is_evident or (is_named and share <= 1 + _ABOUT):
        sums[top] = sorted(leaf for line in others for leaf in leaves_of(line, sums))
        text = (
            f"'{label}' is treated as the total of the other regions, which add up to {share:.0%} "
            "of it."
        )
        return RegionTree({}, [], warnings=() if is_named and share >= _MOST_OF_IT else (text,))
    if is_named and (top in worded or is_bare_total(label) or len(others) >= _ENOUGH):
        doubt = (
            f"The other regions are {share:.0%} of '{label}'. Some must be subtotals; leave them "
            "out with --mark."
        )
        return RegionTree({}, [], doubt)
    return RegionTree({}, [])


def _beside_a_sum(
    lines: Lines, members: Sequence[Member], sums: Sums, top: int, others: list[int], is_named: bool
) -> RegionTree:
    """Single regions outside the largest sum are too small to show in it, or overlap its parts."""
    if any(line in sums for line in others):
        return RegionTree({}, [])
    if not np.nansum(abs(lines.gaps(lines.values[top], sums[top] + others))):
        sums[top] = sorted(sums[top] + others)
        return RegionTree({}, [])
    label = members[top].label
    is_all = is_bare_total(label) or meaning("nations", members[top][:2]) == "whole"
    if is_all or (is_named and len(sums[top]) > _ENOUGH * len(others)):
        return RegionTree({}, others)
    return RegionTree({}, [])


def _share_of(lines: Lines, top: int, others: list[int]) -> tuple[float, bool]:
    """How much of one region the others make up, and whether that alone shows them to lie in it."""
    where = lines.known[top] > 0
    shares = lines.known[others].sum(axis=0)[where] / lines.known[top][where]
    share = lines.known[others][:, where].sum() / lines.sizes[top] if where.any() else np.inf
    holds_each = np.count_nonzero(shares <= 1 + _ABOUT) >= _NEARLY_ALL * len(shares)
    is_most = min(len(others), len(shares)) >= _ENOUGH and _MOST_OF_IT <= share <= 1 + _ABOUT
    return float(share), bool(holds_each and is_most)
