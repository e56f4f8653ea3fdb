"""Which lines are the elementary sectors, held against the total that the accounts print."""

import dataclasses
from collections.abc import Iterator, Sequence
from itertools import count, product, takewhile
from typing import NamedTuple

import numpy as np

from ioanalytics.table.arrays import Array
from ioanalytics.table.errors import amount, listed
from warehouse.readers.accounts.labels import Member, outline
from warehouse.readers.accounts.sums import (
    FAINT,
    SURE,
    Lines,
    Sums,
    find_sums,
    leaves_of,
    lies_under,
    search_bits,
    subsets_near,
    sure_bits,
    with_runs,
)
from warehouse.readers.accounts.words import is_bare_total, line_sense
from warehouse.readers.vocabulary import meaning

TOLERANCE = 0.005
"""Sectors at current prices meet their total within this share, or something is misread."""
CHAINED_TOLERANCE = 0.04
"""Chained volumes do not add up, and drift from their total by a few percent."""

_ABOUT = 0.05
"""Lines that are labelled as the parts of another are all of it if they come this near."""
_MOST_TAXES = 0.25
"""Taxes on products are at most this share of GDP."""
_MOST_SUBSIDIES = 0.05
"""Value added may exceed GDP by this share, where products are subsidized on balance."""
_MOST_TAX_LINES = 4
_NEARLY_ALL = 0.9
_FEW_SECTORS = 5
"""Among fewer, one sector may well be as large as the others together."""
_ASIDES = ("ratio", "people", "part")
_WHOLES = ("gross", "total", "gdp")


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


class _Reading(NamedTuple):
    sums: Sums
    sectors: list[int]


class _Total(NamedTuple):
    line: int
    expected: Array


def divide(lines: Lines, members: Sequence[Member], known: set[int], tolerance: float) -> Division:
    """The reading of the lines that meets their total. Those of `known` are sectors by the user."""
    few = lines.sample()
    return _with_unproven_groups(_divided(lines, few, members, known, tolerance), few, members)


def _divided(
    lines: Lines, few: Lines, members: Sequence[Member], known: set[int], tolerance: float
) -> Division:
    senses = _senses(few, members, known)
    order = _without_asides(members, senses)
    worded = [line for line in order if senses[line] in _WHOLES]
    sure = find_sums(few, order, worded)
    wholes = _wholes(few, order, senses, sure, members)
    no_sectors = {*wholes, *(line for line in worded if _is_no_sector(members[line], senses[line]))}
    readings = _readings(few, order, sure, members, worded, tolerance)
    readings = [
        _Reading(sums, [line for line in sectors if line not in no_sectors])
        for sums, sectors in readings
    ]
    if not wholes:
        return _unchecked(few, readings, members, senses, tolerance)
    taxes = [line for line, sense in enumerate(senses) if sense == "taxes"][:_MOST_TAX_LINES]
    totals = list(_totals(lines, wholes, taxes))
    trials = list(product(readings, totals))
    misses = [_miss(lines, total.expected, reading.sectors) for reading, total in trials]
    reading, total = trials[int(np.argmin(misses))]
    if min(misses) > 0 and (
        trimmed := _trimmed(lines, readings[0], totals, min(misses), tolerance)
    ):
        outside = [line for line in readings[0].sectors if line not in trimmed[0].sectors]
        division = _division(lines, *trimmed)
        return _with_outsiders(division, few, outside, members, senses)
    if min(misses) <= tolerance:
        return _with_lone_line(_division(lines, reading, total), reading.sums, members, senses)
    return _unmet(lines, readings[0], wholes, members, senses)


def _senses(lines: Lines, members: Sequence[Member], known: set[int]) -> list[str | None]:
    senses = [
        None if line in known else line_sense(member.name) or line_sense(member.code)
        for line, member in enumerate(members)
    ]
    plain = [line for line, sense in enumerate(senses) if sense is None]
    if not plain:
        return [sense if sense in _ASIDES else None for sense in senses]
    typical = np.median(lines.sizes[plain])
    # A small line with these words is a sector, such as value added network services.
    return [
        None if sense in ("gross", "gdp") and 0 < lines.sizes[line] < typical else sense
        for line, sense in enumerate(senses)
    ]


def _without_asides(members: Sequence[Member], senses: list[str | None]) -> list[int]:
    """The lines that may be sectors or their sums. What is indented under a part is a part too."""
    order, part_depth = [], None
    for line, member in enumerate(members):
        if part_depth is not None and member.depth > part_depth:
            continue
        part_depth = member.depth if senses[line] == "part" else None
        if senses[line] not in (*_ASIDES, "taxes"):
            order.append(line)
    return order


def _is_no_sector(member: Member, sense: str | None) -> bool:
    return sense in ("gross", "gdp") or is_bare_total(member.label)


def _wholes(
    lines: Lines, order: list[int], senses: list[str | None], sums: Sums, members: Sequence[Member]
) -> list[int]:
    """The lines that may be the total of all sectors, the likeliest first."""

    def is_largest(line: int, among: list[int]) -> bool:
        where = ~np.isnan(lines.values[line])
        sizes = lines.known[among][:, where].sum(axis=1)
        return bool(where.any() and lines.sizes[line] >= sizes.max(initial=0))

    plain = [line for line in order if senses[line] is None]
    leaves = [line for line in plain if line not in sums]
    wholes = []
    for sense in _WHOLES:
        found = [
            line
            for line in order
            if senses[line] == sense
            and is_largest(line, leaves if _is_no_sector(members[line], sense) else plain)
        ]
        wholes += sorted(found, key=lambda line: -lines.sizes[line])[:1]
    if len(wholes) > 1 and senses[wholes[1]] == "total" and not is_largest(wholes[1], wholes[:1]):
        del wholes[1]
    roots = [line for line in sums if is_largest(line, order)]
    covering = [line for line in roots if len(leaves_of(line, sums)) >= _NEARLY_ALL * len(leaves)]
    return wholes or covering[:1]


def _readings(
    lines: Lines,
    order: list[int],
    sure: Sums,
    members: Sequence[Member],
    worded: list[int],
    tolerance: float,
) -> list[_Reading]:
    """The ways to read the lines, the best founded first."""
    labelled, parts = _by_labels(lines, order, sure, members)
    whole = [line for line in order if line not in parts]
    faint = with_runs(lines, whole, labelled, FAINT, worded)
    ways = [(labelled, whole), (sure, order), ({}, order), (faint, whole)]
    if tolerance > TOLERANCE:
        for slack in (tolerance / 4, tolerance):
            loose = dataclasses.replace(lines, slack=slack)
            ways.append((with_runs(loose, whole, labelled, SURE, worded), whole))
    return [_Reading(sums, [line for line in kept if line not in sums]) for sums, kept in ways]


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
        elif np.nansum(gaps[gaps > 0]) <= TOLERANCE * size and not line_sense(members[line].label):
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


def _division(lines: Lines, reading: _Reading, total: _Total | None) -> Division:
    kept = set(reading.sectors)
    groups = {line: sorted(leaves_of(line, reading.sums)) for line in reading.sums}
    groups = {line: leaves for line, leaves in groups.items() if kept.issuperset(leaves)}
    if total is None:
        return Division(reading.sectors, groups)
    groups.pop(total.line, None)
    return Division(reading.sectors, groups, total.line, total.expected)


def _trimmed(
    lines: Lines, reading: _Reading, totals: list[_Total], miss: float, tolerance: float
) -> tuple[_Reading, _Total] | None:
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
                best = _Reading(reading.sums, kept), total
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


def _with_outsiders(
    division: Division,
    lines: Lines,
    outside: list[int],
    members: Sequence[Member],
    senses: list[str | None],
) -> Division:
    """A line outside a total that is not said to be of all sectors may be a sector all the same."""
    assert division.total is not None
    total = members[division.total].label
    is_final = senses[division.total] != "total" or is_bare_total(total)
    is_final |= meaning("account_lines", [total]) == "total"
    names = listed(f"'{members[line].label}'" for line in outside)
    if not is_final and outside[0] > division.total > division.sectors[-1]:
        return division._replace(doubt=f"Is {names} a sector? It lies outside '{total}'.")
    return division._replace(warnings=(f"Not needed to meet '{total}', so left out: {names}.",))


def _with_lone_line(
    division: Division, sums: Sums, members: Sequence[Member], senses: list[str | None]
) -> Division:
    """One last line beside the sum of all others is how GDP prints its taxes."""
    assert division.total is not None
    for line, leaves in division.groups.items():
        if senses[division.total] in ("total", "gross") and not senses[line]:
            continue
        beside = [other for other in division.sectors if other not in leaves]
        if len(beside) != 1 or len(leaves) < 3 or leaves[0] < beside[0] < leaves[-1]:
            continue
        label = members[beside[0]].label
        if "taxes" not in senses and not meaning("sector_names", [label]):
            question = (
                f"Is '{label}' a sector, or taxes on products? It is all that lies between "
                f"'{members[line].label}' and '{members[division.total].label}'."
            )
            return division._replace(doubt=question)
    return division


def _unmet(
    lines: Lines,
    reading: _Reading,
    wholes: list[int],
    members: Sequence[Member],
    senses: list[str | None],
) -> Division:
    total = _Total(wholes[0], lines.values[wholes[0]])
    where = ~np.isnan(lines.gaps(total.expected, reading.sectors))
    printed = total.expected[where].sum()
    added = lines.known[reading.sectors][:, where].sum()
    label = members[total.line].label
    if senses[total.line] == "gdp" and "taxes" not in senses:
        if (1 - _MOST_TAXES) * printed <= added <= (1 + _MOST_SUBSIDIES) * printed:
            text = (
                f"The sectors are {added / printed:.1%} of '{label}'. The rest is taken to be "
                "taxes on products, and is left out."
            )
            return _division(lines, reading, None)._replace(warnings=(text,))
    cause = (
        "Some must be subtotals; leave them out with a layout."
        if added > printed
        else "Are sectors missing? If so, a layout loads those that are there."
    )
    doubt = f"'{label}' is {amount(printed)}, but the lines add up to {amount(added)}. {cause}"
    return _division(lines, reading, total)._replace(doubt=doubt, is_excess=bool(added > printed))


def _unchecked(
    lines: Lines,
    readings: list[_Reading],
    members: Sequence[Member],
    senses: list[str | None],
    tolerance: float,
) -> Division:
    """Without a total, only what is beyond doubt is a sum; what else may be one is named."""
    reading = readings[0]
    for end in range(2, len(reading.sectors) - 1):
        coarse, fine = sorted((reading.sectors[:end], reading.sectors[end:]), key=len)
        fit = lines.fit(lines.values[coarse].sum(axis=0), fine)
        if fit.missed == 0 and fit.bits > sure_bits(len(reading.sectors)):
            return _division(lines, _Reading(reading.sums, fine), None)
    division = _division(lines, reading, None)
    if (whole := _hidden_whole(lines, reading.sectors, members)) is not None:
        question = f"Is '{members[whole].label}' a sector? It is as large as all others together."
        return division._replace(doubt=question)
    near = dataclasses.replace(lines, slack=tolerance if tolerance > TOLERANCE else lines.slack)
    likely = with_runs(near, reading.sectors, {}, SURE / 2)
    doubted = [line for line in reading.sectors if senses[line] or len(likely.get(line, ())) > 1]
    if not doubted:
        return division
    names = listed(f"'{members[line].label}'" for line in doubted)
    text = f"{names} may be the sum of other lines, and no total tells."
    if len(lines.step) >= _FEW_SECTORS and set(doubted) & set(likely):
        return division._replace(doubt=f"{text} Is it a sector?")
    return division._replace(warnings=(f"{text} It counts as a sector.",))


def _with_unproven_groups(division: Division, lines: Lines, members: Sequence[Member]) -> Division:
    """Where parts are withheld in every column, no sum can show that a line is their group."""
    sectors = division.sectors
    is_complete = ~np.isnan(lines.values[sectors]).any(axis=0)
    if division.doubt or (division.total is not None and is_complete.any()):
        return division
    uncoded = [line for line in sectors if not members[line].code]
    is_indented = len({members[line].depth for line in (*sectors, *division.groups)}) > 1
    if 0 < len(uncoded) < len(sectors) / 2:
        suspects = uncoded
    else:
        suspects = sectors if division.groups or is_indented else []
    for line, way in product(suspects, (1, -1)):
        run = list(takewhile(sectors.__contains__, count(line + way, way)))
        if is_indented:
            run = list(takewhile(lambda other: members[other].depth > members[line].depth, run))  # noqa: B023
        parts = (run[:end] for end in range(2, len(run) + 1))
        if any(np.isnan(lines.gaps(lines.values[line], some)).all() for some in parts):
            if not np.isnan(lines.values[line]).all():
                question = (
                    f"Is '{members[line].label}' a sector? It may be the sum of the lines beside "
                    "it, of which some are withheld."
                )
                return division._replace(doubt=question)
    return division


def _hidden_whole(lines: Lines, sectors: list[int], members: Sequence[Member]) -> int | None:
    """A line that may be the total under a name that is not known, with gaps or taxes between."""
    if len(sectors) < 3:
        return None
    line = max(sectors, key=lambda line: lines.sizes[line])
    others = [other for other in sectors if other != line]
    gaps = lines.gaps(lines.values[line], others)
    telling = ~np.isnan(gaps) & (lines.known[line] != 0)
    shares = gaps[telling] / lines.values[line][telling]
    if meaning("sector_names", [members[line].label]) or (shares > _ABOUT).any():
        return None
    if line not in (sectors[0], sectors[-1]):
        return None
    is_near = len(others) >= _FEW_SECTORS and (shares > -_MOST_TAXES).all()
    return line if is_near or not shares.any() else None
