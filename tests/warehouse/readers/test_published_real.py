"""Files as their offices publish them, against the same tables in the long format."""

import json

import pytest

from ioanalytics.table.checks import identities
from tests.helpers import ROOT, assert_balanced, assert_same_cells, read_long, shared
from tests.warehouse.readers.sheets import flags
from warehouse import InputError
from warehouse.readers.files.source import Reading
from warehouse.readers.layout.given import Given
from warehouse.readers.layout.pieces import tables_from_pieces
from warehouse.readers.tables import read_tables


def twin(name, region, year=None):
    cells = read_long(shared(name))
    return cells[(cells["region"] == region) & ((cells["year"] == year) | (year is None))]


@pytest.mark.parametrize(
    ("file", "region", "year", "long", "options"),
    [
        ("iran_national_1395.csv", "IR", 1395, "iran/national_1395.parquet", {}),
        ("guangdong_2017.xls", "CN-GD", 2017, "china/survey.parquet", {}),
        ("tibet_2012.xls", "CN-XZ", 2012, "china/survey.parquet", {}),
        ("uk_2020.xlsx", "GB", 2020, "uk/symmetric.parquet", {"sheet": "IOT"}),
        ("croatia_2010.xlsx", "HR", 2010, "croatia/supply_use.parquet", {"layout": "croatia"}),
        ("sweden_2008_2016.xlsx", "SE", None, "sweden/supply_use.parquet", {"layout": "sweden"}),
    ],
)
def test_it_equals_its_long_twin(empty, file, region, year, long, options):
    if "layout" in options:
        options = {"layout": ROOT / "tests" / "layouts" / f"{options['layout']}.toml"}
    empty.load(shared(f"as_published/{file}"), "read", region=region, **options)
    # The long files are rounded, to four decimals at the least.
    assert_same_cells(empty.cells("read"), twin(long, region, year), rtol=1e-9, atol=1e-4)


@pytest.mark.parametrize(
    ("file", "kind", "sectors", "split", "worst"),
    [
        ("south_sulawesi_2016.xlsx", "symmetric", 17, True, 1e-8),
        ("belgium_2020.csv", "symmetric", 50, False, 0.005),
        ("hormozgan_1399_supply_use.xlsx", "supply-use", 79, False, 1e-5),
    ],
)
def test_it_balances_as_published(empty, file, kind, sectors, split, worst):
    empty.load(shared(f"as_published/{file}"), "read", region="R")
    table = empty.get("read")
    assert (table.kind, len(table.sectors), table.is_split) == (kind, sectors, split)
    for identity in identities(table):
        assert abs(identity.residual).sum() < worst * table.output.sum()
    assert table.frame("exports").to_numpy().sum() > 0


def test_belgium_keeps_the_figures_it_prints(empty):
    empty.load(shared("as_published/belgium_2020.csv"), "read", region="BE")
    table = empty.get("read/BE/2020")
    assert table.frame("imports").loc["D01", "abroad"] == 5058.2
    assert (table.output["D01"], table.value_added["D01"]) == (12069.3, 3582.2)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("file", "region", "long"),
    [("sweden_2008_2016.xlsx", "SE", "sweden"), ("croatia_2010.xlsx", "HR", "croatia")],
)
def test_supply_and_use_on_one_sheet_need_no_layout(empty, file, region, long):
    empty.load(shared(f"as_published/{file}"), "read", region=region)
    blocks = ["supply", "intermediate", "final", "exports", "value_added"]
    both = empty.cells("read"), twin(f"{long}/supply_use.parquet", region)
    assert_same_cells(*(cells[cells["block"].isin(blocks)] for cells in both), atol=1e-6)


def test_units_and_local_names_come_from_the_file(empty):
    empty.load(shared("as_published/guangdong_2017.xls"), "read", region="CN-GD")
    table = empty.get("read")
    assert table.unit == "万元"
    assert table.sector_labels["02"].name_local == "煤炭采选产品"


def test_brazil_equals_its_twin_in_all_that_the_workbook_prints(empty):
    layout = ROOT / "tests" / "layouts" / "brazil.toml"
    empty.load(shared("as_published/brazil_2015.xls"), "read", layout=layout)
    both = empty.cells("read"), twin("brazil/supply_use.parquet", "BR")
    assert_same_cells(*(cells[cells["block"] != "value_added"] for cells in both))
    # The twin's value added is not in the workbook, and misses the column identity by up to 11.
    assert_balanced(empty.get("read"), 1e-12)
    assert_same_cells(*both, atol=11)


@pytest.mark.slow
def test_brazil_at_purchasers_prices_gets_the_value_added_that_it_does_not_print(empty):
    outcome = empty.load(shared("as_published/brazil_2015.xls"), "read", region="BR")
    assert "derived-value-added" in set(outcome.notes["topic"])
    official = twin("brazil/supply_use.parquet", "BR").query("block == 'value_added'")
    assert empty.get("read").value_added.sum() == pytest.approx(official["value"].sum(), rel=1e-6)


def test_brazil_at_basic_prices_is_refused_and_a_layout_is_offered(empty, tmp_path):
    file, saved = shared("as_published/brazil_2015.xls"), tmp_path / "layout.toml"
    with pytest.raises(InputError, match="no value added was found"):
        empty.load(file, "read", region="BR", sheet=["01", "03", "04"], save_layout=saved)
    assert 'columns = "H-BV"' in saved.read_text(encoding="utf-8")
    assert not empty.path.exists()


def read_alone(paths, sheets=(), **facts):
    given = Given(flags(**{"region": "R"} | facts))
    ((table, _),) = tables_from_pieces(read_tables(paths, Reading(), given, sheets, None).pieces)
    return table


def case_of(name):
    cases = json.loads(shared("published/cases.json").read_text("utf-8"))
    case = next(case for case in cases if case["id"] == name)
    flags = zip(case["args"][::2], case["args"][1::2], strict=True)
    sheets = [value for flag, value in flags if flag == "--sheet"]
    return case, [shared(f"published/{file}") for file in case["files"]], sheets


@pytest.mark.parametrize(
    ("name", "first_sector"),
    [
        ("no_domestic_imports_2019", "R01"),
        ("cz_domestic_2015", "01"),
        ("jp_2015", "01"),
        ("cn_1987", "01"),
        ("id_jambi_2017", "01"),
        ("fi_sut_2014", "01"),
        ("co_sut_2018", "A0101-01"),
        ("us_bea_sut_2018", "111CA"),
    ],
)
def test_it_has_the_printed_totals_and_codes(name, first_sector):
    case, paths, sheets = case_of(name)
    table = read_alone(paths, sheets)
    assert (table.kind, table.year, table.valuation or case["prices"]) == (
        case["kind"],
        case["year"],
        case["prices"],
    )
    assert (len(table.sectors), table.sectors[0]) == (case["sectors"], first_sector)
    assert table.output.sum() == pytest.approx(case["output"], rel=1e-5)
    assert table.value_added.sum() == pytest.approx(case["value_added"], rel=1e-5)


def test_a_supply_table_of_totals_alone_is_named_as_the_cause():
    _, paths, sheets = case_of("uk_sut_2019")
    with pytest.raises(InputError, match="does not say which of the 105 industries"):
        read_alone(paths, sheets)


def test_hormozgan_is_put_together_from_five_sheets():
    table = read_alone([shared("as_published/hormozgan_1399_symmetric.xlsx")])
    assert (table.year, len(table.sectors), table.origins) == (1399, 79, ("domestic", "abroad"))
    assert table.value_added["01"] == pytest.approx(135_856_335.35)
    assert_balanced(table, 1e-3)
