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

_DASHES = {"-", "--", "---", "–", "—", "―", "‐", "−", "－", "ー", "ـ", "_"}
EMPTY_MARKS = frozenset({"", ".", "..", "...", "…", ":", *_DASHES})
"""These count as an empty cell in a table of flows, where the identities vouch for the 0."""
_WITHHELD_SIGNS = ".. ... .... … …. ‥ ･･･ ・・・ : * ** *** × ✕ х"
_WITHHELD_LETTERS = "c d f l s x"
_WITHHELD_WORDS = (
    "na n.a. n.a n/a nd n.d. n.d n/d np n.p. nm s/d s.d. s/i k.a. н/д н.д. conf conf. confidential "
    "suppressed withheld secret 秘 秘匿 보호 비공개 保密 محرمانه نامشخص gizli rahasia"
)
WITHHELD_MARKS = frozenset(f"{_WITHHELD_SIGNS} {_WITHHELD_LETTERS} {_WITHHELD_WORDS}".split())
"""These stand for a figure that is confidential or not available, and so are not 0."""
_WITHHELD_FORMS = re.compile(r"[<≤]\d+([.,]\d+)?|:@?[a-z]{1,3}")
"""A bound in place of a small figure, and Eurostat's colon with its flags."""

NO_STORED_VALUE = "#FORMULA WITHOUT A VALUE"
"""What a workbook's cell holds when the program that saved it did not calculate its formula."""
_EXCEL_ERROR = re.compile(r"#[A-Z][A-Z0-9/_]+[!?]|#N/A|#ERROR|#GETTING_DATA|Err:\d{3}")

_FLAG = re.compile(
    r"""(?<=[\d)])(?:
        \ ?[*†‡]{1,3}
      | \ ?⁽?[⁰¹²³⁴⁵⁶⁷⁸⁹ᵃᵇᶜᵈᵉᵖʳ]{1,2}[⁾)]?
      | \ ?[(\[](?:[A-Za-z]{1,2}|\d|note\ \d+)[)\]]
      | \ \d\)
      | \ [bdefprsu]{1,3}
      | (?:(?<=\d{4})|(?<=[.,]\d{3}))\ ?(?:[epr]{1,2}|pr|[EPR])
      | (?:(?<=[.,]\d)|(?<=[.,]\d\d))[epr]
    )$""",
    re.VERBOSE,
)
"""Footnote marks and flags. A bare letter joins only what is too long to be a code like 68A."""
_SIGNS = str.maketrans("−–٬’،０１２３４５６７８９．，－", "--'',0123456789.,-")
_JAPANESE_MINUS = ("△", "▲")
_SHAPE = re.compile(r"([-+]?)([\d.,/٫' ]*\d[.,]?)([eE][-+]?\d+)?")
_GROUPED = re.compile(r"[1-9]\d{0,2}(?:([.,' ])\d{3})(?:\1\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3}")


class NumberStyle(NamedTuple):
    """`slash` is whether `/` between Latin digits is a decimal mark, as in Persian documents.

    `question` is what to ask the user, if nothing in the file settles the decimal mark.
    """

    decimal: str = "."
    slash: bool = False
    question: str | None = None

    def with_other_mark(self) -> "NumberStyle":
        return self._replace(decimal="," if self.decimal == "." else ".")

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
    bare = re.sub(r"[()\[\]（） ]", "", tidy(text).lower().replace("ｘ", "x"))
    return bare in WITHHELD_MARKS or bool(_WITHHELD_FORMS.fullmatch(bare))


def is_error(text: str) -> bool:
    """Whether a cell holds one of Excel's errors, or a formula that was never calculated."""
    return text == NO_STORED_VALUE or bool(_EXCEL_ERROR.fullmatch(text))


def without_flag(text: str) -> str:
    """A figure less its footnote mark or flag: `50*`, `1,234 p`, `12.5 (e)`, `2020p`, `123¹`."""
    return _FLAG.sub("", tidy(text))


def why_no_figure(text: str) -> str:
    """What is wrong with a text that stands where a figure should, and what to do about it."""
    if text == NO_STORED_VALUE:
        return "its formula has no stored value. Open the workbook in Excel and save it again."
    if is_error(text):
        return f"it holds Excel's error {text}. Correct the formula, or type the figure."
    if is_withheld(text):
        return (
            f"'{text}' is not a number, but marks a figure that is withheld. Type an estimate, "
            "or empty it if it is to count as 0."
        )
    if _shape(text):
        return f"'{text}' is not a number. Correct it, or name the decimal mark with --decimal."
    return f"'{text}' is not a number. Correct it, or empty it if it is to count as 0."


def infer_style(
    texts: Iterable[str], name: str, *, decimal: str | None, presumed: str | None, persian: bool
) -> NumberStyle:
    """The style of a file's numbers. `presumed` settles `1.234`, but nothing settles `1,234`.

    An unsettled style is the likelier one, and has a `question`.
    """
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
        question = (
            f"In {name}, '{example}' is ambiguous: its mark may separate thousands or decimals. "
            "Name the decimal mark with --decimal . or --decimal ,"
        )
        # A mark that three digits follow every time more likely separates thousands.
        return NumberStyle("." if votes["?,"] else ",", persian, question)
    return NumberStyle("," if commas > points else ".", persian)


def _shape(text: str) -> tuple[str, str, str] | None:
    """Sign, digits with their marks, and exponent."""
    text = tidy(text).translate(_SIGNS)
    if text[:1] == "(" and text[-1:] == ")":
        text = "-" + text[1:-1].strip()
    elif len(text) > 1 and text[-1] == "-":
        text = "-" + text[:-1].strip()
    elif text[:1] in _JAPANESE_MINUS:
        text = "-" + text[1:].strip()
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
