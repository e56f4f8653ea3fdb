"""One way to read some matrices as a table, and how well it meets the identities."""

from dataclasses import dataclass

import numpy as np

from ioanalytics.table.arrays import Array
from ioanalytics.table.precision import ROUNDING_SHARE
from warehouse.readers.flows.borders import BorderLine
from warehouse.readers.flows.parts import Component
from warehouse.readers.layout.captions import valuation_of
from warehouse.readers.layout.roles import OUTPUT, SKIP, UNCLEAR, Kind
from warehouse.readers.layout.rounding import noise

GUESSED_IMBALANCE = 0.001
_LEAST_VALUE_ADDED = 0.1
"""No economy adds less value than this share of its output."""
MOST_GUESSES = 3
"""Beside value added, a table has few kinds of cost: imports from two origins, and taxes."""
EXACT = 1e-4
"""No other proposal for a matrix can do much better than to miss by this share."""


@dataclass(eq=False)
class Candidate:
    """A table of flows. Its first part is total or domestic use; `residuals` are by identity."""

    parts: list[Component]
    output: Array
    residuals: dict[str, Array]

    @property
    def home(self) -> Component:
        return self.parts[0]

    @property
    def supply(self) -> Component | None:
        return next((part for part in self.parts if part.content.is_supply), None)

    @property
    def lines(self) -> list[BorderLine]:
        return [line for part in self.parts for line in (*part.columns, *part.rows)]

    @property
    def misses(self) -> dict[str, float]:
        """Each identity's residuals, as a share of all output."""
        size = abs(self.output).sum() or np.nan
        shares = {name: abs(residual).sum() / size for name, residual in self.residuals.items()}
        return {name: float(np.nan_to_num(share, nan=1)) for name, share in shares.items()}

    @property
    def miss(self) -> float:
        return sum(self.misses.values())

    @property
    def valuation(self) -> str | None:
        """By its margins and taxes, by its title, or by the label of its output."""
        if self.has(Kind.VALUATION):
            return "purchasers"
        output = [
            text for line in self.home.rows if line.role == OUTPUT for text in line.label.texts
        ]
        return self.home.block.matrix.by_titles(valuation_of) or valuation_of(output)

    @property
    def rounding(self) -> float:
        """The `miss` that rounding explains."""
        block = self.home.block
        each = noise(self.output, block.matrix.unit, len(block.products) + len(self.lines))
        return each * len(self.residuals) / (abs(self.output).sum() or 1)

    @property
    def has_import_matrix(self) -> bool:
        return len(self.parts) - (self.supply is not None) > 1

    def has(self, *kinds: Kind) -> bool:
        return any(line.role.kind in kinds and line.values.any() for line in self.lines)

    @property
    def is_balanced(self) -> bool:
        """A table without value added or final use would close on any square of figures."""
        is_open = self.has(Kind.VALUE_ADDED, Kind.UNCLEAR) and self.has(
            Kind.FINAL, Kind.EXPORTS, Kind.UNCLEAR
        )
        return is_open and max(self.misses.values()) <= ROUNDING_SHARE and self._is_credible()

    @property
    def lacks_only_value_added(self) -> bool:
        """At purchasers' prices, output less inputs is value added, so that need not be printed.

        The rows alone must then prove the candidate, with no guess and no line left over.
        """
        if not self.has(Kind.VALUATION) or self.has(Kind.VALUE_ADDED) or not self.has(Kind.FINAL):
            return False
        misses = [miss for name, miss in self.misses.items() if name != "column"]
        left_over = (row.values.any() and not row.is_summary for row in self.home.rows)
        return (
            max(misses) <= GUESSED_IMBALANCE
            and self.residuals["column"].sum() >= _LEAST_VALUE_ADDED * self.output.sum()
            and not any(line.is_doubtful for line in self.lines)
            and not any(left_over)
        )

    @property
    def guessed_rows(self) -> list[BorderLine]:
        return [row for row in self.home.rows if row.is_guess and not row.suggests(Kind.SATELLITE)]

    @property
    def is_clear(self) -> bool:
        return all(line.role != UNCLEAR for line in self.lines)

    def _is_credible(self) -> bool:
        """Among many unnamed lines, some choice closes by chance. So guesses must fit well."""
        supplied = [line for line in self.supply.columns if line.is_guess] if self.supply else []
        if not self.guessed_rows and not supplied:
            return True
        added = [row for row in self.home.rows if row.role.kind in (Kind.VALUE_ADDED, Kind.UNCLEAR)]
        return (
            self.miss <= GUESSED_IMBALANCE + self.rounding
            and sum(row.values.sum() for row in added) >= _LEAST_VALUE_ADDED * self.output.sum()
            and len(set(self.guessed_rows) - set(added)) <= MOST_GUESSES
            and self._has_few_strangers(supplied)
        )

    def _has_few_strangers(self, supplied: list[BorderLine]) -> bool:
        """Few lines are left over or guessed as supply, and none is guessed as a use too."""
        spare = [line for line in self.lines if line.role == SKIP and line.is_unexplained]
        finals = {line.label.name for line in self.home.columns if line.is_guess}
        return (
            len(supplied) <= 2 * MOST_GUESSES
            and len(spare) <= MOST_GUESSES
            and not any(line.label.name in finals for line in supplied)
        )

    @property
    def is_plain(self) -> bool:
        """Whether it leaves nothing that another proposal could better."""
        is_sure = not any(line.is_doubtful for line in self.lines)
        return is_sure and self.is_balanced and self.miss < EXACT + self.rounding
