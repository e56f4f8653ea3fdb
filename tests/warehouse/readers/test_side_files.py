"""What a side file says about itself counts: its unit, and the regions that it is for."""

import pytest
import xlsxwriter

import ioanalytics as io
from tests.helpers import accounts, nation
from warehouse import InputError


@pytest.fixture
def stored(empty):
    empty.load(nation(), "national", unit="billion rials")
    empty.load([accounts(), accounts(region="N-2")], "accounts", unit="billion rials")
    return empty


def saved(tmp_path, text):
    (tmp_path / "side.csv").write_text(text, encoding="utf-8")
    return tmp_path / "side.csv"


def test_a_demand_is_in_the_unit_of_its_title(stored, tmp_path):
    plan = saved(tmp_path, "Investment plan (million rials)\ncode,value\na,100\n")
    assert stored.impact("national", plan).summary["output"][0] == pytest.approx(0.1)
    assert stored.impact("national", plan, unit="billion rials").summary["output"][0] == 100


def test_known_cells_and_matrices_are_too(stored, tmp_path):
    known = saved(tmp_path, "Survey in million rials\nrow_code,col_code,value\na,b,500\n")
    stored.regionalize("accounts/N-1", "national", known=known)
    assert stored.get("auto").frame("intermediate", "domestic").loc["a", "b"] == pytest.approx(0.5)
    matrix = saved(tmp_path, "Imports in million rials\n,a,b,c\na,2000,0,0\nb,0,0,0\nc,0,0,7000\n")
    stored.split_imports("national", matrix=matrix)
    imported = stored.get("national-split").frame("intermediate", "abroad")
    assert imported.to_numpy().diagonal().tolist() == pytest.approx([2, 0, 7])


def test_a_long_file_takes_the_unit_of_its_title(empty, tmp_path):
    text = "Output in million rials\nblock,row_code,col_code,value\noutput,output,a,5\n"
    empty.load(saved(tmp_path, text), "read", region="N", year=2020)
    assert empty.get("read").unit == "million rials"


def test_cells_without_a_region_fit_many_only_as_zeros(stored, tmp_path):
    with pytest.raises(InputError, match="name no region"):
        stored.regionalize(
            "accounts", "national", known=saved(tmp_path, "row_code,col_code,value\na,b,1")
        )
    stored.regionalize(
        "accounts", "national", known=saved(tmp_path, "row_code,col_code,value\na,b,0")
    )
    assert stored.get("auto/N-2").frame("intermediate", "domestic").loc["a", "b"] == 0


def test_an_empty_total_does_not_wipe_its_row(empty, tmp_path):
    with pytest.raises(InputError, match="b / total is empty"):
        empty.balance_matrix(saved(tmp_path, ",a,b,total\na,1,2,20\nb,3,4,\ntotal,8,12,\n"))


def test_fixed_cells_may_be_a_matrix_with_gaps(empty, tmp_path):
    (tmp_path / "m.csv").write_text(",a,b,total\na,1,1,30\nb,1,1,70\ntotal,40,60,\n")
    result = empty.balance_matrix(tmp_path / "m.csv", fixed=saved(tmp_path, ",a,b\na,10,\nb,,\n"))
    assert result.summary[["a", "b"]].to_numpy().ravel() == pytest.approx([10, 20, 30, 40])


@pytest.mark.parametrize(
    "text",
    [
        "code,value\na,100\nFigures in million rials\n",
        "code,value\na,100\nUnit: million rials,\n",
        "code,value,واحد\na,100,میلیون ریال\n",
        "code,value,scale,currency\na,100,million,IRR\n",
        "code,value,scale,unit\na,100,million,rials\n",
    ],
)
def test_a_unit_counts_in_a_footnote_and_under_any_heading(stored, tmp_path, text):
    summary = stored.impact("national", saved(tmp_path, text)).summary
    assert summary["output"][0] == pytest.approx(0.1)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("code,value,currency\na,100,USD\n", "cannot be converted"),
        ("code,value (MRials)\na,100\n", "'MRials' looks like a unit"),
        ("code,value (%)\na,10\n", "in percent"),
        ("code,value,year\na,10,1999\n", "No line of the demand"),
    ],
)
def test_a_demand_that_says_something_else_is_refused(stored, tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        stored.impact("national", saved(tmp_path, text))


def test_a_demand_goes_to_the_regions_that_it_names(stored, tmp_path):
    stored.load([nation().replace(region=code) for code in ("X", "Y")], "national", unit="rials")
    stored.impact("national", saved(tmp_path, "region,code,value\nX,a,7\nY,a,2\nY,b,3\n"))
    direct = stored.sql(
        "select region, sum(output) from impacts where effect = 'direct' group by 1"
    )
    assert dict(direct.to_numpy()) == {"X": 7, "Y": 5}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Prices (previous year = 100)\nyear,code,value\n2015,all,102\n2020,all,104\n", "chained"),
        ("year,code,value (%)\n2015,all,2.1\n2020,all,3.4\n", "rates"),
        ("year,code,value,base\n2015,all,150,2010=100\n2020,all,190,2015=100\n", "several bases"),
    ],
)
def test_rates_are_not_taken_for_price_levels(stored, tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        stored.deflate("national", saved(tmp_path, text), 2015)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("code,value,unit\na,5,kt CO2\nb,300,kt CH4\n", "of different things"),
        ("code,value (m3 per million rials)\na,0.5\n", "per unit of output"),
    ],
)
def test_a_satellite_is_an_amount_of_one_thing(stored, tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        stored.satellite("national", saved(tmp_path, text))


@pytest.mark.parametrize("heading", ["index; before = 100", "billion rials"])
def test_a_shock_is_in_percent(stored, tmp_path, heading):
    with pytest.raises(InputError, match="Give them in percent"):
        stored.shock("national", prices=saved(tmp_path, f"code,value ({heading})\na,150\n"))


def test_a_cell_that_shows_150_percent_means_that(stored, tmp_path):
    def saved_with(*formats):
        with xlsxwriter.Workbook(tmp_path / "rise.xlsx") as book:
            sheet = book.add_worksheet()
            sheet.write_row(0, 0, ["code", "value"])
            for row, (code, shape) in enumerate(zip("ab", formats, strict=True), start=1):
                sheet.write(row, 0, code)
                sheet.write(row, 1, 1.5, book.add_format({"num_format": shape}))
        return tmp_path / "rise.xlsx"

    for formats, rise in ((["0%", "0.0%"], 150), (['0.0"%"', "0"], 1.5)):
        summary = stored.shock("national", prices=saved_with(*formats)).summary
        assert summary["price_change"][:2].tolist() == pytest.approx([rise, rise])
    summary = stored.shock("national", prices=saved_with("0%", "0")).summary
    assert summary["price_change"][:2].tolist() == pytest.approx([150, 1.5])


def test_the_footnote_of_a_long_file_gives_its_unit(empty, tmp_path):
    cells = io.to_long(nation()).to_csv(index=False)
    empty.load(saved(tmp_path, f"{cells}Figures in thousand dollars\n"), "long")
    assert empty.get("long").unit == "thousand dollars"
