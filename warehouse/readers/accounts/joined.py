"""Lines of labels that join several, such as a figure and a sector, taken apart."""

import re
from collections import Counter
from itertools import pairwise, takewhile

_TOTAL = "Total"
_PIECES = re.compile(r"[^\W_]+|[\W_]")
_LINES_A_SERIES = 4
"""A phrase names a series if so many labels end in it, on average."""
_JOINS = " _-–:,;/|"


def parts_of(text: str) -> list[str]:
    """The labels that marks part in one cell, as in `A,MIO_EUR,C,AT1` or `Victoria ; Mining ;`."""
    marks = r"[;|]" if re.search("[;|]", text) else r",(?! )"
    return [part.strip() for part in re.split(marks, text.rstrip("; "))]


def lines_in(texts: list[str]) -> list[list[str]]:
    """The lines that one holds by its form; none if it is just one."""
    if _has_two_levels(texts):
        outer = {text for text, times in Counter(texts).items() if times == 1}
        return [
            [text * (text in outer) for text in texts],
            [_TOTAL if text in outer else text for text in texts],
        ]
    parts = {text: parts_of(text) for text in set(texts) if text}
    counts = set(map(len, parts.values()))
    if len(counts) > 1 and (ends := _with_series_last(texts)):
        return ends
    if len(parts) < 2 or min(counts) == 1:
        return []
    if len(counts) == 1:
        places = list(range(min(counts)))
    else:
        # A path down a hierarchy starts with its series, and ends with the line's own name.
        places = [0, -1] if all("|" in text for text in parts) else []
    return [[parts[text][at] if text else "" for text in texts] for at in places]


def _with_series_last(texts: list[str]) -> list[list[str]]:
    """Paths that all end in one of a few phrases, as `Mining ; Coal: Current prices ;` does."""
    paths = [re.split(r"\s*[;:]\s+", text.rstrip("; ")) for text in texts]
    if not all(len(path) > 1 for path, text in zip(paths, texts, strict=True) if text):
        return []
    names, ends = [path[-2:][0] for path in paths], [path[-1] for path in paths]
    return [names, ends] if _LINES_A_SERIES * len(set(ends)) <= len(set(texts)) else []


def crossed_lines_in(texts: list[str]) -> list[list[str]]:
    """The starts and the ends of labels that pair each of one list with each of another.

    >>> crossed_lines_in(["gva_farms", "gva_real_estate", "jobs_farms", "jobs_real_estate"])
    [['gva', 'gva', 'jobs', 'jobs'], ['farms', 'real_estate', 'farms', 'real_estate']]
    """
    labels = [text for text in dict.fromkeys(texts) if text]
    sizes = [size for size in range(2, len(labels) // 2 + 1) if len(labels) % size == 0]
    for size in sizes:
        for step in (1, -1):
            if halves := _halves(labels, size, step):
                return [[halves[text][at] if text else "" for text in texts] for at in (0, 1)]
    return []


def _halves(labels: list[str], size: int, step: int) -> dict[str, tuple[str, ...]]:
    """Each run of `size` labels shares its start, or with `step` -1 its end. The rests repeat."""
    halves: dict[str, tuple[str, ...]] = {}
    rests = set()
    for first in range(0, len(labels), size):
        run = labels[first : first + size]
        pieces = [_PIECES.findall(label)[::step] for label in run]
        shared = len(list(takewhile(lambda same: len(set(same)) == 1, zip(*pieces, strict=False))))
        cut = [[_text(part, step) for part in (own[:shared], own[shared:])] for own in pieces]
        rests.add(tuple(rest for _, rest in cut))
        if len(rests) > 1 or not all(map(all, cut)):
            return {}
        halves |= {label: tuple(pair[::step]) for label, pair in zip(run, cut, strict=True)}
    return halves


def _text(pieces: list[str], step: int) -> str:
    return "".join(pieces[::step]).strip(_JOINS)


def _has_two_levels(texts: list[str]) -> bool:
    """Whether labels that stand once each, with their total, head the same list of other labels."""
    counts = Counter(texts)
    starts = [at for at, text in enumerate(texts) if counts[text] == 1]
    lists = {tuple(texts[start + 1 : end]) for start, end in pairwise([*starts, len(texts)])} - {()}
    is_one_list = len(lists) == 1 and len(set(min(lists))) == len(min(lists)) > 1
    return starts[:1] == [0] and is_one_list
