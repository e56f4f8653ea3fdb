"""A layout's contents, roles and facts in the words that a marked workbook shows."""

import re

from ioanalytics.table.categories import (
    FINAL_ROLES,
    PARTNERS,
    VALUATION_ROLES,
    VALUATIONS,
    VALUE_ADDED_ROLES,
)
from warehouse.readers.given import FIGURES as KINDS_OF_FIGURE
from warehouse.readers.published.extraction import COLUMN_ROLES, ROW_ROLES
from warehouse.readers.published.layout import SECTORS_ONLY, SKIP, UNCLEAR
from warehouse.writers.marks import ACCOUNTS, FIGURES, NOT_READ, OPEN, SECTOR, Choices

NOTHING = "nothing to read"
CONTENTS = {
    "total": "use: domestic and imported",
    "domestic": "use: domestic",
    "abroad": "use: imported from abroad",
    "regions": "use: from other regions",
    "outside": "use: from abroad and other regions",
    "supply": "supply: products down",
    "make": "supply: industries down",
    "margins": "only rows such as value added",
    "accounts": ACCOUNTS,
}

CODES, NAMES, TOTAL = "codes", "names", "total"
_MINUS = "minus "
_BLOCKS = {"final": "final use", "product_taxes": "taxes on products"}
"""The blocks that are not shown as their own name with spaces."""
PLACES = {
    "region": "labels: regions",
    "sector": "labels: sectors",
    "year": "labels: years",
    "figure": "labels: output, value added or jobs",
    "region_name": "labels: names of regions",
    "sector_name": "labels: names of sectors",
    "region_parent": "labels: parents of regions",
    "unit": "labels: units",
    "scale": "labels: powers of ten",
    "prices": "labels: price bases",
    "series": "labels: other",
}
"""The facts of accounts that a line of labels may give."""

FILE, SHEET, DECIMAL, ORDER, PADDING = (
    "from file",
    "from sheet",
    "decimal mark",
    "columns run",
    "digits of a code",
)
FACTS = {
    "region": "region",
    "year": "year",
    "unit": "unit",
    "valuation": "valuation",
    "prices": "prices",
    "axis": "sectors are",
    "figure": "accounts of",
    "sector": "their one sector",
}
"""The label of each fact that every sheet has a cell for."""
TEMPLATES = {"{sheet}": "as in the sheet's name", "{file}": "as in the file's name"}
DECIMALS = {".": "point", ",": "comma", "/": "slash"}
FORWARDS, BACKWARDS = "from A on", "towards A"


def _block_words(block: str) -> str:
    return _BLOCKS.get(block, block.replace("_", " "))


_STARTS = {SECTOR, FIGURES, CODES, NAMES, TOTAL, NOT_READ, SECTORS_ONLY, _MINUS, "labels"}
_STARTS |= {_block_words(block) for block in ROW_ROLES | COLUMN_ROLES}
_BETWEEN_ROLES = re.compile(rf";\s*(?={'|'.join(sorted(_STARTS))})", re.IGNORECASE)


def joined(roles: list[str]) -> str:
    return "; ".join(dict.fromkeys(roles))


def split(entry: str) -> list[str]:
    """The roles in one cell. A category of the user's own may hold a semicolon too."""
    return [role.strip() for role in _BETWEEN_ROLES.split(entry)] if entry else []


def in_words(role: str) -> str:
    """A layout's role as it is shown: `-imports abroad` is `minus imports: abroad`."""
    if role in (SKIP, UNCLEAR, SECTORS_ONLY):
        return {SKIP: NOT_READ, UNCLEAR: OPEN}.get(role, role)
    if role.startswith("sum of "):
        return f"{TOTAL}: {role.removeprefix('sum of ')}"
    block, _, code = role.removeprefix("-").strip().partition(" ")
    return _MINUS * role.startswith("-") + _block_words(block) + (f": {code}" if code else "")


def in_layout(words: str, side: str) -> str | None:
    """The layout's role for some words beside a row or above a column; None if they are none."""
    start, _, code = (part.strip() for part in words.partition(":"))
    start = start.lower()
    if start == TOTAL:
        return f"sum of {code}" if code else SKIP
    if start in (NOT_READ, SECTORS_ONLY):
        return SKIP if start == NOT_READ else SECTORS_ONLY
    for block in ROW_ROLES if side == "rows" else COLUMN_ROLES:
        if start.removeprefix(_MINUS) == _block_words(block):
            return f"{'-' * start.startswith(_MINUS)}{block} {code}".strip()
    return None


def _offered(**codes_by_block: tuple[str, ...]) -> list[str]:
    return [
        in_words(f"{block.replace('minus_', '-')} {code}".strip())
        for block, codes in codes_by_block.items()
        for code in codes
    ]


_FIRST = [SECTOR, CODES, NAMES, TOTAL, NOT_READ, "output"]
CHOICES = Choices(
    holds=[*CONTENTS.values(), NOTHING],
    rows=_FIRST
    + _offered(
        value_added=VALUE_ADDED_ROLES,
        minus_value_added=("taxes",),
        product_taxes=("",),
        minus_product_taxes=("",),
        imported_inputs=PARTNERS,
        imports=PARTNERS,
        valuation=VALUATION_ROLES,
        satellite=("employment",),
    ),
    columns=_FIRST
    + _offered(
        final=(*FINAL_ROLES, "unspecified"),
        exports=PARTNERS,
        imports=PARTNERS,
        minus_imports=PARTNERS,
        net_exports=PARTNERS,
        valuation=VALUATION_ROLES,
        minus_valuation=VALUATION_ROLES,
    ),
    accounts=[FIGURES, *PLACES.values(), NOT_READ],
    facts={
        FACTS["region"]: list(TEMPLATES.values()),
        FACTS["year"]: list(TEMPLATES.values()),
        FACTS["valuation"]: VALUATIONS,
        FACTS["prices"]: ("current", "previous year"),
        FACTS["axis"]: ("product", "industry"),
        FACTS["figure"]: list(KINDS_OF_FIGURE),
        DECIMAL: list(DECIMALS.values()),
        ORDER: (FORWARDS, BACKWARDS),
    },
)
