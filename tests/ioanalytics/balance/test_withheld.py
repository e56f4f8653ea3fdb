import numpy as np
import pytest

import ioanalytics as io
from benchmarks import accuracy
from tests.helpers import accounts, nation, shared

NAN = float("nan")


def printed(region, values, total=None, year=2020):
    totals = [io.PrintedTotal("value_added", "gross", tuple("abc"), total)] if total else []
    return accounts(None, values, region, year).replace(printed_totals=totals)


def filled(tables, **options):
    found = io.fill_accounts(tables, **options)
    return np.array([table.value_added for table in found.tables]), set(found.estimates["basis"])


def test_totals_that_leave_one_value_give_it():
    tables = [
        printed("N", [10, 50, 40]),
        printed("N-1", [NAN, NAN, 10], 34),
        printed("N-2", [6, NAN, 30]),
    ]
    values, bases = filled(tables)
    assert values[1:].tolist() == [[4, 20, 10], [6, 30, 30]]
    assert bases == {"totals"}


def test_a_block_of_gaps_meets_both_kinds_of_total():
    tables = [
        printed("N", [10, 30, 40]),
        printed("N-1", [NAN, NAN, 10], 22),
        printed("N-2", [NAN, NAN, 30], 58),
    ]
    values, bases = filled(tables)
    assert values[1:, :2].ravel().tolist() == pytest.approx([3, 9, 7, 21], rel=1e-5)
    assert bases == {"national mix"}


def test_another_year_gives_the_start():
    earlier = printed("N-1", [1, 3, 5], year=2015)
    values, bases = filled([printed("N-1", [NAN, NAN, 10], 22)], other_years=[earlier])
    assert values[0].tolist() == pytest.approx([3, 9, 10])
    assert bases == {"other year"}


def test_a_nation_with_only_some_provinces_is_no_total():
    values, _ = filled([printed("N", [100, 500, 400]), printed("N-1", [NAN, 50, 40])])
    assert values[1, 0] == pytest.approx(10)


def test_a_cell_that_nothing_speaks_of_stays_missing_until_a_nation_is_given():
    alone = [printed("N-1", [NAN, 5, 7])]
    assert np.isnan(filled(alone)[0][0, 0])
    assert filled(alone, national=nation())[0][0, 0] == pytest.approx(12)


def test_estimated_value_added_stays_within_output():
    tables = [accounts((10, 5, 5), (NAN, 3, 3)), accounts((10, 5, 5), (9, 1, 1), "N-2")]
    earlier = accounts((10, 5, 5), (9, 1, 1), year=2019)
    assert io.fill_accounts(tables, other_years=[earlier]).tables[0].value_added["a"] == 10


def test_chinas_withheld_cells_come_back_closer_than_by_the_national_mix():
    folder = shared("china").parent
    errors = accuracy.withheld(accuracy.read_cases(folder, ["china"]), folder)["stpe"]
    assert errors["printed totals and 2012"] < errors["printed totals"] < errors.iloc[0]
