import numpy as np
import pytest

import ioanalytics as io
from tests.helpers import accounts, frame, nation, series, topics

NAN = float("nan")


def warnings(table):
    return {note.topic for note in table.notes if note.level == "warning"}


def test_a_province_a_thousand_times_too_small_is_named():
    table = io.regionalize_table(nation(), accounts((0.03, 0.005, 0.01), (0.016, 0.003, 0.004)))
    assert "is 0.0196% of N/2020" in topics(table)["implausible-size"]
    assert "wrong unit" in topics(table)["implausible-size"]
    assert not warnings(io.regionalize_table(nation(), accounts()))


def test_employment_in_another_scale_is_noticed_beside_output():
    national = nation(satellite=series([2e4, 1e4, 4e4]))
    table = io.regionalize_table(national, accounts(satellite=series([6, 1, 5])))
    assert "of the nation's employment" in topics(table)["implausible-size"]


def test_accounts_far_from_their_benchmark_are_named():
    target = accounts((1e5, 5e4, 8e4), (6e4, 25e3, 35e3), region="N", year=2021)
    assert "implausible-size" in warnings(io.project_table(nation(), target))


@pytest.mark.parametrize(
    ("ours", "theirs", "expected"),
    [
        ({"prices": "current"}, {}, set()),
        ({}, {"prices": "2020"}, set()),
        ({"prices": "previous year"}, {}, {"prices-differ"}),
        ({"valuation": "basic"}, {}, set()),
        ({"valuation": "basic"}, {"valuation": "producers"}, {"valuations-differ"}),
        ({"axis": "product"}, {"axis": "industry"}, {"axes-differ"}),
    ],
)
def test_mixed_meanings_warn(ours, theirs, expected):
    assert warnings(io.regionalize_table(nation(**ours), accounts(**theirs))) == expected
    pair = [accounts(**ours), accounts(region="N-2", **theirs)]
    assert warnings(io.aggregate_regions(pair, "both")) == expected


@pytest.mark.parametrize(
    ("rows", "whole"),
    [
        ({"employment.men": 5, "employment.women": 4}, 9),
        ({"employment": 9, "employment.women": 4}, 9),
        ({"employment.men": 5, "employment.total": 9}, 9),
        ({"employment.a": 5, "employment.b": 4, "employment.c": 9}, 9),
        ({"employment.fte": 7, "employment.persons": 9, "employment.hours": 900}, 9),
        ({"employment.employees": 5, "employment.self": 4, "employment.fte": 7}, 9),
    ],
)
def test_the_whole_of_employment(rows, whole):
    table = accounts(satellite=frame([[value] * 3 for value in rows.values()], rows, "abc"))
    assert table.employment().col_sums().tolist() == [whole] * 3


def test_a_missing_figure_follows_the_sectors_other_one():
    table = io.regionalize_table(nation(), accounts((30, NAN, 10), (NAN, 3, 4)))
    assert table.output.tolist() == pytest.approx([30, 6, 10])
    assert table.value_added.tolist() == pytest.approx([18, 3, 4])
    assert "missing-figures" in warnings(table)


def test_a_sector_without_any_figure_is_refused():
    given = accounts((30, NAN, 10), (16, NAN, 4))
    for method in (io.regionalize_table, io.project_table, io.estimate_interregional):
        with pytest.raises(io.InputError, match="missing figures for b"):
            method(nation(), given)


def test_missing_stays_missing_in_a_sum_and_only_in_accounts():
    summed = io.aggregate_regions([accounts((30, NAN, 10)), accounts(region="N-2")], "both")
    assert np.isnan(summed.output).tolist() == [False, True, False]
    with pytest.raises(io.InputError, match="Give a finite number"):
        nation(output=series([100, NAN, 80]))


def test_persian_and_arabic_letters_are_one_code():
    persian, arabic = ["کشاورزی", "b", "c"], ["كشاورزي", "b", "c"]
    national = io.aggregate_sectors(nation(), dict(zip("abc", persian, strict=True)))
    province = io.aggregate_sectors(accounts(), dict(zip("abc", arabic, strict=True)))
    assert io.regionalize_table(national, province).output["کشاورزی"] == 30
