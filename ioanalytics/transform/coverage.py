"""Which of a table's sectors each code of a coarser list stands for."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache

from ioanalytics.table import Note
from ioanalytics.table.arrays import Codes
from ioanalytics.table.categories import ALL_PRODUCTS, falls_under
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.spelling import respelled, spelling
from ioanalytics.table.total_lines import is_total_name
from ioanalytics.transform.matching.codes import are_line_numbers, stretches

Members = dict[str, Codes]
"""The sectors that each code stands for."""

_SECTIONS = re.compile(r"([A-U])(?: ?[-–_T]? ?([A-U]))?")
_LETTERED = re.compile(r"(?:CPA_)?([A-U])\d.*")


def members_of(
    codes: Sequence[str], sectors: Codes, groups: Mapping[str, str] | None = None
) -> Members:
    """The sectors of each code; none for a code that is not understood.

    A code is a group to which `groups` leads sectors, a sector itself, `all`, the part before a
    dot, or a section or range of ISIC, NACE or NAICS.

    >>> members_of(["C", "A01", "mining"], ("A01", "C10T12", "C19"))
    {'C': ('C10T12', 'C19'), 'A01': ('A01',), 'mining': ()}
    """
    spelled = respelled(groups or (), sectors)
    mapped: dict[str, list[str]] = {}
    for sector, group in (groups or {}).items():
        if spelled[sector] in sectors:
            mapped.setdefault(spelling(group), []).append(spelled[sector])
    by_code = _by_code(tuple(codes), sectors)
    return {code: tuple(mapped.get(spelling(code), by_code[code])) for code in codes}


def require_known(members: Members, sectors: Codes, what: str, title: str, advice: str) -> None:
    """Refuse a code that stands for no sector."""
    if unknown := [code for code, found in members.items() if not found]:
        if {code.lstrip("0") for code in unknown} & {code.lstrip("0") for code in sectors}:
            advice = "Check that no leading zero was lost (01 is not 1)."
        raise InputError(
            f"Unknown code in {what}: {listed(unknown)}. {title} has {listed(sectors)}. {advice}"
        )


def narrowest(members: Members) -> dict[str, str]:
    """For each sector, the code with the fewest members among those that stand for it."""
    chosen: dict[str, str] = {}
    for code in sorted(members, key=lambda code: (len(members[code]), code not in members[code])):
        for sector in members[code]:
            other = chosen.setdefault(sector, code)
            is_nested = set(members[other]) < set(members[code]) if other != code else True
            if not is_nested and other != sector and not stands_for_all(code):
                raise InputError(f"Both {other} and {code} stand for {sector}. Keep one of them.")
    return chosen


def stands_for_all(code: str) -> bool:
    return code.lower() == ALL_PRODUCTS or is_total_name(code)


def coverage_notes(members: Members, groups: Mapping[str, str] | None = None) -> list[Note]:
    """How codes were understood; a warning where ISIC's sections met codes without a letter."""
    wider = {code: found for code, found in members.items() if found and found != (code,)}
    if not wider:
        return []
    pairs = (f"{code} for {listed(found, 3)}" for code, found in wider.items())
    notes = [Note("coarser-codes", f"Codes stand for sectors: {'; '.join(pairs)}.")]
    guessed = [
        code
        for code, found in wider.items()
        if code not in (groups or {}).values() and _SECTIONS.fullmatch(code)
        if any(sector[0].isdecimal() or _is_of_another_section(sector, code) for sector in found)
    ]
    text = (
        f"{listed(guessed)} were taken for sections of ISIC 4 or NACE 2, and the table's codes for "
        "its divisions. If the table follows another classification, give a map."
    )
    return [*notes, Note("doubtful-match", text)] if guessed else notes


def _is_of_another_section(sector: str, sections: str) -> bool:
    lettered = _LETTERED.fullmatch(sector)
    return bool(lettered and not sections[0] <= lettered[1] <= sections[-1])


@lru_cache(maxsize=32)
def _by_code(codes: Codes, sectors: Codes) -> Members:
    spelled = respelled(codes, sectors)
    is_classified = bool(codes) and not (are_line_numbers(sectors) or are_line_numbers(codes))
    by_letter = _letters_are_sections(sectors)
    found: Members = {}
    for code in codes:
        if spelled[code] in sectors:
            found[code] = (spelled[code],)
        elif stands_for_all(code):
            found[code] = sectors
        else:
            refined = tuple(sector for sector in sectors if falls_under(sector, code))
            inside = (
                sector for sector in sectors if is_classified and _lies_in(sector, code, by_letter)
            )
            found[code] = refined or tuple(inside)
    return found


def _letters_are_sections(sectors: Codes) -> bool:
    """A letter that all codes share is no section: the OECD writes D before every division."""
    return len({found[1] for code in sectors if (found := _LETTERED.fullmatch(code))}) > 1


def _lies_in(sector: str, code: str, by_letter: bool) -> bool:
    sections, lettered = _SECTIONS.fullmatch(code), _LETTERED.fullmatch(sector)
    if sections and lettered and by_letter:
        return sections[1] <= lettered[1] <= (sections[2] or sections[1])
    # Short words in lower case, such as `ab`, would pass for sections.
    if not (code.upper() == code and sector.upper() == sector):
        return False
    parts, wholes = stretches(sector), stretches(code)
    return bool(parts) and all(
        any(start <= low and high <= end for start, end in wholes) for low, high in parts
    )
