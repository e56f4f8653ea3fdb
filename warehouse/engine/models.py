"""Tables that belong to one multi-region model: storing them together, and rebuilding the model.

A job takes `model_inputs(catalog, entry)` as inputs, and calls `model_in(job, contents)`.
"""

from collections.abc import Iterator, Sequence
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from ioanalytics.multiregion.dense import DenseModel
from ioanalytics.multiregion.factored import FactoredModel
from ioanalytics.multiregion.flows import MultiRegionTable, Positions, Row, buyers, meaning_of
from ioanalytics.multiregion.interface import Model
from ioanalytics.multiregion.model import Interregional
from ioanalytics.multiregion.satellites import with_satellites_of
from ioanalytics.table import Note, Table
from ioanalytics.table.arrays import Columns
from ioanalytics.table.errors import InputError
from warehouse.engine.job import Contents, Job, Latecomers, Made, columns_by, with_names
from warehouse.engine.latecomers import JOINT_STEP
from warehouse.engine.run import Run
from warehouse.store.catalog import Catalog
from warehouse.store.entry import Entry, Slot

TRADE = "interregional"
"""The result that holds an estimated province's trade."""
FACTORED_STEPS = (JOINT_STEP, "load-interregional")
"""The steps whose tables are joined by a result with their trade."""
DENSE_STEPS = ("load-multiregion", "aggregate-multiregion", "embed")
"""The steps whose tables each carry their columns of the whole matrix."""
_LINE_COLUMNS = "side", "block", "line_region", "producer", "code"

Texts = tuple[str | None, ...]

_last_model: WeakKeyDictionary[Run, tuple[tuple[Entry, ...], Model]] = WeakKeyDictionary()
"""A run's jobs on one model follow each other, and share one inverse."""


def in_model(entry: Entry) -> bool:
    """Whether a table is one region of a multi-region model."""
    return entry.step in FACTORED_STEPS or entry.step in DENSE_STEPS


def model_inputs(catalog: Catalog, entry: Entry) -> dict[str, list[Entry]]:
    """The tables (`province`) and any `trade` of the model that a table belongs to."""
    same = (other for other in catalog.entries.values() if other.recipe_hash == entry.recipe_hash)
    together = list({other.slot: other for other in same if not other.dropped}.values())
    tables = [member for member in together if not member.result]
    apart = entry.pinned or any(catalog.latest(member.slot) != member for member in tables)
    return {
        "province": [member.pin(apart) for member in tables],
        "trade": [member.pin(apart) for member in together if member.result == TRADE],
    }


def noted_model_inputs(run: Run, entry: Entry) -> dict[str, list[Entry]]:
    """`model_inputs`, with a warning if the model is no longer what its dataset shows."""
    members = model_inputs(run.catalog, entry)
    if members["province"][0].pinned and not entry.pinned:
        text = (
            f"Some regions of {entry.dataset}/*/{entry.year} were dropped or replaced. Results "
            "across regions are those of the table as it was stored."
        )
        run.note("", Note("partial-model", text))
    return members


def by_model(entries: Sequence[Entry]) -> list[list[Entry]]:
    """The entries that lie in a model, each model's together."""
    groups: dict[str, list[Entry]] = {}
    for entry in filter(in_model, entries):
        groups.setdefault(entry.recipe_hash, []).append(entry)
    return list(groups.values())


def is_whole(catalog: Catalog, members: Sequence[Entry]) -> bool:
    """Whether some tables of one model are all of its regions."""
    regions = {entry.region for entry in model_inputs(catalog, members[0])["province"]}
    return regions == {entry.region for entry in members}


def model_in(job: Job, contents: Contents) -> Model:
    """The model among a job's inputs."""
    tables, trade = job.inputs["province"], job.inputs.get("trade", ())
    if not isinstance(contents, Run):
        return stored_model(tables, trade, contents)
    members = (*tables, *trade)
    if contents not in _last_model or _last_model[contents][0] != members:
        _last_model.pop(contents, None)
        _last_model[contents] = members, stored_model(tables, trade, contents)
    return _last_model[contents][1]


def stored_model(tables: Sequence[Entry], trade: Sequence[Entry], contents: Contents) -> Model:
    if len({entry.recipe_hash for entry in (*tables, *trade)}) > 1 or not in_model(tables[0]):
        raise InputError(
            "These regions no longer belong to one model. Run `iow interregional` again, or load "
            "their multi-region table again."
        )
    if tables[0].step in DENSE_STEPS:
        return DenseModel(stored_flows(tables, contents))
    provinces = tuple(contents.table(entry) for entry in tables)
    regions, sectors = pd.Index([t.region for t in provinces]), pd.Index(provinces[0].sectors)
    flows = np.zeros((len(sectors), len(regions), len(regions)))
    for entry in trade:
        rows = contents.rows(entry, "trade")
        to_region = regions.get_indexer(pd.Index(rows["to_region"]))
        if (to_region < 0).any():
            raise InputError("The model has other provinces now. Run this command again.")
        products = sectors.get_indexer(pd.Index(rows["sector"]))
        flows[products, regions.get_loc(entry.region), to_region] = rows["value"]
    return FactoredModel(provinces, flows)


def stored_flows(tables: Sequence[Entry], contents: Contents) -> MultiRegionTable:
    """The whole matrix, from the columns that its regions' tables carry, and their satellites."""
    lines, first = contents.rows(tables[0], "flow_lines"), contents.table(tables[0])
    rows = lines[lines["side"] == "row"]
    products, closing = rows[rows["block"] == "product"], rows[rows["block"] != "product"]
    producers = dict(zip(products["producer"], products["line_region"], strict=True))
    regions = set(producers.values())
    if regions != {entry.region for entry in tables}:
        raise InputError("The multi-region table has other regions now. Run this command again.")
    categories = tuple(lines["code"][lines["block"] == "final"])
    values = np.zeros((len(rows), len(products) + len(regions) * len(categories)))
    for entry in tables:
        cells = contents.rows(entry, "flows")
        places = cells["row_position"].to_numpy(np.intp) * values.shape[1]
        values.ravel()[places + cells["col_position"].to_numpy()] = cells["value"].to_numpy()
    whole = MultiRegionTable(
        year=first.year,
        producers=producers,
        sectors=first.sectors,
        categories=categories,
        closing_rows=tuple(map(Row, closing["block"], closing["code"])),
        values=values,
        partners="regions" if "regions" in first.origins else "abroad",
        **meaning_of(first),
    )
    if not first.has("satellite") and all(row.block != "satellite" for row in whole.closing_rows):
        return whole
    return with_satellites_of(whole, [contents.table(entry) for entry in tables])


def regions_made(
    job: Job, whole: MultiRegionTable, method: str, tables: Sequence[Table] | None = None
) -> Iterator[Made]:
    """Each region's table, carrying its columns of the matrix. `tables` are finished ones."""
    of_column, row_lines = buyers(whole), _row_lines(whole)
    for at, table in enumerate(tables or whole.tables):
        columns = np.flatnonzero(of_column == at)
        cells = whole.values.take(columns, axis=1)
        stated = np.flatnonzero(cells)
        row_at, col_at = np.divmod(stated.astype(np.int32), np.int32(len(columns)))
        rows = {
            "flow_lines": _lines(whole, whole.regions[at], row_lines, columns),
            "flows": {
                "row_position": row_at,
                "col_position": columns.astype(np.int32).take(col_at),
                "value": cells.take(stated),
            },
        }
        yield job.new_table(table, method, rows, sectors=len(table.sectors))


def trade_made(job: Job, model: Interregional, method: str) -> list[Made]:
    """For each province of a factored model, its trade and what follows from that."""
    results = {
        "trade": model.trade_flows(),
        "spillovers": model.multipliers(),
        "interregional_exports": model.export_content(),
        "export_origins": model.export_origins(),
        **({} if model.factors is None else {"scaling": model.factors}),
    }
    by_region = {content: columns_by(frame, "region") for content, frame in results.items()}
    return [
        Made(
            Slot(job.into, table.region, table.year, TRADE),
            method,
            rows={name: with_names(rows[table.region], table) for name, rows in by_region.items()},
        )
        for table in model.tables
    ]


def _row_lines(whole: MultiRegionTable) -> list[Texts]:
    """The labels of all rows, a list for each of `_LINE_COLUMNS`."""
    products: list[Texts] = [
        ("row", "product", region, producer, sector)
        for producer, region in whole.producers.items()
        for sector in whole.sectors
    ]
    closing = [("row", block, None, None, code) for block, code in whole.closing_rows]
    return list(zip(*products, *closing, strict=True))


def _lines(whole: MultiRegionTable, region: str, rows: list[Texts], places: Positions) -> Columns:
    """The labels of all rows, and of one region's columns."""
    parts = [producer for producer, home in whole.producers.items() if home == region]
    users = [("column", "intermediate", region, p, code) for p in parts for code in whole.sectors]
    users += [("column", "final", region, region, code) for code in whole.categories]
    sides = zip(_LINE_COLUMNS, rows, zip(*users, strict=True), strict=True)
    labels: Columns = {name: of_rows + of_users for name, of_rows, of_users in sides}
    return labels | {"position": np.concatenate([np.arange(len(rows[0])), places])}


def former_regions(catalog: Catalog, job: Job, made: Sequence[Slot]) -> list[Entry]:
    """What is left of the multi-region tables that these slots belonged to before."""
    earlier = (entry for slot in made for entry in catalog.slots.get(slot, ()))
    replaced = {entry.recipe_hash for entry in earlier if in_model(entry)}
    others = (e for e in catalog.tables_of(job.into, made[0].year) if e.slot not in made)
    return [entry for entry in others if entry.recipe_hash in replaced]


def late_regions(role: str) -> Latecomers:
    """For a step with a model's tables in `role`: the regions that the model has gained since."""

    def find(catalog: Catalog, entry: Entry) -> list[Entry]:
        members = catalog.inputs_as(entry, role)
        newest = None if not members or members[0].pinned else catalog.latest(members[0].slot)
        if newest is None or newest == members[0] or not in_model(newest):
            return []
        known = {member.slot for member in members}
        return [e for e in model_inputs(catalog, newest)["province"] if e.slot not in known]

    def admit(catalog: Catalog, job: Job, late: list[Entry]) -> Job:
        today = model_inputs(catalog, late[0])
        inputs = {**job.inputs, role: today["province"], "trade": today["trade"]}
        return Job(job.step, job.into, inputs, job.parameters)

    return Latecomers(find, admit)
