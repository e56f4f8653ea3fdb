"""Withheld cells, units, prices, employment and nations: what must not be lost on the way in."""

import pytest

from tests.warehouse.readers.accounts.reading import read
from warehouse import InputError

TITLE = ["Regional accounts of Eastmark, 2020, million euros"]
HEAD = ["Sector", "Output", "Value added"]
LINES = [["farming", 300, 170], ["industry", 400, 190], ["services", 600, 420]]


@pytest.mark.parametrize("mark", ["(D)", "x", "c", "...", "..", "n.a.", ":", "<1", "[c]"])
@pytest.mark.parametrize("place", [0, 1, 3])
def test_a_row_of_marks_is_missing_and_cuts_off_nothing(mark, place):
    rows = [*LINES[:place], ["refining", mark, mark], *LINES[place:]]
    found = read([TITLE, [], HEAD, *rows, [], [f"{mark} Confidential."]], region="E")
    assert found.figures("E", 2020, "output") == {
        name: None if value == mark else value for name, value, _ in rows
    }


def test_marks_cut_off_no_region():
    rows = [["Output, 2020"], ["Sector", "N-1", "N-2", "N-3"], ["mining", 900, "x", 20]]
    rows += [
        ["refining", "50*", "x", "x"],
        ["agriculture", 300, 700, 10],
        ["services", 600, 2000, 90],
    ]
    found = read(rows)
    assert list(found.figures("N-1", 2020, "output").values()) == [900, 50, 300, 600]
    assert list(found.figures("N-3", 2020, "output").values()) == [20, None, 10, 90]


def test_a_year_of_marks_is_named_and_cuts_off_no_other():
    rows = [["Output"], ["Sector", 2017, 2018, 2019]]
    rows += [[name, value, "n.a.", value + 20] for name, value, _ in LINES]
    found = read(rows, region="E")
    assert list(found.tables) == [("E", 2017), ("E", 2019)]
    assert "E/2018" in found.text()


@pytest.mark.parametrize("text", ["unknown", "#DIV/0!"])
@pytest.mark.parametrize("place", [1, 3])
def test_other_text_among_the_figures_is_refused_by_its_cell(text, place):
    rows = [TITLE, HEAD, *LINES[:place], ["refining", text, text], *LINES[place:]]
    with pytest.raises(InputError, match=f"cell B{place + 3}"):
        read(rows, region="E")


def test_a_dash_is_nil_and_a_blank_is_missing_unless_the_total_shows_it():
    rows = [TITLE, HEAD, ["mining", "-", ""], *LINES]
    assert read(rows, region="E").figures("E", 2020, "output")["mining"] == 0
    assert read(rows, region="E").figures("E", 2020)["mining"] is None
    assert read([*rows, ["Total", 1300, 780]], region="E").figures("E", 2020)["mining"] == 0
    short = read([*rows, ["Total", 1300, 830]], region="E")
    assert short.figures("E", 2020)["mining"] is None
    assert [total.value for total in short.tables["E", 2020].printed_totals] == [1300, 830]


def test_sectors_that_fall_short_of_their_total_are_refused():
    with pytest.raises(InputError, match="'Total' is 2,400, but the lines add up to 2,080"):
        read([TITLE, HEAD, *LINES, ["Total", 1500, 900]], region="E")


@pytest.mark.parametrize(
    ("title", "unit", "counted"),
    [
        ("Output by industry, 2020, NACE A10, million euros", "million euros", None),
        (
            "Table 10: accounts, 2020 (million Danish kroner; thousand persons)",
            "million Danish kroner",
            "thousand persons",
        ),
        ("حساب‌های استان، سال 2020 (میلیون ریال - هزار نفر)", "میلیون ریال", "هزار نفر"),
        ("Accounts, 2020, millions", "millions", None),
    ],
)
def test_money_and_employment_each_have_their_unit(title, unit, counted):
    rows = [[title], [*HEAD, "Employment"], *([*line, 7 + at] for at, line in enumerate(LINES))]
    table = read(rows, region="E").tables["E", 2020]
    assert (table.unit, table.employment_unit) == (unit, counted)
    assert table.employment().values.tolist() == [[7, 8, 9]]


def test_a_unit_that_is_not_understood_is_a_question():
    rows = [["Accounts, 2020, mil. EUR"], HEAD, *LINES]
    with pytest.raises(InputError, match=r"`unit=`|--unit"):
        read(rows, region="E")
    assert read(rows, region="E", unit="million euros").figures("E", 2020)["farming"] == 170


def test_a_unit_may_differ_by_year_or_by_row():
    head = ["Sector", "2019 (million euros)", "2020 (thousand euros)"]
    by_year = read([["Output"], head, *LINES], region="E")
    assert by_year.tables["E", 2020].unit == "million euros"
    assert by_year.tables["E", 2020].output.tolist() == pytest.approx([0.17, 0.19, 0.42])
    by_row = read([TITLE, HEAD, *LINES, ["mining (thousand euros)", 5000, 2000]], region="E")
    assert by_row.figures("E", 2020) == {
        "farming": 170,
        "industry": 190,
        "services": 420,
        "mining": 2,
    }


def test_a_currency_may_change_between_years():
    head = ["Sector", "1998 (million DM)", "1999 (million euros)"]
    found = read([["Output"], head, *LINES], region="E")
    assert [table.unit for table in found.tables.values()] == ["million DM", "million euros"]


@pytest.mark.parametrize(
    "others",
    [
        ["of which employees"],
        ["Employment (full-time equivalents)"],
        ["Employees", "Self-employed"],
        ["Hours worked"],
    ],
)
def test_employment_is_the_whole_and_counted_once(others):
    rows = [TITLE, ["Sector", *others, "Employment (persons)"]]
    rows += [
        [name, *[jobs - 5] * len(others), jobs]
        for name, jobs in zip("abd", (20, 15, 40), strict=True)
    ]
    found = read(rows, region="E")
    assert found.figures("E", 2020, "satellite") == {"a": 20, "b": 15, "d": 40}
    assert others[0] in found.text()


def test_prices_valuation_and_axis_are_carried():
    title = ["Output by industry, 2020, basic prices, million euros at 2010 prices"]
    found = read([title, HEAD, *LINES], region="E")
    table = found.tables["E", 2020]
    assert (table.prices, table.valuation, table.axis) == ("2010", "basic", "industry")
    assert "2010 prices" in found.text("warning")
    assert read([TITLE, HEAD, *LINES], region="E").tables["E", 2020].axis is None


def test_a_date_of_release_is_not_the_year():
    rows = [["Regional accounts"], ["Published March 2023"], HEAD, *LINES]
    with pytest.raises(InputError, match="give --year"):
        read(rows, region="E")
    assert list(read([TITLE, *rows[1:]], region="E").tables) == [("E", 2020)]


def provinces(*head):
    columns = [[1013, 3021, 4007], [307, 411, 603], [211, 1003, 907], [495, 1607, 2497]]
    rows = zip(("farming", "industry", "services"), *columns[: len(head)], strict=True)
    return [["Output, 2020"], ["Sector", *head], *map(list, rows)]


def test_a_nation_is_found_by_its_sum_or_by_its_name():
    by_sum = read(provinces("Norland", "East", "West", "South"))
    assert by_sum.parents == {
        "Norland": None,
        "East": "Norland",
        "West": "Norland",
        "South": "Norland",
    }
    for name in ("Whole country", "Total", "کل کشور", "Canada"):
        assert read(provinces(name, "East", "West")).parents == {
            name: None,
            "East": name,
            "West": name,
        }
    assert read(provinces("N-1", "N-1-1")).parents == {"N-1": None, "N-1-1": "N-1"}


def test_a_large_region_is_no_nation_by_its_size_alone():
    assert set(read(provinces("Norland", "East", "West")).parents.values()) == {None}


def test_figures_that_look_like_years_cut_nothing_off():
    rows = [["Output"], ["Sector", "Year", "Value"], ["farming", 2005, 2006], ["", 2006, 2007]]
    rows += [["industry", 2005, 1990], ["", 2006, 1391]]
    assert read(rows, region="E").figures("E", 2006, "output") == {
        "farming": 2007,
        "industry": 1391,
    }


def test_a_region_is_chosen_with_its_flag():
    found = read(provinces("Total", "N-1", "N-2"), region="N-2")
    assert list(found.tables) == [("N-2", 2020)]


def test_sums_of_regions_that_overlap_are_not_counted_twice():
    base = {"A1": 70111, "B1": 52303, "C1": 91457, "D1": 38629}
    values = {
        name: [size + 977 * at * len(name) + size * at * at % 8191 for at in range(6)]
        for name, size in base.items()
    }
    for name, parts in {"West": ("A1", "B1"), "Coast": ("B1", "D1"), "Total": tuple(base)}.items():
        values[name] = [sum(values[part][at] for part in parts) for at in range(6)]
    rows = [
        ["Output, 2020"],
        ["Region", *"abefgh"],
        *([name, *row] for name, row in values.items()),
    ]
    found = read(rows)
    assert found.parents == {
        "A1": "West",
        "B1": "West",
        "C1": "Total",
        "D1": "Total",
        "West": "Total",
        "Total": None,
    }
    assert "Coast" in found.text()


def test_shares_without_a_word_for_them_are_no_amounts():
    rows = [["Value added"], ["Sector", 2018, 2019, 2020]]
    rows += [
        ["farming", 10.2, 9.9, 9.1],
        ["industry", 30.1, 31, 30.4],
        ["services", 59.7, 59.1, 60.5],
    ]
    with pytest.raises(InputError, match="no yearly amounts"):
        read(rows, region="E")


def test_much_that_is_unread_is_refused_and_a_little_is_named():
    accounts = [TITLE, HEAD, *LINES, ["mining", 70, 31]]
    other = [["Visitors"], ["Site", "Summer", "Winter"], ["Castle", 51, 12]]
    assert "B3:C3 of 'Other'" in read({"Accounts": accounts, "Other": other}, region="E").text(
        "warning"
    )
    with pytest.raises(InputError, match="--sheet"):
        read({"Accounts": accounts, "Other": [*other, ["Lake", 7, 3], ["Zoo", 9, 4]]}, region="E")
