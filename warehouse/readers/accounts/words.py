"""What labels and titles say of accounts: the figure, the period and the prices."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from ioanalytics.table.spelling import key, words
from warehouse.readers.layout.captions import money_unit, prices_of
from warehouse.readers.layout.vocabulary import is_total, meaning, meanings
from warehouse.readers.layout.years import split_year, titled_years, years_in

Period = tuple[int | None, str]
"""A heading's year, and what else it says."""

OTHER = "other"
"""The figure of what accounts print and the warehouse does not keep, such as investment."""

_SHORTEST_WORD = 3
"""Fewer letters beside a year are a mark, as in 2021p or FY2020."""
_LONGEST_LINE_NAME = 8
"""In words. A longer label that speaks of GDP or taxes is a sector's name within a title."""


@lru_cache(maxsize=65_536)
def period_of(label: str) -> Period:
    """The year of a heading, and what it says of the series besides. A mark says nothing.

    >>> [period_of(label) for label in ("2021p", "2011-12", "Output 2020", "2010-2020")]
    [(2021, ''), (2011, ''), (2020, 'Output'), (None, '')]
    """
    year, rest = split_year(label)
    if year is None or rest in ("", "month"):
        return year, rest
    if meaning("series_kinds", [rest]) == "period" or re.fullmatch(r"[MQT]\d\d?", rest):
        return year, f"quarter {rest}"
    is_mark = len(re.sub(r"\W|\d|note", "", rest)) < _SHORTEST_WORD and "%" not in rest
    is_mark &= not (figure_of([rest]) or money_unit([rest]) or series_prices([rest]))
    return year, "" if is_mark and not is_ratio([rest]) else " ".join(rest.split())


def figures_in(text: str) -> list[str]:
    """What a title or a series' label says is measured: one of `FIGURES`, or `OTHER`."""
    found = [*meanings("measures", [text]), *meanings("figures", [text])]
    if "net" in found:
        return [OTHER]
    if meaning("account_lines", [text]) == "gdp":
        found = ["value_added", *(name for name in found if name != "output")]
    found = [OTHER if name == "intermediate" else name for name in found]
    if OTHER in found and "value_added" not in found:
        return [OTHER]
    return list(dict.fromkeys(found))


def figure_of(texts: Iterable[str]) -> str | None:
    """The figure of the first text that names just one."""
    return next((found[0] for text in texts if len(found := figures_in(text)) == 1), None)


def is_ratio(texts: Sequence[str]) -> bool:
    """Whether the labels of a series make it shares, rates, indices or figures per head."""
    by_word = bool({"ratio", "per"} & {meaning("asides", texts), *meanings("series_kinds", texts)})
    return by_word or any("%" in text or "％" in text for text in texts)


def series_prices(texts: Sequence[str]) -> str | None:
    """The price base, also by words such as "real" that say so only of a series."""
    said = prices_of(texts) or meaning("series_prices", texts)
    if said != "constant":
        return said
    bases = years_in(" | ".join(texts)) - titled_years(texts)
    return str(bases.pop()) if len(bases) == 1 else prices_of(["constant", *texts])


@lru_cache(maxsize=65_536)
def line_kind(label: str) -> str | None:
    """What a line among the sectors is, if it may be none.

    It is a `part`, a `ratio`, `people`, `spending`, `taxes`, the `gdp`, `gross` value added, or a
    `total`.
    """
    bare = re.sub(r"\(.*?\)|（.*?）|\d", "", label).strip()
    return _aside(label, bare) or _aggregate(label, bare)


def _aside(label: str, bare: str) -> str | None:
    if label.startswith(("#", "＃")) or is_inclusion(label):
        return "part"
    if aside := meaning("asides", [label, bare]):
        is_inside = aside == "part" and meaning("asides", words(label).split()[2:]) == "part"
        if not is_inside:
            return aside
    if "%" in label or meaning("series_kinds", [label]) == "per":
        return "ratio"
    return None


def _aggregate(label: str, bare: str) -> str | None:
    said = meaning("account_lines", [label, bare])
    is_gross = any(
        "value_added" in meanings(name, [label, bare]) for name in ("figures", "measures")
    )
    if said == "taxes" or meaning("rows", [label]) == "product_taxes":
        return "taxes"
    if meaning("sector_names", [label]) and not is_total([label]):
        return "total" if said == "total" else None
    if said == "gdp" or is_gross:
        is_title = len(words(bare).split()) > _LONGEST_LINE_NAME and not is_total([label])
        return None if is_title else "gross" if is_gross else "gdp"
    return "total" if said or is_total([label]) else None


def is_inclusion(label: str) -> bool:
    """Whether a label starts with "including". Further on, that word belongs to a sector's name."""
    first = words(label).split()[:2]
    return meaning("inclusions", [*first[:1], " ".join(first)]) is not None


@lru_cache(maxsize=65_536)
def is_bare_total(label: str) -> bool:
    """Whether a label says "total" and nothing else."""
    parts = words(label).split()
    is_one_word = len(parts) == 1 and (label.isascii() or len(key(label)) <= len("subtotal"))
    return (is_one_word or all(is_total([part]) for part in parts)) and is_total([label])
