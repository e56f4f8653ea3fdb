"""Audits of a table: identities, negative cells, absent sectors, provinces against the nation."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from ioanalytics.table.accounts import figure_in_words, missing_cells
from ioanalytics.table.alignment import in_order_of
from ioanalytics.table.arrays import Array, Codes, marked, ratio
from ioanalytics.table.categories import PARTNERS
from ioanalytics.table.errors import amount
from ioanalytics.table.meaning import in_unit_of
from ioanalytics.table.model import Table, require_table
from ioanalytics.table.notes import Note
from ioanalytics.table.overlaps import outermost
from ioanalytics.table.precision import LAST_DIGIT, NEGLIGIBLE
from ioanalytics.table.total_lines import total_lines_of

TOLERANCE = 1e-3
"""A residual up to this share of its row or column counts as rounding."""


class Identity(NamedTuple):
    """One accounting identity, by code: `residual` is supply less use, or output less inputs."""

    name: str
    codes: Codes
    residual: Array
    size: Array

    def relative(self) -> Array:
        # Lines that are dust beside the table are not judged against their own size.
        floor = LAST_DIGIT * self.size.max(initial=0)
        return ratio(self.residual, np.maximum(self.size, floor))


class Finding(NamedTuple):
    """`severity` is `problem` where figures contradict each other, else `remark`."""

    check: str
    severity: str
    code: str
    value: float
    relative: float | None
    detail: str


def intermediate_cost(table: Table) -> Array:
    """Each sector's inputs of every origin, with the product taxes on them."""
    return (
        table.by_sector("intermediate")
        + table.by_sector("imported_inputs")
        + table.by_sector("product_taxes")
    )


def identities(table: Table) -> list[Identity]:
    """The residuals of every identity that the table has the blocks for."""
    if table.kind == "accounts":
        return []
    output, made = table.by_sector("output"), table.product_output()
    sides: list[tuple[str, Codes, Array, Array]] = [
        ("column", table.sectors, output, intermediate_cost(table) + table.by_sector("value_added"))
    ]
    made = made + table.by_product("valuation")
    if table.is_split:
        sides.append(("row", table.products, made, table.use_of("domestic")))
        if table.has("imports") and set(table.origins) & set(PARTNERS):
            imported = table.use_of() - table.use_of("domestic")
            sides.append(("imports", table.products, table.by_product("imports"), imported))
    else:
        sides.append(("row", table.products, made + table.by_product("imports"), table.use_of()))
    if table.kind == "supply-use":
        sides.append(("supply", table.sectors, output, table.by_sector("supply")))
    return [
        Identity(name, codes, left - right, np.maximum(abs(left), abs(right)))
        for name, codes, left, right in sides
    ]


def imbalance_notes(table: Table) -> list[Note]:
    """A note for each identity that the table misses by more than rounding."""
    notes = []
    for identity in identities(table):
        missed = abs(identity.relative()) > TOLERANCE
        if missed.any():
            worst = int(np.argmax(abs(identity.residual) * missed))
            text = (
                f"{table.title} misses the {identity.name} identity for {missed.sum()} of "
                f"{len(missed)} codes, most of all {identity.codes[worst]} by "
                f"{amount(identity.residual[worst])} ({identity.relative()[worst]:.1%}). It was "
                "used as it is. Check those lines in the source; `check_table()` lists every "
                "residual."
            )
            note = Note(f"unbalanced-{identity.name}", text)
            # A line that lacks one whole side may be a mistyped code, however small it is.
            is_one_sided = (abs(identity.relative()) > 1 - TOLERANCE).any()
            sized = note.touching(identity.residual[missed], identity.size)
            notes.append(note if is_one_sided else sized)
    return notes


def check_table(table: Table, tolerance: float = TOLERANCE) -> pd.DataFrame:
    """What is wrong or unusual in a table. Nothing is repaired.

    Args:
        table: A table or accounts.
        tolerance: The relative difference that counts as rounding.

    Returns:
        One row a finding, with its `check`, `severity`, `code`, `value`, `relative` size and
        `detail`.

    >>> from ioanalytics import table_from_frames
    >>> def one(value):
    ...     return pd.Series({"goods": float(value)})
    >>> table = table_from_frames(
    ...     "X", 2020, intermediate=one(40).to_frame("goods"), final=one(50),
    ...     value_added=one(60), output=one(100))
    >>> check_table(table)["value"].abs().tolist()
    [10.0]
    """
    require_table(table)
    findings = [
        *_missed_identities(table, tolerance),
        *_counted_twice(table),
        *_missing(table),
        *_negatives(table),
        *_odd_sectors(table),
    ]
    return pd.DataFrame(findings, columns=list(Finding._fields))


def check_against_nation(
    provinces: Sequence[Table], nation: Table, tolerance: float = TOLERANCE
) -> pd.DataFrame:
    """The sectors whose output or value added, summed over provinces, is not the nation's.

    Args:
        provinces: The tables or accounts of all provinces, of one year.
        nation: The nation's, of that year.
        tolerance: The relative difference that counts as rounding.

    Returns:
        One row a finding, with its `check`, `severity`, `code`, `value`, `relative` size and
        `detail`.

    >>> from ioanalytics import table_from_frames
    >>> def one(value):
    ...     return pd.Series({"goods": float(value)})
    >>> provinces = [table_from_frames(code, 2020, output=one(4)) for code in ("N-1", "N-2")]
    >>> nation = table_from_frames("N", 2020, output=one(10))
    >>> check_against_nation(provinces, nation)["code"].tolist()
    ['goods']
    """
    require_table(nation)
    provinces = outermost([table for table in provinces if table.region != nation.region])[0]
    aligned = [in_unit_of(in_order_of(table, nation)[0], nation)[0] for table in provinces]
    findings = []
    for name in ("output", "value_added"):
        if not all(table.has(name) for table in (nation, *aligned)):
            continue
        national = nation.by_sector(name)
        together = np.sum([table.by_sector(name) for table in aligned], axis=0)
        for code, summed, whole in zip(nation.sectors, together, national, strict=True):
            if abs(summed - whole) > tolerance * abs(whole):
                detail = (
                    f"{name.replace('_', ' ')} of {len(aligned)} provinces is {amount(summed)}, "
                    f"of the nation {amount(whole)}"
                )
                gap = summed / whole - 1 if whole else None
                findings.append(Finding("nation", "remark", code, summed - whole, gap, detail))
    return pd.DataFrame(findings, columns=list(Finding._fields))


_MEANING = {
    "column": "output less inputs and value added",
    "row": "supply less use",
    "imports": "listed imports less imported use",
    "supply": "output less the supply column",
}


def _missed_identities(table: Table, tolerance: float) -> Iterator[Finding]:
    for identity in identities(table):
        relative = identity.relative()
        for at in np.flatnonzero(abs(relative) > tolerance):
            yield Finding(
                f"{identity.name} identity",
                "problem",
                identity.codes[at],
                identity.residual[at],
                relative[at],
                _MEANING[identity.name],
            )


def _counted_twice(table: Table) -> Iterator[Finding]:
    for code in total_lines_of(table.blocks):
        yield Finding("total", "problem", code, np.nan, None, "a total is stored beside its parts")


def _missing(table: Table) -> Iterator[Finding]:
    for name, row, col in missing_cells(table):
        detail = f"{figure_in_words(name, row)} is withheld or unknown"
        yield Finding("missing", "remark", col, np.nan, None, detail)


def _negatives(table: Table) -> Iterator[Finding]:
    for (name, origin), block in table.blocks.items():
        if name in ("product_taxes", "value_added", "satellite", "valuation"):
            continue
        if name == "final":
            block = block.cols_without("inventories", "discrepancy", "valuables")
        severity = "problem" if name == "output" else "remark"
        for row, col in np.argwhere(block.values < 0):
            detail = f"{name} {origin}".strip() + f", {block.rows[row]} / {block.cols[col]}"
            code = block.cols[col] if name == "output" else block.rows[row]
            yield Finding("negative", severity, code, block.values[row, col], None, detail)


def _odd_sectors(table: Table) -> Iterator[Finding]:
    output, added = table.by_sector("output"), table.by_sector("value_added")
    for at in np.flatnonzero(added < 0):
        yield Finding("negative", "remark", table.sectors[at], added[at], None, "value added")
    if not table.has("output"):
        return
    for code in marked(table.sectors, output == 0):
        yield Finding("absent sector", "remark", code, 0.0, None, "no output")
    if table.kind == "accounts":
        for at in np.flatnonzero(added > output * (1 + NEGLIGIBLE)):
            excess, detail = added[at] - output[at], "value added exceeds output"
            yield Finding("value added", "problem", table.sectors[at], excess, None, detail)
