"""Units such as "million rials" and "thousand persons": found in text, and converted."""

import math
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import dropwhile
from typing import NamedTuple

from ioanalytics.table import unit_words
from ioanalytics.table.errors import InputError
from ioanalytics.table.unit_tokens import Token, tokens_of

_MOST_UNKNOWN_WORDS = 2
"""So many may stand between a scale and its currency, as a country that is not in the list."""
_PER = re.compile(r"/|\bper\b|به ازای|\bبر\b", re.IGNORECASE)
_OF_A_SUBSTANCE = ("tonnes", "cubic metres")
_TELLING_LETTERS = 3
"""So that CO2e is CO2."""
_CAPITAL_M = re.compile(r"\bM ?\$")
_SPANISH = re.compile(rf"\b(?:{'|'.join(unit_words.SPANISH.split())})\b", re.IGNORECASE)


class UnclearUnit(InputError):
    """A text looks like a unit, and is not understood."""


class Unit(NamedTuple):
    """`measure` is a currency or what is counted; "" for a bare scale.

    `country` tells currencies of one name apart, and is "" where the text does not. `denomination`
    is the part of `scale` that lies in the word itself: 10 for the toman, which is ten rials.
    """

    scale: float
    measure: str
    country: str = ""
    denomination: float = 1.0

    @property
    def is_money(self) -> bool:
        return self.measure not in unit_words.MEASURES

    @property
    def kind(self) -> str:
        """Equal for units that differ in scale alone."""
        codes = unit_words.CURRENCIES.get(self.measure, "").partition("|")[2].split()
        return (
            self.measure if self.country in ("", *codes[:1]) else f"{self.measure} {self.country}"
        )


class _Phrase(NamedTuple):
    """A stretch of text that states a unit; `unit` is None if it only looks like one."""

    text: str
    unit: Unit | None


@lru_cache(maxsize=256)
def parse_unit(text: str) -> Unit:
    """What a unit means. A toman is ten rials, and an unknown word is a currency of its own.

    >>> parse_unit("Billion Rials")[:2], parse_unit("ten thousand yuan")[:2], parse_unit("万元")[:2]
    ((1000000000.0, 'rial'), (10000.0, 'yuan'), (10000.0, 'yuan'))
    """
    tokens = tokens_of(text)
    for phrase in _phrases(text, tokens):
        if phrase.unit is not None:
            return phrase.unit
    if any(token.kind == "mil" for token in tokens):
        raise _unclear(text)
    scale = math.prod(token.scale for token in tokens if token.kind in ("scale", "number"))
    rest = (token for token in tokens if token.kind not in ("scale", "number", "filler"))
    return Unit(scale, " ".join(token.measure or token.word.removesuffix("s") for token in rest))


def unit_in(text: str) -> str | None:
    """The unit of money that a title states, in its words; `UnclearUnit` rather than a guess.

    >>> unit_in("Table 10: output by industry, NACE A10 (£ million; thousand persons)")
    '£ million'
    """
    phrases = list(_phrases(text, tokens_of(text)))
    if (sign := _CAPITAL_M.search(text)) and _SPANISH.search(text):
        raise _unclear(sign[0])
    money = [(words, unit) for words, unit in phrases if unit and unit.is_money]
    if named := [(words, unit) for words, unit in money if unit.measure]:
        # A currency alone, as in "converted to euros", says less than one with its scale.
        scaled = [(words, unit) for words, unit in named if unit.scale != 1] or named
        if len({(unit.scale, unit.kind) for _, unit in scaled}) > 1:
            raise _unclear(" and ".join(words for words, _ in scaled))
        if scaled[0][1].scale == 1 and money != named:
            raise _unclear(" and ".join(words for words, _ in money))
        return scaled[0][0]
    if unclear := [words for words, unit in phrases if unit is None]:
        raise _unclear(unclear[0])
    return money[0][0] if money else None


def count_unit_in(text: str) -> str | None:
    """The unit of a satellite that a heading states: what is counted, or else a bare scale.

    >>> count_unit_in("million rials, thousand persons"), count_unit_in("Employment (thousands)")
    ('thousand persons', 'thousands')
    """
    found = [(words, unit) for words, unit in _phrases(text, tokens_of(text)) if unit]
    counted = (words for words, unit in found if not unit.is_money)
    return next(counted, next((words for words, unit in found if not unit.measure), None))


def is_only_a_unit(text: str) -> bool:
    """Whether a text is a scale, a currency or a measure, and nothing else.

    >>> [is_only_a_unit(text) for text in ("USD", "million", "میلیون ریال", "Real estate", "10")]
    [True, True, True, False, False]
    """
    kinds = {token.kind for token in tokens_of(text)}
    return bool(kinds & {"scale", "measure"}) and not kinds & {"word", "amount"}


def is_per_money(text: str) -> bool:
    """Whether a unit is an intensity.

    >>> is_per_money("m3 per million rials"), is_per_money("kg/€"), is_per_money("tonnes per year")
    (True, True, False)
    """
    *above, below = _PER.split(text)
    is_money = any(token.measure in unit_words.CURRENCIES for token in tokens_of(below))
    return bool(above) and (is_money or bool(re.search("output|ستانده", below, re.IGNORECASE)))


def scale_in_name(name: str) -> str | None:
    """The scale in a file's name, where no punctuation shows that a unit ends.

    >>> scale_in_name("PDRB Dalam Milyar Seluruh Indonesia")
    'Milyar'
    """
    tokens = tokens_of(name)
    for at, token in enumerate(tokens):
        if token.kind == "scale" and _is_introduced(tokens, at) and not token.is_everyday:
            return name[token.start : tokens[_scale_end(tokens, at, 1, set()) or at].end]
    return None


def conversion_factor(source: str | None, target: str | None) -> float:
    """The factor from the unit `source` to `target`; 1 if either is not stated."""
    if not source or not target or source == target:
        return 1.0
    have, want = parse_unit(source), parse_unit(target)
    measures, countries = {have.measure, want.measure}, {have.country, want.country}
    # A bare scale such as "million" goes with any known measure, but not with an unknown word.
    known = measures - {""} <= {*unit_words.CURRENCIES, *unit_words.MEASURES}
    if len(measures - {""} if known else measures) > 1 or len(countries - {""}) > 1:
        advice = (
            "Give both in one currency, such as 'million rials' and 'billion rials'; `unit=` "
            "corrects a unit that was misread."
            if have.is_money and want.is_money
            else "Give both in one measure, such as 'persons' and 'thousand persons'."
        )
        raise InputError(f"The units '{source}' and '{target}' cannot be converted. {advice}")
    ours, theirs = _substance(source), _substance(target)
    if have.measure in _OF_A_SUBSTANCE and ours and theirs and ours.isdisjoint(theirs):
        raise InputError(
            f"The units '{source}' and '{target}' are of different things. Give each thing a "
            "satellite of its own, or convert them to one, such as CO2 equivalents."
        )
    if "" in measures:
        return (have.scale / have.denomination) / (want.scale / want.denomination)
    return have.scale / want.scale


def exchange_factor(source: str, target: str, rate: float) -> float:
    """From one currency to another, at a `rate` of the first for one of the second.

    The rate is in the words of the units, so for a table in tomans it is in tomans.

    >>> exchange_factor("billion tomans", "million dollars", 50_000)
    0.02
    """
    have, want = parse_unit(source), parse_unit(target)
    return (have.scale / have.denomination) / (want.scale / want.denomination) / rate


def currency_name(unit: str) -> str:
    """The currency as a unit words it, without its scale."""
    words = [unit[token.start : token.end] for token in tokens_of(unit) if token.kind == "measure"]
    return words[-1] if words else parse_unit(unit).measure


def _substance(text: str) -> set[str]:
    """The words after a measure, as CO2 in "kt CO2"."""
    tokens = tokens_of(_PER.split(text)[0])
    following = dropwhile(lambda token: token.kind != "measure", tokens)
    return {token.word[:_TELLING_LETTERS] for token in following if token.kind == "word"}


def _unclear(words: str) -> UnclearUnit:
    return UnclearUnit(
        f"'{words}' looks like a unit, but could mean several things or is not known. Say what it "
        "is with `unit=`, such as `unit='million euros'`."
    )


def _phrases(text: str, tokens: Sequence[Token]) -> Iterator[_Phrase]:
    """First each currency or measure with its scale; then the scales that are left alone."""

    def words(first: int, last: int) -> str:
        stretch = text[tokens[first].start : tokens[last].end]
        return " ".join(re.sub(r"[()\[\]（）]", " ", stretch).split())

    taken: set[int] = set()
    for at, token in enumerate(tokens):
        if token.kind == "measure" and at not in taken and not _qualifies_the_next(tokens, at):
            first, last = _extent(tokens, at, taken)
            taken.update(range(first, last + 1))
            if _is_amount(tokens, first):
                continue
            if tokens[first].is_joined and _has_misspelt_scale(tokens[first - 1 : at + 1]):
                yield _Phrase(words(first - 1, last), None)
            elif _has_misspelt_scale(tokens[first : at + 1]):
                yield _Phrase(words(first, last), None)
            elif _states_a_unit(tokens, first, last):
                yield _Phrase(words(first, last), _unit_of(tokens[first : last + 1]))
            elif _follows_an_unknown_scale(tokens, first, at):
                yield _Phrase(words(first - 1, last), None)
    for at, token in enumerate(tokens):
        if token.kind in ("scale", "mil", "number") and at not in taken:
            last = _scale_end(tokens, at, 1, taken) or at
            taken.update(range(at, last + 1))
            stretch = tokens[at : last + 1]
            # "In miles" is a distance, and "en miles" a scale.
            is_introduced = _is_introduced(tokens, at) and tokens[at - 1].word != "in"
            is_everyday = all(part.is_everyday for part in stretch) and not is_introduced
            if _is_amount(tokens, at) or is_everyday:
                continue
            if all(part.kind == "number" for part in stretch) and not _is_multiplier(tokens, at):
                continue
            if _ends_clause(tokens, last):
                if _is_set_off(tokens, at) or token.kind == "scale":
                    yield _Phrase(words(at, last), _unit_of(stretch))
            elif any(part.kind == "scale" and not part.is_ideograph for part in stretch):
                following = last + 1 + (tokens[last + 1].kind == "filler")
                yield _Phrase(words(at, min(following, len(tokens) - 1)), None)


def _qualifies_the_next(tokens: Sequence[Token], at: int) -> bool:
    """`real` in "real 2012 dollars", and `euro` in "euro area", are no currency."""
    following = [token for token in tokens[at + 1 : at + 3] if token.kind != "year"][:1]
    if not following or not following[0].is_joined:
        return False
    is_other = following[0].kind == "measure" and following[0].measure != tokens[at].measure
    return (is_other and tokens[at].is_everyday) or following[0].word in ("area", "zone")


def _extent(tokens: Sequence[Token], at: int, taken: set[int]) -> tuple[int, int]:
    """The first and last token of the unit around a currency or measure."""
    first = last = at
    while first and tokens[first].is_joined and tokens[first - 1].qualifies(tokens[at]):
        first -= 1
    while last + 1 < len(tokens) and tokens[last + 1].is_joined:
        if not tokens[last + 1].qualifies(tokens[at]) or tokens[last + 1].kind == "year":
            break
        last += 1
    before, after = _scale_before(tokens, first, taken), _scale_after(tokens, last, taken)
    if before is not None and (tokens[first].is_joined or after is None):
        return before, last
    while tokens[first].kind == "year":
        first += 1
    if after is not None:
        return first, after
    for skipped in range(1, _MOST_UNKNOWN_WORDS + 1):
        between = tokens[max(first - skipped, 0) : first + 1]
        if between[0].kind != "word" or not all(token.is_joined for token in between):
            break
        if (before := _scale_before(tokens, first - skipped, taken)) is not None:
            return before, last
    return first, last


def _scale_before(tokens: Sequence[Token], first: int, taken: set[int]) -> int | None:
    at = first - 1
    if at >= 0 and tokens[at].kind == "letter" and tokens[first].is_joined:
        return at
    if at > 0 and tokens[at].kind == "filler":
        at -= 1
    if at < 0 or not (tokens[at + 1].is_joined or tokens[at].kind == "scale"):
        return None
    return _scale_end(tokens, at, -1, taken)


def _scale_after(tokens: Sequence[Token], last: int, taken: set[int]) -> int | None:
    """A scale that goes on into another measure, as in "rials, thousand persons", is not ours."""
    at = last + 1
    if at < len(tokens) and tokens[at].kind == "letter" and tokens[at].is_joined:
        return at
    if at + 1 < len(tokens) and tokens[at].word in ("in", "x"):
        at += 1
    end = _scale_end(tokens, at, 1, taken) if at < len(tokens) else None
    if end is None or _ends_clause(tokens, end):
        return end
    following = [token for token in tokens[end + 1 : end + 3] if token.kind != "filler"][:1]
    return None if following and following[0].kind == "measure" else end


def _scale_end(tokens: Sequence[Token], at: int, step: int, taken: set[int]) -> int | None:
    """How far scale words reach from `at` on, in one direction; None if there is none."""
    end = None
    while 0 <= at < len(tokens) and at not in taken:
        if tokens[at].kind in ("scale", "mil", "number"):
            end = at
        elif tokens[at].kind != "filler" or end is None:
            break
        link = max(at, at + step)
        if link >= len(tokens) or not tokens[link].is_joined:
            break
        at += step
    return end


def _is_amount(tokens: Sequence[Token], first: int) -> bool:
    """As in "firms above 5 million euros"."""
    return first > 0 and tokens[first].is_joined and tokens[first - 1].kind == "amount"


def _is_introduced(tokens: Sequence[Token], at: int) -> bool:
    return at > 0 and tokens[at - 1].kind == "introducer"


def _is_multiplier(tokens: Sequence[Token], at: int) -> bool:
    """A number alone is a scale as in "'000" or "in 1,000"; else it is a code or an index."""
    is_introduced = at > 0 and tokens[at - 1].kind in ("introducer", "filler")
    is_grouped = not tokens[at].word.isdecimal() or tokens[at].word.startswith("0")
    return tokens[at].scale >= 1e3 and (is_introduced or is_grouped)


def _is_set_off(tokens: Sequence[Token], first: int) -> bool:
    before = tokens[first - 1]
    return (
        not tokens[first].is_joined or before.kind in ("introducer", "year") or before.word == "x"
    )


def _ends_clause(tokens: Sequence[Token], last: int) -> bool:
    if last + 1 == len(tokens) or not tokens[last + 1].is_joined:
        return True
    return tokens[last + 1].kind == "year" or tokens[last + 1].word in ("at", "a", "به")


def _states_a_unit(tokens: Sequence[Token], first: int, last: int) -> bool:
    stretch = tokens[first : last + 1]
    if any(token.kind in ("scale", "mil", "number", "letter") for token in stretch):
        return True
    if any(token.scale != 1 and not token.is_everyday for token in stretch):
        return True
    is_alone = _is_set_off(tokens, first) and _ends_clause(tokens, last)
    is_marked = _is_introduced(tokens, first) or last - first + 1 == len(tokens)
    return is_alone and (is_marked or not all(token.is_everyday for token in stretch))


def _has_misspelt_scale(stretch: Sequence[Token]) -> bool:
    """Whether the words up to a currency hold one such as "milion"."""
    is_currency = stretch[-1].measure in unit_words.CURRENCIES
    return is_currency and any(token.is_misspelt_scale for token in stretch)


def _follows_an_unknown_scale(tokens: Sequence[Token], first: int, at: int) -> bool:
    """As in "Mia. EUR": a currency beyond doubt, after a word that may be its scale."""
    is_currency = tokens[at].measure in unit_words.CURRENCIES and not tokens[at].is_everyday
    return is_currency and first > 0 and not tokens[at].is_ideograph


def _unit_of(stretch: Sequence[Token]) -> Unit | None:
    measures = [token for token in stretch if token.kind == "measure"]
    measure = measures[-1].measure if measures else ""
    scale = math.prod(token.scale for token in stretch if token.kind != "measure")
    if any(token.kind == "mil" for token in stretch):
        meanings = [size for size, names in unit_words.MIL.items() if measure in names.split()]
        if scale == 1 and not meanings:
            return None
        scale *= meanings[0] if scale == 1 else 1e3
    known = [token.country for token in stretch if token.country]
    unknown = [token.word for token in stretch if token.kind == "word"]
    if measure in unit_words.MEASURES:
        known, unknown = [], []
    country = known[-1] if known else " ".join(unknown)
    denomination = measures[-1].scale if measures else 1.0
    return Unit(scale * denomination, measure, country, denomination)
