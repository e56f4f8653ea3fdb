"""What the titles of blocks and the names of their sheets and files say of the figures."""

import re
from collections.abc import Container, Sequence

from ioanalytics.table.errors import listed
from ioanalytics.table.spelling import key, tidy
from ioanalytics.table.units import UnclearUnit, parse_unit, scale_in_name, unit_in
from warehouse.readers.accounts.blocks import Block
from warehouse.readers.accounts.words import (
    OTHER,
    count_unit,
    figure_of,
    figures_in,
    is_ratio,
    line_sense,
    money_unit,
    period_of,
    series_prices,
    years_of_titles,
)
from warehouse.readers.captions import valuation_of
from warehouse.readers.grid import Grid
from warehouse.readers.vocabulary import meaning, without_year

SHEET, FILE = "{sheet}", "{file}"

_LONGEST_CAPTION = 200
"""A longer text is a remark, which may speak of other tables."""
_NUMBERING = re.compile(r"^[^\W\d]{0,10}\.? ?\d[\d.\-]*[a-z]?\b[\s.:\-–)]*")
_MERE_CODE = re.compile(r"[A-Z]{1,3}|[A-Za-z][ _.-]?\d+")
_PHRASES = re.compile(r"\s*(?:[,:;،()（）]| [-–—] )\s*")
_MOST_SLOTS = 12
"""What tells blocks apart stands in the last few lines of their titles."""


def name_of(grid: Grid, source: str) -> str:
    sheet = grid.sheet
    return tidy(sheet.name if source == SHEET and sheet.name else sheet.path.stem)


def varying_titles(blocks: Sequence[Block]) -> list[list[str]]:
    """What tells the blocks apart: for each line of their titles that varies, its words in each.

    Lines are counted from the figures upwards, since the first block often has more of them.
    """
    slots = []
    for up in range(1, min(max(len(block.titles) for block in blocks), _MOST_SLOTS) + 1):
        texts = [block.titles[-up] if up <= len(block.titles) else "" for block in blocks]
        bare = {text: _NUMBERING.sub("", text) or text for text in texts}
        if len(set(bare.values())) < len(set(texts)) and len(set(bare.values())) == 1:
            continue
        texts = [bare[text] for text in texts]
        phrases = [list(filter(None, _PHRASES.split(text))) for text in texts]
        is_sentence = len(set(map(len, phrases))) == 1 and any(map(is_caption, phrases[0]))
        for slot in zip(*phrases, strict=True) if is_sentence else [texts]:
            if len(set(slot)) > 1:
                slots.append(_without_shared_words(slot))
    return slots


def is_worded(text: str) -> bool:
    """Whether a title is more than a number or code, such as T1 or IX, which may mean anything."""
    return not _MERE_CODE.fullmatch(text)


def is_caption(text: str) -> bool:
    """Whether a text says what is measured, when, or in what, and so names no region."""
    return bool(
        figures_in(text)
        or period_of(text)[0]
        or series_prices([text])
        or money_unit([text])
        or is_ratio([text])
        or meaning("series_kinds", [text])
    )


def year_fact(block: Block, captions: Sequence[str]) -> str | None:
    """Where the title and the sheet's name disagree, the year stays open."""
    dated = [text for text in captions if not meaning("release_words", [text])]
    alone = [text for text in dated if period_of(text)[0] and not period_of(text)[1]]
    recent = [text for text in dated if text in block.titles[block.inherited :]]
    choices = [years_of_titles(texts) for texts in (dated, alone[:1], recent)]
    titled = next((years for years in choices if len(years) == 1), choices[0])
    in_sheet = years_of_titles([block.grid.sheet.name or ""])
    for source in (SHEET, FILE) if block.grid.sheet.name else (FILE,):
        named = years_of_titles([name_of(block.grid, source)])
        if len(named) == 1 and (len(titled) != 1 or named == titled):
            return source
    return str(min(titled)) if len(titled) == 1 and len(in_sheet) != 1 else None


def known_region(block: Block, known: Container[str]) -> str | None:
    for source in (SHEET, FILE):
        if key(without_year(name_of(block.grid, source))) in known:
            return source
    return None


def captioned(block: Block, captions: Sequence[str]) -> dict[str, str]:
    """The figure, the units, the prices, the valuation and the axis. The nearest text counts."""
    short = [text for text in captions if len(text) <= _LONGEST_CAPTION]
    names = [name_of(block.grid, source).replace("_", " ") for source in (SHEET, FILE)]
    remarks = [text for text in block.remarks if meaning("remarks", text.split()[:1]) == "unit"]
    figure = figure_of(short)
    if not any(map(figures_in, short)):
        noted = {name for text in block.remarks for name in figures_in(text)}
        figure = figure_of(names) or ("value_added" if noted == {"value_added"} else None)
    counted = count_unit(short) or count_unit(remarks)
    if counted and not parse_unit(counted).measure and figure != "employment":
        counted = None
    unit = money_unit(captions) or money_unit(remarks)
    unit = unit or money_unit([*_footers(block), *names])
    facts = {
        "figure": figure,
        "unit": unit or scale_in_name(" | ".join(names)),
        "employment_unit": counted,
        "prices": next(filter(None, (series_prices([text]) for text in short + names)), None),
        "valuation": valuation_of(short),
        "axis": "industry" if meaning("by_industry", short) else None,
    }
    return {name: value for name, value in facts.items() if value}


def _footers(block: Block) -> list[str]:
    """The lines below the figures that may give the unit of their money."""
    return [
        text
        for text in block.remarks
        if len(text) <= _LONGEST_CAPTION
        and not is_ratio([text])
        and figure_of([text]) not in ("employment", OTHER)
        and line_sense(text) != "people"
    ]


def require_clear_unit(block: Block, captions: Sequence[str]) -> None:
    """Where no caption has a unit, ask about what looks like one, and about footers that differ."""
    if money_unit(captions):
        return
    texts = [text for text in captions if len(text) <= _LONGEST_CAPTION] + _footers(block)
    units = {
        parse_unit(unit): unit
        for text in texts
        if (money_unit([text]) or not count_unit([text])) and (unit := unit_in(text))
    }
    if len({unit.scale for unit in units} - {1}) > 1:
        raise UnclearUnit(f"Its footers name {listed(units.values())}. Say which with --unit.")


def ratio_title(captions: Sequence[str]) -> str | None:
    """The title that makes a block ratios. A unit of amounts in it, or nearer, overrules it."""
    has_amounts = False
    for text in (text for text in captions if len(text) <= _LONGEST_CAPTION and is_worded(text)):
        unit = money_unit([text]) or count_unit([text])
        has_amounts |= bool(unit and parse_unit(unit).scale > 1)
        if is_ratio([text]) and (meaning("series_kinds", [text]) == "per" or not has_amounts):
            return text
    return None


def _without_shared_words(texts: Sequence[str]) -> list[str]:
    """Less the words that all start or end with, if those make the texts titles."""
    split = [text.split() for text in texts]
    shortest = min(map(len, split))
    start = next(
        (at for at in range(shortest) if len({words[at] for words in split}) > 1), shortest
    )
    rests = [words[start:] for words in split]
    end = 0
    while all(len(words) > end for words in rests) and len({w[-end - 1] for w in rests}) == 1:
        end += 1
    shared = " ".join(split[0][:start] + split[0][len(split[0]) - end :])
    if not is_caption(shared):
        return list(texts)
    return [" ".join(words[: len(words) - end]).strip(" ,:;-–") for words in rests]
