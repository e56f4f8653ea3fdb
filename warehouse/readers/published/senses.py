"""What the words of a line suggest. They rank the readings; the identities decide."""

from collections.abc import Callable, Sequence

from warehouse.readers.vocabulary import is_total, meaning

SUMMARIES = ("intermediate", "output", "supply")
"""Such a line adds up others, and is no term of an identity."""
ALSO_SECTORS = (
    "final households",
    "final government",
    "final npish",
    "final discrepancy",
    "output",
    "satellite employment",
)
"""Sectors have such words in their names too: households as employers, film production."""
_CONSUMERS = ("final government", "final households", "final npish")
_SHORT_CODE = 10


def column_sense(texts: Sequence[str], groups: Sequence[str]) -> str | None:
    """What a column's headings name. The lowest decides, unless it only divides the one above."""
    own = _telling(texts)
    named = [sense for text in groups if (sense := meaning("columns", [text]))]
    upper = [sense for sense in named if sense not in SUMMARIES]
    sense = meaning("columns", own[:1]) or meaning("columns", own[:2]) or meaning("columns", own)
    if sense is None and is_total(own):
        return None
    sense = sense or next(iter(upper), None)
    if sense in (None, "valuation", "imports", "exports") and meaning("charges", own):
        return "duties" if sense == "imports" or meaning("duties", own) else "valuation"
    above = next(filter(None, (meaning("columns", [text]) for text in own[1:])), None)
    above = above or next(iter(upper), None)
    invests = above in ("final capital", "final inventories")
    if sense in _CONSUMERS and invests and not meaning("consuming", own[:1]):
        return above
    if sense == "final consumption" and above in _CONSUMERS:
        return above
    return (meaning("assets", own) if sense in (None, "final unspecified") else None) or sense


def row_sense(texts: Sequence[str]) -> str | None:
    """What a row's labels name. The nearest decides, unless it is a code and a name follows."""
    own = _telling(texts)
    nearest = own[:2] if own and len(own[0]) <= _SHORT_CODE else own[:1]
    return meaning("rows", nearest) or meaning("rows", own[:2]) or meaning("rows", own)


def first_said(read: Callable[[Sequence[str]], str | None], titles: Sequence[str]) -> str | None:
    """An earlier title counts before a later one, which may be a footnote."""
    return next(filter(None, (read([title]) for title in titles)), None)


def partner_of(texts: Sequence[str]) -> str:
    return meaning("partners", texts) or "abroad"


def _telling(texts: Sequence[str]) -> list[str]:
    """A bare number may be a running one, so it speaks only where nothing else does."""
    return [text for text in texts if any(map(str.isalpha, text))] or list(texts)
