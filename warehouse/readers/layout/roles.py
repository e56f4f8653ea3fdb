"""The role of a row or column that stands beside the sectors."""

from collections.abc import Iterable
from enum import StrEnum
from typing import NamedTuple

from warehouse.readers.layout.vocabulary import meaning


class Kind(StrEnum):
    # The blocks of a table that a line can go into.
    FINAL = "final"
    EXPORTS = "exports"
    NET_EXPORTS = "net_exports"
    IMPORTS = "imports"
    VALUATION = "valuation"
    OUTPUT = "output"
    VALUE_ADDED = "value_added"
    PRODUCT_TAXES = "product_taxes"
    IMPORTED_INPUTS = "imported_inputs"
    SATELLITE = "satellite"
    # A row of the margins that each user pays, and a column of the products that earn them.
    MARGINS = "margins"
    # A line that is left out, and one about which the user must decide.
    SKIP = "skip"
    UNCLEAR = "?"
    # Labels suggest these. The identities then turn them into one of the above.
    INTERMEDIATE = "intermediate"
    SUPPLY = "supply"
    GDP = "gdp"
    TAXES = "taxes"
    DUTIES = "duties"
    ADJUSTMENT = "adjustment"
    PURCHASES_ABROAD = "purchases_abroad"


class Role(NamedTuple):
    """`code` is the category within the block. With the `sign` -1, the figures are negated."""

    kind: Kind
    code: str = ""
    sign: int = 1


SKIP, UNCLEAR = Role(Kind.SKIP), Role(Kind.UNCLEAR)
OUTPUT, IMPORTS, EXPORTS = Role(Kind.OUTPUT), Role(Kind.IMPORTS), Role(Kind.EXPORTS)
MARGINS = Role(Kind.MARGINS)
GROSS = Role(Kind.VALUE_ADDED, "gross")
WAGES = Role(Kind.VALUE_ADDED, "wages")
PRODUCTION_TAXES = Role(Kind.VALUE_ADDED, "taxes")
EMPLOYMENT = Role(Kind.SATELLITE, "employment")
CAPITAL, INVENTORIES = Role(Kind.FINAL, "capital"), Role(Kind.FINAL, "inventories")
CONSUMPTION, UNSPECIFIED_USE = Role(Kind.FINAL, "consumption"), Role(Kind.FINAL, "unspecified")

FINAL_USES = (Kind.FINAL, Kind.EXPORTS)
SUMMARIES = (Kind.INTERMEDIATE, Kind.OUTPUT, Kind.SUPPLY)
"""Such a line adds up others, and is no term of an identity."""

BY_PRODUCT = {Kind.IMPORTS: "abroad", Kind.VALUATION: "product_taxes", Kind.OUTPUT: "output"}
COLUMN_KINDS = {
    Kind.FINAL: "unspecified",
    Kind.EXPORTS: "abroad",
    Kind.NET_EXPORTS: "abroad",
    Kind.MARGINS: "margins",
    **BY_PRODUCT,
}
"""What a column can be stored as, each with the code that it has if its role gives none."""
ROW_KINDS = {
    Kind.VALUE_ADDED: "gross",
    Kind.PRODUCT_TAXES: "net",
    Kind.IMPORTED_INPUTS: "abroad",
    Kind.SATELLITE: "employment",
    Kind.MARGINS: "margins",
    **BY_PRODUCT,
}

_TWO_WORD_KINDS = {"net exports": Kind.NET_EXPORTS, "purchases abroad": Kind.PURCHASES_ABROAD}


def kind_of(role: Role | None) -> Kind | None:
    return role.kind if role else None


def role_in(section: str, texts: Iterable[str]) -> Role | None:
    """The role that a section of the vocabulary, such as `rows` or `columns`, gives some labels."""
    entry = meaning(section, texts)
    if entry is None:
        return None
    if entry in _TWO_WORD_KINDS:
        return Role(_TWO_WORD_KINDS[entry])
    kind, _, code = entry.partition(" ")
    return Role(Kind(kind), code)
