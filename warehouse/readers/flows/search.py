"""Every way to read some matrices as one table, each with how far it misses the identities."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from ioanalytics.table.precision import ROUNDING_SHARE
from warehouse.readers.flows.balancing import balanced
from warehouse.readers.flows.borders import BorderLine, Borders
from warehouse.readers.flows.candidates import EXACT, MOST_GUESSES, Candidate
from warehouse.readers.flows.costs import reaches_final_use
from warehouse.readers.flows.intermediate import (
    IntermediateBlock,
    located,
    rectangular_blocks,
    square_blocks,
)
from warehouse.readers.flows.matrices import Matrix
from warehouse.readers.flows.parts import (
    Component,
)
from warehouse.readers.flows.suggestions import VALUATION
from warehouse.readers.layout.model import Content
from warehouse.readers.layout.roles import (
    CAPITAL,
    EXPORTS,
    IMPORTS,
    INVENTORIES,
    OUTPUT,
    Kind,
    role_in,
)
from warehouse.readers.layout.vocabulary import meaning

_LEAST_SUPPLY = 0.001
"""Totals and rows of persons swell a use table's figures, but not so far beyond supply."""
_MOST_OUTPUTS = 3
_PRINCIPAL_SHARE = 0.5
"""In a supply table, each line's largest cell holds at least this share of all output."""


@dataclass
class CandidateSearch:
    """The matrices of one region and year. Unless `is_thorough`, hopeless candidates are skipped;
    they serve only to explain a refusal."""

    matrices: Sequence[Matrix]
    is_thorough: bool = False
    borders: Borders = field(default_factory=Borders)

    def candidates(self, matrix: Matrix) -> Iterator[Candidate]:
        """A matrix as the use table of each supply table, and as a symmetric table."""
        others = [
            other
            for other in self.matrices
            if min(other.printed.shape) > 1 and not other.scales.keys() & matrix.scales.keys()
        ]
        sources = list(filter(_may_hold_imports, others))
        for block, supply in self._blocks(matrix, [m for m in others if _may_be_supply(m, matrix)]):
            imports = _imports_for(
                block, [m for m in sources if not supply or m is not supply.matrix]
            )
            yield (candidate := self._read(block, supply, imports))
            if candidate.is_plain:
                return

    def alone(self, matrix: Matrix) -> Candidate | None:
        """A rectangular use table that lacks its supply table, as far as it can be read."""
        found = [
            self._read(block, None, [], is_square=False) for block in rectangular_blocks(matrix)
        ]
        return min(found, key=lambda candidate: candidate.misses["column"], default=None)

    def _blocks(
        self, matrix: Matrix, supplies: list[Matrix]
    ) -> Iterator[tuple[IntermediateBlock, IntermediateBlock | None]]:
        for supply in supplies:
            for block in filter(self._is_hopeful, rectangular_blocks(matrix, supply)):
                made = (located(block, supply, is_turned) for is_turned in (False, True))
                fitting = (found for found in made if found and _may_supply(found, block))
                yield from (
                    (block, f) for f in fitting if self.is_thorough or _has_output(block, f)
                )
        yield from ((block, None) for block in filter(self._is_hopeful, square_blocks(matrix)))

    def _is_hopeful(self, block: IntermediateBlock) -> bool:
        return self.is_thorough or block.is_bordered

    def _read(
        self,
        block: IntermediateBlock,
        supply: IntermediateBlock | None,
        imports: list[IntermediateBlock],
        is_square: bool = True,
    ) -> Candidate:
        """The best candidate of a block, among the lines that may be its output."""
        found: list[Candidate] = []
        for attempt in range(_MOST_OUTPUTS + 1):
            home = Component(
                block, Content.TOTAL, self.borders.uses(block), self.borders.rows(block)
            )
            outputs = _outputs(block, home.rows, home.columns if is_square and not supply else [])
            if attempt == len(outputs) or (found and found[-1].is_balanced):
                break
            parts = [home]
            if supply:
                content = Content.MAKE if supply.is_turned else Content.SUPPLY
                parts.append(Component(supply, content, self.borders.supplies(supply)))
            found.append(balanced(parts, outputs[attempt], imports, is_square, self.borders))
        return min(found, key=lambda candidate: (not candidate.is_balanced, candidate.miss))


def _may_supply(supply: IntermediateBlock, use: IntermediateBlock) -> bool:
    """Industries make more than they use, and mostly their own products."""
    flows, axis = supply.flows, supply.sector_axis
    beside = axis.filled_leaves - {*supply.sectors}
    if sum(axis.labels[at].column_role is None for at in beside) > 2 * MOST_GUESSES:
        return False
    principal = max(flows.max(axis=0).sum(), flows.max(axis=1).sum())
    return bool(flows.sum() > use.flows.sum() and principal >= _PRINCIPAL_SHARE * flows.sum())


def _has_output(use: IntermediateBlock, supply: IntermediateBlock) -> bool:
    """Whether supply adds up to a line of the use table, if that has a row named output."""
    lines, made = use.matrix.row_labels, supply.flows.sum(axis=0)
    if not any(line.row_role == OUTPUT for line in lines[max(use.products) + 1 :]):
        return True
    gaps = abs(use.matrix.values[:, use.sectors] - made).sum(axis=1)
    return bool(gaps.min() <= ROUNDING_SHARE * made.sum())


def _may_hold_imports(matrix: Matrix) -> bool:
    """Matrices of margins and taxes have the same shape, and only their titles tell."""
    titles = matrix.titles[:1]
    is_layer = meaning("charges", titles) or role_in("columns", titles) == VALUATION
    return matrix.origin is not Content.DOMESTIC and not is_layer


def _may_be_supply(matrix: Matrix, use: Matrix) -> bool:
    """A table that names two kinds of final use is a use table."""
    if matrix.size < _LEAST_SUPPLY * use.size:
        return False
    # A column that has a row of its name is a sector, such as building materials or livestock.
    sectors = set(matrix.rows.pairings(matrix.columns)[0].values())
    roles = {
        label.column_role for at, label in enumerate(matrix.column_labels) if at not in sectors
    }
    return len(roles & {EXPORTS, CAPITAL, INVENTORIES}) < 2


def _imports_for(block: IntermediateBlock, sources: Sequence[Matrix]) -> list[IntermediateBlock]:
    """The same block in other matrices. Of one with continuations, the likest in width is taken."""
    found = {}
    width = len(block.matrix.column_labels)
    for matrix in sorted(
        sources, key=lambda m: (-abs(len(m.column_labels) - width), -len(m.scales))
    ):
        if (other := located(block, matrix)) and other.flows.any():
            found[matrix.area] = other
    return list(found.values())


def _outputs(
    block: IntermediateBlock, rows: list[BorderLine], columns: list[BorderLine]
) -> list[BorderLine | None]:
    """The lines named output; or else the last grand totals, or no line at all."""
    inputs = block.flows.sum()
    large = [line for line in (*rows, *columns) if line.values.sum() > inputs * (1 + EXACT)]
    named = [line for line in (*rows, *columns) if line.suggested_role == OUTPUT]
    # One mistyped flow may be larger than all output, and leaves the other sectors as they were.
    covering = [row for row in rows if (row.values > block.flows.sum(axis=0)).mean() > 1 / 2]
    if named := [line for line in named if line in large or line in covering]:
        return [*named[:_MOST_OUTPUTS]]
    return [*_grand_totals(block, rows, large)[:_MOST_OUTPUTS], None]


def _grand_totals(
    block: IntermediateBlock, rows: list[BorderLine], large: list[BorderLine]
) -> list[BorderLine]:
    """The last first."""
    by_product = any(
        row.suggested_role == IMPORTS and not reaches_final_use(block, row) for row in rows
    )
    return [
        line
        for line in reversed(rows)
        if line in large
        and (line.is_unnamed or (line.suggests(Kind.SUPPLY) and not by_product))
        and (line.adds_block or line.label.is_total or line is rows[-1])
        and (line.values >= block.flows.sum(axis=0)).mean() > 1 / 2
    ]
