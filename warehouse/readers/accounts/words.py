"""What labels and titles say of accounts: the figure, the period, the prices and the unit."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from ioanalytics.table.spelling import key, tidy, words
from ioanalytics.table.units import UnclearUnit, count_unit_in, parse_unit, unit_in
from warehouse.readers.captions import prices_of
from warehouse.readers.vocabulary import (
    YEAR,
    is_total,
    meaning,
    meanings,
    titled_years,
    with_gregorian_years,
    years_in,
)

OTHER = "other"
"""The figure of what accounts print and the warehouse does not keep, such as investment."""

_DAY = re.compile(
    rf"\d\d?[/.-]\d\d?[/.-]{YEAR}(?: [\d:]+)?|{YEAR}(?:[/-]\d\d?[/-]\d\d?(?:[ T][\d:]+)?|\.\d\d)"
)
_FISCAL_YEAR = re.compile(rf"(?<!\d){YEAR} ?[-/–_] ?(\d\d|\d{{4}})(?!\d)")
_MONTH = re.compile(rf"{YEAR}-(0[1-9]|1[0-2])")
_NOTED_YEAR = re.compile(rf"{YEAR}(?:\d\)|\d/|,\d\)|\.0)")
_SHORTEST_WORD = 3
"""Fewer letters beside a year are a mark, as in 2021p or FY2020."""
_LONGEST_LINE_NAME = 8
"""In words. A longer label that speaks of GDP or taxes is a sector's name within a title."""
_SCALE_WORDS = {0: "", 3: "thousand", 4: "ten thousand", 6: "million", 9: "billion", 12: "trillion"}


@lru_cache(maxsize=65_536)
def period_of(label: str) -> tuple[int | None, str]:
    """The year of a heading, and what else it says. A fiscal year counts as its first year.

    >>> [period_of(label) for label in ("2021p", "2011-12", "Output 2020", "2010-2020")]
    [(2021, ''), (2011, ''), (2020, 'Output'), (None, '')]
    """
    text = with_gregorian_years(tidy(label))
    if match := _DAY.fullmatch(text) or _NOTED_YEAR.fullmatch(text):
        return int(next(filter(None, match.groups()))), ""
    text = _FISCAL_YEAR.sub(_first_year, text)
    if match := _MONTH.fullmatch(text):
        return int(match[1]), "month"
    years = years_in(text)
    if len(years) > 1 or prices_of([text]) in set(map(str, years)) or " " in text:
        years &= titled_years([text])
    if len(years) != 1:
        return None, ""
    year = years.pop()
    rest = text.replace(str(year), " ", 1).strip(" _-.,:")
    if meaning("series_kinds", [rest]) == "period" or re.fullmatch(r"[MQT]\d\d?", rest):
        return year, f"quarter {rest}"
    is_mark = len(re.sub(r"\W|\d|note", "", rest)) < _SHORTEST_WORD and "%" not in rest
    is_mark &= not (figure_of([rest]) or money_unit([rest]) or series_prices([rest]))
    return year, "" if is_mark and not is_ratio([rest]) else " ".join(rest.split())


def years_of_titles(titles: Iterable[str]) -> set[int]:
    plain = (with_gregorian_years(tidy(title)) for title in titles)
    return titled_years(_FISCAL_YEAR.sub(_first_year, title) for title in plain)


def is_fiscal(label: str) -> bool:
    return _FISCAL_YEAR.sub(_first_year, tidy(label)) != tidy(label)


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
def line_sense(label: str) -> str | None:
    """What a line among the sectors is, if it may be none.

    It is a `part`, a `ratio`, `people`, `spending`, `taxes`, the `gdp`, `gross` value added, or a
    `total`.
    """
    bare = re.sub(r"\(.*?\)|（.*?）|\d", "", label).strip()
    if label.startswith(("#", "＃")) or is_inclusion(label):
        return "part"
    if aside := meaning("asides", [label, bare]):
        is_inside = aside == "part" and meaning("asides", words(label).split()[2:]) == "part"
        if not is_inside:
            return aside
    if "%" in label or meaning("series_kinds", [label]) == "per":
        return "ratio"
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


def money_unit(texts: Iterable[str], power: int | None = None) -> str | None:
    """The unit that some labels state together, as "Dollars" beside "millions" or a `power`."""
    found = [unit for text in texts if (unit := _clear_unit(text))]
    return _scaled(found, power)


def count_unit(texts: Iterable[str], power: int | None = None) -> str | None:
    coded = (meaning("unit_codes", [text.partition(":")[0]]) or text for text in texts)
    return _scaled([unit for text in coded if (unit := count_unit_in(text))], power)


def _scaled(units: list[str], power: int | None) -> str | None:
    scales = [unit for unit in units if not parse_unit(unit).measure]
    if power is not None:
        scales.insert(0, _SCALE_WORDS.get(power, f"{10**power:,}"))
    named = [unit for unit in units if parse_unit(unit).measure]
    if scaled := [unit for unit in named if parse_unit(unit).scale != 1]:
        return scaled[0]
    return " ".join([*scales[:1], *named[:1]]).strip() or None


@lru_cache(maxsize=4096)
def _clear_unit(text: str) -> str | None:
    try:
        return unit_in(meaning("unit_codes", [text.partition(":")[0]]) or text)
    except UnclearUnit:
        return None


def _first_year(match: re.Match[str]) -> str:
    following = str(int(match[1]) + 1)
    return match[1] if following.endswith(match[2]) else match[0]
