"""Where a table that does not add up goes wrong, in the words and cells of its sheet."""

import numpy as np

from ioanalytics.table.arrays import Array
from ioanalytics.table.errors import amount
from ioanalytics.table.precision import ROUNDING_SHARE
from warehouse.readers.files.cell_names import cell_name
from warehouse.readers.files.errors import ReadError
from warehouse.readers.flows.candidates import Candidate
from warehouse.readers.flows.matrices import LineLabel
from warehouse.readers.layout.model import Axis
from warehouse.readers.layout.roles import FINAL_USES, SKIP, Kind

_LONGEST_NAME = 60
_MOST_OF_IT = 0.5
"""A line with this share of an identity's gap is the one place to look at."""
_SAME_GAP = 0.05
"""A row and a column that miss by the same amount, within this share, cross at the faulty cell."""


def understood(candidate: Candidate) -> str:
    block = candidate.home.block
    size = f"{len(block.sectors)} sectors"
    if candidate.supply or len(block.products) != len(block.sectors):
        size = f"{len(block.products)} products by {len(block.sectors)} industries"
    uses = sum(line.role.kind in FINAL_USES for line in candidate.home.columns)
    added = sum(line.role.kind is Kind.VALUE_ADDED for line in candidate.home.rows)
    return (
        f"As understood, {block.matrix.place} has {size}, with {uses} columns of final use and "
        f"{added} rows of value added."
    )


def imbalance(candidate: Candidate) -> ReadError:
    misses = candidate.misses
    name = max(misses, key=misses.__getitem__)
    residual = candidate.residuals[name]
    worst = int(abs(residual).argmax())
    axis, label = _line(candidate, name, worst)
    area, line = next(iter(label.places.items()))
    sheet = f" of '{area.grid.sheet.name}'" if area.grid.sheet.name else ""
    problem = (
        f"{understood(candidate)} It misses the {name} identity by {misses[name]:.1%}, most of all "
        f"in {axis} {axis.name_of(line)}{sheet} ('{label.name[:_LONGEST_NAME]}'), by "
        f"{amount(abs(residual[worst]))}."
    )
    if name == "row" and (cause := _missing_supply(candidate)):
        return ReadError(f"{problem} {cause}")
    if abs(residual[worst]) < _MOST_OF_IT * abs(residual).sum():
        return ReadError(f"{problem} {_widespread_cause(candidate, name)}")
    if cell := _crossing(candidate):
        return ReadError(
            problem,
            remedies=[
                f"Its row and its column are wrong by the same amount, so check cell {cell}."
            ],
        )
    return ReadError(
        problem, remedies=[f"Check the figures of that {axis}, and its printed total."]
    )


def _line(candidate: Candidate, identity: str, at: int) -> tuple[Axis, LineLabel]:
    block = candidate.home.block
    if identity == "row":
        return Axis.ROW, block.matrix.row_labels[block.products[at]]
    return Axis.COLUMN, block.matrix.column_labels[block.sectors[at]]


def _crossing(candidate: Candidate) -> str | None:
    """One wrong flow puts its row and its column out by the same amount."""
    rows, columns = candidate.residuals["row"], candidate.residuals["column"]
    row, col = int(abs(rows).argmax()), int(abs(columns).argmax())
    if not np.isclose(rows[row], columns[col], _SAME_GAP, 0):
        return None
    down, across = _line(candidate, "row", row)[1], _line(candidate, "column", col)[1]
    shared = (area for area in down.places if area in across.places)
    return next((cell_name(down.places[area], across.places[area]) for area in shared), None)


def _widespread_cause(candidate: Candidate, identity: str) -> str:
    """A gap in many lines means that a whole line across them is missing or misread."""
    residual = candidate.residuals[identity]
    lines = candidate.home.columns if identity == "row" else candidate.home.rows
    for line in (line for line in lines if line.is_unexplained and line.role == SKIP):
        if abs(residual - line.values).sum() < _MOST_OF_IT * abs(residual).sum():
            return (
                f"The line '{line.label.name[:_LONGEST_NAME]}' would close most of that gap, but "
                "its heading is not in the known vocabulary."
            )
    if identity == "row" and not candidate.supply and _cancel(residual):
        return (
            "The rows add up to other totals than the columns, though to the same sum. So the rows "
            "may be products and the columns industries, and a supply table is needed too."
        )
    across = "column" if identity == "row" else "row"
    return f"Many {identity}s do not add up, so a whole {across} may be missing or misread."


def _missing_supply(candidate: Candidate) -> str | None:
    """Where only the rows miss, and use exceeds supply."""
    if candidate.misses["column"] > ROUNDING_SHARE or candidate.residuals["row"].sum() >= 0:
        return None
    if candidate.valuation == "purchasers" and not candidate.has(Kind.VALUATION):
        return "Use is at purchasers' prices, and no margins and taxes by product were found."
    has_line = candidate.has(Kind.IMPORTS, Kind.IMPORTED_INPUTS, Kind.NET_EXPORTS)
    if not (has_line or candidate.has_import_matrix):
        return "No imports were found."
    return None


def _cancel(residual: Array) -> bool:
    return bool(abs(residual.sum()) < _SAME_GAP * abs(residual).sum())
