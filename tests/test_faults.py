"""Small inputs that invite a wrong number, each with its right value worked out by hand.

The files are in `tests/faults`. All are invented, but for the tutorial's table in two workbooks.
"""

import shutil

import numpy as np
import pandas as pd
import pytest

import ioanalytics as io
from tests.helpers import ROOT
from warehouse import Warehouse

FLQ_MULTIPLIERS = pytest.approx([1.2016, 1.3919, 1.2146], abs=1e-4)
BY_SECTOR = "order by sector"


@pytest.fixture
def case(iow, tmp_path):
    """Copies a case's files, runs some lines, and gives what the last one wrote to stderr."""

    def run(name, *lines):
        shutil.copytree(ROOT / "tests" / "faults" / name, tmp_path, dirs_exist_ok=True)
        return [iow(line).stderr for line in lines][-1] if lines else ""

    return run


def column(query):
    values = Warehouse().sql(query).iloc[:, 0]
    return [None if pd.isna(value) else value for value in values]


def warnings_on(dataset):
    return column(f"select topic from notes where dataset = '{dataset}' and level = 'warning'")


NATION = "load nation.csv --region N --into nation"
ACCOUNTS = "load accounts.csv --region N-1 --into accounts"
FLQ = "regionalize accounts --national nation --method flq", "analyze flq"


def test_arabic_letters_name_the_same_regions_and_sectors(case, iow):
    case("arabic-letters-split-regions", *(f"load y{y}.csv --into accounts" for y in (1399, 1400)))
    assert len(set(column("select region from tables"))) == 2
    assert len(set(column("select sector from sector_accounts"))) == 3
    growth = column("select output_growth from sector_growth where year = 1400")
    assert growth == pytest.approx([0.1] * 6)
    assert len(iow.rows("list accounts/گيلان")) == 2


def test_axis_valuation_and_prices_reach_the_estimate(case):
    lines = NATION, f"{ACCOUNTS} --axis industry", "regionalize accounts --national nation"
    printed = case("caveats-not-carried", *lines)
    assert set(warnings_on("auto")) == {
        "axes-differ",
        "prices-differ",
        "purchasers-prices",
        "valuations-differ",
    }
    assert "warning: N/2020 is by product and N-1/2020 by industry" in printed
    stored = Warehouse().sql("select valuation, prices, axis from tables where dataset = 'auto'")
    assert stored.to_numpy().tolist() == [["purchasers", "2010", "product"]]


@pytest.mark.parametrize("name", ["nation", "two_measures", "of_which"])
def test_employment_counts_once(case, name):
    case("employment-rows-added", f"load {name}.csv --region N --into n", "analyze n")
    assert column("select sum(employment) from sector_accounts") == [75]
    found = column(f"select employment_multiplier from multipliers {BY_SECTOR}")
    assert found == pytest.approx([0.0250, 0.0114, 0.0136], abs=1e-4)


def test_thousands_of_persons_are_set_against_persons(case):
    case("employment-scale-ignored", NATION, ACCOUNTS, *FLQ)
    assert column(f"select output from multipliers {BY_SECTOR}") == pytest.approx([300, 400, 600])
    assert column(f"select output_multiplier from multipliers {BY_SECTOR}") == FLQ_MULTIPLIERS


def test_an_empty_sector_changes_no_linkage(case):
    case("empty-sector-makes-key-sectors", "load with_empty.csv --region N --into n", "analyze n")
    found = Warehouse().sql(f"from multipliers where output > 0 {BY_SECTOR}")
    assert found["backward_linkage"].tolist() == pytest.approx([0.9848, 1.0917, 0.9235], abs=1e-4)
    assert found["linkage_class"].tolist() == ["forward", "backward", "weak"]


@pytest.mark.parametrize("name", ["error_cell", "formula_without_value"])
def test_a_cell_without_a_figure_is_refused_by_name(case, iow, name):
    case("excel-errors-read-as-zero")
    assert "G6" in iow.error(f"load {name}.xlsx --region IR --year 1380 --into a")


def test_a_demand_with_an_error_cell_is_refused(case, iow):
    table = ROOT / "docs" / "examples" / "iran_1380.csv"
    case("excel-errors-read-as-zero", f"load '{table}' --region IR --into a")
    assert "#N/A" in iow.error("impact a --demand demand.xlsx")


@pytest.mark.parametrize("flag", ["", "--keep-published"])
def test_provinces_keep_their_jobs_and_wages(case, flag):
    accounts = "load accounts.csv --into accounts --unit 'million euros'"
    joint = f"interregional accounts --national nation {flag}"
    case("interregional-ignores-jobs-and-wages", NATION, accounts, joint)
    table = Warehouse().get("interregional/N-1")
    assert table.frame("satellite").loc["employment"].tolist() == pytest.approx([15e3, 5e3, 10e3])
    assert table.frame("value_added").loc["wages"].tolist() == pytest.approx([20, 30, 100])


def test_an_interval_ends_where_every_input_is_local(case):
    case("interval-above-ceiling", NATION, ACCOUNTS, *FLQ)
    high = column(f"select output_multiplier_high from multipliers {BY_SECTOR}")
    assert high == pytest.approx([1.6794, 1.9424, 1.5195], abs=1e-4)


def test_location_quotients_are_against_the_nation(case):
    lines = "load nation.csv --region N --into one", "load one.csv --region N-1 --into one"
    printed = case("location-quotients-wrong-nation", *lines, "load accounts.csv --into accounts")
    assert "Norland" in printed
    for region in ("Eastmark", "N-1"):
        found = Warehouse().sql(f"from sector_shares where region = '{region}' {BY_SECTOR}")
        assert found["share_of_nation"].tolist() == pytest.approx([0.3, 0.1333, 0.15], abs=1e-4)
        quotients = pytest.approx([1.8462, 0.8205, 0.9231], abs=1e-4)
        assert found["location_quotient"].tolist() == quotients


@pytest.mark.parametrize(
    ("table", "demand", "output"),
    [
        ("same_codes", "demand.csv", 171.33),
        ("own_codes", "demand_p.csv", 171.33),
        ("same_codes", "demand.csv --demand-by industry", 130),
    ],
)
def test_demand_is_by_product_unless_it_says_otherwise(case, table, demand, output):
    lines = f"load {table}.csv --into t", f"impact t --demand {demand}"
    case("product-demand-read-as-industry", *lines)
    assert column("select sum(output) from impacts") == pytest.approx([output], abs=0.01)
    assert len(column("select text from notes where topic like 'demand-by-%'")) == 1


def test_a_total_is_no_sector_in_python():
    codes = ["farming", "industry"]
    flows = pd.DataFrame([[10.0, 30.0], [20.0, 50.0]], codes, codes)
    flows["Total"] = flows.sum(axis=1)
    flows.loc["Total"] = flows.sum()
    output = pd.Series([100, 200, 300], flows.index)
    for attempt in (
        lambda: io.output_multipliers(flows / output),
        lambda: io.leontief_inverse(flows / output),
        lambda: io.ras(flows, flows.sum(axis=1), flows.sum()),
        lambda: io.error_measures(flows, flows),
        lambda: io.table_from_frames("X", 2020, intermediate=flows, output=output),
    ):
        with pytest.raises(io.InputError, match="'Total' is a total"):
            attempt()


def test_refresh_converts_side_files_to_a_new_scale(case, iow):
    estimate = "regionalize accounts --national nation --method flq --known known.csv"
    lines = NATION, ACCOUNTS, estimate, "analyze flq", "impact flq --demand plan.csv"
    case("refresh-reinterprets-side-files", *lines)
    before = column(f"select output_multiplier from multipliers {BY_SECTOR}")
    iow("load accounts_thousands.csv --region N-1 --into accounts")
    iow("refresh")
    assert column(f"select output_multiplier from multipliers {BY_SECTOR}") == pytest.approx(before)
    flows = Warehouse().get("flq").frame("intermediate", "domestic")
    assert flows.loc["farming", "industry"] == pytest.approx(80_000)
    direct = column("select sum(output) from impacts where effect = 'direct'")
    assert direct == pytest.approx([100_000])


def test_withheld_cells_stay_missing_through_aggregation(case, iow):
    case("suppressed-cells-vanish", NATION, ACCOUNTS)
    refining = "select output from sector_accounts where sector = 'refining'"
    assert column(refining) == [None]
    assert iow.rows("check accounts")["code"].tolist() == ["refining"] * 2

    iow("load half.csv --region N-2 --into half")
    iow("aggregate half --map map.csv")
    industry = Warehouse().sql(
        "from sector_accounts where dataset = 'half-aggregated' " + BY_SECTOR
    )
    assert industry["output"].tolist() == [300, 2200, 600]
    assert np.isnan(industry["value_added"][1])
    assert "warning: Missing" in iow("regionalize half-aggregated --national nation").stderr
    assert Warehouse().get("auto").value_added["industry"] == pytest.approx(2200 * 1400 / 3000)


def test_a_row_of_marks_cuts_off_nothing(case, iow):
    lines = "load provinces.csv --into provinces", "load years.csv --region N-1 --into years"
    case("text-row-cuts-accounts", NATION, ACCOUNTS, *lines, "aggregate accounts --map map.csv")
    assert Warehouse().get("accounts").output["mining"] == 900
    assert "missing figures for industry" in iow.error(
        "regionalize accounts-aggregated --national nation"
    )
    assert iow.rows("list provinces")["region"].tolist() == ["N-1", "N-2", "N-3"]
    assert Warehouse().get("provinces/N-3").output["mining"] == 20
    assert Warehouse().get("years/N-1/2017").output.sum() == 1300


def test_two_calendars_are_one_time_line(case, iow):
    lines = (f"load t{year}.csv --region N --into nation" for year in (1395, 2011))
    assert "warning: The dataset nation mixes Solar Hijri" in case("two-calendars", *lines)
    iow("load accounts.csv --region N --into accounts")
    assert "Solar Hijri" in iow("project nation --to accounts").stderr
    found = io.multipliers(Warehouse().get("nation-projected"))["output_multiplier"]
    assert found.tolist() == pytest.approx([1.4812, 1.6419, 1.3890], abs=1e-4)
    growth = "select output_growth from sector_growth where dataset = 'nation' and year = 1395"
    assert column(growth) == pytest.approx([1, 1, 1])


def test_wages_of_final_users_count_in_type_ii(case):
    case("type-ii-drops-wages-of-final-users", "load table.csv --region N --into t", "analyze t")
    assert column("select sum(value) from cells where row_code = 'wages'") == [900]
    found = column(f"select type_ii_output_multiplier from multipliers {BY_SECTOR}")
    assert found == pytest.approx([2.1293, 1.9202], abs=1e-4)


def test_any_stated_unit_is_converted_or_refused(case, iow):
    case("unit-not-recognised", NATION, ACCOUNTS, *FLQ)
    assert column(f"select output_multiplier from multipliers {BY_SECTOR}") == FLQ_MULTIPLIERS
    iow("load euro_nation.csv --region N --into euro")
    iow("impact euro --demand plan.csv")
    assert column("select sum(output) from impacts where effect = 'direct'") == pytest.approx(
        [5e-4]
    )
    assert "cannot be converted" in iow.error("impact euro --demand plan_usd.csv")


def test_a_unit_takes_in_no_neighbouring_word(case):
    persian = "load persian.csv --region N-2 --into persian"
    case("unit-takes-neighbouring-words", NATION, ACCOUNTS, *FLQ, persian)
    found = column(f"select output_multiplier from multipliers {BY_SECTOR}")
    assert found == pytest.approx([1.1205, 1.2345, 1.1143], abs=1e-4)
    table = Warehouse().get("persian")
    assert (table.unit, table.employment_unit) == ("میلیون ریال", "هزار نفر")


def test_totals_printed_as_whole_numbers_may_differ_by_one(case, iow):
    case("refusals-that-mislead")
    balanced = iow.rows("balance rounded.csv").set_index("code")
    assert balanced.sum(axis=1).tolist() == pytest.approx([310, 642])
