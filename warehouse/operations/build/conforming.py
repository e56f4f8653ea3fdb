"""Stages that make what users have fit together: own tables, two currencies, and jobs alone."""

from collections.abc import Sequence

from ioanalytics.table import Note, Table
from ioanalytics.table.accounts import sector_accounts
from ioanalytics.table.calendars import years_apart
from ioanalytics.table.errors import InputError
from ioanalytics.table.meaning import exchanged
from ioanalytics.transform.aggregation import aggregate_regions
from warehouse.engine.job import Contents, Job, Made, Step
from warehouse.operations.build.stages import Stages
from warehouse.readers.layout.records import Source
from warehouse.readers.side_files.exchange_rates import read_rates
from warehouse.store.entry import Entry

FEWEST_PROVINCES = 3
"""Fewer may look like their nation without being all of it."""


def as_accounts(stages: Stages, entries: Sequence[Entry]) -> list[Entry]:
    """The stage `own`: of a province's own table, its output, value added and satellites."""
    if all(entry.kind == "accounts" for entry in entries):
        return list(entries)
    return [stages.table(Job(OWN, stages.dataset("own"), {"source": [e]})) for e in entries]


def in_currency_of(
    stages: Stages, benchmarks: Sequence[Entry], accounts: Entry, exchange_rate: float | Source
) -> list[Entry]:
    """The stage `exchanged`: each national table in the unit of the accounts."""
    rates, currency = read_rates(exchange_rate, stages.run.reading)
    if None in rates and benchmarks[1:]:
        raise InputError("One exchange rate cannot hold for several years. Give year, value.")
    entries = []
    for entry in benchmarks:
        if (rate := rates.get(entry.year, rates.get(None))) is None:
            raise InputError(f"The exchange rates have no line for {entry.year}, the table's year.")
        parameters = {"unit": accounts.unit, "exchange_rate": rate, "rate_unit": currency}
        job = Job(EXCHANGE, stages.dataset("exchanged"), {"source": [entry]}, parameters)
        entries.append(stages.table(job))
    return entries


def has_jobs_alone(accounts: Table, national: Table) -> bool:
    """Whether the accounts give only jobs, and the nation has none to compare them with."""
    has_money = accounts.has("output") or accounts.has("value_added")
    return not has_money and bool(accounts.employment().rows) and not national.employment().rows


def with_jobs_of(
    stages: Stages, benchmarks: Sequence[Entry], provinces: list[Entry], wholes: list[Entry]
) -> list[Entry]:
    """The stage `jobs`: each national table with the printed total, or else the regions' sum."""
    entries = []
    for benchmark in benchmarks:
        year = min({e.year for e in provinces}, key=lambda at: years_apart(at, benchmark.year))
        printed = [entry for entry in wholes if entry.year == year]
        sources = printed or [entry for entry in provinces if entry.year == year]
        if not printed and len(sources) < FEWEST_PROVINCES:
            raise InputError(
                "The accounts give jobs alone, and the national table has none to compare them "
                "with. Give the jobs of all regions, or add the nation's with `iow satellite`."
            )
        inputs = {"national": [benchmark], "source": sorted(sources, key=lambda e: e.slot)}
        entries.append(stages.table(Job(ADD_JOBS, stages.dataset("jobs"), inputs)))
    return entries


def _own(job: Job, contents: Contents) -> list[Made]:
    table = contents.table(job.input("source"))
    if table.kind == "accounts":
        return [job.new_table(table, "copy")]
    text = f"Of the table {table.title}, only output, value added and satellites were used."
    accounts = sector_accounts(table).replace(notes=[Note("own-table", text)])
    return [job.new_table(accounts, "totals of a table")]


def _exchange(job: Job, contents: Contents) -> list[Made]:
    given, table = job.parameters, contents.table(job.input("source"))
    converted = exchanged(table, given.get("unit"), given["exchange_rate"], given.get("rate_unit"))
    return [job.new_table(converted, "exchange rate")]


def _add_jobs(job: Job, contents: Contents) -> list[Made]:
    nation = contents.table(job.input("national"))
    members = [contents.table(entry) for entry in job.inputs["source"]]
    summed = aggregate_regions(members, nation.region)
    text = (
        f"{nation.title} gives no jobs, so those of the accounts' {len(members)} regions in "
        f"{summed.year} were taken to be the nation's. If some are missing, the rest seem too "
        "large."
    )
    satellites = nation.part("satellite") + summed.employment()
    with_jobs = nation.derive(
        {**nation.blocks, ("satellite", ""): satellites},
        *([Note("assumed-coverage", text)] if members[1:] else []),
        satellite_units={**summed.satellite_units, **nation.satellite_units},
    )
    return [job.new_table(with_jobs, "jobs of the regions", regions=len(members))]


OWN = Step("accounts-of-table", _own)
EXCHANGE = Step("exchange-currency", _exchange)
ADD_JOBS = Step("jobs-of-regions", _add_jobs)
