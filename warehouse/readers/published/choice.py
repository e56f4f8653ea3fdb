"""Choosing among the readings of one region and year, or saying why none will do."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ioanalytics.table.errors import amount, listed
from warehouse.readers.captions import prices_of, valuation_of
from warehouse.readers.published.cores import own_lists
from warehouse.readers.published.layout import UNCLEAR
from warehouse.readers.published.matrices import Matrix, with_continuations
from warehouse.readers.published.readings import (
    MOST_IMBALANCE,
    Reading,
    reading_alone,
    readings_of,
)
from warehouse.readers.published.sums import noise
from warehouse.readers.vocabulary import meaning, years_in

_LARGEST_COEFFICIENT = 10
"""No coefficient, and no cell of an inverse, is larger."""
_PLAUSIBLE = 0.05
"""A reading that misses an identity by no more has at least found that part of the table."""


class Choice(NamedTuple):
    """The best reading, if there is any; and why it cannot be trusted, or None if it can."""

    reading: Reading | None
    problem: str | None


def choose(matrices: Sequence[Matrix]) -> Choice | None:
    """None if nothing among the matrices balances, or even looks like a table of flows."""
    matrices = [matrix for matrix in matrices if not _has_years_across(matrix)]
    joined = list(with_continuations(matrices))
    found: dict[object, list[Reading]] = {}
    for matrix in (matrix for matrix in joined if min(matrix.printed.shape) > 1):
        found.setdefault(matrix.area, []).extend(readings_of(matrix, joined))
    balanced = [
        _best_of_matrix(good)
        for readings in found.values()
        if (good := [reading for reading in readings if reading.is_balanced])
    ]
    if balanced:
        return _among_tables(balanced)
    likely = [matrix for matrix in matrices if looks_like_flows(matrix)]
    if not likely:
        return None
    failed = [reading for matrix in likely for reading in found.get(matrix.area, ())]
    return _refusal(failed, likely, joined)


def _has_years_across(matrix: Matrix) -> bool:
    years = [years_in(" ".join(t for t in line.texts if len(t.split()) < 3)) for line in matrix.column_lines]
    return 2 * sum(map(bool, years)) > len(years) and len(set().union(*years)) > 2


def looks_like_flows(matrix: Matrix) -> bool:
    """By its labels: the same sectors down and across, sectors beside final uses, or its title."""
    rows, columns = matrix.rows, matrix.columns
    if min(matrix.printed.shape) < 2 or _has_years_across(matrix):
        return False
    plain = {at for at, line in enumerate(columns.lines) if not (line.as_column or line.is_total)}
    if len(plain) < 2:
        return False
    by_label, by_number = (plain.intersection(found.values()) for found in rows.pairings(columns))
    senses = {line.as_column or "" for line in columns.lines}
    uses = {sense for sense in senses if sense.startswith(("final", "exports"))}
    has_value_added = any((line.as_row or "").startswith("value_added") for line in rows.lines)
    is_titled = meaning("flows", matrix.titles) is not None
    return (
        (len(by_label) > 1 and 2 * len(by_label) >= len(plain))
        or (bool(uses) and (has_value_added or 2 * len(by_number) > len(plain)) and len(uses) > 1)
        or (len(uses) > 2 and "exports" in uses and len(plain) > len(uses))
        or is_titled
    )


def _best_of_matrix(readings: list[Reading]) -> Reading:
    """Any shorter list of sectors balances too, with the rest as unknown lines: take the longest."""
    least = min(reading.miss for reading in readings)

    def is_close(reading: Reading) -> bool:
        core = reading.home.core
        floor = noise(reading.output, core.matrix.unit, len(core.products)) * len(reading.residuals)
        return bool(reading.miss <= 2 * least + floor / abs(reading.output).sum())

    def rank(reading: Reading) -> tuple[int, ...]:
        core = reading.home.core
        doubts = sum(side.is_guess or side.role == UNCLEAR for side in reading.sides)
        stored = sum(side.role != "skip" for side in reading.sides)
        return len(core.sectors), len(reading.parts), -doubts, len(core.products), stored

    return max(filter(is_close, readings), key=rank)


def _titled(read: Callable[[Sequence[str]], str | None], reading: Reading) -> str | None:
    titles = reading.home.core.matrix.titles
    return next(filter(None, (read([title]) for title in titles)), None)


def _preference(reading: Reading) -> tuple[bool, ...]:
    """Current prices, then basic ones, then supply and use, then a matrix of imports."""
    is_purchasers = reading.has("valuation") or _titled(valuation_of, reading) == "purchasers"
    return (
        _titled(prices_of, reading) in (None, "current"),
        not is_purchasers,
        reading.supply is not None,
        len(reading.parts) - (reading.supply is not None) > 1,
        reading.home.content == "total",
    )


def _among_tables(readings: list[Reading]) -> Choice:
    """Several readings may be forms of one economy's table. Otherwise the user must choose."""
    is_current = max(_preference(reading)[0] for reading in readings)
    readings = [reading for reading in readings if _preference(reading)[0] == is_current]
    best = max(readings, key=lambda reading: (_preference(reading), len(reading.output)))
    rivals = [reading for reading in readings if _is_rival(reading, best)]
    if not rivals:
        return Choice(best, None)
    tables = [reading.home.core.matrix for reading in readings if reading in (best, *rivals)]
    text = f"It holds several tables: {listed((matrix.place for matrix in tables), 12)}."
    if len({matrix.area.grid for matrix in tables}) > 1:
        text += (
            " Choose with --sheet, or give each sheet its own region or year with --region "
            "'{sheet}' or --year '{sheet}'."
        )
    return Choice(best, text)


def _is_rival(reading: Reading, best: Reading) -> bool:
    """Whether it is another economy's table, or an equally good one with other figures."""
    size = MOST_IMBALANCE * abs(best.output).sum()
    if _preference(reading)[1] != _preference(best)[1]:
        return False
    if abs(reading.output.sum() - best.output.sum()) > size:
        return _titled(valuation_of, reading) == _titled(valuation_of, best)
    flows, best_flows = reading.home.core.flows, best.home.core.flows
    is_alike = _preference(reading) == _preference(best) and flows.shape == best_flows.shape
    return is_alike and bool(abs(flows - best_flows).sum() > size)


def _refusal(failed: list[Reading], likely: list[Matrix], joined: list[Matrix]) -> Choice:
    amounts = [matrix for matrix in likely if not _holds_coefficients(matrix)]
    if not amounts:
        return Choice(
            None,
            f"{likely[0].area.grid.sheet.title} holds coefficients or an inverse, by the size of "
            "its figures. Load the table of flows that they were computed from.",
        )
    uses = [matrix for matrix in amounts if _is_use(matrix)]
    if not uses:
        is_supply = any(matrix.kind == "supply" for matrix in amounts)
        if is_supply or all(matrix.origin in ("abroad", "regions") for matrix in amounts):
            return Choice(
                None,
                f"No table of total or domestic use goes with {listed(m.place for m in amounts)}. "
                "Give its sheet or its file in the same command.",
            )
    areas = {matrix.area for matrix in uses or amounts}
    failed = [reading for reading in failed if reading.home.core.matrix.area in areas]
    best = min(failed, key=_distance, default=None)
    if best is None or (best.supply is None and _distance(best)[0] == len(best.misses)):
        alone = (reading_alone(matrix) for matrix in joined if matrix.area in areas)
        rectangular = min(filter(None, alone), key=lambda r: r.misses["column"], default=None)
        if rectangular and (best is None or rectangular.misses["column"] <= MOST_IMBALANCE):
            return Choice(rectangular, _lacks_supply(rectangular, joined))
    if best is None:
        return Choice(None, f"The sectors of {amounts[0].place} could not be told from the rest.")
    return Choice(best, _cause(best, joined))


def _distance(reading: Reading) -> tuple[int, int, float]:
    misses = reading.misses.values()
    far = sum(miss > _PLAUSIBLE for miss in misses)
    return far, -len(reading.output) - len(reading.parts), reading.miss


def _holds_coefficients(matrix: Matrix) -> bool:
    lists = own_lists(matrix.rows, False), own_lists(matrix.columns, True)
    if not all(lists):
        return False
    values = matrix.values[np.ix_(*(min(found, key=len) for found in lists))]
    return bool(abs(values).max() <= _LARGEST_COEFFICIENT and (values % 1).any())


def _is_use(matrix: Matrix) -> bool:
    has_value_added = any((row.as_row or "").startswith("value_added") for row in matrix.row_lines)
    if matrix.origin in ("abroad", "regions") and not has_value_added:
        return False
    senses = {line.as_column for line in matrix.column_lines}
    is_named = "exports" in senses or "final capital" in senses or has_value_added
    return is_named or matrix.kind in ("use", "symmetric")


def _lacks_supply(reading: Reading, matrices: Sequence[Matrix]) -> str:
    use = reading.home.core.matrix
    supplies = [m for m in matrices if m.kind == "supply" and m.area not in use.scales]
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
    if not reading.has("value_added", UNCLEAR):
        return f"For {core.matrix.place}, no value added was found. Give its sheet or file too."
    if not reading.has("final", "exports", UNCLEAR):
        return f"For {core.matrix.place}, no final use was found. Give its sheet or file too."
    name = max(misses, key=misses.__getitem__)
    if name == "row" and reading.supply is None and core.matrix.kind == "use":
        return _lacks_supply(reading, matrices)
    worst = int(np.argmax(abs(reading.residuals[name])))
    lines, places = core.matrix.column_lines, core.sectors
    if name == "row":
        lines, places = core.matrix.row_lines, core.products
    cause = "A line may be missing or misread, or the table may be printed so."
    if name == "row" and _titled(valuation_of, reading) == "purchasers":
        if not reading.has("valuation"):
            cause = "Use is at purchasers' prices, and no margins and taxes by product were found."
    elif name == "row" and not reading.has("imports", "imported_inputs", "net_exports"):
        cause = "No imports were found." if len(reading.parts) < 3 else cause
    return (
        f"As understood, {core.matrix.place} misses the {name} identity by {misses[name]:.1%}, "
        f"most of all for '{lines[places[worst]].name[:60]}', by "
        f"{amount(abs(reading.residuals[name][worst]))}. {cause}"
    )
