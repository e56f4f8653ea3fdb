"""Tables and accounts at constant prices."""

from collections.abc import Mapping, Sequence
from functools import partial

import pandas as pd

from ioanalytics.table import Note, Table
from ioanalytics.table.accounts import sector_accounts
from ioanalytics.table.errors import InputError, listed
from ioanalytics.transform.deflation import deflate as deflate_table
from ioanalytics.transform.deflation import with_published_value_added
from ioanalytics.transform.price_indices import implied_by, price_year
from warehouse.engine.job import Contents, Job, Made, Step
from warehouse.engine.models import in_model
from warehouse.engine.outcome import Outcome
from warehouse.engine.pairing import Nations, one_each
from warehouse.engine.run import Run, writing
from warehouse.engine.side_lines import groups_for, read_groups, regions_above, unknown_place_notes
from warehouse.engine.workspace import Workspace
from warehouse.readers.layout.records import Source
from warehouse.readers.side_files.scenarios import read_price_indices
from warehouse.store.catalog import Refs, Selection
from warehouse.store.entry import Entry

Places = dict[tuple[str, int], Entry]


def deflate(
    workspace: Workspace,
    ref: Selection,
    prices: Source | None = None,
    base: int | None = None,
    *,
    current: Refs | None = None,
    constant: Refs | None = None,
    map: Source | Mapping[str, str] | None = None,
    national: str | None = None,
    into: str | None = None,
    keep_going: bool = False,
) -> Outcome:
    """Bring tables or accounts to the prices of the year `base`, by double deflation.

    `prices` has `year, code, value`, and optionally `region` and `origin`. Or the indices are
    implied by the accounts `constant` and `current`, which by default are the selected datasets;
    a file beside them adds the prices of imports. `map` leads from sectors to coarser indices.
    `national` tables lend accounts their mix of inputs. The default dataset is `DATASET-deflated`.
    """
    if base is None:
        raise InputError("Name the year whose prices to use, with --base.")
    if constant is None and (prices is None or current is not None):
        raise InputError(
            "Give price indices with --prices, or accounts at constant prices with --constant."
        )
    with writing(workspace, "deflate", keep_going) as run:
        catalog = run.catalog
        entries = one_each(catalog.select(ref), into)
        lines = None if prices is None else read_price_indices(prices, run.reading)
        run.reading.notes += [] if lines is None else unknown_place_notes(lines, catalog)
        groups = run.attach(read_groups(map, run.reading))
        nations = None if national is None else Nations(catalog, national)
        accounts = None
        if constant is not None:
            nominal = current or sorted({entry.dataset for entry in entries})
            accounts = _by_place(run, nominal), _by_place(run, constant)
        attached: dict[int, str | None] = {}
        for entry in run.each(entries):
            with run.attempt(entry.address):
                year = price_year(run.table(entry)) or entry.year
                if lines is not None and year not in attached:
                    # Only these years, so that a longer file makes no new versions of the others.
                    attached[year] = run.attach(lines[lines["year"].isin([year, base])])
                within = regions_above(catalog, entry)
                inputs = {"source": [entry], "national": [nations.of(entry)] if nations else []}
                if accounts:
                    inputs |= _implying(*accounts, [entry.region, *within], year, base)
                parameters = {
                    "base": base,
                    "prices": attached.get(year),
                    "map": groups,
                    "within": within or None,
                }
                run.execute(Job(DEFLATE, into or f"{entry.dataset}-deflated", inputs, parameters))
    return run.outcome()


def _by_place(run: Run, ref: Refs) -> Places:
    entries = one_each(run.catalog.select(ref), "one dataset")
    return {(entry.region, entry.year): entry for entry in entries}


def _implying(
    current: Places, constant: Places, regions: list[str], year: int, base: int
) -> dict[str, list[Entry]]:
    """Both accounts of the year and the base year, for each region that has those of the year."""
    shared = current.keys() & constant.keys()
    known = [region for region in regions if (region, year) in shared]
    if not known:
        raise InputError(
            f"The price index is missing: {listed(regions)} has no accounts of {year} at both "
            "current and constant prices."
        )
    places = [(r, at) for r in known for at in sorted({year, base}) if (r, at) in shared]
    if same := [current[place].address for place in places if current[place] == constant[place]]:
        raise InputError(f"{same[0]} cannot be at current and at constant prices. Give --current.")
    return {"current": [current[p] for p in places], "constant": [constant[p] for p in places]}


def _deflate(job: Job, contents: Contents) -> list[Made]:
    table, given = contents.table(job.input("source")), job.parameters
    lines, notes = _indices(job, contents, ("output", "value_added"))
    axis = "product" if table.kind == "supply-use" else table.axis
    codes = (*table.sectors, *table.products)
    deflated = partial(
        deflate_table,
        base=given["base"],
        groups=groups_for(job.attached("map", contents), table.year, axis, codes),
        within=given.get("within") or (),
    )
    national = next(map(contents.table, job.inputs.get("national", ())), None)
    real = deflated(table, lines, national=national)
    if table.has("value_added") and _gives_real_value_added(job, contents):
        by_value_added = _indices(job, contents, ("value_added",))[0].query("value > 0")
        keys = [name for name in lines if name not in ("value", "is_own")]
        lines = pd.concat([by_value_added, lines]).drop_duplicates(keys)
        published = deflated(sector_accounts(table), lines)
        real = with_published_value_added(real, published, is_binding=national is None)
    if in_model(job.input("source")):
        text = (
            "Each region is deflated alone: its purchases from other regions follow its own "
            "import prices, not the sellers' prices. The deflated tables do not form a "
            "multi-region model, so they have no value chains, and their shocks and impacts "
            "reach no other region."
        )
        notes.append(Note("partial-model", text))
    real = real.replace(notes=[*notes, *real.notes])
    return [job.new_table(real, "deflate", {}, prices=real.prices, **_price_level(table, real))]


def _gives_real_value_added(job: Job, contents: Contents) -> bool:
    """Whether the accounts give it beside output, whose index would otherwise be the only one."""
    entries = [*job.inputs.get("current", ()), *job.inputs.get("constant", ())]
    tables = list(map(contents.table, entries))
    return bool(tables) and all(t.has("output") and t.has("value_added") for t in tables)


def _indices(
    job: Job, contents: Contents, figures: Sequence[str]
) -> tuple[pd.DataFrame, list[Note]]:
    """The file's lines with those that the accounts imply."""
    implied, notes = [], []
    bases: dict[str, str | None] = {}
    pairs = zip(job.inputs.get("current", ()), job.inputs.get("constant", ()), strict=True)
    for current, constant in ([contents.table(entry) for entry in pair] for pair in pairs):
        if bases.setdefault(constant.region, constant.prices) != constant.prices:
            raise InputError(f"The constant prices of {constant.region} have two base years.")
        lines = implied_by(current, constant, figures)
        notes += lines.attrs.pop("notes")
        implied.append(lines.assign(region=current.region, is_own=lines["year"] == current.year))
    parts = [pd.DataFrame(columns=["year", "code", "value"])]
    if implied:
        # A year's own accounts go before the 100 that its being their base year stands for.
        lines = pd.concat(implied).sort_values("is_own", ascending=False, kind="stable")
        parts = [lines.drop_duplicates(["region", "year", "code"])]
    if (stated := job.attached("prices", contents)) is not None:
        parts = [*parts, stated] if implied else [stated]
    return pd.concat(parts, ignore_index=True), notes


def _price_level(nominal: Table, real: Table) -> dict[str, float]:
    """For the summary: the index that all of output, or else value added, has in the end."""
    name = "output" if nominal.has("output") else "value_added"
    volume = real.by_sector(name).sum()
    return {"price_index": float(100 * nominal.by_sector(name).sum() / volume)} if volume else {}


DEFLATE = Step("deflate", _deflate, corrected_in="0.3.0")
