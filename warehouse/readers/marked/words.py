"""A layout's contents, roles and facts in the words that a marked workbook shows."""

import re
from collections.abc import Iterable

from ioanalytics.table.categories import (
    FINAL_ROLES,
    PARTNERS,
    VALUATION_ROLES,
    VALUATIONS,
    VALUE_ADDED_ROLES,
)
from warehouse.readers.layout.model import FIGURES as KINDS_OF_FIGURE
from warehouse.readers.layout.model import FILE_NAME, SHEET_NAME, Axis, Border, Content, Field
from warehouse.readers.layout.roles import (
    COLUMN_KINDS,
    EMPLOYMENT,
    MARGINS,
    ROW_KINDS,
    UNCLEAR,
    Kind,
    Role,
)
from warehouse.readers.layout.toml_file import formula_text, parse_formula
from warehouse.writers.marks import ACCOUNTS, FIGURES, NOT_READ, OPEN, SECTOR, Choices

NOTHING = "nothing to read"
CONTENTS = {
    Content.TOTAL: "use: domestic and imported",
    Content.DOMESTIC: "use: domestic",
    Content.ABROAD: "use: imported from abroad",
    Content.REGIONS: "use: from other regions",
    Content.OUTSIDE: "use: from abroad and other regions",
    Content.SUPPLY: "supply: products down",
    Content.MAKE: "supply: industries down",
    Content.MARGINS: "only rows such as value added",
    Content.ACCOUNTS: ACCOUNTS,
}
CONTENTS_BY_NAME = {shown: content for content, shown in CONTENTS.items()}

CODES, NAMES, TOTAL = "codes", "names", "total"
SECTORS_ONLY = "sectors only"
_MINUS = "minus "
_BLOCKS = {Kind.FINAL: "final use", Kind.PRODUCT_TAXES: "taxes on products"}
"""The blocks that are not shown as their own name with spaces."""
PLACES = {
    Field.REGION: "labels: regions",
    Field.SECTOR: "labels: sectors",
    Field.YEAR: "labels: years",
    Field.FIGURE: "labels: output, value added or jobs",
    Field.REGION_NAME: "labels: names of regions",
    Field.SECTOR_NAME: "labels: names of sectors",
    Field.REGION_PARENT: "labels: parents of regions",
    Field.UNIT: "labels: units",
    Field.SCALE: "labels: powers of ten",
    Field.PRICES: "labels: price bases",
    Field.SERIES: "labels: other",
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
    Field.REGION: "region",
    Field.YEAR: "year",
    Field.UNIT: "unit",
    Field.VALUATION: "valuation",
    Field.PRICES: "prices",
    Field.AXIS: "sectors are",
    Field.FIGURE: "accounts of",
    Field.SECTOR: "their one sector",
}
"""The label of each fact that every sheet has a cell for."""
TEMPLATES = {SHEET_NAME: "as in the sheet's name", FILE_NAME: "as in the file's name"}
DECIMALS = {".": "point", ",": "comma", "/": "slash"}
FORWARDS, BACKWARDS = "from A on", "towards A"


def _block_words(block: Kind) -> str:
    return _BLOCKS.get(block, block.replace("_", " "))


_STARTS = {SECTOR, FIGURES, CODES, NAMES, TOTAL, NOT_READ, SECTORS_ONLY, _MINUS, "labels"}
_STARTS |= {_block_words(block) for block in ROW_KINDS | COLUMN_KINDS}
_BETWEEN_ROLES = re.compile(rf";\s*(?={'|'.join(sorted(_STARTS))})", re.IGNORECASE)


def joined(roles: list[str]) -> str:
    return "; ".join(dict.fromkeys(roles))


def split(entry: str) -> list[str]:
    """The roles in one cell. A category of the user's own may hold a semicolon too."""
    return [role.strip() for role in _BETWEEN_ROLES.split(entry)] if entry else []


def in_words(role: Role) -> str:
    """As in `minus imports: abroad`."""
    if role == UNCLEAR:
        return OPEN
    code = f": {role.code}" if role.code else ""
    return _MINUS * (role.sign < 0) + _block_words(role.kind) + code


def border_words(border: Border, axis: Axis) -> list[str]:
    texts = [f"{TOTAL}: {formula_text(border.formula, axis)}"] if border.formula else []
    texts += map(in_words, border.roles)
    return (texts or [NOT_READ]) + [SECTORS_ONLY] * border.is_sectors_only


def add_to_border(border: Border, text: str, axis: Axis) -> bool:
    """Give a line the role that some words name. False if they name none."""
    start, _, code = (part.strip() for part in text.partition(":"))
    start = start.lower()
    kinds = {_block_words(kind): kind for kind in (ROW_KINDS if axis is Axis.ROW else COLUMN_KINDS)}
    if kind := kinds.get(start.removeprefix(_MINUS)):
        border.roles.append(Role(kind, code, -1 if start.startswith(_MINUS) else 1))
    elif start == TOTAL and code:
        border.formula = parse_formula(code, axis)
    elif start == SECTORS_ONLY:
        border.is_sectors_only = True
    return bool(kind) or start in (TOTAL, SECTORS_ONLY, NOT_READ)


def _offered(kind: Kind, codes: Iterable[str] = ("",), sign: int = 1) -> list[str]:
    return [in_words(Role(kind, code, sign)) for code in codes]


_FIRST = [SECTOR, CODES, NAMES, TOTAL, NOT_READ, "output"]
CHOICES = Choices(
    holds=[*CONTENTS.values(), NOTHING],
    rows=[
        *_FIRST,
        *_offered(Kind.VALUE_ADDED, VALUE_ADDED_ROLES),
        *_offered(Kind.VALUE_ADDED, ["taxes"], sign=-1),
        *_offered(Kind.PRODUCT_TAXES),
        *_offered(Kind.PRODUCT_TAXES, sign=-1),
        *_offered(Kind.IMPORTED_INPUTS, PARTNERS),
        *_offered(Kind.IMPORTS, PARTNERS),
        *_offered(Kind.VALUATION, VALUATION_ROLES),
        in_words(EMPLOYMENT),
        in_words(MARGINS),
    ],
    columns=[
        *_FIRST,
        *_offered(Kind.FINAL, (*FINAL_ROLES, "unspecified")),
        *_offered(Kind.EXPORTS, PARTNERS),
        *_offered(Kind.IMPORTS, PARTNERS),
        *_offered(Kind.IMPORTS, PARTNERS, sign=-1),
        *_offered(Kind.NET_EXPORTS, PARTNERS),
        *_offered(Kind.VALUATION, VALUATION_ROLES),
        *_offered(Kind.VALUATION, VALUATION_ROLES, sign=-1),
        in_words(MARGINS),
    ],
    accounts=[FIGURES, *PLACES.values(), NOT_READ],
    facts={
        FACTS[Field.REGION]: list(TEMPLATES.values()),
        FACTS[Field.YEAR]: list(TEMPLATES.values()),
        FACTS[Field.VALUATION]: VALUATIONS,
        FACTS[Field.PRICES]: ("current", "previous year"),
        FACTS[Field.AXIS]: ("product", "industry"),
        FACTS[Field.FIGURE]: list(KINDS_OF_FIGURE),
        DECIMAL: list(DECIMALS.values()),
        ORDER: (FORWARDS, BACKWARDS),
    },
)
