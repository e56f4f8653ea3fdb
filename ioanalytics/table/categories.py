"""The words of the long format: blocks, origins and categories."""

from collections.abc import Iterable
from functools import lru_cache

BLOCKS = (
    "supply",
    "intermediate",
    "final",
    "exports",
    "imports",
    "valuation",
    "imported_inputs",
    "product_taxes",
    "value_added",
    "output",
    "satellite",
)
USE_BLOCKS = ("intermediate", "final", "exports")
"""The blocks that have an origin."""
PRODUCT_ROW_BLOCKS = ("supply", *USE_BLOCKS, "imports", "valuation")
EXPENDITURE_BLOCKS = ("final", "exports", "imports")
CATEGORY_COLUMN_BLOCKS = (*EXPENDITURE_BLOCKS, "valuation")
COST_BLOCKS = ("imported_inputs", "product_taxes")
USER_BLOCKS = (*COST_BLOCKS, "value_added")
"""The blocks whose columns are users: sectors, final categories, or `exports`."""

PARTNERS = ("abroad", "regions", "outside")
ORIGINS = ("total", "domestic", *PARTNERS)
FINAL_ROLES = (
    "households",
    "npish",
    "government",
    "capital",
    "inventories",
    "valuables",
    "discrepancy",
)
VALUE_ADDED_ROLES = ("wages", "taxes", "depreciation", "surplus", "gross")
VALUATION_ROLES = ("trade_margins", "transport_margins", "product_taxes")
"""What lies between a product's basic and its purchasers' price."""
VALUATIONS = ("basic", "producers", "purchasers")
ALL_PRODUCTS = "all"

_ORDER = (*FINAL_ROLES[:-1], *PARTNERS, *VALUE_ADDED_ROLES)


def role(category: str) -> str:
    """What a category is, without its refinement.

    >>> role("households.urban_01")
    'households'
    """
    return category.partition(".")[0].lower()


def falls_under(category: str, whole: str) -> bool:
    """Whether a category is `whole`, or a refinement of it.

    >>> falls_under("households.urban", "households"), falls_under("households", "households.urban")
    (True, False)
    """
    return category == whole or category.startswith(f"{whole}.")


def in_order(categories: Iterable[str]) -> tuple[str, ...]:
    """Categories in their customary order, whatever order a file gave them in."""
    return tuple(sorted(categories, key=_place))


@lru_cache(maxsize=4096)
def _place(category: str) -> tuple[int, str]:
    name = role(category)
    if name in _ORDER:
        return _ORDER.index(name), category
    return len(_ORDER) + (name in ("discrepancy", "exports")), category
