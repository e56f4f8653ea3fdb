"""Choosing among the readings of one region and year."""

from collections.abc import Sequence
from typing import NamedTuple

from ioanalytics.table.errors import listed
from warehouse.readers.captions import prices_of
from warehouse.readers.published.joining import with_continuations
from warehouse.readers.published.layout import SKIP, UNCLEAR
from warehouse.readers.published.matrices import Matrix
from warehouse.readers.published.parts import MOST_IMBALANCE
from warehouse.readers.published.readings import Reading, Search
from warehouse.readers.published.refusals import best_failure
from warehouse.readers.published.senses import ALSO_SECTORS
from warehouse.readers.vocabulary import meaning

_SLIGHT = 0.01
"""Small figures are coefficients, and not small flows, if they are so slight beside others."""
_MOST_UNNAMED = 12
"""More matrices than this, of which none looks like flows, are not tried against each other."""


class Choice(NamedTuple):
    """The best reading, if there is any; and why it cannot be trusted, or None if it can."""

    reading: Reading | None
    problem: str | None


def choose(matrices: Sequence[Matrix]) -> Choice | None:
    """None if nothing among the matrices balances, or even looks like a table of flows."""
    largest = max((matrix.size for matrix in matrices), default=0)
    amounts = [
        matrix
        for matrix in matrices
        if not (matrix.holds_coefficients and matrix.size < _SLIGHT * largest)
    ]
    likely = [matrix for matrix in amounts if looks_like_flows(matrix)]
    if not likely and len(amounts) > _MOST_UNNAMED:
        return None
    search = Search(list(with_continuations(amounts)))
    found: dict[object, list[Reading]] = {}
    for matrix in (matrix for matrix in search.matrices if min(matrix.printed.shape) > 1):
        found.setdefault(matrix.area, []).extend(search.readings(matrix))
    balanced = [
        _best_of_matrix(good)
        for readings in found.values()
        if (good := [reading for reading in readings if reading.is_balanced])
    ]
    if balanced:
        clear = [reading for reading in balanced if reading.is_clear]
        sure = [reading for reading in clear if not reading.guessed_rows]
        return _among_tables(sure or clear or balanced)
    if not likely:
        return None
    reading, problem = best_failure(likely, search)
    if reading and reading.lacks_only_value_added and not any(m.has_value_added for m in amounts):
        return Choice(reading, None)
    return Choice(reading, problem)


def looks_like_flows(matrix: Matrix) -> bool:
    """By its labels: the same sectors down and across, sectors beside final uses, or its title."""
    rows, columns = matrix.rows, matrix.columns
    if min(matrix.printed.shape) < 2:
        return False
    plain = {at for at, line in enumerate(columns.lines) if not (line.as_column or line.is_total)}
    if len(plain) < 2:
        return False
    by_label, by_number = (plain.intersection(found.values()) for found in rows.pairings(columns))
    senses = {line.as_column or "" for line in columns.lines}
    uses = {sense for sense in senses if sense.startswith(("final", "exports"))}
    # Accounts with the sectors across may have "Government" among them, above "Value added".
    has_uses = any(sense not in ALSO_SECTORS for sense in uses)
    products = sum(not (line.as_row or line.is_total) for line in rows.lines)
    is_bordered = matrix.has_value_added or 2 * len(by_number) > len(plain)
    return (
        (len(by_label) > 1 and 2 * len(by_label) >= len(plain))
        or (has_uses and is_bordered and products >= max(2, len(plain) / 3))
        or (len(uses) > 2 and "exports" in uses and len(plain) > len(uses))
        or meaning("flows", matrix.titles) is not None
    )


def _best_of_matrix(readings: list[Reading]) -> Reading:
    """A shorter list of sectors may balance too, with the rest as unknown lines."""
    least = min(reading.miss for reading in readings)

    def rank(reading: Reading) -> tuple[int, ...]:
        core = reading.home.core
        doubts = sum(side.is_guess or side.role == UNCLEAR for side in reading.sides)
        stored = sum(side.role != SKIP for side in reading.sides)
        is_sure = reading.is_clear and not reading.guessed_rows
        return is_sure, len(core.sectors), len(core.products), len(reading.parts), -doubts, stored

    return max((r for r in readings if r.miss <= 2 * least + r.rounding), key=rank)


def _preference(reading: Reading) -> tuple[bool, ...]:
    """Current prices, then basic ones, then supply and use, then a matrix of imports."""
    return (
        reading.home.core.matrix.said(prices_of) in (None, "current"),
        reading.valuation != "purchasers",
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
            '"{sheet}" or --year "{sheet}".'
        )
    return Choice(best, text)


def _is_rival(reading: Reading, best: Reading) -> bool:
    """Whether it is another economy's table, or an equally good one with other figures."""
    size = MOST_IMBALANCE * abs(best.output).sum()
    if _preference(reading)[1] != _preference(best)[1]:
        return False
    if abs(reading.output.sum() - best.output.sum()) > size:
        return reading.valuation == best.valuation
    flows, best_flows = reading.home.core.flows, best.home.core.flows
    is_alike = _preference(reading) == _preference(best) and flows.shape == best_flows.shape
    return is_alike and bool(abs(flows - best_flows).sum() > size)
