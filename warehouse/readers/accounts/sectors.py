"""Which lines are the elementary sectors, held against the total that the accounts print."""

import dataclasses
from collections.abc import Iterator, Sequence
from itertools import chain, product
from typing import NamedTuple

import numpy as np

from ioanalytics.table.arrays import Array
from ioanalytics.table.errors import InputError, amount, listed
from ioanalytics.table.precision import ROUNDING_SHARE
from warehouse.readers.accounts import doubts
from warehouse.readers.accounts.line_kinds import (
    WHOLES,
    LineKinds,
    is_no_sector,
    kinds_of,
    wholes_of,
    without_parts,
)
from warehouse.readers.accounts.outline import Member, outline
from warehouse.readers.accounts.words import line_kind
from warehouse.readers.layout.lines import Lines
from warehouse.readers.layout.subtotals import (
    FAINT,
    SURE,
    Sums,
    find_sums,
    leaves_of,
    lies_under,
    search_bits,
    subsets_near,
    sure_bits,
    with_runs,
)

CHAINED_TOLERANCE = 0.04
"""Chained volumes do not add up, and drift from their total by a few percent."""

_ABOUT = 0.05
"""Lines that are labelled as the parts of another are all of it if they come this near."""
_MOST_TAX_LINES = 4
"""Each is tried with either sign; no accounts print more between value added and GDP."""


class Division(NamedTuple):
    """The elementary `sectors`, and the printed sums over them in `groups`.

    `total` is the line that they were held against, and `expected` what they should add up to.
    `doubt` is the question to ask before trusting all this, and `is_excess` says that it is about
    sectors that exceed their total.
    """

    sectors: list[int]
    groups: Sums
    total: int | None = None
    expected: Array | None = None
    doubt: str | None = None
    is_excess: bool = False
    warnings: tuple[str, ...] = ()


class _Hierarchy(NamedTuple):
    sums: Sums
    sectors: list[int]
    indented: Sequence[int] = ()


class _Total(NamedTuple):
    line: int
    expected: Array


def divide(lines: Lines, members: Sequence[Member], known: set[int], tolerance: float) -> Division:
    """The reading of the lines that meets their total. Those of `known` are sectors by the user."""
    few = lines.sample()
    kinds = kinds_of(few, members, known)
    if None not in kinds:
        raise InputError(f"It has no sectors, only {listed(member.label for member in members)}.")
    doubts.require_one_price_base(members, kinds)
    order = [line for line, kind in enumerate(kinds) if kind in (None, "part", *WHOLES)]
    worded = [line for line in order if kinds[line] in WHOLES]
    sure = find_sums(few, order, worded)
    order = without_parts(order, members, kinds, sure)
    sure = {line: parts for line, parts in sure.items() if {line, *parts} <= set(order)}
    wholes = wholes_of(few, order, members, kinds, sure)
    no_sectors = {*wholes, *(line for line in worded if is_no_sector(members[line], kinds[line]))}
    readings = [
        _Hierarchy(sums, [line for line in sectors if line not in no_sectors])
        for sums, sectors, _ in _readings(few, order, sure, members, worded, tolerance)
    ]
    if wholes:
        division = _checked(lines, readings, wholes, members, kinds, tolerance)
    else:
        division = _unchecked(
            few, _with_indented(readings[0], order, members), members, kinds, tolerance
        )
    if division.doubt:
        return division
    expected, sectors = division.expected, division.sectors
    doubt = warning = None
    if expected is None or not (lines.gaps(expected, sectors) == 0).any():
        doubt, warning = doubts.unproven_group(few, sectors, division.groups, members)
    return division._replace(doubt=doubt, warnings=(*division.warnings, *filter(None, [warning])))


def _checked(
    lines: Lines,
    readings: list[_Hierarchy],
    wholes: list[int],
    members: Sequence[Member],
    kinds: LineKinds,
    tolerance: float,
) -> Division:
    taxes = [line for line, kind in enumerate(kinds) if kind == "taxes"][:_MOST_TAX_LINES]
    totals = list(_totals(lines, wholes, taxes))
    trials = list(product(readings, totals))
    misses = [_miss(lines, total.expected, reading.sectors) for reading, total in trials]
    if min(misses) > 0 and (
        trimmed := _trimmed(lines, readings[0], totals, min(misses), tolerance)
    ):
        reading, total = trimmed
        outside = [line for line in readings[0].sectors if line not in reading.sectors]
        return _division(reading, total)._replace(
            doubt=doubts.line_outside(total.line, reading.sectors, outside, members, kinds),
        )
    if min(misses) > tolerance:
        return _unmet(lines, readings[0], wholes[0], members, kinds)
    reading, total = trials[int(np.argmin(misses))]
    division = _division(reading, total)
    return division._replace(
        doubt=doubts.lone_line(total.line, division.sectors, division.groups, members, kinds)
    )


def _unmet(
    lines: Lines, reading: _Hierarchy, whole: int, members: Sequence[Member], kinds: LineKinds
) -> Division:
    total, label = _Total(whole, lines.values[whole]), members[whole].label
    where = ~np.isnan(lines.gaps(total.expected, reading.sectors))
    printed = total.expected[where].sum()
    added = lines.known[reading.sectors][:, where].sum()
    is_within_taxes = (
        1 - doubts.MOST_TAXES <= added / (printed or np.nan) <= 1 + doubts.MOST_SUBSIDIES
    )
    if kinds[whole] == "gdp" and "taxes" not in kinds and is_within_taxes:
        text = (
            f"The sectors are {added / printed:.1%} of '{label}'. The rest is taken to be taxes "
            "on products, and is left out."
        )
        return _division(reading, None)._replace(warnings=(text,))
    cause = (
        "Some must be subtotals; leave them out with --mark."
        if added > printed
        else "Are sectors missing? If so, use --mark to load those that are there."
    )
    doubt = f"'{label}' is {amount(printed)}, but the lines add up to {amount(added)}. {cause}"
    return _division(reading, total)._replace(doubt=doubt, is_excess=bool(added > printed))


def _with_indented(reading: _Hierarchy, order: list[int], members: Sequence[Member]) -> _Hierarchy:
    """With no total to prove it, an indent alone does not make a line a part of the one above."""
    explicit = outline(members, order, by_indent=False)
    accounted = {*reading.sums, *chain(*explicit.values())}
    dropped = [line for line in order if line not in reading.sectors and line not in accounted]
    indented = [line for line in dropped if not line_kind(members[line].label)]
    return reading._replace(sectors=sorted([*reading.sectors, *indented]), indented=indented)


def _unchecked(
    lines: Lines, reading: _Hierarchy, members: Sequence[Member], kinds: LineKinds, tolerance: float
) -> Division:
    """Without a total, only what is beyond doubt is a sum. Of two divisions the finer counts."""
    sectors = reading.sectors
    for end in range(2, len(sectors) - 1):
        coarse, fine = sorted((sectors[:end], sectors[end:]), key=len)
        fit = lines.fit(lines.values[coarse].sum(axis=0), fine)
        if fit.missed == 0 and fit.bits > sure_bits(len(sectors)):
            return _division(_Hierarchy(reading.sums, fine), None)
    slack = tolerance / 4 if tolerance > ROUNDING_SHARE else 0.0
    doubt = doubts.hidden_total(lines, sectors, members) or doubts.likely_sums(
        lines, sectors, bool(reading.sums), members, slack
    )
    worded = [f"'{members[line].label}'" for line in sectors if kinds[line] == "total"]
    text = f"{listed(worded)} counts as a sector, since no lines add up to it."
    warnings = [text] if worded else []
    if reading.indented:
        question, warning = doubts.indented_lines(lines, reading.indented, sectors, members)
        doubt, warnings = doubt or question, [*warnings, *filter(None, [warning])]
    return _division(reading, None)._replace(doubt=doubt, warnings=tuple(warnings))


def _readings(
    lines: Lines,
    order: list[int],
    sure: Sums,
    members: Sequence[Member],
    worded: list[int],
    tolerance: float,
) -> list[_Hierarchy]:
    """The ways to read the lines, the best founded first."""
    labelled, parts = _by_labels(lines, order, sure, members)
    whole = [line for line in order if line not in parts]
    faint = with_runs(lines, whole, labelled, FAINT, worded)
    ways = [(labelled, whole), (sure, order), ({}, order), (faint, whole)]
    if tolerance > ROUNDING_SHARE:
        for slack in (tolerance / 4, tolerance):
            loose = dataclasses.replace(lines, slack=slack)
            ways.append((with_runs(loose, whole, labelled, SURE, worded), whole))
    return [_Hierarchy(sums, [line for line in kept if line not in sums]) for sums, kept in ways]


def _by_labels(
    lines: Lines, order: list[int], sure: Sums, members: Sequence[Member]
) -> tuple[Sums, set[int]]:
    """The sums with those that labels show, and the lines that are only some of a line's parts."""
    sums = dict(sure)
    parts: set[int] = set()
    under = outline(members, order)
    for line, below in under.items():
        if line in sums or any(lies_under(line, other, sums) for other in below):
            continue
        total = lines.values[line]
        gaps = lines.gaps(total, below)
        size = abs(total[~np.isnan(gaps)]).sum()
        if np.nansum(abs(gaps)) <= _ABOUT * size:
            sums[line] = below
        elif np.nansum(gaps[gaps > 0]) <= ROUNDING_SHARE * size and not line_kind(
            members[line].label
        ):
            parts.update(other for other in order for top in below if lies_under(other, top, under))
    return sums, parts


def _totals(lines: Lines, wholes: list[int], taxes: list[int]) -> Iterator[_Total]:
    """Each whole as it is, and less the taxes, with whichever sign they are printed."""
    for signs in product((0, 1, -1), repeat=len(taxes)):
        levied = [
            sign * lines.values[line] for sign, line in zip(signs, taxes, strict=True) if sign
        ]
        for line in wholes:
            expected = lines.values[line] - sum(levied)
            if not np.isnan(expected).all():
                yield _Total(line, expected)


def _miss(lines: Lines, expected: Array, sectors: list[int]) -> float:
    """The typical relative gap. The mean counts half, so that a few misprints may pass."""
    gaps = lines.gaps(expected, sectors)
    telling = ~np.isnan(gaps) & (expected != 0)
    if not telling.any():
        return 0.0 if sectors else np.inf
    shares = abs(gaps[telling] / expected[telling])
    return float(max(np.median(shares), shares.mean() / 2))


def _division(reading: _Hierarchy, total: _Total | None) -> Division:
    kept = set(reading.sectors)
    groups = {line: sorted(leaves_of(line, reading.sums)) for line in reading.sums}
    groups = {line: leaves for line, leaves in groups.items() if kept.issuperset(leaves)}
    if total is None:
        return Division(reading.sectors, groups)
    groups.pop(total.line, None)
    return Division(reading.sectors, groups, total.line, total.expected)


def _trimmed(
    lines: Lines, reading: _Hierarchy, totals: list[_Total], miss: float, tolerance: float
) -> tuple[_Hierarchy, _Total] | None:
    """The most sectors that meet a total, without a second division of it or other extra lines."""
    sectors, best = reading.sectors, None
    for total in totals:
        excess = lines.known[sectors].sum(axis=0) - total.expected
        excess[np.isnan(lines.values[sectors]).any(axis=0)] = np.nan
        choices = list(subsets_near(lines, total.expected, sectors))
        for extra in subsets_near(lines, excess, sectors):
            choices.append([line for line in sectors if line not in extra])
        choices += [sectors[:end] for end in range(2, len(sectors)) if sectors[end] > total.line]
        for kept in choices:
            if len(kept) < 2 or (best and len(kept) <= len(best[0].sectors)):
                continue
            left = _miss(lines, total.expected, kept)
            if left <= min(miss / 4, tolerance) and _is_founded(lines, total, kept, sectors):
                best = _Hierarchy(reading.sums, kept), total
    return best


def _is_founded(lines: Lines, total: _Total, kept: list[int], sectors: list[int]) -> bool:
    """Whether leaving out the other lines is more than a way to make the figures fit."""
    others = [line for line in sectors if line not in kept]
    bits = lines.fit(total.expected, kept).bits
    if not others or not bits:
        return False
    if kept[-1] < total.line < others[0] or others[-1] < total.line < kept[0]:
        return True
    is_second_division = len(others) > 1 and lines.fit(total.expected, others).missed == 0
    return is_second_division or bits > search_bits(len(sectors), min(len(others), len(kept)))
