"""A text as the words of units: scales, currencies, measures, and what stands between them."""

import re
from collections.abc import Iterator
from difflib import get_close_matches
from functools import lru_cache
from typing import NamedTuple

from ioanalytics.table import unit_words
from ioanalytics.table.spelling import tidy, words

_IDEOGRAPH = "\u3040-\u30ff\u4e00-\u9fff\uac00-\ud7af"
_LONGEST_ABBREVIATION = 4
"""A dot after a longer word ends a sentence."""
_CODE_PREFIXES = {"k": 1e3, "K": 1e3, "T": 1e3, "M": 1e6, "m": 1e6}
"""As in kEUR, TEUR and MSEK."""
_MISSPELT = 0.8
"""A word that is this like a scale may be that scale."""


class Token(NamedTuple):
    """`is_joined` is whether no punctuation parts it from the token before.

    `kind` is `measure` (a currency too), `scale`, `number` (a power of ten), `letter`, `mil`,
    `filler`, `country`, `prices`, `introducer`, `year`, `amount`, or else `word`.
    """

    word: str
    kind: str
    scale: float = 1.0
    measure: str = ""
    country: str = ""
    start: int = 0
    end: int = 0
    is_joined: bool = False

    @property
    def is_everyday(self) -> bool:
        return self.word.removesuffix("s") in _EVERYDAY or self.word in _EVERYDAY

    @property
    def is_ideograph(self) -> bool:
        return not self.word.isascii() and self.word in _IDEOGRAPHS

    @property
    def is_misspelt_scale(self) -> bool:
        return self.kind == "word" and bool(get_close_matches(self.word, _SCALES, 1, _MISSPELT))

    def qualifies(self, currency: "Token") -> bool:
        """Whether it says more of a currency, as "US", "current" and "2012" do."""
        if self.kind == "country":
            return self.country in unit_words.CURRENCIES.get(currency.measure, "").split()
        if self.kind == "measure":
            return self.measure == currency.measure or self.word == "real"
        return self.kind in ("prices", "year")


def _key(word: str) -> str:
    return words(word).replace(" ", "") or word if "$" not in word else word.lower()


def _lexicon() -> dict[str, Token]:
    """Later entries win, so a word that has two meanings keeps the weightier one."""
    entries: list[tuple[str, Token]] = []
    for code, names in unit_words.COUNTRIES.items():
        entries.append((names, Token("", "country", country=code)))
    entries += [
        (unit_words.INTRODUCERS, Token("", "introducer")),
        (unit_words.FILLERS, Token("", "filler")),
        (unit_words.PRICE_WORDS, Token("", "prices")),
        ("mil", Token("", "mil")),
    ]
    entries += [(w, Token("", "letter", size)) for w, size in unit_words.LETTER_SCALES.items()]
    entries += [(names, Token("", "scale", size)) for size, names in unit_words.SCALES.items()]
    for measure, names in (unit_words.CURRENCIES | unit_words.MEASURES).items():
        entries.append((names.partition("|")[0], Token("", "measure", measure=measure)))
    for word, (measure, size) in unit_words.MULTIPLES.items():
        entries.append((word, Token("", "measure", size, measure)))
    entries.append(("kč", Token("", "measure", measure="krone", country="CZK")))
    return {_key(word): token for names, token in entries for word in names.split()}


_LEXICON = _lexicon()
_CODES = {
    code: Token("", "measure", measure=currency, country=code)
    for currency, names in unit_words.CURRENCIES.items()
    for code in names.partition("|")[2].split()
}
_EVERYDAY = {_key(word) for word in unit_words.EVERYDAY_WORDS.split()}
_SCALES = tuple(w for w, token in _LEXICON.items() if token.kind == "scale" and w not in _EVERYDAY)
_NUMBERED = {_key(word) for word in unit_words.NUMBERED.split()}
_WRITTEN = sorted(
    " ".join(
        [
            *unit_words.SCALES.values(),
            *unit_words.CURRENCIES.values(),
            *unit_words.MEASURES.values(),
            unit_words.INTRODUCERS,
        ]
    ).split(),
    key=len,
    reverse=True,
)
_UNSPACED = [word for word in _WRITTEN if re.match(f"[{_IDEOGRAPH}]", word)]
_IDEOGRAPHS = set(map(_key, _UNSPACED))
_TOKEN = "|".join(
    [
        *(word.replace("_", "[ -]") + r"\b" for word in _WRITTEN if "_" in word),
        *_UNSPACED,
        f"[{_IDEOGRAPH}]",
        r"(?:[a-z]\.){2,}",  # U.K.
        r"10[³⁶⁹]|10(?:\^|\*\*)\d\d?|1e\d\d?|\d{1,3}(?:[ ,.'’\u00a0]000)+(?!\d)|000s\b",
        r"\d+(?:[.,]\d+)*",
        r"\br\$|[$€£₹₩₺₽₡₦₪]",
        r"(?<![a-z])(?:m3|m³)(?!\d)|(?:rp|rs|rm|usd|eur)(?=1?0|1[ .,]0)",
        rf"[^\W\d_{_IDEOGRAPH}](?:[^\W_{_IDEOGRAPH}]|\u200c)*",
    ]
)
"""Compiled on first use, since that is slow and many commands meet no unit."""
_JOINING = re.compile(r"[\s'’`_]*|-")
_BRACKETED_YEAR = re.compile(r"(?<=[a-z] )\((\d{4})\)(?= [a-z])")
"""As in "millions of chained (2017) dollars"."""
_POWERS = str.maketrans({"³": "^3", "⁶": "^6", "⁹": "^9"})


@lru_cache(maxsize=1024)
def tokens_of(text: str) -> tuple[Token, ...]:
    found: list[Token] = []
    text = _BRACKETED_YEAR.sub(r" \1 ", text)
    for start, end in _spans(text):
        before = found[-1] if found else None
        gap = text[before.end : start] if before else ""
        # The dot of an abbreviation, as in "Mrd. EUR", ends no sentence.
        if before and (before.kind in ("scale", "mil", "measure") or _is_abbreviation(before)):
            gap = gap.removeprefix(".")
        is_joined = before is not None and bool(_JOINING.fullmatch(gap))
        token = _classified(text[start:end], before)
        found.append(token._replace(start=start, end=end, is_joined=is_joined))
    return tuple(found)


def _spans(text: str) -> Iterator[tuple[int, int]]:
    for match in re.finditer(_TOKEN, text, re.IGNORECASE):
        start = match.start()
        for part in _run_together(match[0]) or [match[0]]:
            yield start, (start := start + len(part))


@lru_cache(maxsize=4096)
def _run_together(written: str) -> tuple[str, ...]:
    """A unit's word alone, or the words of one typed without spaces; nothing for other words."""
    if _classified(written, None).kind in ("scale", "measure"):
        return (written,)
    if _key(written).startswith(_SCALES):
        for at in range(len(written) - 1, 0, -1):
            if _key(written[:at]) in _SCALES and (rest := _run_together(written[at:])):
                return (written[:at], *rest)
    return ()


def _is_abbreviation(token: Token) -> bool:
    return token.kind == "word" and len(token.word) <= _LONGEST_ABBREVIATION


def _classified(written: str, before: Token | None) -> Token:
    if written[0].isdecimal():
        return _number(tidy(written).translate(_POWERS), before)
    word = _key(written)
    if written in _CODES:
        return _CODES[written]._replace(word=word)
    if written[1:] in _CODES and written[0] in _CODE_PREFIXES:
        return _CODES[written[1:]]._replace(word=word, scale=_CODE_PREFIXES[written[0]])
    known = _LEXICON.get(word) or _LEXICON.get(word.removesuffix("s").removesuffix("ها"))
    if known and (word in _LEXICON or known.kind in ("scale", "measure", "introducer")):
        return known._replace(word=word)
    is_counted = before is not None and before.kind in ("scale", "filler", "letter", "number")
    if written.upper() in _CODES and (is_counted or word in ("eur", "usd", "irr")):
        return _CODES[written.upper()]._replace(word=word)
    return Token(word, "word")


def _number(digits: str, before: Token | None) -> Token:
    if (before and before.word in _NUMBERED) or re.fullmatch(r"1[34]\d\d|(19|20)\d\d", digits):
        return Token(digits, "year")
    if power := re.fullmatch(r"(?:10\^|10\*\*|1e)(\d+)", digits, re.IGNORECASE):
        return Token(digits, "number", 10.0 ** int(power[1]))
    plain = re.sub(r"[ ,.'’](?=000)", "", digits).removesuffix("s")
    if re.fullmatch("10*|(000)+", plain):
        return Token(digits, "number", 10.0 ** plain.count("0"))
    return Token(digits, "amount")
