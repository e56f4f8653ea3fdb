"""Looking headings up in the word lists of this folder. `order.toml` says how they are written."""

import re
import tomllib
from collections.abc import Iterable
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

from ioanalytics.table.spelling import key, words

_UNSPACED = re.compile("[\u0600-\u06ff\u3040-\u30ff\u4e00-\u9fff\uac00-\ud7af]")
"""Scripts whose words are not reliably parted by spaces: Persian, Japanese, Chinese, Korean."""
_ESA_CODE = re.compile(r"\b[PDBK]\.?\d\w*(?:\.\w+)*(?: ?[-+/] ?[PDB]\.?\d\w*)*(?:[ /,]+S\.?\d+)?")


def meaning(section: str, texts: Iterable[str]) -> str | None:
    """The first entry of a section that fits one of the texts: by a word, or else by a code."""
    return next(iter(meanings(section, texts)), None)


def meanings(section: str, texts: Iterable[str]) -> tuple[str, ...]:
    """Every entry of a section that fits one of the texts, the best first."""
    return _meanings(section, tuple(text for text in texts if text))


def is_term(section: str, word: str) -> bool:
    """Whether a word is one of a section's, and does not merely hold one."""
    return any(pattern.fullmatch(_plain(word)) for _, pattern, _ in _entries(section))


def is_total(texts: Iterable[str]) -> bool:
    return meaning("totals", texts) is not None


def without_prefix(code: str) -> str:
    """`CPA_A01` is `A01`."""
    prefixes = _vocabulary()["code_prefixes"]
    return code.removeprefix(next((prefix for prefix in prefixes if code.startswith(prefix)), ""))


def without_other_years(title: str) -> str:
    """A title in plain words, less years such as that of `ESA 2010` or of `2015 = 100`."""
    other = rf"(?:{_listed('before_other_years').pattern}) ?\d{{4}}|\d{{4}} (?:100|prices)\b"
    return re.sub(other, " ", _plain(title))


@lru_cache(maxsize=65_536)
def _meanings(section: str, texts: tuple[str, ...]) -> tuple[str, ...]:
    spaced = _listed("misleading").sub(" ", " | ".join(map(_plain, texts)))
    found = [code for text in texts if " " in text for code in _ESA_CODE.findall(text)[:1]]
    embedded = [*found, *(re.split(r"[ /,]+S", code)[0] for code in found)]
    keys = {_code(text) for text in (*texts, *embedded)}
    by_word = [name for name, pattern, _ in _entries(section) if pattern.search(spaced)]
    by_code = [name for name, _, codes in _entries(section) if codes & keys]
    return tuple(dict.fromkeys(by_word + by_code))


def _code(text: str) -> str:
    """Without its dots, except that the total `_T` is not the section T."""
    return "_" * text.startswith("_") + key(text)


def _plain(text: str) -> str:
    """Turkish capitals lose the difference between its two i's, so both count as one."""
    return words(text).replace("ı", "i")


@cache
def _vocabulary() -> dict[str, Any]:
    """All files as one: each list of terms is the concatenation of the files' lists."""
    merged: dict[str, Any] = {}
    for path in sorted(files(__package__).iterdir(), key=lambda path: path.name):
        if not path.name.endswith(".toml"):
            continue
        for section, content in tomllib.loads(path.read_text("utf-8")).items():
            if isinstance(content, list):
                merged.setdefault(section, []).extend(content)
                continue
            for name, terms in content.items():
                merged.setdefault(section, {}).setdefault(name, []).extend(terms)
    return merged


@cache
def _listed(name: str) -> re.Pattern[str]:
    return _any_of(_vocabulary()[name])


@cache
def _entries(section: str) -> list[tuple[str, re.Pattern[str], set[str]]]:
    terms_of: dict[str, list[str]] = _vocabulary()[section]
    ranked = dict.fromkeys([*_vocabulary()["order"].get(section, []), *terms_of])
    return [
        (
            name,
            _any_of([term for term in terms_of[name] if term[0] != "="]),
            {_code(term[1:]) for term in terms_of[name] if term[0] == "="},
        )
        for name in ranked
        if name in terms_of
    ]


def _any_of(terms: list[str]) -> re.Pattern[str]:
    return re.compile("|".join(map(_pattern, terms)) or "(?!)")


def _pattern(term: str) -> str:
    if term.endswith("$"):
        return rf"\b{_plain(term)}\b"
    if _UNSPACED.search(term):
        return " ?".join(key(term))
    return rf"\b{_plain(term)}"
