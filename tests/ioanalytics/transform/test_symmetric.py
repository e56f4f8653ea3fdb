import numpy as np
import pandas as pd
import pytest

import ioanalytics as io
from tests.helpers import (
    assert_balanced,
    assert_same_cells,
    frame,
    only,
    printed,
    real,
    series,
    shared,
)

MODELS = ["A", "B", "C", "D", "almon"]


@pytest.mark.parametrize("model", ["A", "B", "C", "D", "hybrid"])
def test_the_united_nations_example(model):
    example = printed("un2018_ch12_models")
    given, expected = example["inputs"], example["printed"][model]
    table = io.table_from_frames(
        "X",
        2018,
        supply=frame(given["supply"], "abc"),
        intermediate={
            "domestic": frame(given["use_dom"], "abc"),
            "abroad": frame(given["use_imp"], "abc"),
        },
        final={
            "domestic": frame(given["final_dom"], "abc", "xyz"),
            "abroad": frame(given["final_imp"], "abc", "xyz"),
        },
        value_added=series(given["gva"]),
        output=series(given["industry_output"]),
    )
    result = io.symmetrize(
        table, model, frame(given["hybrid_mask"], "abc") if model == "hybrid" else None
    )
    found = {
        "use_dom": result.frame("intermediate", "domestic"),
        "use_imp": result.frame("intermediate", "abroad"),
        "final_dom": result.frame("final", "domestic"),
        "gva": result.value_added,
    }
    for name in expected.keys() & found.keys():
        assert found[name].to_numpy() == pytest.approx(np.array(expected[name]), abs=0.03)
    assert ("negative-flows" in {note.topic for note in result.notes}) == (model in "AC")


@pytest.mark.parametrize("scenario", "AB")
@pytest.mark.parametrize(("model", "name"), [("A", "modelA"), ("almon", "almon")])
def test_almons_cheese_and_rennet(scenario, model, name):
    example = printed("eurostat2008_almon")
    given = example["inputs"]
    table = io.table_from_frames(
        "X",
        2008,
        supply=frame(given["supply"], "abcde"),
        intermediate=frame(given[f"use_{scenario}"], "abcde"),
        final=series(given["final"], "abcde"),
        value_added=series(given["gva"], "abcde"),
        output=series(np.sum(given["supply"], axis=0), "abcde"),
    )
    result = io.symmetrize(table, model)
    assert result.frame("intermediate").to_numpy() == pytest.approx(
        np.array(example["printed"][f"{scenario}_{name}"]), abs=0.005
    )
    assert_balanced(result)


def test_croatias_official_table_is_model_b():
    result = io.symmetrize(only(real("croatia/supply_use.parquet")), "B")
    official = only(real("croatia/official_symmetric.parquet"))
    for origin in ("domestic", "abroad"):
        expected = official.frame("intermediate", origin)
        assert (
            result.frame("intermediate", origin) - expected
        ).abs().max().max() < 1e-8 * expected.max().max()


def test_brazils_official_inverse_is_model_d():
    official = pd.read_csv(
        shared("brazil/official_leontief_inverse.csv"), dtype={"code": str}, index_col="code"
    )
    found = io.leontief_inverse(io.input_coefficients(only(real("brazil/supply_use.parquet"))))
    assert (found - official).abs().max(skipna=False).max(skipna=False) < 1e-8


def test_swedens_three_types():
    total = real("sweden/supply_use_unsplit.parquet")["SE", 2015]
    split = real("sweden/supply_use.parquet")["SE", 2015]
    adjusted = io.symmetrize(split)
    routes = [
        (io.split_imports(io.symmetrize(total)), 12.80, 69.65),
        (io.symmetrize(io.split_imports(total)), 10.83, 68.80),
        (total, 10.83, 68.80),
        (split, 0, 69.52),
    ]
    for table, error, share in routes:
        assert io.compare(table, adjusted).error("coefficients", "stpe") == pytest.approx(
            error, abs=0.005
        )
        content = io.value_added_in_exports(table).sum(numeric_only=True)
        assert 100 * content["domestic_value_added"] / content["gross_exports"] == pytest.approx(
            share, abs=0.005
        )
    by_matrix = io.symmetrize(io.split_imports(total, split.frame("intermediate", "abroad")))
    assert io.compare(by_matrix, adjusted).error("coefficients", "stpe") < 1e-9


@pytest.mark.parametrize("name", ["sweden/supply_use.parquet", "croatia/supply_use.parquet"])
def test_almon_keeps_row_sums_and_gives_no_negative(name):
    for table in real(name).values():
        result = io.symmetrize(table, "almon")
        for origin in ("domestic", "abroad"):
            before, after = (side.frame("intermediate", origin) for side in (table, result))
            assert after.min().min() >= 0
            assert after.sum(axis=1).to_numpy() == pytest.approx(
                before.sum(axis=1).to_numpy(), rel=1e-9, abs=1e-6
            )


def awkward():
    """Nobody makes `c`, industry `z` makes nothing yet has costs, and imports of `b` exceed use."""
    return io.table_from_frames(
        "X",
        2020,
        supply=frame([[80, 10, 0], [5, 45, 0], [0, 0, 0]], "abc", "xyz"),
        intermediate=frame([[10, 10, 2], [5, 5, 0], [20, 10, 1]], "abc", "xyz"),
        final=frame([[38], [10], [4]], "abc", ["households"]),
        exports=series([30, 60, 5]),
        imports=series([0, 30, 40]),
        product_taxes=series([2, 1, 0], "xyz"),
        value_added=series([48, 29, -3], "xyz"),
        satellite=series([7, 3, 1], "xyz"),
        output=series([85, 55, 0], "xyz"),
    )


@pytest.mark.parametrize("split_first", [False, True])
@pytest.mark.parametrize("model", MODELS)
def test_nothing_is_lost_in_an_awkward_table(model, split_first):
    table = awkward()
    result = io.symmetrize(io.split_imports(table) if split_first else table, model)
    assert_balanced(result)
    totals = io.to_long(result).groupby("block")["value"].sum()
    uses = totals.filter(["intermediate", "final", "exports", "imported_inputs"]).sum()
    assert [uses, *totals[["value_added", "product_taxes", "satellite"]]] == pytest.approx(
        [210, 74, 3, 11]
    )
    content = io.value_added_in_exports(result).sum(numeric_only=True)
    assert content[
        ["domestic_value_added", "import_content", "tax_content"]
    ].sum() == pytest.approx(content["gross_exports"])
    assert content["gross_exports"] + content["re_exports"] == pytest.approx(95)


@pytest.mark.parametrize("model", MODELS)
def test_the_order_of_products_changes_nothing(model):
    reordered = awkward().replace(products=tuple("cba"), sectors=tuple("yzx"))
    assert_same_cells(io.symmetrize(reordered, model), io.symmetrize(awkward(), model), atol=1e-9)


@pytest.mark.parametrize("model", ["A", "C", "almon"])
def test_rectangular_and_singular_supply_are_refused(model):
    def table(supply, industries):
        matrix = frame(supply, "abc", industries)
        return io.table_from_frames(
            "X", 2020, supply=matrix, intermediate=matrix / 10, output=matrix.sum()
        )

    rectangular = table([[9, 1], [1, 8], [0, 3]], "xy")
    with pytest.raises(io.InputError, match=r"3 products made by 2 industries.*aggregate"):
        io.symmetrize(rectangular, model)
    square = io.aggregate_sectors(rectangular, {"a": "x", "b": "y", "c": "y", "x": "x", "y": "y"})
    assert io.symmetrize(square, model).sectors == ("x", "y")
    with pytest.raises(io.InputError, match="singular"):
        io.symmetrize(table([[4, 8, 0], [2, 4, 0], [1, 2, 5]], "xyz"), model)
