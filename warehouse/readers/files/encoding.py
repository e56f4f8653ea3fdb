"""Which encoding a text file was saved in."""

import codecs
import re
from itertools import islice
from typing import NamedTuple

from ioanalytics.table import Note
from ioanalytics.table.errors import InputError

_UTF16_ZEROS = 0.3
"""Digits and delimiters give UTF-16 a zero in this share of its high bytes, in any script."""
_ZEROS_ON_ONE_SIDE = 0.8
"""In a binary file, zeros fall on odd and even places alike."""
_NEARLY_ALL = 0.9
"""The share of foreign letters that must fit a script."""
_ALL_HAN = 0.95
"""Most pairs of bytes decode as Chinese, so it must fit better."""
_EVERYDAY_SHARE = 0.15
"""Real Chinese labels have more of the everyday characters than chance gives."""

_CLEAR_LEAD = 1.5
"""A code page is taken if it fits this many times as well as the next that reads differently."""
_CONFIDENT = 0.25
"""The labels of a whole table reach this confidence; on fewer, the choice is a warning."""
_OVERRULING = 5
"""A few Cyrillic letters pass for Persian, but then another code page fits far better."""
_FEWEST_LETTERS = 6
"""Fewer bytes beyond ASCII than make a word prove nothing."""
_MOST_WORDS = 2000
"""So many labels show any language."""
_OFFERED = 4
"""More code pages than this would bury the right one."""

_LATIN = ("cp1252", "cp1250", "cp1254", "cp1257")
_CODE_PAGES = (*_LATIN, "cp1251", "cp1253", "cp1256", "cp874", "gb18030", "big5", "cp932", "cp949")
"""What Windows saves text in. Of two that read a file alike, the earlier is named."""
_FIELD_ENDS = re.compile(rb'[\r\n\t,;"<>]+')
"""No code page uses these bytes inside a character."""
_BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_EVERYDAY_CHINESE = "[业品产和务用制工农林材料电水金中国省市北南东西江山海总合计出入消费资本年表]"


class DetectedEncoding(NamedTuple):
    """`note` says so if the encoding had to be inferred from the letters."""

    encoding: str
    note: Note | None = None


def detect_encoding(sample: bytes, name: str) -> DetectedEncoding:
    """The encoding of some bytes; an error that offers the likely ones if they do not show it."""
    for mark, encoding in _BOMS:
        if sample.startswith(mark):
            return DetectedEncoding(encoding)
    start = sample[:4096]
    for encoding, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes and high_bytes.count(0) > max(
            _UTF16_ZEROS * len(high_bytes), start.count(0) * _ZEROS_ON_ONE_SIDE
        ):
            return DetectedEncoding(encoding)
    if b"\0" in start.rstrip(b"\0"):
        raise InputError(f"{name} is neither text, Parquet nor a workbook. Save it as CSV or xlsx.")
    if _decoded(sample, "utf-8") is not None:
        return DetectedEncoding("utf-8")
    lenient = sample.decode("utf-8", "replace")
    if sum(not sign.isascii() for sign in lenient) > 3 * lenient.count("\ufffd"):
        line = lenient[: lenient.index("\ufffd")].count("\n") + 1
        raise InputError(f"{name} is UTF-8, but line {line} has a byte that is not. Retype it.")
    return _code_page(sample, name)


def _code_page(sample: bytes, name: str) -> DetectedEncoding:
    """Only labels are judged, since the figures around them would drown their letters."""
    fields = (field for field in dict.fromkeys(_FIELD_ENDS.split(sample)) if not field.isascii())
    labels = b"\n".join(islice(fields, _MOST_WORDS))
    fits = _fits(labels)
    likeliest = _likeliest_pages(sample, labels, fits)
    if not likeliest:
        offers = _offers(labels, list(fits)) or "cp1256 is Persian, cp1252 Western"
        raise InputError(
            f"{name} is not UTF-8, and its letters do not show which code page it uses. Name it "
            f"with --encoding: {offers}."
        )
    chosen, *rivals = likeliest
    text = f"{name} is not UTF-8 and was read as {chosen}; --encoding overrides that."
    if not rivals:
        return DetectedEncoding(chosen, Note("encoding", text))
    offers = _offers(labels, [chosen, *rivals])
    return DetectedEncoding(chosen, Note("guessed-encoding", f"{text} Check the names: {offers}."))


def _likeliest_pages(sample: bytes, labels: bytes, fits: dict[str, float]) -> list[str]:
    """The code page to take, and then those that may be right instead; none if all are in doubt."""
    ranked = list(fits)
    by_script = [page for page, test in _SCRIPTS.items() if test(_decoded(sample, page))]
    is_one_script = len(by_script) == 1 and by_script != ["cp1252"]
    if is_one_script and _OVERRULING * fits.get(by_script[0], 0) >= max(fits.values(), default=0):
        return by_script
    is_clear = len(ranked) == 1 or (ranked and fits[ranked[0]] > _CLEAR_LEAD * fits[ranked[1]])
    if is_clear and sum(byte > 127 for byte in labels) >= _FEWEST_LETTERS:
        is_sure = fits[ranked[0]] >= _CONFIDENT or by_script == ranked[:1]
        return ranked[: 1 if is_sure else 2]
    if by_script == ["cp1252"]:
        # Latin code pages differ in a few accents, which is no reason to refuse the figures.
        better = (page for page in ranked if fits[page] > fits.get("cp1252", 0))
        return ["cp1252", *(page for page in better if page in _LATIN)]
    return []


def _fits(labels: bytes) -> dict[str, float]:
    """How well each code page fits, best first, less those that read like an earlier one."""
    import chardet

    found = chardet.detect_all(labels, ignore_threshold=True, include_encodings=_CODE_PAGES)
    confidence = {
        codecs.lookup(match["encoding"]).name: match["confidence"]
        for match in found
        if match["encoding"]
    }
    first_page: dict[str, str] = {}
    fits: dict[str, float] = {}
    for page in _CODE_PAGES:
        if (text := _decoded(labels, page)) is not None:
            named = first_page.setdefault(text, page)
            fits[named] = max(fits.get(named, 0), confidence.get(page, 0))
    return {page: fits[page] for page in sorted(fits, key=lambda page: -fits[page]) if fits[page]}


def _offers(labels: bytes, pages: list[str]) -> str:
    """Each likely code page with a label that tells it from the others."""
    pages = pages[:_OFFERED]
    telling = max(
        labels.split(b"\n"),
        key=lambda label: len({label.decode(page, "replace") for page in pages}),
    )
    return ", ".join(f"{page} gives '{telling.decode(page, 'replace')[:40]}'" for page in pages)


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
    return (
        not _share(text, "(?<![\x80-\U0010ffff])[¡-ÿŒœŠšŽž]{1,2}(?![\x80-\U0010ffff])")
        < _NEARLY_ALL
    )


def _is_persian(text: str | None) -> bool:
    return _share(text, "(?<![A-Za-z])[\u0600-\u06ff]++(?![A-Za-z])") >= _NEARLY_ALL


def _is_chinese(text: str | None) -> bool:
    """Korean and Cyrillic bytes decode as Chinese too, but not as its everyday characters."""
    is_han = _share(text, "(?<![a-z])[\u3000-\u303f\u4e00-\u9fff\uff00-\uffef]++") >= _ALL_HAN
    return is_han and _share(text, _EVERYDAY_CHINESE) >= _EVERYDAY_SHARE


_SCRIPTS = {"cp1252": _is_western, "cp1256": _is_persian, "gb18030": _is_chinese}
"""These tell our users' scripts from a word or two, which is too little for statistics."""


def lacks_persian_yeh(encoding: str) -> bool:
    """Code page 1256 has no Persian ی, so programs save the Arabic ي in its place."""
    return codecs.lookup(encoding).name == "cp1256"


def is_persian(text: str) -> bool:
    """Whether it has a letter that Arabic lacks."""
    return bool(re.search("[پچژگک]", text))
