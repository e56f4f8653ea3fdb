"""Numbers as people type them: separators, Persian digits, brackets, and marks for "nothing"."""

import math
import re
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from ioanalytics.table.errors import InputError
from ioanalytics.table.spelling import PERSIAN, tidy

_STRAY_SHARE = 0.1
"""Codes and dates may speak for the other decimal mark, but not this often."""

EMPTY_MARKS = frozenset({"", "-", "--", "–", "—", "−", "ـ", "_", ".", "..", "...", "…", ":"})
WITHHELD_MARKS = frozenset(
    {"..", "...", "…", ":", "x", "×", "c", "d", "s", "*", "na", "n.a.", "n.a", "n/a", "n.d.", "np"}
)
"""These stand for a figure that is confidential or not available, and so are not 0."""
_SIGNS = str.maketrans("−–٬’،０１２３４５６７８９．，－", "--'',0123456789.,-")
_SHAPE = re.compile(r"([-+]?)([\d.,/٫' ]*\d[.,]?)([eE][-+]?\d+)?")
_GROUPED = re.compile(r"[1-9]\d{0,2}(?:([.,' ])\d{3})(?:\1\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3}")


class NumberStyle(NamedTuple):
    """`slash` is whether `/` between Latin digits is a decimal mark, as in Persian documents."""

    decimal: str = "."
    slash: bool = False

    def parse(self, text: str) -> float | None:
        """The number in a text, or None."""
        shape = _shape(text)
        if shape is None:
            return None
        sign, body, exponent = shape
        marks = self.decimal + "٫" + ("/" if self.slash or PERSIAN.search(text) else "")
        whole, *fraction = re.split(f"[{marks}]", body)
        if len(fraction) > 1 or not "".join(["0", *fraction]).isdecimal():
            return None
        if whole and not whole.isdecimal():
            if not _GROUPED.fullmatch(whole):
                return None
            whole = re.sub(r"\D", "", whole)
        value = float(f"{sign}{whole or 0}.{''.join(fraction)}{exponent}")
        return value if math.isfinite(value) else None


def is_empty(text: str) -> bool:
    return tidy(text) in EMPTY_MARKS


def is_withheld(text: str) -> bool:
    return re.sub(r"[()\[\] ]", "", tidy(text).lower()) in WITHHELD_MARKS


def infer_style(
    texts: Iterable[str], name: str, *, decimal: str | None, presumed: str | None, persian: bool
) -> NumberStyle:
    """The style of a file's numbers. `presumed` settles `1.234`, but nothing settles `1,234`."""
    if decimal is not None:
        if decimal not in (".", ",", "/"):
            raise InputError(f"The decimal mark is '.', ',' or '/', not '{decimal}'.")
        return NumberStyle("," if decimal == "," else ".", persian or decimal == "/")
    votes: Counter[str] = Counter()
    examples: dict[str, str] = {}
    for text in texts:
        if not text.isdecimal() and (shape := _shape(text)) and (vote := _vote(*shape[1:])):
            votes[vote] += 1
            examples.setdefault(vote, text.strip())
    points, commas = votes["."], votes[","]
    if min(points, commas) > _STRAY_SHARE * max(points, commas):
        raise InputError(
            f"{name} mixes decimal marks: '{examples['.']}' and '{examples[',']}'. Correct it, or "
            "say which is right with --decimal . or --decimal ,"
        )
    if not (points or commas) and (votes["?,"] or (votes["?."] and presumed is None)):
        example = examples.get("?,") or examples["?."]
        raise InputError(
            f"In {name}, '{example}' is ambiguous: its mark may separate thousands or decimals. "
            "Name the decimal mark with --decimal . or --decimal ,"
        )
    return NumberStyle("," if commas > points else ".", persian)


def _shape(text: str) -> tuple[str, str, str] | None:
    """Sign, digits with their marks, and exponent."""
    text = tidy(text).translate(_SIGNS)
    if text[:1] == "(" and text[-1:] == ")":
        text = "-" + text[1:-1].strip()
    elif len(text) > 1 and text[-1] == "-":
        text = "-" + text[:-1].strip()
    match = _SHAPE.fullmatch(text)
    return (match[1], match[2].strip(), match[3] or "") if match else None


def _vote(body: str, exponent: str) -> str | None:
    """The decimal mark that a number proves; with a leading ? if it has one but proves nothing."""
    marks = re.findall("[.,]", body)
    if not marks:
        return None
    last = str(marks[-1])
    other = "," if last == "." else "."
    if re.search("[/٫]", body):
        return other if _GROUPED.fullmatch(re.split("[/٫]", body)[0]) else None
    if marks.count(last) > 1:
        return other if _GROUPED.fullmatch(body) else None
    return f"?{last}" if _GROUPED.fullmatch(body) and not exponent else last
