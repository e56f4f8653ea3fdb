"""Choosing among the candidates of one region and year."""

from collections.abc import Sequence
from typing import NamedTuple

from ioanalytics.table.errors import listed
from ioanalytics.table.precision import ROUNDING_SHARE
from warehouse.readers.files.errors import ReadError
from warehouse.readers.flows.areas import Area
from warehouse.readers.flows.candidates import Candidate
from warehouse.readers.flows.joining import with_continuations
from warehouse.readers.flows.matrices import Matrix
from warehouse.readers.flows.refusals import best_failure
from warehouse.readers.flows.search import CandidateSearch
from warehouse.readers.flows.suggestions import ALSO_SECTORS
from warehouse.readers.layout.captions import prices_of
from warehouse.readers.layout.model import Content
from warehouse.readers.layout.roles import EXPORTS, FINAL_USES, SKIP
from warehouse.readers.layout.vocabulary import meaning

_SLIGHT = 0.01
"""Small figures are coefficients, and not small flows, if they are so slight beside others."""
_MOST_UNNAMED = 12
"""More matrices than this, of which none looks like flows, are not tried against each other."""


class Choice(NamedTuple):
    """The best candidate, if there is any; and why it cannot be trusted, or None if it can."""

    candidate: Candidate | None
    problem: ReadError | None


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
    search = CandidateSearch(list(with_continuations(amounts)))
    if balanced := _balanced_candidates(search):
        return _among_tables(balanced)
    if not likely:
        return None
    candidate, problem = best_failure(likely, search)
    if (
        candidate
        and candidate.lacks_only_value_added
        and not any(m.has_value_added for m in amounts)
    ):
        return Choice(candidate, None)
    return Choice(candidate, problem)


def _balanced_candidates(search: CandidateSearch) -> list[Candidate]:
    """The best of each area. Those without doubts, if there are any, and then without guesses."""
    by_area: dict[Area, list[Candidate]] = {}
    for matrix in (matrix for matrix in search.matrices if min(matrix.printed.shape) > 1):
        found = by_area.setdefault(matrix.area, [])
        found += (candidate for candidate in search.candidates(matrix) if candidate.is_balanced)
    best = [_best_of_matrix(found) for found in by_area.values() if found]
    clear = [candidate for candidate in best if candidate.is_clear]
    return [candidate for candidate in clear if not candidate.guessed_rows] or clear or best


def looks_like_flows(matrix: Matrix) -> bool:
    """By its labels: the same sectors down and across, sectors beside final uses, or its title."""
    rows, columns = matrix.rows, matrix.columns
    if min(matrix.printed.shape) < 2:
        return False
    plain = {
        at for at, line in enumerate(columns.labels) if not (line.column_role or line.is_total)
    }
    if len(plain) < 2:
        return False
    by_label, by_number = (plain.intersection(found.values()) for found in rows.pairings(columns))
    return (
        (len(by_label) > 1 and 2 * len(by_label) >= len(plain))
        or _has_final_use(matrix, len(plain), is_numbered=2 * len(by_number) > len(plain))
        or meaning("flows", matrix.titles) is not None
    )


def _has_final_use(matrix: Matrix, sectors: int, is_numbered: bool) -> bool:
    """Whether final uses stand beside so many columns that may be sectors."""
    uses = {role for role in matrix.column_roles if role.kind in FINAL_USES}
    if len(uses) > 2 and EXPORTS in uses and sectors > len(uses):
        return True
    # Accounts with the sectors across may have "Government" among them, above "Value added".
    has_uses = any(role not in ALSO_SECTORS for role in uses)
    products = sum(not (label.row_role or label.is_total) for label in matrix.row_labels)
    return has_uses and (matrix.has_value_added or is_numbered) and products >= max(2, sectors / 3)


def _best_of_matrix(candidates: list[Candidate]) -> Candidate:
    """A shorter list of sectors may balance too, with the rest as unknown lines."""
    least = min(candidate.miss for candidate in candidates)

    def rank(candidate: Candidate) -> tuple[int, ...]:
        block = candidate.home.block
        doubts = sum(line.is_doubtful for line in candidate.lines)
        stored = sum(line.role != SKIP for line in candidate.lines)
        is_sure = candidate.is_clear and not candidate.guessed_rows
        return (
            is_sure,
            len(block.sectors),
            len(block.products),
            len(candidate.parts),
            -doubts,
            stored,
        )

    return max((r for r in candidates if r.miss <= 2 * least + r.rounding), key=rank)


def _preference(candidate: Candidate) -> tuple[bool, ...]:
    """Current prices, then basic ones, then supply and use, then a matrix of imports."""
    return (
        candidate.home.block.matrix.by_titles(prices_of) in (None, "current"),
        candidate.valuation != "purchasers",
        candidate.supply is not None,
        candidate.has_import_matrix,
        candidate.home.content is Content.TOTAL,
    )


def _among_tables(candidates: list[Candidate]) -> Choice:
    """Several candidates may be forms of one economy's table. Otherwise the user must choose."""
    is_current = max(_preference(candidate)[0] for candidate in candidates)
    candidates = [candidate for candidate in candidates if _preference(candidate)[0] == is_current]
    best = max(candidates, key=lambda candidate: (_preference(candidate), len(candidate.output)))
    rivals = [
        candidate
        for candidate in candidates
        if candidate is not best and _is_rival(candidate, best)
    ]
    if not rivals:
        return Choice(best, None)
    tables = [
        candidate.home.block.matrix for candidate in candidates if candidate in (best, *rivals)
    ]
    text = f"It holds several tables: {listed((matrix.place for matrix in tables), 12)}."
    remedy = (
        'Choose with --sheet, or give each sheet its own region or year with --region "{sheet}" or '
        '--year "{sheet}".'
    )
    is_on_one_sheet = len({matrix.area.grid for matrix in tables}) == 1
    return Choice(best, ReadError(text, remedies=[] if is_on_one_sheet else [remedy]))


def _is_rival(candidate: Candidate, best: Candidate) -> bool:
    """Whether it is another economy's table, or an equally good one with other figures."""
    size = ROUNDING_SHARE * abs(best.output).sum()
    if _preference(candidate)[1] != _preference(best)[1]:
        return False
    if abs(candidate.output.sum() - best.output.sum()) > size:
        return candidate.valuation == best.valuation
    flows, best_flows = candidate.home.block.flows, best.home.block.flows
    is_alike = _preference(candidate) == _preference(best) and flows.shape == best_flows.shape
    return is_alike and bool(abs(flows - best_flows).sum() > size)
