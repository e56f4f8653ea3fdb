"""Text as people type it: digits, invisible marks, and letters that look alike."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping
from functools import lru_cache

_INVISIBLE = (
    "\ufeff\u200b\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069\u061c\x1a"
)
_TIDY = str.maketrans("۰۱۲۳۴۵۶۷۸۹٠١٢٣٤٥٦٧٨٩", "0123456789" * 2, _INVISIBLE)
_NO_MARKS = str.maketrans("", "", _INVISIBLE)
_ALIKE = str.maketrans("يىكةۀ", "ییکهه", "\u200c\u200dـ")
PERSIAN = re.compile("[\u0600-\u06ff]")
CHINESE = re.compile("[\u4e00-\u9fff]")


def tidy(text: str) -> str:
    """A code or number: Latin digits, no invisible marks, single spaces."""
    if text.isascii() and text.isalnum():
        return text
    return " ".join(unicodedata.normalize("NFC", text).translate(_TIDY).split())


def tidy_name(text: str) -> str:
    """A name: as written, less invisible marks and line breaks. Chinese needs no spaces."""
    name = " ".join(unicodedata.normalize("NFC", text).translate(_NO_MARKS).split())
    return re.sub(r"(?<=[\u3001\u4e00-\u9fff]) (?=[\u4e00-\u9fff])", "", name)


@lru_cache(maxsize=65_536)
def words(text: str) -> str:
    """For matching: lower case, no accents or punctuation, Persian ی and ک, single spaces."""
    plain = unicodedata.normalize("NFKD", tidy(text).casefold()).translate(_ALIKE)
    plain = "".join(sign for sign in plain if not unicodedata.combining(sign))
    return " ".join(re.sub(r"[\W_]+", " ", plain).split())


def key(text: str) -> str:
    """Equal for two spellings of one name."""
    return words(text).replace(" ", "")


def spelling(code: str) -> str:
    """Equal for two spellings of one code: only Persian letter forms and joiners may differ."""
    if code.isascii():
        return code
    return code.translate(_ALIKE).replace(" ", "") if PERSIAN.search(code) else code


def respelled(given: Iterable[str], known: Iterable[str]) -> dict[str, str]:
    """Each given code as `known` spells it, or else as it is.

    The letter case may differ too, unless two of the known or of the given codes differ by it
    alone.
    """
    exact, codes = set(known), list(given)
    if exact.issuperset(codes):
        return {code: code for code in codes}
    by_spelling = {spelling(code): code for code in exact}
    found = {code: code if code in exact else by_spelling.get(spelling(code)) for code in codes}
    cases = Counter(text.casefold() for text in by_spelling)
    by_case = {
        text.casefold(): code for text, code in by_spelling.items() if cases[text.casefold()] == 1
    }
    taken = set(found.values())
    for code in (code for code, spelled in found.items() if spelled is None):
        other = by_case.get(spelling(code).casefold())
        found[code] = other if other not in taken else None
        taken.add(other)
    return {code: spelled or code for code, spelled in found.items()}


def codes_by_name(names: Mapping[str, Iterable[str | None]]) -> dict[str, str]:
    """Each code under its own `key` and those of its names. One that several share names none."""
    owners: dict[str, set[str]] = {}
    for code, of_code in names.items():
        for name in filter(None, (code, *of_code)):
            owners.setdefault(key(name), set()).add(code)
    return {name: codes.pop() for name, codes in owners.items() if len(codes) == 1}
