"""Seeded economies restated in ways that say the same, which must change no result."""

import numpy as np
import pandas as pd
import pytest

import ioanalytics as io
from tests.helpers import assert_same_cells

SEEDS = range(4)
METHODS = ["auto", "flq", "flq-ras", "charm", "slq-scaled"]
SCALES = {"": 1, "thousand ": 1e3, "ten thousand ": 1e4, "million ": 1e6, "billion ": 1e9}


def economy_of(seed):
    """A nation and its provinces' output, wages, surplus and jobs, in million euros and persons."""
    economy = io.SyntheticEconomy(regions=3, sectors=6, seed=seed)
    meaning = {"unit": "million euros", "satellite_units": {"employment": "persons"}}
    provinces = [
        table.replace(blocks={k: b for k, b in table.blocks.items() if k[0] in KEPT}, products=())
        for table in economy.surveys(2020)
    ]
    return economy.national(2020).replace(**meaning), [t.replace(**meaning) for t in provinces]


KEPT = ("output", "value_added", "satellite")


def rescaled(table, rng):
    money, jobs = rng.choice(list(SCALES), 2)
    factors = {"satellite": 1 / SCALES[jobs]}
    blocks = {k: b * factors.get(k[0], 1e6 / SCALES[money]) for k, b in table.blocks.items()}
    units = {"employment": f"{jobs}persons"}
    return table.replace(blocks=blocks, unit=f"{money}euros", satellite_units=units)


def with_empty_sector(table):
    sectors = (*table.sectors[:2], "empty", *table.sectors[2:])
    return table.replace(sectors=sectors, products=sectors if table.products else ())


def results(table):
    """Multipliers per million euros and in persons, and the shares of exports."""
    found = io.multipliers(table).drop(index="empty", errors="ignore")
    found = found[found["output"] != 0].drop(columns=["output_multiplier_rank", "linkage_class"])
    money = 1e6 / SCALES[table.unit.removesuffix("euros")]
    jobs = SCALES[table.employment_unit.removesuffix("persons")]
    found["output"] /= money
    found[["employment_multiplier", "type_ii_employment_multiplier"]] *= money * jobs
    exports = io.value_added_in_exports(table)
    return found.assign(
        share=exports["domestic_value_added"].sum() / exports["gross_exports"].sum()
    )


def assert_same_results(restated, plain):
    pd.testing.assert_frame_equal(results(restated), results(plain), rtol=1e-7)


def restatements(seed):
    rng = np.random.default_rng(seed)
    return [lambda table: rescaled(table, rng), with_empty_sector]


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("size", ["output", "employment"])
def test_an_estimate_ignores_scales_and_empty_sectors(seed, size):
    nation, provinces = economy_of(seed)
    for restate in restatements(seed):
        for method in METHODS:
            plain = io.regionalize_table(nation, provinces[0], method, size=size)
            restated = io.regionalize_table(
                restate(nation), restate(provinces[0]), method, size=size
            )
            assert_same_results(restated, plain)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_joint_estimate_ignores_scales_empty_sectors_and_the_nation(seed):
    nation, provinces = economy_of(seed)
    plain = io.estimate_interregional(nation, provinces)
    models = [
        io.estimate_interregional(restate(nation), map(restate, provinces))
        for restate in restatements(seed)
    ]
    county = provinces[0].replace(region=f"{provinces[0].region}-a")
    total = io.aggregate_regions(provinces, nation.region)
    models.append(io.estimate_interregional(nation, [total, *provinces, county]))
    for model in models:
        for restated, table in zip(model.tables, plain.tables, strict=True):
            assert_same_results(restated, table)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_projection_and_a_sum_ignore_scales(seed):
    nation, provinces = economy_of(seed)
    rng = np.random.default_rng(seed)
    target = provinces[0].replace(region=nation.region, year=2021)
    moved = io.project_table(rescaled(nation, rng), rescaled(target, rng))
    assert_same_results(moved, io.project_table(nation, target))
    summed = io.aggregate_regions([provinces[0], *(rescaled(t, rng) for t in provinces[1:])], "all")
    assert_same_cells(summed, io.aggregate_regions(provinces, "all"), rtol=1e-12)


@pytest.mark.parametrize("seed", SEEDS[:2])
def test_a_total_line_in_a_file_changes_nothing(empty, seed):
    nation, _ = economy_of(seed)
    cells = io.to_long(nation).fillna({"origin": ""})
    for side, other in (("row_code", "col_code"), ("col_code", "row_code")):
        lines = cells[cells[side].isin(nation.sectors)]
        sums = lines.groupby(["region", "year", "block", "origin", other], as_index=False)[
            "value"
        ].sum()
        cells = pd.concat([cells, sums.assign(**{side: "Total"})])
    empty.load(cells, "national")
    assert_same_cells(empty.get("national"), nation)


@pytest.mark.parametrize("seed", SEEDS[:2])
@pytest.mark.parametrize("named", [False, True])
def test_sums_in_commands_and_views_ignore_scales_and_totals(empty, seed, named):
    nation, provinces = economy_of(seed)
    rng = np.random.default_rng(seed)
    if named:
        provinces = [table.replace(region=table.region.replace("-", " ")) for table in provinces]
    regions = [table.region for table in provinces]
    whole = io.aggregate_regions(provinces, "Whole country" if named else "SYN")
    county = provinces[0].replace(
        region=f"{regions[0]}-a", blocks={k: b * 0.3 for k, b in provinces[0].blocks.items()}
    )
    empty.load(nation, "national")
    empty.load([rescaled(table, rng) for table in (whole, *provinces, county)], "accounts")
    groups = dict.fromkeys([*regions, county.region], "all")
    empty.group("groups", groups)
    empty.aggregate("accounts", groups, into="sum")
    empty.interregional("accounts", "national")

    assert list(empty.list("interregional")["region"]) == regions
    queries = [
        "from sector_accounts where dataset = 'sum'",
        "from region_group_accounts where dataset = 'accounts'",
        f"from nation_accounts where dataset = 'accounts' and region = '{whole.region}'",
    ]
    for rows in (empty.sql(f"{query} order by sector") for query in queries):
        money = [SCALES[unit.removesuffix("euros")] / 1e6 for unit in rows["unit"]]
        jobs = [SCALES[unit.removesuffix("persons")] for unit in rows["employment_unit"]]
        assert (rows["output"] * money).tolist() == pytest.approx(nation.output.tolist())
        assert (rows["employment"] * jobs).tolist() == pytest.approx(nation.by_sector("satellite"))
    shares = empty.sql(
        "from sector_shares where dataset = 'accounts' and region = ? order by sector",
        [regions[1]],
    )
    expected = provinces[1].output / nation.output
    assert shares["share_of_nation"].tolist() == pytest.approx(expected.tolist())
