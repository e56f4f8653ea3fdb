import re
from pathlib import Path

import pandas as pd
import pytest

import ioanalytics as io
from tests.helpers import only, real, shared, snapshot
from warehouse import InputError

GROUPS = dict(zip([f"S0{at}" for at in range(1, 7)], "xxyzzz", strict=True))
MAP = pd.DataFrame({"code": list(GROUPS), "group": list(GROUPS.values())})


def value_added_by_group(table):
    added = table.value_added.groupby(GROUPS).sum()
    return io.table_from_frames(table.region, table.year, value_added=added, unit=table.unit)


@pytest.fixture
def coarse(iow, empty, economy):
    """The nation of 2020 on six sectors, and two years of value added in three groups."""
    empty.load(economy.national(2020), "national")
    tables = [table for year in economy.years for table in economy.accounts(year)]
    empty.load(map(value_added_by_group, tables), "accounts")
    return empty


@pytest.mark.usefixtures("reports")
def test_it_is_one_commit_that_repeats_without_a_new_version(coarse, economy):
    outcome = coarse.build("accounts", "national")
    assert outcome.commit == 3
    assert Path(outcome.summary["report"][0]).is_file()
    for official in economy.accounts(2021):
        table = coarse.get(f"provinces/{official.title}")
        assert table.sectors == official.sectors
        ours, theirs = (side.value_added.groupby(GROUPS).sum() for side in (table, official))
        assert ours.tolist() == pytest.approx(theirs.tolist())
    projected = coarse.get("provinces-projected").value_added.sum()
    assert projected == pytest.approx(economy.national(2021).value_added.sum())
    assert len(coarse.sql("from multipliers where dataset = 'provinces'")) == 4 * 2 * 6
    assert coarse.build("accounts", "national").commit is None


@pytest.mark.slow
def test_a_revision_reaches_every_stage(coarse, economy):
    coarse.build("accounts", "national", joint=True)
    revised = value_added_by_group(economy.accounts(2021)[0])
    coarse.load(revised.replace(blocks={k: b * 2 for k, b in revised.blocks.items()}), "accounts")
    coarse.refresh()
    assert coarse.status().empty
    assert coarse.build("accounts", "national", joint=True).commit is None
    tables = [coarse.get(f"provinces/{region}/2021") for region in economy.region_codes]
    assert tables[0].value_added.sum() == pytest.approx(2 * revised.value_added.sum())
    together = sum(table.output for table in tables)
    assert together.tolist() == pytest.approx(coarse.get("provinces-projected").output.tolist())


def test_one_province_needs_its_map_checked_and_carries_the_nation_along(iow, coarse, economy):
    before = snapshot(coarse.path)
    assert "--map provinces-map.xlsx" in iow.error("build accounts/SYN-01 --national national")
    assert "--map provinces-map-2.xlsx" in iow.error("build accounts/SYN-01 --national national")
    assert snapshot(coarse.path) == before

    MAP.to_csv("map.csv", index=False)
    printed = iow("build accounts/SYN-01 --national national --map map.csv").stderr
    assert "assumed to grow at their rate" in printed
    assert "Open the report" in printed
    then, now = (economy.accounts(year)[0].value_added.sum() for year in economy.years)
    grown = coarse.get("provinces-projected").output / economy.national(2020).output
    assert grown.tolist() == pytest.approx([now / then] * 6)


@pytest.mark.parametrize(
    ("groups", "message"),
    [
        (MAP[1:], "leaves out S01"),
        (MAP.assign(weight=0.9), "weights of S01"),
    ],
)
def test_a_faulty_map_stores_nothing(coarse, groups, message):
    before = snapshot(coarse.path)
    with pytest.raises(InputError, match=message):
        coarse.build("accounts", "national", map=groups)
    assert snapshot(coarse.path) == before


@pytest.mark.parametrize(
    ("region", "unit", "factor", "message"),
    [
        ("FR-1", "million euros", 0.1, "FR-1 lies in FR, and the table is of DE"),
        (
            "Alsace",
            "million pounds",
            0.1,
            "in million pounds, .* in million euros. Give --exchange",
        ),
        ("Alsace", "million euros", 3, r"the accounts \(million euros\) are 3 times"),
    ],
)
def test_accounts_of_another_country_store_nothing(empty, economy, region, unit, factor, message):
    national = economy.national(2020).replace(region="DE", unit="million euros")
    empty.load(national, "national")
    foreign = io.table_from_frames(
        region, 2020, value_added=national.value_added * factor, unit=unit
    )
    empty.load(foreign, "accounts")
    with pytest.raises(InputError, match=message):
        empty.build("accounts", "national")
    assert set(empty.list()["dataset"]) == {"national", "accounts"}


def test_a_flag_that_only_load_has_is_sent_there(coarse, tmp_path):
    (tmp_path / "table.csv").write_text("Nothing,here\n")
    with pytest.raises(InputError, match="run `iow load FILE --into NAME` with it"):
        coarse.build("accounts", tmp_path / "table.csv")


def test_it_does_not_write_over_its_input(coarse):
    with pytest.raises(InputError, match="write over its input accounts"):
        coarse.build("accounts", "national", into="accounts")


def totals_by_year(warehouse):
    query = (
        "select year, sum(value_added) from sector_accounts where dataset = 'provinces' group by 1"
    )
    return dict(warehouse.sql(query).to_numpy())


@pytest.mark.slow
def test_the_united_kingdom_from_its_two_files(empty):
    table = shared("published/uk_ixi_2019/nasu1719in.xlsx")
    empty.load(table, "national", sheet="IOT", region="GB")
    files = list(shared("published/uk_regional_gva").glob("*.csv"))
    (built,) = empty.build(files, "national", figure="value_added").summary.itertuples()
    assert (built.regions, built.years, built.sectors) == (13, "1998-2021", 105)
    totals = totals_by_year(empty)
    assert (totals[1998], totals[2019]) == pytest.approx((900_616, 2_000_157), rel=1e-4)

    # Each sector of the survey is named by its first division of NACE, and its output weighs both.
    estimate, survey = empty.get("provinces/TLM/2019"), only(real("scotland/survey.parquet"))
    divisions = {code: re.search(r"\d\d", code)[0] for code in estimate.sectors}
    groups = {code: max(s for s in survey.sectors if s <= at) for code, at in divisions.items()}
    ours, theirs = (
        io.multipliers(table)["output_multiplier"] @ survey.output
        for table in (io.aggregate_sectors(estimate, groups), survey)
    )
    assert ours == pytest.approx(theirs, rel=0.06)


@pytest.mark.slow
def test_colombia_from_supply_and_use_at_purchasers_prices(empty):
    (table,), (accounts,) = (
        shared(f"published/{n}").iterdir() for n in ("co_sut_2018", "co_departments")
    )
    empty.load(table, "national", region="CO", sheet=["2018", "Cuadro 10"])
    (built,) = empty.build(accounts, "national", sheet="Cuadro 1").summary.itertuples()
    assert (built.regions, built.sectors) == (33, 61)
    assert totals_by_year(empty)[2018] == pytest.approx(896_656, rel=1e-4)
    assert set(empty.list("provinces")["valuation"]) == {"basic"}


@pytest.mark.slow
def test_the_united_states_with_withheld_cells(iow, empty):
    empty.load(
        sorted(shared("published/us_bea_sut_2018").iterdir()), "national", region="US", sheet="2018"
    )
    empty.load(shared("published/us_sagdp/gdpstate.csv"), "accounts")
    (built,) = empty.build("accounts/*/2016,2017", "national").summary.itertuples()
    assert (built.regions, built.sectors) == (51, 71)
    assert totals_by_year(empty)[2016] == pytest.approx(18_509_999, rel=1e-4)
    assert not empty.sql("from estimated_cells").empty


RIO = {
    "Agropecu": range(1, 5),
    "extrativa": range(5, 10),
    "transforma": range(10, 35),
    "Eletricidade": range(35, 41),
    "Constru": [41],
    "Comércio": [45],
    "Transporte": range(49, 55),
    "Informa": range(58, 64),
    "financeiras": [64],
    "imobili": [68],
}


@pytest.mark.slow
def test_rio_with_a_corrected_proposal(iow, empty):
    empty.load(shared("as_published/brazil_2015.xls"), "national", region="BR", sheet=["01", "02"])
    empty.load(shared("published/br_rio_accounts/Tabela22.xls"), "accounts", region="BR-RJ")
    assert "provinces-map.xlsx" in iow.error("build accounts --national national")
    proposal = pd.read_excel("provinces-map.xlsx", dtype=str, engine="calamine")
    names = proposal["code"] + " " + proposal["name"].fillna("")

    def corrected(sector):
        words = (word for word, divisions in RIO.items() if int(sector[:2]) in divisions)
        word = next(words, "Administra" if sector in ("8400", "8591", "8691") else "Outros")
        return proposal["code"][names.str.contains(word)].iloc[0]

    proposal.assign(code=proposal["group"].map(corrected)).to_excel("mine.xlsx", index=False)
    iow("build accounts --national national --map mine.xlsx")
    rio = empty.get("provinces/BR-RJ/2022")
    assert (rio.output.sum(), rio.value_added.sum()) == pytest.approx(
        (1_925_697, 1_027_962), rel=1e-4
    )


def test_a_province_that_reports_late_does_not_shrink_the_nation(coarse, economy):
    coarse.drop("accounts/SYN-01/2021")
    outcome = coarse.build("accounts", "national")
    assert "assumed-coverage" in set(outcome.notes["topic"])
    then, now = (sum(t.value_added.sum() for t in economy.accounts(y)[1:]) for y in economy.years)
    grown = coarse.get("provinces-projected").output / economy.national(2020).output
    assert grown.tolist() == pytest.approx([now / then] * 6)


def test_building_one_province_again_keeps_the_nation_of_all(coarse):
    coarse.build("accounts", "national", map=MAP)
    assert coarse.build("accounts/SYN-01", "national", map=MAP).commit is None
