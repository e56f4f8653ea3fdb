"""What the titles of blocks and the names of their sheets and files say of the figures."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from ioanalytics.table.errors import listed
from ioanalytics.table.units import UnclearUnit, parse_unit, unit_in
from warehouse.readers.accounts.blocks import FigureBlock
from warehouse.readers.accounts.words import (
    OTHER,
    figure_of,
    figures_in,
    is_ratio,
    line_kind,
    period_of,
    series_prices,
)
from warehouse.readers.layout.captions import (
    count_unit,
    first_said,
    is_prose,
    money_unit,
    valuation_of,
)
from warehouse.readers.layout.metadata import names_as_words, read_metadata, unit_in_names
from warehouse.readers.layout.model import Metadata
from warehouse.readers.layout.vocabulary import meaning

_LONGEST_CAPTION = 200
"""A longer text is a remark, which may speak of other tables."""
_NUMBERING = re.compile(r"^[^\W\d]{0,10}\.? ?\d[\d.\-]*[a-z]?\b[\s.:\-–)]*")
_MERE_CODE = re.compile(r"[A-Z]{1,3}|[A-Za-z][ _.-]?\d+")
_PHRASES = re.compile(r"\s*(?:[,:;،()（）]| [-–—] )\s*")
_MOST_SLOTS = 12
"""What tells blocks apart stands in the last few lines of their titles."""


def varying_titles(blocks: Sequence[FigureBlock]) -> list[list[str]]:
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


def captioned(
    block: FigureBlock, captions: Sequence[str], regions: Mapping[str, str] = {}
) -> Metadata:
    """The metadata of any table, and what only accounts have. The nearest text counts."""
    sheet, inherited = block.grid.sheet, block.titles[: block.inherited]
    remarks = [text for text in block.remarks if meaning("remarks", text.split()[:1]) == "unit"]
    found = read_metadata(
        sheet,
        [text for text in captions if text not in inherited],
        outer_titles=[text for text in captions if text in inherited],
        footnotes=remarks if money_unit(remarks) else _footers(block),
        regions=regions,
    )
    short = [text for text in captions if len(text) <= _LONGEST_CAPTION]
    figure = _figure(block, short)
    counted = count_unit(short) or count_unit(remarks)
    if counted and not parse_unit(counted).measure and figure != "employment":
        counted = None
    return replace(
        found,
        figure=figure,
        unit=found.unit or unit_in_names(sheet),
        employment_unit=counted,
        prices=first_said(series_prices, short + names_of(block)),
        valuation=valuation_of(short),
        axis="industry" if meaning("by_industry", short) else None,
    )


def names_of(block: FigureBlock) -> list[str]:
    """The names of its sheet and its file, as words."""
    return names_as_words(block.grid.sheet)


def _figure(block: FigureBlock, captions: Sequence[str]) -> str | None:
    if any(map(figures_in, captions)):
        return figure_of(captions)
    noted = {name for text in block.remarks for name in figures_in(text)}
    return figure_of(names_of(block)) or ("value_added" if noted == {"value_added"} else None)


def _footers(block: FigureBlock) -> list[str]:
    """The lines below the figures that may give the unit of their money."""
    return [
        text
        for text in block.remarks
        if len(text) <= _LONGEST_CAPTION
        and not is_prose(text)
        and not is_ratio([text])
        and figure_of([text]) not in ("employment", OTHER)
        and line_kind(text) != "people"
    ]


def require_clear_unit(block: FigureBlock, captions: Sequence[str]) -> None:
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
