"""The questions that a division into sectors may leave open. Each check gives one, or None."""

import dataclasses
import re
from collections.abc import Sequence
from itertools import count, product, takewhile

import numpy as np

from ioanalytics.table.errors import InputError, listed
from warehouse.readers.accounts.line_kinds import LineKinds
from warehouse.readers.accounts.outline import Member
from warehouse.readers.accounts.words import is_bare_total, line_kind
from warehouse.readers.layout.captions import prices_of
from warehouse.readers.layout.lines import Lines
from warehouse.readers.layout.subtotals import FAINT, Sums, with_runs
from warehouse.readers.layout.vocabulary import meaning

MOST_TAXES = 0.25
"""Taxes on products are at most this share of GDP."""
MOST_IN_DOUBT = 0.1
"""Figures of this share of the total may be in doubt with a warning. More are asked about."""
MOST_SUBSIDIES = 0.05
"""Value added may exceed GDP by this share, where products are subsidized on balance."""

_CLASSIFIED = re.compile(r"[A-U]?[\d.]*(?:[-_,][A-U]?\d*)*(?<=.)")
"""A code as ISIC, NACE and NAICS have them, which taxes do not get."""
_FEW = 3
"""Beside fewer sectors, one may well be larger than the others together."""
_SEVERAL = 5
"""Beside fewer sectors, one may well be about as large as the others together."""
_LONGEST_GROUP = 40
"""A group is looked for over at most so many lines."""
_SUSPICIOUS = 4.0
"""In bits: a plain list of sectors has such sums by chance in one file of 16."""


def line_outside(
    total: int, sectors: list[int], outside: list[int], members: Sequence[Member], kinds: LineKinds
) -> str | None:
    """A line after a total that is not said to be of all sectors may be a sector all the same."""
    label = members[total].label
    is_final = kinds[total] != "total" or is_bare_total(label)
    if is_final or meaning("account_lines", [label]) or not outside[0] > total > sectors[-1]:
        return None
    return f"Is {_names(outside, members)} a sector? It is not included in the total '{label}'."


def lone_line(
    total: int, sectors: list[int], groups: Sums, members: Sequence[Member], kinds: LineKinds
) -> str | None:
    """One line beside the sum of all others is how GDP prints its taxes."""
    for line, parts in groups.items():
        beside = [other for other in sectors if other not in parts]
        if len(beside) != 1 or len(parts) < _FEW or parts[0] < beside[0] < parts[-1]:
            continue
        label = members[beside[0]].label
        is_sector = kinds[total] in ("total", "gross") and not kinds[line]
        if not (is_sector or "taxes" in kinds or meaning("sector_names", [label])):
            return (
                f"Is '{label}' a sector, or taxes on products? It is exactly the difference "
                f"between '{members[line].label}' and '{members[total].label}'."
            )
    return None


def hidden_total(lines: Lines, sectors: list[int], members: Sequence[Member]) -> str | None:
    """A line that may be the total under an unknown name, with withheld cells or taxes between."""
    line = max(sectors, key=lambda line: lines.sizes[line])
    others = [other for other in sectors if other != line]
    if len(others) < _FEW or line not in (sectors[0], sectors[-1]):
        return None
    gaps = lines.gaps(lines.values[line], others)
    telling = ~np.isnan(gaps) & (lines.known[line] != 0)
    shares = gaps[telling] / lines.values[line][telling]
    if meaning("sector_names", [members[line].label]) or (shares > MOST_SUBSIDIES).any():
        return None
    if shares.any() and not (len(others) >= _SEVERAL and (shares > -MOST_TAXES).all()):
        return None
    return f"Is '{members[line].label}' a sector? It is as large as all others together."


def likely_sums(
    lines: Lines, sectors: list[int], has_groups: bool, members: Sequence[Member], slack: float
) -> str | None:
    """Lines that are their neighbours' sum more nearly than chance explains."""
    near = dataclasses.replace(lines, slack=max(slack, lines.slack))
    by_chance = float(np.log2(2 * len(sectors)))
    surplus = {
        line: near.fit(lines.values[line], parts).bits - by_chance
        for line, parts in with_runs(near, sectors, {}, max(by_chance, FAINT)).items()
        if len(parts) > 1
    }
    if not surplus or (sum(surplus.values()) < _SUSPICIOUS and not has_groups):
        return None
    return (
        f"Is {_names(list(surplus), members)} a sector? It may be the sum of the lines beside it."
    )


def unproven_group(
    lines: Lines, sectors: list[int], groups: Sums, members: Sequence[Member]
) -> tuple[str | None, str | None]:
    """Where parts are withheld in every column, no sum can show that a line is their group.

    That is a question if the list has levels, and else a warning.
    """
    if not lines.is_withheld[sectors].any():
        return None, None
    uncoded = [line for line in sectors if not members[line].code]
    is_indented = len({members[line].depth for line in (*sectors, *groups)}) > 1
    are_few_uncoded = 0 < len(uncoded) < len(sectors) / 2
    suspects = uncoded if are_few_uncoded else sectors
    proven = {
        part
        for line, parts in groups.items()
        if (lines.gaps(lines.values[line], parts) == 0).any()
        for part in parts
    }
    suspects = [line for line in suspects if line not in proven and lines.known[line].any()]
    for line, way in product(suspects, (1, -1)):
        below = {
            other for other in sectors if members[other].depth >= members[line].depth + is_indented
        }
        run = list(takewhile(below.__contains__, count(line + way, way)))
        for end in range(2, min(len(run), _LONGEST_GROUP) + 1):
            if np.isnan(lines.gaps(lines.values[line], run[:end])).all():
                text = (
                    f"Is '{members[line].label}' a sector? It may be the sum of the lines beside "
                    "it, of which some are withheld."
                )
                return (text, None) if are_few_uncoded or groups or is_indented else (None, text)
    return None, None


def indented_lines(
    lines: Lines, indented: Sequence[int], sectors: list[int], members: Sequence[Member]
) -> tuple[str | None, str | None]:
    """A question if much depends on whether they are parts, and else a warning."""
    share = abs(lines.sizes[list(indented)]).sum() / abs(lines.sizes[sectors]).sum()
    text = (
        f"Is {_names(indented, members)} a sector? It is indented, but no sum shows it to be a "
        f"part of the line above, so it counts as one, with {share:.1%} of the total. If it is a "
        "part, write 'of which' before it."
    )
    return (text, None) if share > MOST_IN_DOUBT else (None, text)


def require_one_price_base(members: Sequence[Member], kinds: LineKinds) -> None:
    plain = (member.name for member, kind in zip(members, kinds, strict=True) if kind is None)
    if len(bases := {prices_of([name]) for name in plain} - {None}) > 1:
        raise InputError(
            f"Its sectors are at several prices: {listed(sorted(map(str, bases)))}. Name the rows "
            "of one with a layout."
        )


def unknown_taxes(sectors: Sequence[Member], others: Sequence[Member]) -> str | None:
    """Only words tell taxes on products from a sector, if no line is known as value added."""
    is_known = any(meaning("sector_names", [member.label]) for member in sectors)
    is_known |= all(_CLASSIFIED.fullmatch(member.code) for member in sectors)
    if is_known or any(line_kind(m.label) in ("gross", "taxes") for m in others):
        return None
    return (
        "None of these labels is in the known vocabulary, so all lines count as sectors. If one "
        f"holds taxes on products, as the last ('{sectors[-1].label}') may, leave it out with "
        "--mark."
    )


def _names(lines: Sequence[int], members: Sequence[Member]) -> str:
    return listed(f"'{members[line].label}'" for line in lines)
