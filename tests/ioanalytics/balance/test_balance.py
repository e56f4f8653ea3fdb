import numpy as np
import pandas as pd
import pytest

import ioanalytics as io
from tests.helpers import (
    accounts,
    assert_balanced,
    assert_same_cells,
    frame,
    nation,
    printed,
    real,
    series,
    shared,
    topics,
)


def problem(seed, negatives=0.0):
    """A sparse matrix, and a solution that is known to exist with its signs and zeros."""
    rng = np.random.default_rng(seed)
    shape = rng.integers(2, 14, 2)
    start = rng.lognormal(0, 1.5, shape) * (rng.random(shape) < 0.7)
    start *= np.where(rng.random(shape) < negatives, -1, 1)
    factors = np.outer(rng.lognormal(0, 0.7, shape[0]), rng.lognormal(0, 0.7, shape[1]))
    solution = np.where(start > 0, start * factors, start / factors)
    return start, solution.sum(axis=1), solution.sum(axis=0), solution


def test_the_printed_gras_example():
    example = printed("temurshoev2013_gras")
    result = io.gras(**example["inputs"])
    assert result.matrix == pytest.approx(np.array(example["printed"]["result"]), abs=6e-4)
    assert result.iterations > 0
    assert result.residual <= 1e-10


def test_the_printed_sut_ras_example():
    example = printed("un2018_sut_ras")
    given, expected = example["inputs"], example["printed"]
    # The handbook treats taxes as one more imported product.
    use = {"domestic": np.array([*given["use_dom"], [0] * 5]), "abroad": np.array(given["use_imp"])}
    supply = frame([*np.array(given["make"]).T, [0] * 3], "abcdt", "xyz")
    base = io.table_from_frames(
        "AT",
        2005,
        supply=supply,
        intermediate={origin: frame(block[:, :3], "abcdt", "xyz") for origin, block in use.items()},
        final={origin: series(block[:, 3], "abcdt") for origin, block in use.items()},
        exports={origin: series(block[:, 4], "abcdt") for origin, block in use.items()},
        output=supply.sum(),
    )
    totals = io.table_from_frames(
        "AT",
        2006,
        output=series(given["target_output"], "xyz"),
        value_added=series(given["target_gva"], "xyz"),
        final=series(given["use_col_totals"][3:4], ["all"]),
        exports=series(given["use_col_totals"][4:], ["all"]),
        imports=series([given["target_imports_plus_taxes"]], ["all"]),
    )
    result = io.sut_ras(base, totals)
    for origin, name in (("domestic", "use_dom"), ("abroad", "use_imp")):
        found = np.hstack(
            [result.frame(block, origin) for block in ("intermediate", "final", "exports")]
        )
        assert found[: len(expected[name])] == pytest.approx(np.array(expected[name]), abs=0.51)
    assert (
        pytest.approx(np.array(expected["make"]), abs=0.51)
        == result.frame("supply").to_numpy()[:4].T
    )


@pytest.mark.parametrize("seed", range(40))
def test_gras_finds_the_known_solution(seed):
    start, rows, cols, solution = problem(seed, negatives=0.2)
    kept = start.copy(), rows.copy(), cols.copy()
    found = io.gras(start, rows, cols).matrix
    assert found == pytest.approx(solution, rel=1e-5, abs=1e-7)
    assert np.concatenate([found.sum(axis=1) - rows, found.sum(axis=0) - cols]) == pytest.approx(
        0, abs=1e-9 * abs(solution).sum()
    )
    assert (np.sign(found) == np.sign(start)).all()
    assert all((now == before).all() for now, before in zip((start, rows, cols), kept, strict=True))
    assert io.gras(start * 1e12, rows * 1e12, cols * 1e12).matrix / 1e12 == pytest.approx(
        found, rel=1e-6, abs=1e-8
    )
    assert (io.gras(solution, rows, cols).matrix == solution).all()


@pytest.mark.parametrize("seed", range(20))
def test_ras_is_gras_without_negatives_and_fixed_cells_do_not_move(seed):
    start, rows, cols, solution = problem(seed)
    assert io.ras(start, rows, cols).matrix == pytest.approx(solution, rel=1e-5, abs=1e-7)
    assert (io.ras(start, rows, cols).matrix == io.gras(start, rows, cols).matrix).all()
    held = np.random.default_rng(seed).random(start.shape) < 0.2
    found = io.ras(
        np.where(held, 99, start), rows, cols, fixed=np.where(held, solution, np.nan)
    ).matrix
    assert (found[held] == solution[held]).all()
    assert found.sum(axis=0) == pytest.approx(cols, rel=1e-8)


def test_labelled_totals_and_fixed_cells_are_aligned():
    found = io.ras(
        frame([[1, 1], [1, 1]], "ab", "xy"),
        series([1, 3], "ba"),
        {"y": 2, "x": 2},
        fixed={("a", "x"): 2},
    )
    assert found.matrix.to_dict() == {
        "x": {"a": 2, "b": 0},
        "y": {"a": pytest.approx(1), "b": pytest.approx(1)},
    }
    with pytest.raises(io.InputError, match="missing: b; unknown: z"):
        io.ras(frame([[1, 1], [1, 1]], "ab"), series([1, 3], "az"), [2, 2])


def test_an_empty_sector_stays_empty():
    found = io.ras([[1, 0, 1], [0, 0, 0], [1, 0, 1]], [3, 0, 1], [2, 0, 2]).matrix
    assert found == pytest.approx(np.array([[1.5, 0, 1.5], [0, 0, 0], [0.5, 0, 0.5]]))


@pytest.mark.parametrize(
    ("matrix", "rows", "cols", "message"),
    [
        ([[1, 1], [1, 1]], [50, 50], [50, 51], "100 and the column totals to 101"),
        ([[1, 1], [0, 0]], [3, 1], [2, 2], r"row 1 \(total 1\) is empty"),
        ([[1, 1], [1, 1]], [5, -1], [2, 2], "row 1 .* only positive cells"),
        ([[-1, -1], [1, 1]], [1, 3], [2, 2], "row 0 .* only negative cells"),
        ([[1, 0], [1, 1]], [3, 1], [2, 2], "block of zeros"),
        ([[1, 0], [0, 1]], [1e9, 1], [1, 1e9], "block of zeros"),
        ([[1, 0], [0, 1]], [100, 100.01], [100.01, 100], "block of zeros"),
        (
            [[2, 1, 0, 0], [1, 2, 0, 0], [1, 1, 1, -1], [1, 1, 1, 1]],
            [5, 5, 1, 4],
            [4, 4, 4, 3],
            "rows? 0, row 1|column 2, column 3",
        ),
    ],
)
def test_an_impossible_problem_is_named(matrix, rows, cols, message):
    with pytest.raises(io.InfeasibleError, match=message):
        io.gras(matrix, rows, cols)


def test_fixed_cells_beyond_their_total_and_negatives_in_ras_are_refused():
    with pytest.raises(io.InfeasibleError, match="fixed cells of row 0 add up to 4"):
        io.ras([[1, 1], [1, 1]], [3, 5], [5, 3], fixed={(0, 0): 4})
    with pytest.raises(io.InputError, match="Use gras"):
        io.ras([[1, -1], [1, 1]], [0, 2], [2, 0])
    with pytest.raises(io.InputError, match="not a number"):
        io.ras([[1, np.nan], [1, 1]], [2, 2], [2, 2])


def test_rounding_is_reconciled_with_a_note():
    result = io.ras([[1, 2], [3, 4]], [400_000, 600_000], [500_000, 500_001])
    assert result.matrix.sum(axis=1) == pytest.approx([400_000, 600_000], rel=1e-10)
    assert result.notes[0].topic == "reconciled"


def test_totals_that_force_a_cell_to_zero_say_so():
    result = io.ras([[1, 0], [1, 1]], [2, 2], [2, 2])
    assert result.matrix == pytest.approx(np.array([[2, 0], [0, 2]]), abs=1e-9)


def test_non_convergence_names_the_worst_lines():
    start, rows, cols, _ = problem(1)
    with pytest.raises(io.ConvergenceError, match=r"2 iterations.*row \d+ .*column \d+ "):
        io.ras(start, rows, cols, max_iterations=2)


def test_a_table_is_balanced_around_its_output_value_added_and_fixed_cells():
    assert_same_cells(io.balance_table(nation()), nation(), rtol=1e-12)
    broken = nation(
        intermediate=frame([[25, 10, 10], [10, 5, 12], [10, 10, 20]], "abc"),
        exports=series([20, 9, 30]),
    )
    fixed = pd.DataFrame(
        [
            {
                "block": "intermediate",
                "origin": "total",
                "row_code": "a",
                "col_code": "b",
                "value": 11,
            }
        ]
    )
    result = io.balance_table(broken, fixed=fixed)
    assert_balanced(result)
    assert result.frame("intermediate").loc["a", "b"] == 11
    assert result.frame("value_added").equals(nation().frame("value_added"))
    assert result.margin_error <= 1e-10 < result.iterations


@pytest.mark.parametrize("table", [nation(), io.split_imports(nation())])
def test_pure_inflation_scales_every_cell(table):
    result = io.project_table(table, accounts((300, 150, 240), (180, 75, 105), "N", 2025))
    assert_same_cells(
        io.to_long(result).assign(year=2020), io.to_long(table).eval("value = value * 3"), rtol=1e-9
    )
    assert "assumed-totals" in {note.topic for note in result.notes}


def test_stated_totals_are_met_even_with_a_new_sign():
    final = frame([[140, -6]], ["all"], ["households", "inventories"])
    result = io.project_table(
        nation(),
        accounts(
            (110, 60, 80), (66, 30, 35), "N", 2025, final=final, imports=series([80], ["all"])
        ),
    )
    assert_balanced(result)
    assert result.frame("final").sum().tolist() == pytest.approx([140, -6])
    assert result.frame("exports").sum().sum() == pytest.approx(131 + 80 - 134)
    with pytest.raises(io.InfeasibleError, match="totals disagree"):
        io.project_table(
            nation(),
            accounts(
                region="N", final=final, imports=series([80], ["all"]), exports=series([1], ["all"])
            ),
        )


def test_sectors_may_appear_and_vanish():
    gone = io.project_table(nation(), accounts((100, 0, 80), (60, 0, 35), "N", 2021))
    back = io.project_table(gone, accounts((100, 50, 80), (60, 25, 35), "N", 2022))
    for table in (gone, back):
        assert_balanced(table)
    assert "new-sectors" in {note.topic for note in back.notes}


def test_an_assumed_total_gives_way_when_the_only_exporter_shrinks():
    base = io.split_imports(
        nation(exports=series([0, 0, 55]), final=frame([[80], [20], [35]], "abc", ["households"]))
    )
    result = io.project_table(base, accounts((300, 150, 8), (180, 75, 3.5), "N", 2021))
    assert_balanced(result)
    assert "free-totals" in {note.topic for note in result.notes}


def test_two_benchmarks_are_weighted_by_nearness():
    later = nation(year=2024, intermediate=frame([[30, 5, 5], [5, 10, 15], [5, 10, 25]], "abc"))
    result = io.project_table(
        [nation(), later, nation(year=2010)], accounts((100, 50, 80), (60, 25, 35), "N", 2021)
    )
    assert result.frame("intermediate").loc["a", "a"] == pytest.approx(0.75 * 20 + 0.25 * 30)


@pytest.mark.parametrize("name", ["supply_use_unsplit", "supply_use"])
def test_sweden_from_two_sides_beats_one(name):
    tables, totals = real(f"sweden/{name}.parquet"), real("sweden/accounts.parquet")["SE", 2015]
    one = io.project_table(tables["SE", 2010], totals)
    both = io.project_table([tables["SE", 2010], tables["SE", 2016]], totals)
    for result in (one, both):
        assert_balanced(result, 1e-9)
        assert result.frame("supply").sum().tolist() == pytest.approx(
            totals.output.tolist(), rel=1e-9
        )
    for target in ("supply", "use"):
        errors = [
            io.compare(result, tables["SE", 2015]).error(target, "stpe") for result in (one, both)
        ]
        assert errors[1] < errors[0]


def test_chinas_provinces_project_from_2012_to_2017():
    groups = pd.read_csv(shared("china/map_to_41.csv"), dtype=str).set_index(["year", "code"])[
        "group"
    ]
    for (region, year), table in real("china/survey.parquet").items():
        if year == 2012:
            totals = io.aggregate_sectors(
                real("china/accounts.parquet")[region, 2017], groups["2017"].to_dict()
            )
            result = io.project_table(io.aggregate_sectors(table, groups["2012"].to_dict()), totals)
            assert_balanced(result)
            assert result.value_added.tolist() == pytest.approx(totals.value_added.tolist())


@pytest.mark.parametrize(
    "name", ["uk/symmetric.parquet", "mexico/national.parquet", "brazil/supply_use.parquet"]
)
def test_imports_known_only_by_user_are_projected_too(name):
    (table,) = real(name).values()
    growth = np.random.default_rng(0).uniform(1.0, 1.2, len(table.sectors))
    totals = io.table_from_frames(
        table.region, 2030, output=table.output * growth, value_added=table.value_added * growth
    )
    assert_balanced(io.project_table(table, totals))


def test_a_part_of_a_column_is_not_imposed_on_the_whole():
    benchmark = io.regionalize_table(nation(), accounts())
    later = {"output": (33, 6, 12), "added": (17, 4, 5), "year": 2021}
    plain = io.project_table(benchmark, accounts(**later))
    for part in (
        {"exports": series([1], ["all"])},
        {"final": frame([[1]], ["all"], ["households.urban"])},
    ):
        moved = io.project_table(benchmark, accounts(**later, **part))
        assert_same_cells(moved, plain)
        assert "partial-totals" in topics(moved)
    both = accounts(**later, exports=frame([[9, 20]], ["all"], ["abroad", "regions"]))
    assert io.project_table(benchmark, both).frame("exports").sum(axis=None) == pytest.approx(29)


def test_assumed_taxes_close_the_gap_of_complete_accounts():
    taxed = nation(
        value_added=frame([[56, 23, 31]], ["gross"], "abc"), product_taxes=series([4, 2, 4])
    )
    complete = io.table_from_frames(
        "N",
        2021,
        output=series([100, 50, 80]),
        value_added=series([56, 23, 31]),
        final=frame([[132, 5]], ["all"], ["households", "inventories"]),
        exports=series([55], ["all"]),
        imports=series([70], ["all"]),
    )
    moved = io.project_table(taxed, complete)
    assert moved.by_sector("product_taxes").tolist() == pytest.approx([4.8, 2.4, 4.8])
    assert "taxes-as-residual" in topics(moved)


def test_rounding_is_reconciled_within_the_parts_of_a_matrix():
    apart = io.ras([[1, 1, 0], [1, 1, 0], [0, 0, 1]], [3e4, 70_001, 5e4], [4e4, 6e4, 5e4])
    assert apart.matrix.sum(axis=0).tolist() == pytest.approx([40_000.4, 60_000.6, 5e4], rel=1e-9)
    held = io.ras([[1, 1], [1, 1]], [3e4, 69_999], [4e4, 6e4], fixed={(0, 0): 1e4, (1, 0): 3e4})
    assert held.matrix.ravel().tolist() == pytest.approx([1e4, 2e4, 3e4, 39_999], rel=1e-9)
    assert [note.topic for note in (*apart.notes, *held.notes)] == ["reconciled"] * 2
    with pytest.raises(io.InfeasibleError, match="block of zeros"):
        io.ras([[1, 1, 0], [1, 1, 0], [0, 0, 1]], [3e4, 70_100, 49_900], [4e4, 6e4, 5e4])


def test_totals_may_be_column_vectors_and_series_keep_their_labels():
    expected = [[1.5, 1.5], [0.5, 0.5]]
    assert io.ras(np.ones((2, 2)), [[3], [1]], [[2, 2]]).matrix.tolist() == expected
    assert io.ras(np.ones((2, 2)), series([1, 3], [1, 0]), [2, 2]).matrix.tolist() == expected
