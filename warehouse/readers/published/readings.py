"""Every way to read some matrices as one table, each with how far it misses the identities."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from ioanalytics.table.arrays import Array
from warehouse.readers.captions import valuation_of
from warehouse.readers.published.cores import Core, located, rectangular_cores, square_cores
from warehouse.readers.published.costs import Costs, find_costs, name_costs, reaches_final_use
from warehouse.readers.published.layout import SKIP, UNCLEAR
from warehouse.readers.published.matrices import Matrix
from warehouse.readers.published.parts import (
    MOST_IMBALANCE,
    Part,
    import_parts,
    imports_within,
    keep_listed_imports,
    may_lie_in,
)
from warehouse.readers.published.satellites import name_satellites
from warehouse.readers.published.sides import Borders, Side
from warehouse.readers.published.sums import noise
from warehouse.readers.published.uses import find_uses, name_uses
from warehouse.readers.vocabulary import meaning

_EXACT = 1e-4
"""No other proposal for a matrix can do much better than to miss by this share."""
_GUESSED_IMBALANCE = 0.001
_LEAST_VALUE_ADDED = 0.1
"""No economy adds less value than this share of its output."""
_MOST_GUESSES = 3
"""Beside value added, a table has few kinds of cost: imports from two origins, and taxes."""
_LEAST_SUPPLY = 0.001
"""Totals and rows of persons swell a use table's figures, but not so far beyond supply."""
_MOST_OUTPUTS = 3
_PRINCIPAL_SHARE = 0.5
"""In a supply table, each line's largest cell holds at least this share of all output."""


@dataclass(eq=False)
class Reading:
    """A table of flows. Its first part is total or domestic use; `residuals` are by identity."""

    parts: list[Part]
    output: Array
    residuals: dict[str, Array]

    @property
    def home(self) -> Part:
        return self.parts[0]

    @property
    def supply(self) -> Part | None:
        return next((part for part in self.parts if part.content in ("supply", "make")), None)

    @property
    def sides(self) -> list[Side]:
        return [side for part in self.parts for side in (*part.columns, *part.rows)]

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
        if self.has("valuation"):
            return "purchasers"
        output = [
            text for side in self.home.rows if side.role == "output" for text in side.line.texts
        ]
        return self.home.core.matrix.said(valuation_of) or valuation_of(output)

    @property
    def rounding(self) -> float:
        """The `miss` that rounding explains."""
        core = self.home.core
        each = noise(self.output, core.matrix.unit, len(core.products) + len(self.sides))
        return each * len(self.residuals) / (abs(self.output).sum() or 1)

    def has(self, *roles: str) -> bool:
        return any(
            side.role.removeprefix("-").startswith(roles) and side.values.any()
            for side in self.sides
        )

    @property
    def is_balanced(self) -> bool:
        """A table without value added or final use would close on any square of figures."""
        is_open = self.has("value_added", UNCLEAR) and self.has("final", "exports", UNCLEAR)
        return is_open and max(self.misses.values()) <= MOST_IMBALANCE and self._is_credible()

    @property
    def lacks_only_value_added(self) -> bool:
        """At purchasers' prices, output less inputs is value added, so that need not be printed.

        The rows alone must then prove the reading, with no guess and no line left over.
        """
        if not self.has("valuation") or self.has("value_added") or not self.has("final"):
            return False
        misses = [miss for name, miss in self.misses.items() if name != "column"]
        left_over = (row.values.any() and not row.is_summary for row in self.home.rows)
        return (
            max(misses) <= _GUESSED_IMBALANCE
            and self.residuals["column"].sum() >= _LEAST_VALUE_ADDED * self.output.sum()
            and not any(side.is_guess or side.role == UNCLEAR for side in self.sides)
            and not any(left_over)
        )

    @property
    def guessed_rows(self) -> list[Side]:
        return [row for row in self.home.rows if row.is_guess and not row.means("satellite")]

    @property
    def is_clear(self) -> bool:
        return all(side.role != UNCLEAR for side in self.sides)

    def _is_credible(self) -> bool:
        """Among many unnamed lines, some choice closes by chance. So guesses must fit well."""
        supplied = [side for side in self.supply.columns if side.is_guess] if self.supply else []
        if not self.guessed_rows and not supplied:
            return True
        added = [row for row in self.home.rows if "value_added" in row.role or row.role == UNCLEAR]
        spare = [side for side in self.sides if side.role == SKIP and side.is_unexplained]
        finals = {side.line.name for side in self.home.columns if side.is_guess}
        return (
            self.miss <= _GUESSED_IMBALANCE + self.rounding
            and sum(row.values.sum() for row in added) >= _LEAST_VALUE_ADDED * self.output.sum()
            and len(set(self.guessed_rows) - set(added)) <= _MOST_GUESSES
            and len(supplied) <= 2 * _MOST_GUESSES
            and len(spare) <= _MOST_GUESSES
            and not any(side.line.name in finals for side in supplied)
        )

    @property
    def is_plain(self) -> bool:
        """Whether it leaves nothing that another proposal could better."""
        is_sure = not any(side.is_guess or side.role == UNCLEAR for side in self.sides)
        return is_sure and self.is_balanced and self.miss < _EXACT + self.rounding


@dataclass
class Search:
    """The matrices of one region and year. Unless `is_thorough`, hopeless readings are skipped;
    they serve only to explain a refusal."""

    matrices: Sequence[Matrix]
    is_thorough: bool = False
    borders: Borders = field(default_factory=Borders)

    def readings(self, matrix: Matrix) -> Iterator[Reading]:
        """A matrix as the use table of each supply table, and as a symmetric table."""
        others = [
            other
            for other in self.matrices
            if min(other.printed.shape) > 1 and not other.scales.keys() & matrix.scales.keys()
        ]
        sources = list(filter(_may_hold_imports, others))
        for core, supply in self._cores(matrix, [m for m in others if _may_be_supply(m, matrix)]):
            imports = _imports_for(
                core, [m for m in sources if not supply or m is not supply.matrix]
            )
            yield (reading := self._read(core, supply, imports))
            if reading.is_plain:
                return

    def alone(self, matrix: Matrix) -> Reading | None:
        """A rectangular use table that lacks its supply table, as far as it can be read."""
        found = [self._read(core, None, [], is_square=False) for core in rectangular_cores(matrix)]
        return min(found, key=lambda reading: reading.misses["column"], default=None)

    def _cores(self, matrix: Matrix, supplies: list[Matrix]) -> Iterator[tuple[Core, Core | None]]:
        for supply in supplies:
            for core in filter(self._is_hopeful, rectangular_cores(matrix, supply)):
                made = (located(core, supply, is_turned) for is_turned in (False, True))
                fitting = (found for found in made if found and _may_supply(found, core))
                yield from ((core, f) for f in fitting if self.is_thorough or _has_output(core, f))
        yield from ((core, None) for core in filter(self._is_hopeful, square_cores(matrix)))

    def _is_hopeful(self, core: Core) -> bool:
        return self.is_thorough or core.is_bordered

    def _read(
        self, core: Core, supply: Core | None, imports: list[Core], is_square: bool = True
    ) -> Reading:
        """The best reading of a core, among the lines that may be its output."""
        found: list[Reading] = []
        for attempt in range(_MOST_OUTPUTS + 1):
            home = Part(core, "total", self.borders.uses(core), self.borders.rows(core))
            outputs = _outputs(core, home.rows, home.columns if is_square and not supply else [])
            if attempt == len(outputs) or (found and found[-1].is_balanced):
                break
            parts = [home]
            if supply:
                content = "make" if supply.is_turned else "supply"
                parts.append(Part(supply, content, self.borders.supplies(supply)))
            found.append(_balanced(parts, outputs[attempt], imports, is_square, self.borders))
        return min(found, key=lambda reading: (not reading.is_balanced, reading.miss))


def _may_supply(supply: Core, use: Core) -> bool:
    """Industries make more than they use, and mostly their own products."""
    flows, axis = supply.flows, supply.sector_axis
    beside = axis.filled_leaves - {*supply.sectors}
    if sum(axis.lines[at].as_column is None for at in beside) > 2 * _MOST_GUESSES:
        return False
    principal = max(flows.max(axis=0).sum(), flows.max(axis=1).sum())
    return bool(flows.sum() > use.flows.sum() and principal >= _PRINCIPAL_SHARE * flows.sum())


def _has_output(use: Core, supply: Core) -> bool:
    """Whether supply adds up to a line of the use table, if that has a row named output."""
    lines, made = use.matrix.row_lines, supply.flows.sum(axis=0)
    if not any(line.as_row == "output" for line in lines[max(use.products) + 1 :]):
        return True
    gaps = abs(use.matrix.values[:, use.sectors] - made).sum(axis=1)
    return bool(gaps.min() <= MOST_IMBALANCE * made.sum())


def _may_hold_imports(matrix: Matrix) -> bool:
    """Matrices of margins and taxes have the same shape, and only their titles tell."""
    titles = matrix.titles[:1]
    is_layer = meaning("charges", titles) or meaning("columns", titles) == "valuation"
    return matrix.origin != "domestic" and not is_layer


def _may_be_supply(matrix: Matrix, use: Matrix) -> bool:
    """A table that names two kinds of final use is a use table."""
    if matrix.size < _LEAST_SUPPLY * use.size:
        return False
    senses = {line.as_column or "" for line in matrix.column_lines}
    return len(senses & {"exports", "final capital", "final inventories"}) < 2


def _imports_for(core: Core, sources: Sequence[Matrix]) -> list[Core]:
    """The same core in other matrices. Of one with continuations, the likest in width is taken."""
    found = {}
    width = len(core.matrix.column_lines)
    for matrix in sorted(
        sources, key=lambda m: (-abs(len(m.column_lines) - width), -len(m.scales))
    ):
        if (other := located(core, matrix)) and other.flows.any():
            found[matrix.area] = other
    return list(found.values())


def _outputs(core: Core, rows: list[Side], columns: list[Side]) -> list[Side | None]:
    """The lines named output; or else the last grand totals, or no line at all."""
    inputs = core.flows.sum()
    large = [side for side in (*rows, *columns) if side.values.sum() > inputs * (1 + _EXACT)]
    if named := [side for side in large if side.sense == "output"]:
        return [*named[:_MOST_OUTPUTS]]
    by_product = any(row.sense == "imports" and not reaches_final_use(core, row) for row in rows)
    totals = [
        side
        for side in reversed(rows)
        if side in large
        and (side.sense is None or (side.sense == "supply" and not by_product))
        and (side.adds_core or side.line.is_total or side is rows[-1])
        and (side.values >= core.flows.sum(axis=0)).mean() > 1 / 2
    ]
    return [*totals[:_MOST_OUTPUTS], None]


def _balanced(
    parts: list[Part], stated: Side | None, imports: list[Core], is_square: bool, borders: Borders
) -> Reading:
    """Close the columns and then the rows, and give every line that counts its role."""
    home, supply = parts[0], parts[1] if len(parts) > 1 else None
    core = home.core
    output = stated.values if stated else supply.core.flows.sum(axis=0) if supply else None
    costs = find_costs(core, home.rows, output, stated if stated in home.rows else None, imports)
    residuals = {"column": costs.residual}
    if supply:
        made, supplied = supply.core.flows.sum(axis=1), supply.columns
        residuals["supply"] = costs.output - supply.core.flows.sum(axis=0)
    elif is_square:
        made, supplied = costs.output, _imports_by_product(home, costs)
    else:
        made, supplied = np.zeros(len(core.products)), []
    floor = noise(made, core.matrix.unit, len(core.sectors) + len(home.columns))
    columns = [side for side in home.columns if side is not stated]
    _mark_copies(columns, made, floor)
    is_apart = bool(costs.imports) or any(row.sense == "imports" for row in costs.others)
    uses = find_uses(columns, supplied, made - core.flows.sum(axis=1), floor, is_apart)
    residuals["row"] = uses.residual
    name_uses(uses, columns)
    is_total = any(side.role.removeprefix("-").startswith("imports") for side in uses.signs)
    has_taxes = any("valuation product_taxes" in side.role for side in uses.signs)
    name_costs(core, home.rows, costs, is_total or bool(costs.imports), has_taxes)
    name_satellites(home.rows)
    if stated and stated in home.rows and not supply:
        _doubt_hidden_sectors(home, stated, uses.signs)
    if stated:
        stated.role = "output"
    by_user = any(
        row.role.startswith("imported_inputs") and row.sense in ("imports", None)
        for row in home.rows
    )
    if costs.imports or (not is_total and (by_user or core.matrix.origin == "domestic")):
        home.content = "domestic"
    parts[1:1] = import_parts(costs.imports, home, floor, borders)
    if len({part.content for part in parts}) < len(parts):
        parts[len(costs.imports)].content = UNCLEAR
    if home.content == "total" and not any("valuation" in side.role for side in uses.signs):
        fitting = [other for other in imports if may_lie_in(other, core, supply is not None)]
        parts[1:1] = imports_within(import_parts(fitting, home, floor, borders), uses, floor)
    if supply and costs.imports:
        keep_listed_imports(supply, parts[1:-1], floor)
    return Reading(parts, costs.output, residuals)


def _mark_copies(columns: list[Side], output: Array, floor: float) -> None:
    """With output and total use among its terms, any row would close. So they are no terms."""
    totals = [output, *(side.values for side in columns if side.adds_core)]
    for side in columns:
        if side.is_unexplained and any(abs(side.values - t).sum() <= 2 * floor for t in totals):
            side.sense = "supply"


def _doubt_hidden_sectors(home: Part, output: Side, signs: dict[Side, int]) -> None:
    """An unnamed row that sells what an unnamed column produces is a sector, paired with it."""
    values = home.core.matrix.values
    made = [values[output.at, side.at] for side in home.columns if side.is_guess]
    for row in (row for row in home.rows if row.is_guess):
        beyond = sum(sign * values[row.at, s.at] for s, sign in signs.items() if s in home.columns)
        if beyond and np.isclose(made, row.values.sum() + beyond, _GUESSED_IMBALANCE, 0).any():
            row.role = UNCLEAR


def _imports_by_product(home: Part, costs: Costs) -> list[Side]:
    """A symmetric table may print its supply side as rows, below output."""
    return [
        row
        for row in home.rows
        if row not in costs.others
        and row not in costs.value_added
        and not costs.imports
        and row.sense == "imports"
    ]
