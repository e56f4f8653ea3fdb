"""A country put into a world table that lacks it."""

from collections.abc import Mapping

from ioanalytics.multiregion.embedding import SAME_YEAR, embed_country
from ioanalytics.table.calendars import years_apart
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.units import parse_unit
from warehouse.engine.job import Contents, Job, Made, Step
from warehouse.engine.models import (
    DENSE_STEPS,
    by_model,
    former_regions,
    late_regions,
    model_inputs,
    regions_made,
    stored_flows,
)
from warehouse.engine.outcome import Outcome
from warehouse.engine.run import Run, writing
from warehouse.engine.workspace import Workspace
from warehouse.readers.layout.records import Source
from warehouse.readers.side_files.exchange_rates import Rates, read_rates
from warehouse.readers.side_files.maps import groups_by_code, read_map
from warehouse.readers.side_files.plain import lines_for
from warehouse.readers.side_files.trade import read_trade
from warehouse.store.catalog import Catalog, Refs, Selection
from warehouse.store.entry import Entry


def embed(
    workspace: Workspace,
    national: Selection,
    world: Refs,
    trade: Source,
    *,
    map: Source | Mapping[str, str] | None = None,
    exchange_rate: float | Source | None = None,
    rest: str | None = None,
    into: str | None = None,
    keep_going: bool = False,
) -> Outcome:
    """Store a balanced world table with one more country, taken out of the rest of the world.

    `trade` has `partner, exports, imports`, and optionally the product's `code` and the `year`.
    `map` brings the national sectors to the world's. `exchange_rate` is national money per unit of
    the world's: a number, or `year, value`. `rest` names the rest of the world, if that is not
    plain. Each national year goes into the world of that year. The default dataset is
    `WORLD-embedded`.
    """
    with writing(workspace, "embed", keep_going) as run:
        nations, worlds = run.catalog.select(national), _worlds(run.catalog, world)
        if len({entry.slot[:2] for entry in nations}) > 1:
            raise InputError(
                f"Embed one country at a time; {listed(e.address for e in nations)} are selected."
            )
        lines, unit, _ = read_trade(trade, run.reading)
        rates, currency = (
            Rates({}) if exchange_rate is None else read_rates(exchange_rate, run.reading)
        )
        if None in rates and len(nations) > 1:
            raise InputError("One exchange rate cannot hold for several years. Give year, value.")
        groups = None if map is None else read_map(map, run.reading)
        for entry in run.each(nations):
            with run.attempt(entry.address):
                partner = _world_of(entry, worlds, is_alone=len(nations) == 1)
                if into == partner.dataset:
                    raise InputError("Name another dataset than the world's, with --into.")
                years = entry.year, partner.year, None
                rate = next((rates[year] for year in years if year in rates), None)
                if rates and rate is None:
                    raise InputError(f"The exchange rates have no line for {entry.year}.")
                of_year = lines[lines["year"].isin(years[:2])] if "year" in lines else lines
                if of_year.empty:
                    raise InputError(f"The trade has no lines for {entry.year}.")
                parameters = {
                    "trade": run.attach(of_year),
                    "trade_unit": unit,
                    "map": run.attach(groups),
                    "exchange_rate": rate,
                    "rate_unit": (currency or entry.unit) if rate else None,
                    "rest": rest,
                }
                tables = model_inputs(run.catalog, partner)["province"]
                inputs = {"national": [entry], "world": tables}
                job = Job(EMBED, into or f"{partner.dataset}-embedded", inputs, parameters)
                _say_assumed_trade(run, run.execute(job))
    return run.outcome()


def _say_assumed_trade(run: Run, made: list[Made]) -> None:
    """These assumptions shape the result more than any other, and so are not left to `notes`."""
    notes = (note for region in made if region.table for note in region.table.notes)
    for note in notes:
        if note.topic in ("assumed-partners", "assumed-import-mix"):
            run.note("", note)


def _worlds(catalog: Catalog, ref: Refs) -> list[Entry]:
    """One table of each selected world."""
    entries = catalog.select(ref)
    if plain := [entry.address for entry in entries if entry.step not in DENSE_STEPS]:
        raise InputError(
            f"{listed(plain, 3)} is no part of a multi-region table. Load one, and name its "
            "dataset with --world."
        )
    return [members[0] for members in by_model(entries)]


def _world_of(national: Entry, worlds: list[Entry], is_alone: bool) -> Entry:
    found = [entry for entry in worlds if years_apart(entry.year, national.year) <= SAME_YEAR]
    if not found and is_alone and len(worlds) == 1:
        return worlds[0]
    if len(found) != 1:
        there = listed(f"{entry.dataset}/*/{entry.year}" for entry in found or worlds)
        raise InputError(f"Select one world table for {national.year}, from: {there}.")
    return found[0]


def _rate_in(unit: str | None, rate: float | None, given_in: str | None) -> float | None:
    """A rate that was given in tomans, for a table that is in rials; and the reverse."""
    if not (rate and unit and given_in):
        return rate
    given, wanted = parse_unit(given_in), parse_unit(unit)
    if given.measure and wanted.measure and given.measure != wanted.measure:
        raise InputError(
            f"The exchange rate is in {given_in}, and the national table in {unit}. Give the rate "
            "as the table's money per unit of the world's."
        )
    return rate * given.denomination / wanted.denomination


def _embed(job: Job, contents: Contents) -> list[Made]:
    national, given = contents.table(job.input("national")), job.parameters
    trade, lines = job.attached("trade", contents), job.attached("map", contents)
    assert trade is not None
    axis = "industry" if national.kind == "supply-use" else national.axis
    groups = None
    if lines is not None:
        groups = groups_by_code(lines_for(lines, national.year, axis), national.sectors)
    grown = embed_country(
        stored_flows(job.inputs["world"], contents),
        national,
        trade,
        sectors=groups,
        exchange_rate=_rate_in(national.unit, given.get("exchange_rate"), given.get("rate_unit")),
        rest=given.get("rest"),
        trade_unit=given.get("trade_unit"),
    )
    # What was assumed concerns the country, and would drown in a copy for every region.
    tables = [t if t.region == national.region else t.replace(notes=()) for t in grown.tables]
    return list(regions_made(job, grown, "embed", tables))


EMBED = Step("embed", _embed, late_regions("world"), former_regions, corrected_in="0.3.0")
