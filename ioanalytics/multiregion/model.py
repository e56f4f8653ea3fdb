"""The interregional model in factored form, and the questions that it answers.

The flow of product `i` from region `r` to sector `j` of region `s` is `r`'s share in `s`'s
purchases of `i`, times what `j` uses of `i` there. The expanded matrix is never formed.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from ioanalytics.analysis.coefficients import System, system_of
from ioanalytics.analysis.households import (
    Budget,
    household_budget,
    require_income,
    spent_by,
    wage_coefficients,
)
from ioanalytics.analysis.impact import effects_frame, with_wages_of_households
from ioanalytics.table import Note, Table
from ioanalytics.table.alignment import ByCode, vector_on
from ioanalytics.table.arrays import Array, Codes, marked, ratio, shares
from ioanalytics.table.errors import NotProductiveError, listed, require_choice
from ioanalytics.table.plausibility import demand_size_notes

_DIED_OUT = 1e-16
"""A round this small beside the first no longer changes a double."""
_EXPLODED = 1e12
"""A round this large beside the first shows that the series diverges."""

_MAX_ROUNDS = 10_000
"""Enough for inputs of 99.6% of output."""
_NATIONAL = ("domestic", "regions")


@dataclass(frozen=True, eq=False)
class Interregional:
    """The provinces' `tables`, and `trade[product, seller, buyer]` in the same orders.

    `factors` shows what each province's published output and value added were multiplied by.
    """

    tables: tuple[Table, ...]
    trade: Array
    factors: pd.DataFrame | None = None

    @property
    def regions(self) -> Codes:
        return tuple(table.region for table in self.tables)

    @property
    def sectors(self) -> Codes:
        return self.tables[0].sectors

    def trade_flows(self) -> pd.DataFrame:
        """Each `region`'s sales of each `sector`'s product to each `to_region`, itself included."""
        by_seller = self.trade.transpose(1, 0, 2)
        seller, product, buyer = np.nonzero(by_seller)
        regions, sectors = (
            np.array(self.regions, dtype=object),
            np.array(self.sectors, dtype=object),
        )
        return pd.DataFrame(
            {
                "region": regions[seller],
                "sector": sectors[product],
                "to_region": regions[buyer],
                "value": by_seller[seller, product, buyer],
            }
        )

    def multipliers(self) -> pd.DataFrame:
        """Output and value-added multipliers, at home and spilled over to other regions."""
        home, elsewhere = self._home_and_elsewhere(np.ones(self._output.shape))
        added_home, added_elsewhere = self._value_added_multipliers
        return self._frame(
            output_multiplier=home + elsewhere,
            home_output_multiplier=home,
            spillover_output_multiplier=elsewhere,
            home_value_added_multiplier=added_home,
            spillover_value_added_multiplier=added_elsewhere,
        )

    def export_content(self) -> pd.DataFrame:
        """What each region's exports abroad are made of, by exporting sector."""
        home, elsewhere = self._value_added_multipliers
        taxes = self._per_unit("product_taxes")
        imported, taxed = self._backward(np.array([self._imported, taxes]))
        return self._frame(
            gross_exports=self._exports,
            own_value_added=home * self._exports,
            other_regions_value_added=elsewhere * self._exports,
            import_content=imported * self._exports,
            tax_content=taxed * self._exports,
        )

    def export_origins(self) -> pd.DataFrame:
        """Who earns the value added in the nation's exports: by its own exports, or others'."""
        output = _series(self._one_region_each(self._exports), self._inputs_for)
        own = np.einsum("rrj->rj", output)
        added = self._per_unit("value_added")
        return self._frame(
            direct_value_added=added * own, indirect_value_added=added * (output.sum(axis=0) - own)
        )

    def impact(
        self,
        region: str,
        demand: ByCode,
        households: str = "households",
        *,
        household_income: Mapping[str, float] | None = None,
    ) -> pd.DataFrame:
        """The effects in every region of a change in final demand for one region's products.

        It has the columns of `ioanalytics.impact`, where imports are from abroad only. Wages are
        spent by the households of the region that pays them. Demand for what the region does not
        make goes to the regions that it buys that from. `household_income` is by region.
        """
        require_choice("region", region, self.regions)
        change = vector_on(demand, self.sectors, "the demand", 0.0)
        direct, notes = self._placed(self.regions.index(region), change)
        systems = [system_of(table) for table in self.tables]
        simple = _series(direct[None], self._inputs_for)[0]
        effects = {"direct": direct, "indirect": simple - direct}
        budgets = self._budgets(systems, households, household_income)
        notes += demand_size_notes(change, self.tables[self.regions.index(region)])
        notes += [note for budget in budgets for note in budget.notes]
        if not budgets:
            text = f"No induced effect: the tables lack wages or the final category {households}."
            notes.append(Note("no-induced-effect", text))
        else:
            respent = self._spending_of_wages(systems, households, budgets)
            closed = _series(direct[None], lambda x: self._inputs_for(x) + respent(x))[0]
            effects["induced"] = closed - simple
        frames = [
            effects_frame(system, {k: v[at] for k, v in effects.items()}, self._imported[at])
            for at, system in enumerate(systems)
        ]
        for at, budget in enumerate(budgets):
            frames[at] = with_wages_of_households(frames[at], households, budget.wage_share)
        frame = pd.concat(frames, keys=self.regions, names=["affected_region"]).reset_index(level=0)
        frame.attrs["notes"] = notes
        return frame.reset_index(drop=True)

    def _placed(self, buyer: int, change: Array) -> tuple[Array, list[Note]]:
        """Demand by the region that meets it: the buyer, or its suppliers of what it lacks."""
        lacking = (self._output[buyer] == 0) & (change != 0)
        sources = self._sources[:, :, buyer].T * lacking
        bought = sources.any(axis=0)
        direct = sources * change
        direct[buyer] += change * ~bought
        notes = [
            Note(topic, f"{self.regions[buyer]} has no output in {codes}, so that demand {fate}.")
            for topic, products, fate in (
                ("demand-from-regions", bought, "goes to the provinces that supply it"),
                ("demand-imported", lacking & ~bought, "is met by imports"),
            )
            if (codes := listed(marked(self.sectors, products)))
        ]
        return direct, notes

    @cached_property
    def _output(self) -> Array:
        return np.array([table.by_sector("output") for table in self.tables])

    @cached_property
    def _exports(self) -> Array:
        blocks = (table.part("exports", "domestic") for table in self.tables)
        return np.array([block.cols_without("regions").row_sums() for block in blocks])

    @cached_property
    def _technology(self) -> Array:
        """Nationally made inputs per unit of output, by region, product and buyer."""
        flows = [
            [t.part("intermediate", origin).values for origin in _NATIONAL] for t in self.tables
        ]
        return ratio(np.sum(flows, axis=1), self._output[:, None, :])

    @cached_property
    def _sources(self) -> Array:
        return shares(self.trade, axis=1)

    @cached_property
    def _imported(self) -> Array:
        foreign = self._per_unit("intermediate", "abroad") + self._per_unit("imported_inputs")
        return np.where(self._output == 0, 1.0, foreign)

    @cached_property
    def _value_added_multipliers(self) -> tuple[Array, Array]:
        return self._home_and_elsewhere(self._per_unit("value_added"))

    def _per_unit(self, name: str, origin: str | None = None) -> Array:
        return ratio([table.by_sector(name, origin) for table in self.tables], self._output)

    def _one_region_each(self, values: Array) -> Array:
        return np.eye(len(values))[:, :, None] * values

    def _home_and_elsewhere(self, coefficients: Array) -> tuple[Array, Array]:
        by_earner = self._backward(self._one_region_each(coefficients))
        home = np.einsum("rrj->rj", by_earner)
        return home, by_earner.sum(axis=0) - home

    def _backward(self, coefficients: Array) -> Array:
        """`c L` for a stack of coefficients by region and sector."""

        def embodied(values: Array) -> Array:
            purchased = values.transpose(2, 0, 1) @ self._sources
            return (purchased.transpose(2, 1, 0) @ self._technology).transpose(1, 0, 2)

        return _series(coefficients, embodied)

    def _inputs_for(self, output: Array) -> Array:
        """`A x` for a stack of outputs by region and sector."""
        return self._supplied((self._technology @ output.transpose(1, 2, 0)).transpose(2, 0, 1))

    def _supplied(self, purchases: Array) -> Array:
        return (self._sources @ purchases.transpose(2, 1, 0)).transpose(2, 1, 0)

    def _budgets(
        self, systems: list[System], households: str, incomes: Mapping[str, float] | None
    ) -> list[Budget]:
        """Each region's households; none if the tables lack wages or their consumption."""
        has_wages = all(wage_coefficients(system) is not None for system in systems)
        if not (has_wages and self._consumption(households).any()):
            return []
        given = (
            [None] * len(systems)
            if incomes is None
            else vector_on(incomes, self.regions, "household income").tolist()
        )
        for income in given:
            require_income(income)
        pairs = zip(self.tables, given, strict=True)
        return [household_budget(table, households, income) for table, income in pairs]

    def _consumption(self, households: str) -> Array:
        """Of nationally made products, by region and product."""
        spent = [
            [spent_by(table.part("final", origin), households).row_sums() for origin in _NATIONAL]
            for table in self.tables
        ]
        return np.asarray(np.sum(spent, axis=1))

    def _spending_of_wages(
        self, systems: list[System], households: str, budgets: list[Budget]
    ) -> Callable[[Array], Array]:
        wages = np.array([wage_coefficients(system) for system in systems])
        from_sectors = np.array([budget.income * (1 - budget.wage_share) for budget in budgets])
        baskets = self._consumption(households) / from_sectors[:, None]
        return lambda output: self._supplied((output * wages).sum(axis=2, keepdims=True) * baskets)

    def _frame(self, **figures: Array) -> pd.DataFrame:
        labels = {
            "region": np.repeat(self.regions, len(self.sectors)),
            "sector": self.sectors * len(self.regions),
        }
        return pd.DataFrame(labels | {name: values.ravel() for name, values in figures.items()})


def _series(first: Array, step: Callable[[Array], Array]) -> Array:
    """`first + step(first) + step(step(first)) + ...`, to the last digit."""
    total, term = first.copy(), first
    size = abs(first).max()
    for _ in range(_MAX_ROUNDS):
        term = step(term)
        total += term
        largest = abs(term).max()
        if largest <= _DIED_OUT * size:
            return total
        if largest > _EXPLODED * size:
            break
    raise NotProductiveError(
        "The interregional model is not productive: its rounds of purchases do not die out. "
        "Check for sectors whose inputs exceed their output."
    )
