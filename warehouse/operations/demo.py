"""The demo: each main capability once, on the Iranian sample and on a synthetic country."""

import pandas as pd

from ioanalytics.table import Note, Table
from ioanalytics.table.errors import InputError
from ioanalytics.table.long_format import tables_from_long
from ioanalytics.table.synthetic import SyntheticEconomy
from warehouse.bundled import bundled
from warehouse.engine.workspace import Workspace
from warehouse.operations.accuracy import compare
from warehouse.operations.aggregation.operation import aggregate
from warehouse.operations.analysis.operation import analyze
from warehouse.operations.build import build
from warehouse.operations.calibration import calibrate
from warehouse.operations.decomposition import decompose
from warehouse.operations.deflation import deflate
from warehouse.operations.impact import impact
from warehouse.operations.load.operation import load
from warehouse.operations.provinces import regionalize
from warehouse.operations.queries import sql
from warehouse.operations.report import report
from warehouse.operations.shocks import shock
from warehouse.store.catalog import Catalog

_DATASETS = (
    "iran,iran-6,gilan,gilan-accounts,gilan-accounts-6,synthetic-national,synthetic-accounts,"
    "synthetic-survey,synthetic-auto,synthetic-flq,synthetic-flq-ras,synthetic-charm-ras,"
    "synthetic-joint,synthetic-joint-accounts,synthetic-real"
)
_SAMPLE = (
    ("national_1395", "iran", "labels_1395", "million rials", "industry", "Central Bank of Iran"),
    (
        "national_1380",
        "iran",
        "labels_1380",
        "billion rials",
        "product",
        "Statistical Centre of Iran, aggregated by Banouei, Mohajeri, Shakeri and Asgari",
    ),
    (
        "gilan_1381_accounts",
        "gilan-accounts",
        "labels_gilan",
        "million rials",
        None,
        "Gilan's official table, as printed in the paper that proposes FLQ-RAS",
    ),
)
_REFINERY_PRODUCTS = "23"
_SYNTHETIC_SECTORS = (
    "Farming",
    "Mining",
    "Food",
    "Textiles",
    "Chemicals",
    "Metals",
    "Machinery",
    "Energy",
    "Construction",
    "Trade",
    "Transport",
    "Services",
)
_SYNTHETIC_INFLATION = 1.025
_RESULTS = {
    "Iran 1395: the five largest key sectors (real data)": """
        SELECT sector_name AS sector, output_multiplier, backward_linkage, forward_linkage
        FROM multipliers WHERE dataset = 'iran' AND year = 1395 AND linkage_class = 'key'
        ORDER BY output DESC LIMIT 5""",
    "What Iran's exports of 1395 were made of, in percent (real data)": """
        SELECT 100 * domestic_value_added_share AS domestic_value_added,
            100 * vertical_specialization AS imported_inputs,
            (100 * tax_content / gross_exports) AS taxes
        FROM export_summary WHERE dataset = 'iran'""",
    "Iran 1395: the rise in the cost of living if fuel cost 50% more, in percent (real data)": """
        PIVOT (
            SELECT category[-2:]::INTEGER AS decile, category[12:16] AS area, price_change
            FROM cost_of_living WHERE dataset = 'iran' AND scenario = 'fuel +50%'
                AND category SIMILAR TO 'households.*_(01|05|10)'
        ) ON area USING sum(price_change) ORDER BY decile""",
    "Gilan 1381, estimated by FLQ-RAS from the national table of 1380 (real data)": """
        SELECT sector_name AS sector, sector_name_local AS local_name, output_multiplier,
            value_added_multiplier, linkage_class
        FROM multipliers WHERE dataset = 'gilan' ORDER BY output_multiplier DESC""",
    "Value added in exports abroad in 2024, with its 80% interval (synthetic country)": """
        SELECT region_name AS province, round(exports_abroad) AS exports_abroad,
            round(value_added_abroad) AS value_added_in_them,
            round(value_added_abroad_low) AS low, round(value_added_abroad_high) AS high,
            round(gross_exports) AS sales_outside_the_province
        FROM export_summary WHERE dataset = 'synthetic-auto' AND year = 2024
        ORDER BY value_added_abroad DESC""",
    "Sales outside the province in value chains, in percent: the top three (synthetic country)": """
        SELECT region_name AS province,
            100 * sum(backward_participation) / sum(gross_exports) AS backward,
            100 * sum(forward_participation) / sum(gross_exports) AS forward
        FROM value_chains WHERE dataset = 'synthetic-joint'
        GROUP BY province ORDER BY backward + forward DESC LIMIT 3""",
    "Why real value added changed from 2016 to 2024: the top three (synthetic country)": """
        SELECT factor, sum(value) AS change, unit FROM structural_change
        WHERE dataset = 'synthetic-real' AND figure = 'value_added'
        GROUP BY factor, unit ORDER BY abs(change) DESC LIMIT 3""",
    "Error of output multipliers by method, in percent (synthetic, so no guide to real data)": """
        SELECT method, avg(value) AS error FROM accuracy JOIN tables USING (dataset, region, year)
        WHERE dataset LIKE 'synthetic-%' AND target = 'multipliers' AND measure = 'mape'
        GROUP BY method ORDER BY error""",
}


def demo(workspace: Workspace) -> dict[str, pd.DataFrame]:
    """Add the sample to this warehouse, run the main job on it, and write `report.html` there.

    The datasets are `iran*`, `gilan*` and `synthetic-*`. Returns some results by their titles.
    """
    _require_room(workspace)
    _iran(workspace)
    _synthetic(workspace)
    report(
        workspace,
        workspace.folder.root / "report.html",
        ["iran", "gilan", "synthetic-*"],
        title="Sample report",
    )
    return {title: sql(workspace, query) for title, query in _RESULTS.items()}


def _require_room(workspace: Workspace) -> None:
    """Refuse to put the sample over a user's own tables, which have no note of their source."""
    catalog, reader = Catalog(workspace.folder), workspace.reader()
    entries = catalog.select(_DATASETS, or_none=True)
    datasets = {entry.dataset for entry in entries}
    for entry in entries:
        derived = entry.inputs and all(e.dataset in datasets for _, e in catalog.inputs_of(entry))
        if not derived and all(note.topic != "source" for note in reader.notes(entry)):
            raise InputError(
                f"The demo would write into the dataset of your own {entry.address}. Run it in "
                "another folder: iow -w iow-demo demo."
            )


def _iran(workspace: Workspace) -> None:
    def file(name: str) -> str:
        return str(bundled("data") / f"{name}.parquet")

    for name, dataset, labels, unit, axis, credit in _SAMPLE:
        tables = _credited(tables_from_long(pd.read_parquet(file(name)), unit), credit)
        load(workspace, tables, dataset, labels=file(labels), regions=file("regions"), axis=axis)
    for source, target in (("iran/IR/1380", "iran-6"), ("gilan-accounts", "gilan-accounts-6")):
        aggregate(workspace, source, file("map_to_6"), into=target, labels=file("labels_6"))
    regionalize(
        workspace, "gilan-accounts-6", "iran-6/IR/1380", "flq-ras", delta=0.13, into="gilan"
    )
    analyze(workspace, ["iran", "gilan"])
    shock(workspace, "iran/IR/1395", prices={_REFINERY_PRODUCTS: 50}, name="fuel +50%")
    impact(workspace, "gilan", {"construction": 500}, name="roads", unit="billion rials")


def _synthetic(workspace: Workspace) -> None:
    economy = SyntheticEconomy(regions=8, sectors=12, years=(2016, 2018, 2020, 2022, 2024), seed=1)
    parts = {
        "national": [economy.national(year) for year in economy.years],
        "accounts": [table for year in economy.years for table in economy.accounts(year)],
        "survey": economy.surveys(2020),
    }
    labels = pd.DataFrame({"code": economy.sector_codes, "name": _SYNTHETIC_SECTORS})
    for name, tables in parts.items():
        credited = _credited(tables, "invented by a seeded generator; synthetic")
        load(
            workspace, credited, f"synthetic-{name}", labels=labels, regions=economy.region_names()
        )
    sources = ("synthetic-accounts", "synthetic-national")
    regionalize(workspace, *sources, "auto,flq,flq-ras,charm-ras", into="synthetic")
    analyze(workspace, "synthetic-auto", truth="synthetic-survey")
    compare(
        workspace, "synthetic-auto,synthetic-flq*,synthetic-charm-ras/*/2020", "synthetic-survey"
    )
    calibrate(workspace, *sources, "synthetic-survey", step=0.05, into="synthetic-calibration")
    first, last = economy.years[0], economy.years[-1]
    build(workspace, f"{sources[0]}/*/{last}", sources[1], joint=True, into="synthetic-joint")
    indices = [(year, "all", _SYNTHETIC_INFLATION ** (year - first)) for year in economy.years]
    prices = pd.DataFrame(indices, columns=["year", "code", "value"])
    deflate(workspace, "synthetic-auto", prices, first, into="synthetic-real")
    decompose(workspace, "synthetic-real", first, last)


def _credited(tables: list[Table], source: str) -> list[Table]:
    return [table.replace(notes=[Note("source", f"Source: {source}.")]) for table in tables]
