"""Workbooks with a sheet for each region, of which one differs from the rest."""

import pytest

from tests.warehouse.readers.accounts.reading import read
from tests.warehouse.readers.sheets import write
from warehouse import InputError

LINES = [["Agriculture", 11, 13], ["Manufacturing", 47, 59], ["Services", 93, 101]]


def sheet(title, size=1, lines=LINES, foot=None):
    rows = [[name, first * size, second * size + size**2] for name, first, second in lines]
    return [[f"Value added{title}"], [], ["Industry", 2019, 2020], *rows, [], [foot]]


def workbook(title, foot=None, usual=", billion rials"):
    return {"North": sheet(usual, 2), "South": sheet(usual, 3), "West": sheet(title, foot=foot)}


@pytest.mark.parametrize(
    ("title", "foot", "factor"),
    [
        ("", "Note: figures in million rials.", 0.001),
        ("", "ارقام به ميليارد تومان است.", 10),
        (" (ميلياردتومان)", None, 10),
        (" (هزارمیلیاردریال)", None, 1000),
        (", MioIRR", "Output per head is in thousand rials.", 0.001),
    ],
)
def test_a_sheet_has_its_own_unit(title, foot, factor):
    found = read(workbook(title, foot))
    assert found.figures("West", 2019)["Services"] == pytest.approx(93 * factor)
    assert not found.text("warning")


@pytest.mark.parametrize(
    ("title", "foot"),
    [
        (", milion dollars", None),
        (" (ملیارد تومان)", None),
        (" (هزار ملیارد ریال)", None),
        ("", "Figures in bilion tomans."),
        (", cifras en M$", None),
    ],
)
def test_what_only_looks_like_a_unit_is_asked_about(title, foot):
    with pytest.raises(InputError, match=r"'West'.*looks like a unit"):
        read(workbook(title, foot))


def test_a_borrowed_unit_is_a_warning():
    found = read(workbook(""))
    assert found.tables["West", 2019].unit == "billion rials"
    assert "No unit was found in 'West'" in found.text("warning")


def test_market_prices_are_not_stored_as_basic():
    found = read(workbook(" at market prices", usual=" at basic prices"))
    assert [found.tables[name, 2019].valuation for name in ("North", "West")] == ["basic", None]
    assert "market prices in 'West'" in found.text("warning")


@pytest.mark.parametrize(
    ("label", "count"),
    [("including food", 3), ("شامل صنايع غذايي", 3), ("Mining including oil", 4)],
)
def test_a_line_that_starts_with_including_is_a_part(label, count):
    rows = sheet("", lines=[*LINES[:2], [label, 17, 19], LINES[2]])
    assert len(read(rows, region="E").figures("E", 2019)) == count


def test_a_wrapped_label_is_not_dropped_silently():
    rows = sheet("", lines=[*LINES, ["including gas", 17, 19]])
    rows.insert(6, ["Electricity"])
    assert "including gas" in read(rows, region="E").text("warning")


def test_a_sheet_for_the_nation_renames_no_region():
    sizes = {"تهران": 2, "فارس": 3, "یزد": 5}
    sheets = {name: sheet(f" - استان {name}", size) for name, size in sizes.items()}
    revised = sheets | {"کل کشور": sheet(" - کل کشور", 10)}
    assert set(read(sheets).tables) < set(read(revised).tables)


@pytest.mark.parametrize(
    ("first", "name", "size", "is_twin"),
    [
        ("Fars", "Fars Province", 2, True),
        ("یزد", "استان یزد", 2, True),
        ("Fars", "Pars", 1, True),
        ("Fars", "Yazd", 2, False),
        ("گلستان", "لرستان", 2, False),
    ],
)
def test_a_region_under_a_second_name_is_a_warning(empty, tmp_path, first, name, size, is_twin):
    empty.load(write(tmp_path / "a.xlsx", sheet("")), "d", region=first)
    notes = empty.load(write(tmp_path / "b.xlsx", sheet("", size)), "d", region=name).notes
    assert any("count it twice" in text for text in notes.text) == is_twin


@pytest.mark.parametrize("step", [1, -1])
def test_headings_over_flags_fit_their_figures_in_either_direction(step):
    rows = [
        ["Year", "Total", None, "Agriculture", None, "Manufacturing", None, "Services", None],
        [None, *["note", "thousands"] * 4],
        [2019, None, 151, None, 11, None, 47, None, 93],
        [2020, None, 173, None, 13, None, 59, None, 101],
        [2021, None, 181, None, 17, None, 61, None, 103],
        [2022, None, 197, None, 19, None, 71, None, 107],
        [2023, None, 205, None, 23, None, 73, None, 109],
    ]
    found = read([["Employment"], [], *(row[::step] for row in rows)], region="E")
    assert found.figures("E", 2019, "satellite") == {name: first for name, first, _ in LINES}
