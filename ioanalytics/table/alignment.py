"""Bringing two tables, or a table and a vector, to the same codes."""

from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from ioanalytics.table.arrays import Array, Codes
from ioanalytics.table.block import Block, require_distinct
from ioanalytics.table.errors import InputError, code_mismatch, listed
from ioanalytics.table.model import Table
from ioanalytics.table.notes import Note
from ioanalytics.table.spelling import key, respelled

ByCode: TypeAlias = "pd.Series[float] | Mapping[str, float]"


def in_order_of(table: Table, other: Table) -> tuple[Table, list[Note]]:
    """`table` with its codes in the order of `other`; an error unless the sectors are the same.

    The note warns of codes whose names differ, since a code may change meaning between years.
    """
    if table.sectors != other.sectors:
        table = spelled_like(table, (*other.sectors, *other.products))
    if table.sectors != other.sectors and (mismatch := code_mismatch(table.sectors, other.sectors)):
        raise InputError(
            f"{table.title} is not on the sectors of {other.title} ({mismatch}). Give an absent "
            "sector the output 0, or bring both to common sectors with `aggregate_sectors()`."
        )
    products = other.sectors if table.kind == "symmetric" else table.products
    if table.kind == other.kind == "supply-use":
        if mismatch := code_mismatch(table.products, other.products):
            raise InputError(f"{table.title} is not on the products of {other.title} ({mismatch}).")
        products = other.products
    if (other.sectors, products) != (table.sectors, table.products):
        table = table.replace(sectors=other.sectors, products=products)
    return table, _renamed(table, other)


def spelled_like(table: Table, known: Iterable[str]) -> Table:
    """The table with its codes as `known` spells them, where only Persian letter forms differ."""
    return recoded(table, respelled((*table.sectors, *table.products), known))


def recoded(table: Table, spelled: Mapping[str, str]) -> Table:
    """The table with other codes for some of its sectors and products."""
    if all(code == new for code, new in spelled.items()):
        return table

    def anew(codes: Iterable[str]) -> Codes:
        return tuple(spelled.get(code, code) for code in codes)

    def keyed_anew(by_code: Mapping[str, Any]) -> dict[str, Any]:
        return dict(zip(anew(by_code), by_code.values(), strict=True))

    estimate = table.estimate
    return table.replace(
        sectors=anew(table.sectors),
        products=anew(table.products),
        blocks={k: Block(anew(b.rows), anew(b.cols), b.values) for k, b in table.blocks.items()},
        sector_labels=keyed_anew(table.sector_labels),
        product_labels=keyed_anew(table.product_labels),
        detail=keyed_anew(table.detail),
        estimate=estimate and estimate._replace(abroad_shares=keyed_anew(estimate.abroad_shares)),
        printed_totals=[t._replace(sectors=anew(t.sectors)) for t in table.printed_totals],
    )


def vector_on(values: ByCode, codes: Codes, what: str, missing: float | None = None) -> Array:
    """Values by code in the order of `codes`. Codes may be left out only if `missing` is given."""
    if not isinstance(values, Mapping | pd.Series):
        raise InputError(f"Give {what} by code, as a dictionary or a Series.")
    spelled = respelled((str(code) for code, _ in values.items()), codes)
    pairs = [(spelled[str(code)], value) for code, value in values.items()]
    require_distinct([code for code, _ in pairs])
    given = dict(pairs)
    filled = given if missing is None else dict.fromkeys(codes, missing) | given
    if mismatch := code_mismatch(filled, codes):
        raise InputError(
            f"The codes of {what} do not fit ({mismatch}). Use the table's codes: {listed(codes)}."
        )
    try:
        vector = np.array([filled[code] for code in codes], dtype=float)
    except (TypeError, ValueError):
        vector = np.full(len(codes), np.nan)
    if not np.isfinite(vector).all():
        raise InputError(f"Every value of {what} must be a finite number.")
    return vector


def _renamed(table: Table, other: Table) -> list[Note]:
    if table.sector_labels == other.sector_labels:
        return []
    differing = [
        f"{code} ({label.name} / {theirs.name})"
        for code, label in table.sector_labels.items()
        if (theirs := other.sector_labels.get(code))
        and label.name
        and theirs.name
        and key(label.name) != key(theirs.name)
    ]
    text = (
        f"{table.title} and {other.title} give different names to {listed(differing, 3)}. They "
        "were matched by code; if the meaning differs, aggregate both to common sectors first."
    )
    return [Note("names-differ", text)] if differing else []


def numbers_both_lists(table: Table) -> bool:
    """Whether products and industries are two lists that each count from 1.

    Product 12 and industry 12 then have nothing to do with each other.
    """
    lists = (table.products, table.sectors)
    counts = (all(c.isdecimal() and int(c) == n for n, c in enumerate(one, 1)) for one in lists)
    return table.kind == "supply-use" and len(lists[0]) != len(lists[1]) and all(counts)
