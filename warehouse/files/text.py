"""Text as people save it: encodings, digits, and letters that look alike."""

import codecs
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from ioanalytics.errors import InputError

_BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_INVISIBLE = (
    "\ufeff\u200b\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069\u061c\x1a"
)
_TIDY = str.maketrans("۰۱۲۳۴۵۶۷۸۹٠١٢٣٤٥٦٧٨٩", "0123456789" * 2, _INVISIBLE)
_NO_MARKS = str.maketrans("", "", _INVISIBLE)
_ALIKE = str.maketrans("يىكةۀ", "ییکهه", "\u200c\u200dـ")
PERSIAN = re.compile("[\u0600-\u06ff]")
_EVERYDAY_CHINESE = "[业品产和务用制工农林材料电水金中国省市北南东西江山海总合计出入消费资本年表]"
CHINESE = re.compile("[\u4e00-\u9fff]")


def detect_encoding(sample: bytes, name: str) -> tuple[str, bool]:
    """The encoding of some bytes, and whether it had to be inferred from the letters."""
    for mark, encoding in _BOMS:
        if sample.startswith(mark):
            return encoding, False
    start = sample[:4096]
    for encoding, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes and high_bytes.count(0) > max(0.3 * len(high_bytes), start.count(0) * 0.8):
            return encoding, False
    if b"\0" in start.rstrip(b"\0"):
        raise InputError(f"{name} is neither text, Parquet nor a workbook. Save it as CSV or xlsx.")
    if _decoded(sample, "utf-8") is not None:
        return "utf-8", False
    lenient = sample.decode("utf-8", "replace")
    if sum(not sign.isascii() for sign in lenient) > 3 * lenient.count("\ufffd"):
        line = lenient[: lenient.index("\ufffd")].count("\n") + 1
        raise InputError(f"{name} is UTF-8, but line {line} has a byte that is not. Retype it.")
    fitting = [encoding for encoding, fits in _LEGACY.items() if fits(_decoded(sample, encoding))]
    if len(fitting) != 1:
        raise InputError(
            f"{name} is not UTF-8, and its letters do not show which code page it uses. Name it "
            "with --encoding: cp1256 for Persian, cp1252 for Western Europe, gb18030 for Chinese."
        )
    return fitting[0], True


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
    return code.translate(_ALIKE).replace(" ", "") if PERSIAN.search(code) else code


def respelled(given: Iterable[str], known: Iterable[str]) -> dict[str, str]:
    """Each given code as `known` spells it, or else as it is."""
    exact = set(known)
    by_spelling = {spelling(code): code for code in exact}
    return {c: c if c in exact else by_spelling.get(spelling(c), c) for c in given}


def _decoded(sample: bytes, encoding: str) -> str | None:
    try:
        return codecs.getincrementaldecoder(encoding)().decode(sample)
    except UnicodeDecodeError:
        return None


def _share(text: str | None, pattern: str) -> float:
    """How many of the characters beyond ASCII match a pattern. Typographic marks do not count."""
    if text is None:
        return 0.0
    text = re.sub("[\u00a0\u2010-\u2026\u200c£€]", " ", text)
    foreign = sum(not sign.isascii() for sign in text)
    return sum(map(len, re.findall(pattern, text))) / foreign if foreign else float("nan")


def _is_western(text: str | None) -> bool:
    """Accented letters stand alone or in pairs among plain ones."""
    return not _share(text, "(?<![\x80-\U0010ffff])[¡-ÿŒœŠšŽž]{1,2}(?![\x80-\U0010ffff])") < 0.9


def _is_persian(text: str | None) -> bool:
    return _share(text, "(?<![A-Za-z])[\u0600-\u06ff]++(?![A-Za-z])") >= 0.9


def _is_chinese(text: str | None) -> bool:
    """Korean and Cyrillic bytes decode as Chinese too, but not as its everyday characters."""
    is_han = _share(text, "(?<![a-z])[\u3000-\u303f\u4e00-\u9fff\uff00-\uffef]++") >= 0.95
    return is_han and _share(text, _EVERYDAY_CHINESE) >= 0.15


_LEGACY = {"cp1252": _is_western, "cp1256": _is_persian, "gb18030": _is_chinese}
