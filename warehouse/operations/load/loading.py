"""What one `load` was told, and what it does to every table, of one region or of many."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ioanalytics.table import Table
from ioanalytics.table.accounts import missing_notes
from ioanalytics.table.checks import identities, imbalance_notes
from ioanalytics.table.meaning import valuation_notes
from ioanalytics.table.regions import parent_by_code
from warehouse.engine.outcome import Outcome, notes_frame
from warehouse.engine.workspace import Workspace
from warehouse.operations.load.receipt import Receipt
from warehouse.operations.load.spellings import Spellings
from warehouse.operations.load.stated import Stated
from warehouse.readers.files.source import Reading
from warehouse.readers.layout.given import Given
from warehouse.readers.side_files.labels import labelled
from warehouse.store.address import require_name
from warehouse.store.catalog import Catalog, Region


@dataclass(frozen=True)
class Loading:
    """Without `into`, nothing is stored. `places` are the regions that it will name."""

    workspace: Workspace
    catalog: Catalog
    reading: Reading
    into: str | None
    given: Given
    stated: Stated
    labels: pd.DataFrame | None
    places: list[Region]
    spellings: Spellings
    receipt: Receipt = field(default_factory=Receipt)

    def finished(self, table: Table, from_file: bool) -> Table:
        """The table with its stated meaning, its names, and warnings on its identities."""
        require_name(table.region, "region")
        table = self.stated.on_table(table, from_file)
        if notes := [*imbalance_notes(table), *valuation_notes(table), *missing_notes(table)]:
            table = table.replace(notes=[*table.notes, *notes])
        self.receipt.add(table)
        return table if self.labels is None else labelled(table, self.labels)

    def parent_of(self, region: str) -> str | None:
        return self._parents.get(region) or parent_by_code(region)

    def with_receipt(self, outcome: Outcome) -> Outcome:
        return replace(outcome, receipt=self.receipt.text(self.parent_of))

    @cached_property
    def _parents(self) -> dict[str, str]:
        regions = [*self.catalog.regions.values(), *self.places]
        return {region.code: region.parent for region in regions if region.parent}


def summary_of(table: Table) -> dict[str, Any]:
    residuals = [abs(identity.residual).max() for identity in identities(table)]
    flows = "" if table.kind == "accounts" else "split" if table.is_split else "total"
    largest = float(max(residuals, default=np.nan))
    return {
        "flows": flows,
        "sectors": len(table.sectors),
        "unit": table.unit,
        "largest_residual": largest,
    }


def dry_outcome(loading: Loading, tables: Sequence[Table]) -> Outcome:
    rows = [{"region": t.region, "year": t.year, "kind": t.kind} | summary_of(t) for t in tables]
    notes = [("", note) for note in loading.reading.notes]
    notes += [(table.title, note) for table in tables for note in table.notes]
    return loading.with_receipt(Outcome(pd.DataFrame(rows), notes_frame(notes)))
