"""Habits of offices that could pass a wrong figure without a word. All figures are invented."""

import pytest

from ioanalytics.table.units import parse_unit
from tests.warehouse.readers.accounts.figures import (
    BOTH,
    NORTH,
    NORTH_2020,
    SECTORS,
    SOUTH,
    YEARS,
    lines,
    north,
    summed,
    times,
)
from tests.warehouse.readers.accounts.reading import read
from warehouse import InputError

TITLE = ["Gross value added by industry"]


def of_2020(name, rows):
    return [name, *(row[1] for row in rows)]


def scale_of(found):
    return parse_unit(found.pieces[0].unit).scale


def test_a_title_with_the_year_and_the_unit_is_no_header():
    rows = [["Value added 2020", "", "", "(million yen)"], ["", *SECTORS]]
    found = read([*rows, of_2020("North", NORTH), of_2020("South", SOUTH)])
    assert (north(found), scale_of(found)) == (NORTH_2020, 1e6)


@pytest.mark.parametrize(
    ("head", "scale"),
    [
        ([TITLE, ["Unit: thousand euros"], ["", *YEARS]], 1e3),
        ([["Value added (x 1,000,000) 1 2"], ["", *YEARS], ["", "Dollars", "", ""]], 1e6),
    ],
)
def test_the_scale_is_not_lost(head, scale):
    assert scale_of(read([*head, *lines(NORTH)], region="North")) == scale


def test_cities_after_the_whole_country_are_not_added_to_it():
    cities = [of_2020(name, [times(0.3, row) for row in NORTH]) for name in ("Port", "Fort")]
    cities[1][1:] = times(0.7, cities[1][1:])
    regions = [of_2020("North", NORTH), of_2020("South", SOUTH), of_2020("Whole country", BOTH)]
    found = read([TITLE, ["", *SECTORS], *regions, *cities], year=2020)
    assert sorted(found.parents) == ["North", "South", "Whole country"]
    assert "'Port' (B6 of 'Sheet1'), 'Fort' (B7 of 'Sheet1')" in found.text("warning")


def test_a_column_of_remarks_with_the_names_of_sectors_is_not_the_sectors():
    head = [f"Gross value added of {name}" for name in SECTORS]
    rows = [["Year", "Region", *head, "Taxes less subsidies on products", "Largest activity"]]
    for region, figures in {"North": NORTH, "South": SOUTH}.items():
        for at, year in enumerate(YEARS):
            rows.append([year, region, *(row[at] for row in figures), 1500 + at, SECTORS[at]])
    assert north(read(rows)) == NORTH_2020


def test_paths_of_labels_start_with_their_series():
    rows = [["", *YEARS]]
    for series, factor in (("Constant 2018 prices", 0.9), ("Current prices", 1)):
        rows.append([f"{series}|Value added", *times(factor, summed(NORTH))])
        names = [f"{series}|Value added|{name}" for name in SECTORS]
        rows += lines([times(factor, row) for row in NORTH], names)
    assert north(read(rows, region="North")) == NORTH_2020


def test_sectors_at_several_prices_are_not_added():
    rows = [TITLE, ["", *YEARS]]
    for prices, figures in (("constant prices", SOUTH), ("current prices", NORTH)):
        rows += lines(figures, [f"{name} at {prices}" for name in SECTORS])
    assert north(read(rows, region="North")) == NORTH_2020
    with pytest.raises(InputError, match="several prices"):
        read(rows[:-1], region="North")


def test_net_value_added_gives_way_to_gross():
    sheets = {
        "A": [["Net value added"], ["", *YEARS], *lines([times(0.8, row) for row in NORTH])],
        "B": [TITLE, ["", *YEARS], *lines(NORTH)],
    }
    assert north(read(sheets, region="North")) == NORTH_2020


def test_regions_as_headings_in_a_column_of_their_own():
    rows = [TITLE, ["", "", *YEARS]]
    for region, figures in {"North": NORTH, "South": SOUTH}.items():
        rows += [[region], *(["", *line] for line in lines(figures))]
    assert north(read(rows)) == NORTH_2020


def test_a_spacer_of_zeros_does_not_repeat_the_label_above():
    rows = [TITLE, ["", *SECTORS], of_2020("North", NORTH), ["", 0, 0, 0, 0]]
    assert sorted(read([*rows, of_2020("South", SOUTH)], year=2020).parents) == ["North", "South"]


def test_spending_among_the_sectors_is_left_out():
    spending = [["Government final consumption", 3100, 3200, 3400], ["Exports of goods", 9, 8, 7]]
    rows = [["GDP"], ["", *YEARS], *spending, *lines(NORTH), ["Value added", *summed(NORTH)]]
    assert north(read(rows, region="North")) == NORTH_2020


def test_in_an_unknown_language_taxes_may_be_among_the_sectors():
    rows = [["", *YEARS], *lines(NORTH, ["Zaxi", "Quvo", "Wexa", "Joqy"]), ["Xuzo", *summed(NORTH)]]
    assert "taxes on products" in read(rows, region="N", figure="value_added").text("warning")


def test_a_line_that_may_be_the_group_of_a_withheld_one_is_named():
    figures = [NORTH[0], NORTH[1], NORTH[2], ["x"] * 3]
    found = read([TITLE, ["", *YEARS], *lines(figures)], region="North")
    assert "of which some are withheld" in found.text("warning")


def test_each_heading_pairs_a_year_with_a_sector():
    rows = [TITLE, ["Region", *(f"{year} {name}" for year in YEARS for name in SECTORS)]]
    for region, figures in {"North": NORTH, "South": SOUTH}.items():
        rows.append([region, *(row[at] for at in range(len(YEARS)) for row in figures)])
    assert read(rows).figures("North", 2020) == dict(zip(SECTORS, NORTH_2020, strict=True))


def test_a_sector_that_is_called_the_gdp_of_something_unknown_is_no_total():
    names = ["GDP agriculture", "GDP zaxi", "GDP construction", "GDP services"]
    rows = [["", *YEARS], *lines(NORTH, names), ["GDP", *summed(NORTH)]]
    assert north(read(rows, region="North")) == NORTH_2020
