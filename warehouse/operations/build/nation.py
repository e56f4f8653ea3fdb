"""The nation's side of `build`: symmetric tables at basic prices, for each year of the accounts."""

import re
from collections.abc import Mapping, Sequence

from ioanalytics.balance.linking import linked_totals
from ioanalytics.balance.tables import benchmark_weights
from ioanalytics.table import Note, Table
from ioanalytics.table.accounts import sector_accounts, sector_sizes, size_measures
from ioanalytics.table.arrays import ratio
from ioanalytics.table.calendars import years_apart
from ioanalytics.table.errors import InputError, amount, listed
from ioanalytics.table.meaning import in_unit_of
from ioanalytics.table.precision import ROUNDING_SHARE
from ioanalytics.table.units import currency_name
from ioanalytics.transform.aggregation import aggregate_regions
from ioanalytics.transform.customs import without_trade
from ioanalytics.transform.matching.proposal import match_sectors
from warehouse.engine.job import RESTATED, Contents, Job, Made, Step
from warehouse.engine.run import Run
from warehouse.engine.staleness import Staleness
from warehouse.operations.aggregation.operation import ADD_REGIONS
from warehouse.operations.balance import project
from warehouse.operations.build.conforming import FEWEST_PROVINCES
from warehouse.operations.build.stages import Stages
from warehouse.operations.conversion import revalue, split_imports, symmetrize
from warehouse.operations.matching import whole_by_year
from warehouse.store.catalog import Catalog
from warehouse.store.entry import Entry, Slot

_WHOLE_NATION = 0.9
"""Provinces with this share of the nation are all of it, but for revisions and what is offshore."""


_MOST_APART = 1.5
"""Two figures for one nation and year differ by less than this factor, whatever their valuation."""


_SAME_COUNTRY = ({"GB", "UK"}, {"GR", "EL"})
_COUNTRY = re.compile("([A-Z]{2})")
_NUTS = re.compile(r"([A-Z]{2})(?=.*\d)[0-9A-Z]{1,3}")


def nearest(benchmarks: Sequence[Entry], year: int) -> Entry:
    return min(benchmarks, key=lambda entry: years_apart(entry.year, year))


def symmetric_at_basic_prices(stages: Stages, entries: list[Entry]) -> list[Entry]:
    """A supply-use table takes the type 3 route."""
    if len(regions := sorted({entry.region for entry in entries})) > 1:
        raise InputError(f"--national selects {listed(regions)}. Name one nation.")
    benchmarks = []
    for entry in entries:
        table = stages.run.table(entry)
        table.require("Building", "symmetric", "supply-use")
        if table.has("valuation"):
            (entry,) = stages.tables("basic", revalue, [entry])
        if table.kind == "supply-use":
            if not table.is_split:
                (entry,) = stages.tables("split", split_imports, [entry])
            (entry,) = stages.tables("symmetric", symmetrize, [entry])
        benchmarks.append(entry)
    return benchmarks


def of_this_nation(run: Run, accounts: list[Entry], nation: str) -> list[Entry]:
    """The accounts without the regions whose codes put them in another country."""
    countries = {e.region: _country(run.catalog, e.region) for e in accounts}
    if not _COUNTRY.fullmatch(nation):
        return accounts
    ours = next((codes for codes in _SAME_COUNTRY if nation in codes), {nation})
    foreign = {region: land for region, land in countries.items() if land and land not in ours}
    if not ours & set(countries.values()):
        # Alone, a code of two letters may be a state's.
        for region, land in foreign.items():
            if region != land:
                raise InputError(
                    f"The accounts are not of this nation: {region} lies in {land}, and the table "
                    f"is of {nation}."
                )
        return accounts
    if not any(land in ours and region != land for region, land in countries.items()):
        return accounts
    if foreign:
        lands = listed(sorted(set(foreign.values())))
        text = f"The table is of {nation}, so the regions of {lands} were left out."
        run.note("", Note("other-countries", text))
    return [entry for entry in accounts if entry.region not in foreign]


def _country(catalog: Catalog, region: str) -> str | None:
    """By the region's parents, or else by a code of NUTS."""
    top = [region, *catalog.ancestors(region)][-1]
    found = _COUNTRY.fullmatch(top) or _NUTS.fullmatch(top)
    return found[1] if found else None


def require_comparable(run: Run, accounts: list[Entry], benchmarks: list[Entry]) -> None:
    """Refuse accounts whose currency or size cannot be those of the nation's provinces."""
    wholes = whole_by_year(run.catalog, run.table, accounts)
    for benchmark in benchmarks:
        table = run.table(benchmark)
        whole = wholes[min(wholes, key=lambda year: years_apart(year, benchmark.year))]
        try:
            share = share_of_nation(whole, table)
        except InputError:
            if not (whole.unit and table.unit):
                raise
            raise InputError(
                f"The accounts are in {whole.unit}, and {table.title} is in {table.unit}. Give "
                f"--exchange-rate: the number of {currency_name(whole.unit)} for one of the "
                f"{currency_name(table.unit)} in {table.year}."
            ) from None
        if whole.year == table.year and share > _MOST_APART:
            raise InputError(
                f"Together the accounts ({whole.unit or 'no unit'}) are {amount(share)} times "
                f"{table.title} ({table.unit or 'no unit'}). Check their units (--unit, "
                "--exchange-rate), and that the accounts come first and the nation after "
                "--national."
            )


def of_every_year(
    stages: Stages, benchmarks: list[Entry], provinces: list[Entry], wholes: list[Entry]
) -> dict[int, Entry]:
    """The national table for each year of the provinces: a benchmark, or a projection."""
    years = sorted({entry.year for entry in provinces})
    tables = {year: nearest(benchmarks, year) for year in years}
    others = [year for year in years if tables[year].year != year]
    sample = stages.run.table(provinces[0])
    if others and (sample.has("output") or sample.has("value_added")):
        totals = _national_totals(stages, benchmarks, provinces, wholes, others)
        projected = stages.tables("projected", project, benchmarks, totals) if totals else []
        tables |= {entry.year: entry for entry in projected}
    return tables


def _national_totals(
    stages: Stages,
    benchmarks: list[Entry],
    provinces: list[Entry],
    wholes: list[Entry],
    years: list[int],
) -> list[Entry]:
    """From the nation's printed accounts, the provinces' sum, or else their growth."""
    printed = {entry.year for entry in wholes}
    complete = _complete_years(stages.run, benchmarks, provinces) if set(years) - printed else set()
    sources = {year: [e for e in provinces if e.year == year] for year in complete}
    sources |= {entry.year: [entry] for entry in wholes}
    totals = []
    for year in (year for year in years if year in sources):
        # One source for both years, if it has them, so that a gap between sources is no growth.
        then = {e.year: sources[e.year] for e in benchmarks if e.year in sources}
        if year not in printed:
            then = {
                at: [e for e in provinces if e.year == at] for at in then if at in complete
            } or then
        job = _totals_job(stages.dataset("totals"), sources[year], then, benchmarks)
        totals.append(stages.table(job))
    partial = [year for year in years if year not in sources]
    earlier = _summed_before(stages, benchmarks[0], partial)
    grown = _grown_with(stages, benchmarks, provinces, [y for y in partial if y not in earlier])
    return [*totals, *earlier.values(), *grown]


def _totals_job(
    into: str,
    now: Sequence[Entry],
    then: Mapping[int, Sequence[Entry]],
    benchmarks: Sequence[Entry],
) -> Job:
    """`then` has the accounts of the benchmark years, where there are any."""
    nearest_years = benchmark_weights([entry.year for entry in benchmarks], now[0].year)
    linking = [entry for entry in benchmarks if entry.year in then and entry.year in nearest_years]
    inputs = {
        "source": sorted(now, key=lambda entry: entry.slot),
        "national": linking,
        "then": sorted((e for table in linking for e in then[table.year]), key=lambda e: e.slot),
    }
    return Job(TOTALS, into, inputs, {"region": benchmarks[0].region})


def _totals(job: Job, contents: Contents) -> list[Made]:
    def summed(entries: Sequence[Entry]) -> Table:
        tables = list(map(contents.table, entries))
        # The provinces' trade is partly with each other, so only the nation's own line counts.
        members = tables if len(tables) == 1 else list(map(without_trade, tables))
        return aggregate_regions(members, job.parameters["region"])

    totals, benchmarks = summed(job.inputs["source"]), job.inputs.get("national", ())
    if benchmarks:
        then = job.inputs["then"]
        pairs = [
            (contents.table(entry), summed([e for e in then if e.year == entry.year]))
            for entry in benchmarks
        ]
        weights = benchmark_weights([entry.year for entry in benchmarks], totals.year)
        totals = linked_totals(totals, pairs, weights)
    return [job.new_table(totals, "aggregate", regions=len(job.inputs["source"]))]


def _linked_instead(catalog: Catalog, entry: Entry, job: Job, _: Contents) -> Job:
    """Releases before 0.3 projected the nation to the plain sum of the accounts."""
    dataset = entry.dataset.removesuffix("-totals")
    projected = catalog.latest(Slot(f"{dataset}-projected", entry.region, entry.year))
    if projected is None or catalog.inputs_as(projected, "accounts")[0].slot != entry.slot:
        return job
    benchmarks, now = catalog.inputs_as(projected, "benchmark"), job.inputs["source"]
    then = {}
    for benchmark in benchmarks:
        earlier = [catalog.latest(member.slot._replace(year=benchmark.year)) for member in now]
        if all(earlier):
            then[benchmark.year] = list(filter(None, earlier))
    return _totals_job(entry.dataset, now, then, benchmarks)


def _summed_before(stages: Stages, benchmark: Entry, years: list[int]) -> dict[int, Entry]:
    """The totals that an earlier build had from more provinces than this one has."""
    catalog = stages.run.catalog
    slots = (Slot(stages.dataset("totals"), benchmark.region, year) for year in years)
    stored = (entry for entry in map(catalog.latest, slots) if entry and entry.step != GROW.name)
    staleness = Staleness(catalog)
    return {
        entry.year: entry
        for entry in stored
        if entry.sector_count == benchmark.sector_count
        and not ((stale := staleness.of(entry)) and stale.blocked)
    }


def _complete_years(run: Run, benchmarks: list[Entry], provinces: list[Entry]) -> set[int]:
    """The years in which the provinces make up the nation: one that shows it, and those like it."""
    regions: dict[int, set[str]] = {}
    for entry in provinces:
        regions.setdefault(entry.year, set()).add(entry.region)
    shown = min(regions, key=lambda year: years_apart(year, nearest(benchmarks, year).year))
    known = [entry for entry in provinces if entry.year == shown]
    if not _are_all(run, nearest(benchmarks, shown), known):
        return set()
    sizes = {entry.region: sector_sizes(run.table(entry)).sum() for entry in known}
    complete = set()
    for year, present in sorted(regions.items()):
        absent = sorted(regions[shown] - present)
        if sum(sizes[region] for region in absent) <= ROUNDING_SHARE * sum(sizes.values()):
            complete.add(year)
        elif others := sorted(present - regions[shown]):
            text = (
                f"{year} lacks {listed(absent)} and has {listed(others)} instead. These were "
                f"assumed to cover the same area as in {shown}. If they do not, give the nation's "
                "totals."
            )
            run.note("", Note("assumed-coverage", text))
            complete.add(year)
    return complete


def _are_all(run: Run, national: Entry, regions: list[Entry]) -> bool:
    """Whether one year's provinces make up the nation: by size, or in another year by their mix."""
    (together,) = whole_by_year(run.catalog, run.table, regions).values()
    benchmark = run.table(national)
    if benchmark.year == together.year:
        return share_of_nation(together, benchmark) >= _WHOLE_NATION
    if len(regions) < FEWEST_PROVINCES or not match_sectors(together, benchmark).same_economy:
        return False
    text = (
        f"No year of the accounts has a national table, so their {len(regions)} regions were taken "
        "to be the whole nation. If some are missing, the rest seem too large and self-sufficient."
    )
    run.note("", Note("assumed-coverage", text))
    return True


def _grown_with(
    stages: Stages, benchmarks: list[Entry], provinces: list[Entry], years: list[int]
) -> list[Entry]:
    """The nation's totals if it grew as the provinces did; none without a year in common."""
    by_place = {(entry.region, entry.year): entry for entry in provinces}
    totals = []
    for year in years:
        benchmark = nearest(benchmarks, year)
        regions = [r for r, y in by_place if y == year and (r, benchmark.year) in by_place]
        if regions:
            inputs = {
                "national": [benchmark],
                "then": [by_place[region, benchmark.year] for region in regions],
                "now": [by_place[region, year] for region in regions],
            }
            totals.append(stages.table(Job(GROW, stages.dataset("totals"), inputs)))
    return totals


def _grow(job: Job, contents: Contents) -> list[Made]:
    nation = contents.table(job.input("national"))
    then, now = (
        sum(share_of_nation(contents.table(entry), nation) for entry in job.inputs[role])
        for role in ("then", "now")
    )
    growth, year = float(ratio(now, then)), job.input("now").year
    accounts = sector_accounts(nation)
    text = (
        f"The accounts cover {then:.0%} of {nation.title} and give no national totals. So the "
        "nation was assumed to grow at their rate, with its mix of sectors unchanged. To avoid "
        "that, add the nation's totals to the accounts."
    )
    blocks = {
        key: block * growth for key, block in accounts.blocks.items() if key[0] != "satellite"
    }
    grown = accounts.replace(year=year, blocks=blocks, notes=[Note("assumed-coverage", text)])
    return [job.new_table(grown, "growth of the provinces")]


def share_of_nation(accounts: Table, nation: Table) -> float:
    """By the first of value added, output and employment that both have; 0 without any."""
    ours, theirs = size_measures(in_unit_of(accounts, nation)[0]), size_measures(nation)
    common = [m for m in ("value_added", "output", "employment") if ours[m].rows and theirs[m].rows]
    return (
        float(ratio(ours[common[0]].values.sum(), theirs[common[0]].values.sum()))
        if common
        else 0.0
    )


GROW = Step("grow-with-provinces", _grow)
TOTALS = Step("national-totals", _totals)
RESTATED[ADD_REGIONS.name] = _linked_instead
