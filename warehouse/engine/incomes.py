"""Household income for type II effects: a number for one table, or a file by region and year."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from ioanalytics.analysis.households import require_income
from ioanalytics.table.errors import InputError
from warehouse.engine.job import Job
from warehouse.engine.pairing import lines_about
from warehouse.engine.run import Run
from warehouse.readers.layout.records import Source
from warehouse.readers.side_files.amounts import read_incomes
from warehouse.store.entry import Entry


class Incomes:
    def __init__(self, run: Run, given: float | Source | None) -> None:
        self._run = run
        self._given = None if given is None else read_incomes(given, run.reading)
        self._served: dict[int, tuple[str, int]] = {}

    def parameters(self, entries: Sequence[Entry]) -> dict[str, Any]:
        """For a job on one table, or on the provinces of one model."""
        if self._given is None:
            return {}
        unit = self._run.unit_for(self._given.unit, entries[0])
        by_region = {entry.region: self._of(entry) for entry in entries}
        return {"household_income": by_region, "income_unit": unit}

    def _of(self, entry: Entry) -> float:
        assert self._given is not None
        lines = lines_about(self._given.lines, entry)
        if len(lines) != 1 or pd.isna(lines["value"].iloc[0]):
            raise InputError(f"Give one household income for {entry.region}/{entry.year}.")
        place = entry.region, entry.year
        if self._served.setdefault(lines.index[0], place) != place:
            raise InputError(
                "One household income cannot hold for several regions or years. Give a file with "
                "the columns region, year and value."
            )
        require_income(income := float(lines["value"].iloc[0]))
        return income


def incomes_of(job: Job) -> dict[str, float]:
    """What `Incomes.parameters` recorded, by region, in the unit that the table has today."""
    factor = job.factor_to(job.input("table"), "income_unit")
    given = job.parameters.get("household_income", {})
    return {region: income * factor for region, income in given.items()}
