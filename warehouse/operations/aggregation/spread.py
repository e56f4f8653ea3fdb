"""The step that brings accounts to the sectors of a national table."""

from collections.abc import Sequence

from ioanalytics.table.accounts import missing_notes
from ioanalytics.transform.indicator import shares_by_indicator
from ioanalytics.transform.spreading import spread_accounts
from warehouse.engine.job import Contents, Job, Made, Step
from warehouse.readers.side_files.plain import lines_for
from warehouse.store.entry import Entry


def spread_job(
    into: str, accounts: Entry, national: Entry, map: object, indicator: Sequence[Entry] = ()
) -> Job:
    """`map` is attached already. `indicator` has all regions' finer figures, if there are any."""
    inputs = {"source": [accounts], "national": [national]}
    if any(entry.region == accounts.region for entry in indicator):
        inputs["indicator"] = sorted(indicator, key=lambda entry: entry.slot)
    return Job(SPREAD, into, inputs, {"map": map})


def _spread(job: Job, contents: Contents) -> list[Made]:
    accounts, groups = contents.table(job.input("source")), job.attached("map", contents)
    assert groups is not None
    national = contents.table(job.input("national"))
    finer = [contents.table(entry) for entry in job.inputs.get("indicator", ())]
    guide = shares_by_indicator(accounts.region, finer, national) if finer else None
    lines = lines_for(groups, accounts.year, "industry")
    spread = spread_accounts(accounts, national, lines, guide=guide)
    spread = spread.replace(notes=[*spread.notes, *missing_notes(spread)])
    method = "indicator" if finer else "national shares"
    return [job.new_table(spread, method, sectors=len(spread.sectors))]


SPREAD = Step("spread-accounts", _spread, corrected_in="0.3.0")
