"""The roles that labels suggest. They rank the candidates, and the identities decide."""

from collections.abc import Iterable, Sequence

from warehouse.readers.layout.roles import (
    CAPITAL,
    CONSUMPTION,
    EMPLOYMENT,
    EXPORTS,
    IMPORTS,
    INVENTORIES,
    MARGINS,
    OUTPUT,
    SUMMARIES,
    UNSPECIFIED_USE,
    Kind,
    Role,
    role_in,
)
from warehouse.readers.layout.vocabulary import is_total, meaning

_CONSUMERS = tuple(Role(Kind.FINAL, code) for code in ("government", "households", "npish"))
ALSO_SECTORS = (*_CONSUMERS, Role(Kind.FINAL, "discrepancy"), OUTPUT, EMPLOYMENT)
"""Sectors have such words in their names too: households as employers, film production."""
DUTIES, VALUATION = Role(Kind.DUTIES), Role(Kind.VALUATION)
_SHORT_CODE = 10


def _role_of_group(groups: Sequence[str]) -> Role | None:
    named = (role_in("columns", [text]) for text in groups)
    return next((role for role in named if role and role.kind not in SUMMARIES), None)


def suggested_column_role(texts: Sequence[str], groups: Sequence[str]) -> Role | None:
    """What a column's headings name. The lowest decides, unless it only divides the one above."""
    own = _telling(texts)
    role = _first_role("columns", [own[:1], own[:2], own])
    if role == CONSUMPTION:
        # A code, such as 3011, may say whose consumption it is.
        coded = role_in("columns", [text for text in texts if text not in own])
        role = coded if coded in _CONSUMERS else role
    if role is None and is_total(own):
        return None
    if role == Role(Kind.FINAL, "npish") and meaning("private_consumption", own):
        return Role(Kind.FINAL, "households")
    of_group = _role_of_group(groups)
    role = role or of_group
    if role in (None, VALUATION, IMPORTS, EXPORTS) and meaning("charges", own):
        return DUTIES if role == IMPORTS or meaning("duties", own) else VALUATION
    above = _first_role("columns", [[text] for text in own[1:]]) or of_group
    if _only_divides(role, above, own):
        return above
    return (role_in("assets", own) or role) if role in (None, UNSPECIFIED_USE) else role


def suggested_row_role(texts: Sequence[str]) -> Role | None:
    """What a row's labels name. The nearest decides, unless it is a code and a name follows."""
    own = _telling(texts)
    nearest = own[:2] if own and len(own[0]) <= _SHORT_CODE else own[:1]
    role = _first_role("rows", [nearest, own[:2], own])
    return role or (MARGINS if names_margins(own) else None)


def names_margins(texts: Sequence[str]) -> bool:
    return role_in("columns", texts) == VALUATION and bool(meaning("margins", texts))


def partner_of(texts: Sequence[str]) -> str:
    return meaning("partners", texts) or "abroad"


def _only_divides(role: Role | None, above: Role | None, texts: Sequence[str]) -> bool:
    """As Government does under Investment, and Consumption under Households."""
    if role in _CONSUMERS and above in (CAPITAL, INVENTORIES):
        return not meaning("consuming", texts[:1])
    return role == CONSUMPTION and above in _CONSUMERS


def _first_role(section: str, choices: Iterable[Sequence[str]]) -> Role | None:
    return next(filter(None, (role_in(section, texts) for texts in choices)), None)


def _telling(texts: Sequence[str]) -> list[str]:
    """A bare number may be a running one, so it speaks only where nothing else does."""
    return [text for text in texts if any(map(str.isalpha, text))] or list(texts)
