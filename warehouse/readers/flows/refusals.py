"""Why no candidate balances: the one that comes closest, and the one thing that stops it."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

from ioanalytics.table.errors import listed
from ioanalytics.table.precision import ROUNDING_SHARE
from warehouse.readers.files.errors import Incomplete, ReadError
from warehouse.readers.flows.candidates import Candidate
from warehouse.readers.flows.imbalance import imbalance, understood
from warehouse.readers.flows.matrices import Matrix
from warehouse.readers.flows.search import CandidateSearch
from warehouse.readers.layout.model import Content
from warehouse.readers.layout.roles import CAPITAL, EXPORTS, FINAL_USES, Kind, kind_of

_PLAUSIBLE = 0.05
"""A candidate that misses an identity by no more has at least found that part of the table."""
_LONGEST_NAME = 60
_MOST_TRIED = 3
"""So many of the likeliest use tables are read in every way."""


def best_failure(
    likely: list[Matrix], search: CandidateSearch
) -> tuple[Candidate | None, ReadError]:
    """`likely` are the matrices that look like tables of flows."""
    amounts = [matrix for matrix in likely if not matrix.holds_coefficients]
    if cause := _wrong_kind_of_matrix(likely, amounts):
        return None, cause
    uses = list(filter(_is_use, amounts)) or amounts
    ranked = sorted(uses, key=lambda matrix: (not matrix.has_value_added, -matrix.size))
    areas = {matrix.area for matrix in ranked[:_MOST_TRIED]}
    tried = [matrix for matrix in search.matrices if matrix.area in areas]
    search = replace(search, is_thorough=True)
    best = min(chain.from_iterable(map(search.candidates, tried)), key=_distance, default=None)
    if best is None or (best.supply is None and best.misses["row"] > ROUNDING_SHARE):
        found = filter(None, map(search.alone, tried))
        alone = min(found, key=lambda candidate: candidate.misses["column"], default=None)
        if alone and (best is None or _is_rectangular(alone)):
            return alone, _lacks_supply(alone, search.matrices)
    if best is None:
        text = f"It is not clear which rows and columns of {ranked[0].place} are sectors."
        return None, ReadError(text)
    return best, _cause(best, search.matrices)


def _wrong_kind_of_matrix(likely: list[Matrix], amounts: list[Matrix]) -> ReadError | None:
    if not amounts:
        return Incomplete(
            f"{likely[0].place} holds coefficients or an inverse, by the size of its figures.",
            remedies=["Load the table of flows that they were computed from."],
        )
    if turned := next(filter(_is_turned, amounts), None):
        return Incomplete(
            f"{turned.place} has value added across and final use down.",
            remedies=["Turn it, with Excel's Paste Special and Transpose."],
        )
    imported = (Content.ABROAD, Content.REGIONS)
    if all(not _is_use(m) and (m.kind == "supply" or m.origin in imported) for m in amounts):
        return Incomplete(
            f"No table of total or domestic use goes with {listed(m.place for m in amounts)}.",
            remedies=["Give its sheet or its file in the same command."],
        )
    return None


def _is_rectangular(candidate: Candidate) -> bool:
    block = candidate.home.block
    is_closed = candidate.misses["column"] <= ROUNDING_SHARE and candidate.has(Kind.VALUE_ADDED)
    is_paired = 2 * max(map(len, block.matrix.rows.pairings(block.matrix.columns))) > len(
        block.sectors
    )
    return is_closed and not is_paired and len(block.products) != len(block.sectors)


def _distance(candidate: Candidate) -> tuple[float, ...]:
    """A candidate that words support goes first; then one that meets more of the identities."""
    lacks = sum(not candidate.has(*roles) for roles in ([Kind.VALUE_ADDED], FINAL_USES))
    is_doubtful = not candidate.is_clear or bool(candidate.guessed_rows)
    met = sum(miss <= _PLAUSIBLE for miss in candidate.misses.values())
    return is_doubtful, lacks, -met, candidate.miss, -len(candidate.output)


def _is_turned(matrix: Matrix) -> bool:
    adds_value = any(kind_of(label.row_role) is Kind.VALUE_ADDED for label in matrix.column_labels)
    uses = {label.column_role for label in matrix.row_labels}
    return adds_value and {EXPORTS, CAPITAL} <= uses and EXPORTS not in matrix.column_roles


def _is_use(matrix: Matrix) -> bool:
    if matrix.origin in (Content.ABROAD, Content.REGIONS) and not matrix.has_value_added:
        return False
    is_named = bool(matrix.column_roles & {EXPORTS, CAPITAL}) or matrix.has_value_added
    return is_named or matrix.kind in ("use", "symmetric")


def _lacks_supply(candidate: Candidate, matrices: Sequence[Matrix]) -> ReadError:
    use = candidate.home.block.matrix
    supplies = [m for m in matrices if m.kind == "supply" and m.area is not use.area]
    if not supplies:
        return Incomplete(
            f"{use.place} is a use table, and no supply table goes with it.",
            remedies=["Give that table's sheet or file in the same command."],
        )
    if min(supplies[0].printed.shape) < len(candidate.output) / 2:
        return Incomplete(
            f"The supply table {supplies[0].place} does not say which of the "
            f"{len(candidate.output)} industries of the use table {use.place} makes each product. "
            "Without that matrix there is no supply-use table.",
            remedies=["Load the office's symmetric table instead."],
        )
    return ReadError(
        f"{understood(candidate)} The same products and industries were not found in the supply "
        f"table {supplies[0].place}{_first_missing(candidate, supplies[0])}."
    )


def _first_missing(candidate: Candidate, supply: Matrix) -> str:
    block = candidate.home.block
    for axis, places in (
        (block.matrix.rows, block.products),
        (block.matrix.columns, block.sectors),
    ):
        pairings = [*axis.pairings(supply.rows), *axis.pairings(supply.columns)]
        found = max(pairings, key=lambda paired: len(paired.keys() & places))
        if missing := [at for at in places if at not in found]:
            return f", which lacks '{axis.labels[missing[0]].name[:_LONGEST_NAME]}'"
    return ""


def _cause(candidate: Candidate, matrices: Sequence[Matrix]) -> ReadError:
    """The one thing that keeps the best candidate from balancing."""
    matrix, elsewhere = (
        candidate.home.block.matrix,
        "If it is on another sheet or file, give that too.",
    )
    if not (candidate.has(Kind.VALUE_ADDED, Kind.UNCLEAR) or matrix.has_value_added):
        return ReadError(f"For {matrix.place}, no value added was found.", remedies=[elsewhere])
    names_final_use = any(line.suggests(*FINAL_USES) for line in candidate.home.columns)
    if not (candidate.has(*FINAL_USES, Kind.UNCLEAR) or names_final_use):
        return ReadError(f"For {matrix.place}, no final use was found.", remedies=[elsewhere])
    if candidate.supply is None and matrix.kind == "use":
        return _lacks_supply(candidate, matrices)
    if max(candidate.misses.values()) > ROUNDING_SHARE:
        return imbalance(candidate)
    guessed = listed(
        f"'{line.label.name[:_LONGEST_NAME]}'" for line in candidate.lines if line.is_doubtful
    )
    return ReadError(
        f"{understood(candidate)} It adds up only with lines of unknown meaning: {guessed}."
    )
