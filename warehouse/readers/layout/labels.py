"""The code and the name in a label. Every reader asks here, so one label has one code."""

import re
from collections.abc import Sequence
from itertools import pairwise, takewhile

from ioanalytics.table.spelling import tidy

MOSTLY = 0.6
"""A line of labels is of a kind if this share of them is: totals and groups often are not."""
_LONGEST_CODE = 24
_SHORTEST_PREFIX = 15
"""A shorter start that all names share, such as "Province of", is part of the names."""
_CODE = re.compile(r"[A-Za-z]{0,8}[-_ .]?\d[\w.,+/()\- –]*|[A-Z][A-Z_+/,()\-–\d. ]*|[a-z]")
_LEADING_CODE = re.compile(
    r"[\[(]?([A-Z\d][\w.+/\-–]*?(?:, ?[A-Z\d]\b)*)"
    r"(?:[\])]\s*|\.?\s*[-–:]\s+|:|\.?\s+|\.(?=[^\W\d]{2}))"
    r"(\D.*)"
)
_TRAILING_CODE = re.compile(r"(.*\S)\s*[\[(]([A-Z\d][A-Z\d.,_+/\-– ]*)[\])]")
_FOOTNOTE = re.compile(
    r"(?<=\S)(?:\s*(?:/\d|\d/|<\w\d?>|\[note \d+\]|\*+|[⁰¹²³⁴-⁹]+[⁾)]?)| \(?\d\))+$"
)
_NEARLY_ALL = 0.8
_CODE_PART = r"(?:[^\s]*\d[^\s]*?|[A-Z]{1,2})"
_JOINED_CODES = re.compile(
    rf"({_CODE_PART}(?:(?: ?[+&/,–-] ?| to ){_CODE_PART}(?=[ :.]))*)"
    r"(?:[.:]? (?:[-–] )?|[-–:](?=[^\W\d_]{3})|_(?=[^ -~]))(\D{2}.*)"
)
"""One code, or several as in `10, 11 Food`, before a name."""


def is_code(text: str) -> bool:
    """Whether a label looks like `01`, `B-E`, `CA (10-12)` or `IR-07`, and not like a name."""
    text = tidy(text)
    is_worded = re.search(r"\s[^\W\d]{3}|[^\W\d]{3}\s+[^\W\d]|^[^\W\d_]{6,}$", text)
    return len(text) <= _LONGEST_CODE and bool(_CODE.fullmatch(text)) and not is_worded


def are_codes(labels: Sequence[str]) -> bool:
    distinct = set(filter(None, labels))
    return bool(distinct) and sum(map(is_code, distinct)) > MOSTLY * len(distinct)


def without_footnote(label: str) -> str:
    return _FOOTNOTE.sub("", label)


def codes_and_names(labels: Sequence[str]) -> dict[str, tuple[str, str]]:
    """Each label as a code and a name, of which one may be empty.

    >>> codes_and_names(["01 Crops", "B-E: Industry", "Total"])
    {'01 Crops': ('01', 'Crops'), 'B-E: Industry': ('B-E', 'Industry'), 'Total': ('', 'Total')}
    """
    distinct = [label for label in dict.fromkeys(labels) if label]
    if are_codes(distinct):
        return {label: (tidy(label), "") if is_code(label) else ("", label) for label in distinct}
    names = _without_shared_start([without_footnote(label) for label in distinct])
    for split in (leading_code, _trailing_code):
        pairs = [split(name) for name in names]
        codes = [code for code, _ in pairs if code]
        if _are_enough(codes, len(names)):
            return dict(zip(distinct, pairs, strict=True))
    return {label: ("", name) for label, name in zip(distinct, names, strict=True)}


def _are_enough(codes: list[str], count: int) -> bool:
    """Names such as "IT services" start with capitals too, so several of those need to be most."""
    are_abbreviations = all(len(code) > 1 and code.isalpha() for code in set(codes) - {"I"})
    least = _NEARLY_ALL * count if are_abbreviations else count / 2
    return len(codes) >= max(least, 1) and len(set(codes)) > len(codes) / 2


def shared_start(labels: Sequence[str]) -> str:
    """The words that every label starts with, if they are many enough to be a title."""
    signs = zip(min(labels), max(labels), strict=False) if len(labels) > 2 else ()
    start = "".join(sign for sign, _ in takewhile(lambda pair: pair[0] == pair[1], signs))
    if start not in labels:
        start = re.sub(r"\w*$", "", start)
    return start if len(start) >= _SHORTEST_PREFIX else ""


def is_running(labels: Sequence[str]) -> bool:
    """Whether labels merely count their lines, as 1, 2, 3 and c1, c2, c3 do."""
    ends = (re.fullmatch(r"\(?\D{0,8}?(\d+)\)?", tidy(label)) for label in labels if label)
    numbers = [int(end[1]) for end in ends if end]
    steps = [after - before for before, after in pairwise(numbers)]
    return len(numbers) > _NEARLY_ALL * sum(map(bool, labels)) and set(steps) == {1}


def leading_code(label: str) -> tuple[str, str]:
    """The code that one label starts with, or "", and the rest."""
    joined = _JOINED_CODES.fullmatch(tidy(label))
    if joined and not set(joined[1]) & set("()[]"):
        return joined[1], joined[2]
    match = _LEADING_CODE.fullmatch(tidy(label))
    if not match:
        return "", label
    code, name = match.groups()
    has_sign = len(code) == 1 or re.search(r"[\d_]|^[A-Z][-–,+] ?[A-Z]\b", code)
    is_set_off = code.isupper() and (not name.isupper() or f"{code}:" in label)
    is_word = re.match(r"[A-Z][a-z]{2}", code) and not code[-1].isdecimal()
    return (code, name) if (has_sign or is_set_off) and not is_word else ("", label)


def _trailing_code(label: str) -> tuple[str, str]:
    match = _TRAILING_CODE.fullmatch(label)
    return (match[2], match[1]) if match else ("", label)


def _without_shared_start(names: list[str]) -> list[str]:
    start = shared_start(names)
    return [name.removeprefix(start).strip(" -–:;,") or name if start else name for name in names]


def go_together(labels: Sequence[str], others: Sequence[str]) -> bool:
    """Whether the labels of two lines pair one to one, as codes and names do."""
    return len(set(zip(labels, others, strict=True))) == len(set(labels)) == len(set(others))
