"""Why no reading balances: the one that comes closest, and the one thing that stops it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ioanalytics.table.errors import amount, listed
from warehouse.readers.published.layout import UNCLEAR
from warehouse.readers.published.matrices import Matrix
from warehouse.readers.published.parts import MOST_IMBALANCE
from warehouse.readers.published.readings import Reading, Search

_PLAUSIBLE = 0.05
"""A reading that misses an identity by no more has at least found that part of the table."""
_LONGEST_NAME = 60
_MOST_TRIED = 3
"""So many of the likeliest use tables are read in every way."""


def best_failure(likely: list[Matrix], search: Search) -> tuple[Reading | None, str]:
    """`likely` are the matrices that look like tables of flows."""
    amounts = [matrix for matrix in likely if not matrix.holds_coefficients]
    if not amounts:
        return None, (
            f"{likely[0].place} holds coefficients or an inverse, by the size of its figures. "
            "Load the table of flows that they were computed from."
        )
    if turned := next(filter(_is_turned, amounts), None):
        return None, (
            f"{turned.place} has value added across and final use down. Turn it, with Excel's "
            "Paste Special and Transpose."
        )
    uses = list(filter(_is_use, amounts))
    if not uses and all(m.kind == "supply" or m.origin in ("abroad", "regions") for m in amounts):
        return None, (
            f"No table of total or domestic use goes with {listed(m.place for m in amounts)}. "
            "Give its sheet or its file in the same command."
        )
    ranked = sorted(uses or amounts, key=lambda m: (not m.has_value_added, -m.size))
    areas = {matrix.area for matrix in ranked[:_MOST_TRIED]}
    tried = [matrix for matrix in search.matrices if matrix.area in areas]
    search = replace(search, is_thorough=True)
    best = min(
        (r for matrix in tried for r in search.readings(matrix)), key=_distance, default=None
    )
    if best is None or (best.supply is None and best.misses["row"] > MOST_IMBALANCE):
        found = filter(None, map(search.alone, tried))
        alone = min(found, key=lambda reading: reading.misses["column"], default=None)
        if alone and (best is None or _is_rectangular(alone)):
            return alone, _lacks_supply(alone, search.matrices)
    if best is None:
        return None, f"The sectors of {ranked[0].place} could not be told from its other lines."
    return best, _cause(best, search.matrices)


def _is_rectangular(reading: Reading) -> bool:
    core = reading.home.core
    is_closed = reading.misses["column"] <= MOST_IMBALANCE and reading.has("value_added")
    is_paired = 2 * max(map(len, core.matrix.rows.pairings(core.matrix.columns))) > len(
        core.sectors
    )
    return is_closed and not is_paired and len(core.products) != len(core.sectors)


def _distance(reading: Reading) -> tuple[float, ...]:
    """A reading that words support goes first; then one that meets more of the identities."""
    lacks = sum(not reading.has(*roles) for roles in (["value_added"], ["final", "exports"]))
    is_doubtful = not reading.is_clear or bool(reading.guessed_rows)
    met = sum(miss <= _PLAUSIBLE for miss in reading.misses.values())
    return is_doubtful, lacks, -met, reading.miss, -len(reading.output)


def _is_turned(matrix: Matrix) -> bool:
    adds_value = any("value_added" in (line.as_row or "") for line in matrix.column_lines)
    uses = {line.as_column for line in matrix.row_lines}
    return adds_value and {"exports", "final capital"} <= uses and not _has_exports(matrix)


def _has_exports(matrix: Matrix) -> bool:
    return any(line.as_column == "exports" for line in matrix.column_lines)


def _is_use(matrix: Matrix) -> bool:
    if matrix.origin in ("abroad", "regions") and not matrix.has_value_added:
        return False
    senses = {line.as_column for line in matrix.column_lines}
    is_named = "exports" in senses or "final capital" in senses or matrix.has_value_added
    return is_named or matrix.kind in ("use", "symmetric")


def _lacks_supply(reading: Reading, matrices: Sequence[Matrix]) -> str:
    use = reading.home.core.matrix
    supplies = [m for m in matrices if m.kind == "supply" and m.area is not use.area]
    if not supplies:
        return (
            f"{use.place} is a use table, and no supply table goes with it. Give that table's "
            "sheet or file in the same command."
        )
    if min(supplies[0].printed.shape) < len(reading.output):
        return (
            f"The supply table {supplies[0].place} does not say which of the {len(reading.output)} "
            f"industries of the use table {use.place} makes each product. Without that matrix "
            "there is no supply-use table; load the office's symmetric table instead."
        )
    return (
        f"The supply table {supplies[0].place} and the use table {use.place} do not list the same "
        "products and industries. Give both the same codes."
    )


def _cause(reading: Reading, matrices: Sequence[Matrix]) -> str:
    """The one thing that keeps the best reading from balancing."""
    core, misses = reading.home.core, reading.misses
    if not (reading.has("value_added", UNCLEAR) or core.matrix.has_value_added):
        return f"For {core.matrix.place}, no value added was found. Give its sheet or file too."
    names_final_use = any(side.means("final", "exports") for side in reading.home.columns)
    if not (reading.has("final", "exports", UNCLEAR) or names_final_use):
        return f"For {core.matrix.place}, no final use was found. Give its sheet or file too."
    name = max(misses, key=misses.__getitem__)
    if reading.supply is None and core.matrix.kind == "use":
        return _lacks_supply(reading, matrices)
    if misses[name] <= MOST_IMBALANCE:
        return f"{core.matrix.place} adds up only with lines of unknown meaning. What are they?"
    worst = int(np.argmax(abs(reading.residuals[name])))
    lines, places = core.matrix.column_lines, core.sectors
    if name == "row":
        lines, places = core.matrix.row_lines, core.products
    cause = "A line may be missing or misread, or the table may be printed so."
    if strange := [side.line.name for side in reading.home.rows if side.is_unexplained]:
        cause = f"The row '{strange[0][:_LONGEST_NAME]}' has no column, and no known meaning."
    if name == "row" and reading.valuation == "purchasers":
        if not reading.has("valuation"):
            cause = "Use is at purchasers' prices, and no margins and taxes by product were found."
    elif name == "row" and not reading.has("imports", "imported_inputs", "net_exports"):
        cause = "No imports were found." if len(reading.parts) < 3 else cause
    return (
        f"As understood, {core.matrix.place} misses the {name} identity by {misses[name]:.1%}, "
        f"most of all for '{lines[places[worst]].name[:_LONGEST_NAME]}', by "
        f"{amount(abs(reading.residuals[name][worst]))}. {cause}"
    )
