"""Provinces that were estimated together, and the questions that they answer."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from ioanalytics.multiregion import spillovers
from ioanalytics.multiregion.dense import DenseModel
from ioanalytics.multiregion.effects import impact_across_regions
from ioanalytics.multiregion.factored import FactoredModel
from ioanalytics.multiregion.flows import MultiRegionTable, totals_by_region
from ioanalytics.multiregion.interface import Model
from ioanalytics.table import Note, Table
from ioanalytics.table.alignment import ByCode
from ioanalytics.table.arrays import Array, Codes
from ioanalytics.table.display import as_html, with_notes
from ioanalytics.table.errors import InputError


@dataclass(frozen=True, eq=False, repr=False)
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

    @property
    def notes(self) -> tuple[Note, ...]:
        """Those of all the tables, each once."""
        return tuple(dict.fromkeys(note for table in self.tables for note in table.notes))

    def trade_flows(self) -> pd.DataFrame:
        """Each `region`'s sales of each `sector`'s product to each `to_region`, itself included."""
        return with_notes(spillovers.trade_flows(self._model), self.notes)

    def multipliers(self) -> pd.DataFrame:
        """Output and value-added multipliers, at home and spilled over to other regions."""
        return with_notes(spillovers.spillover_multipliers(self._model), self.notes)

    def export_content(self) -> pd.DataFrame:
        """What each region's exports abroad are made of, by exporting sector."""
        return with_notes(spillovers.export_content(self._model), self.notes)

    def export_origins(self) -> pd.DataFrame:
        """Who earns the value added in the nation's exports: by its own exports, or others'."""
        return with_notes(spillovers.export_origins(self._model), self.notes)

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
        return impact_across_regions(self._model, region, demand, households, household_income)

    @cached_property
    def _model(self) -> FactoredModel:
        return FactoredModel(self.tables, self.trade)

    def __repr__(self) -> str:
        return f"<Interregional: {len(self.regions)} regions, {len(self.sectors)} sectors>"

    def _repr_html_(self) -> str:
        return as_html(repr(self).strip("<>"), totals_by_region(self.tables), notes=self.notes)


def model_of(regions: MultiRegionTable | Interregional) -> Model:
    """The one interface to either kind."""
    if isinstance(regions, MultiRegionTable):
        return DenseModel(regions)
    if isinstance(regions, Interregional):
        return regions._model
    raise InputError(
        "This needs several regions with their trade: a table from multiregion_from_frames, or "
        "the provinces from estimate_interregional."
    )
