import numpy as np
import pytest

import ioanalytics as io
from tests.helpers import frame, nation, sample, series
from tests.ioanalytics.analysis.known import brazil, known


def test_extraction_meets_the_figures_for_brazil():
    expected, found = known("brazil_extraction_sda")["expected"], io.extraction(brazil(2015))
    for name in ("backward_extraction", "forward_extraction"):
        assert found[name].tolist() == pytest.approx(expected[name], rel=1e-9)


@pytest.mark.parametrize("output", [(100, 50, 80), (100, 0, 80)])
def test_extraction_is_the_loss_when_a_column_or_row_is_taken_out(output):
    table = nation(output=series(output))
    flows, made = table.part("intermediate").values, np.array(output, dtype=float)
    found, per_unit = (
        io.extraction(table, "total"),
        np.divide(1, made, where=made > 0, out=made * 0),
    )
    for name, matrix in (("backward", flows * per_unit), ("forward", flows.T * per_unit)):
        for at in np.flatnonzero(made):
            without = matrix * (np.arange(3) != at)
            left = np.linalg.solve(np.eye(3) - without, made - matrix @ made)
            assert found[f"{name}_extraction"].iloc[at] == pytest.approx((made - left).sum())


def test_footprints_meet_the_content_of_final_use_that_the_uk_prints():
    case = known("uk_2019_content_of_final_use")
    codes, inputs = case["sectors"], case["inputs"]
    categories = [f"use_{at}" for at in range(1, 10)]  # The source's first is a subtotal.
    parts = {"wages": "wages", "surplus": "surplus", "taxes": "production_taxes"}
    table = io.table_from_frames(
        "GB",
        2019,
        origin="domestic",
        intermediate=frame(case["Z"], codes),
        final=frame(np.array(case["final_domestic"])[:, 1:], codes, categories),
        imported_inputs=series(inputs["imports"], codes),
        product_taxes=series(inputs["product_taxes"], codes),
        value_added=frame([inputs[name] for name in parts.values()], parts, codes),
        output=series(case["output"], codes),
    )
    found = io.footprints(table).groupby(["figure", "category"])["value"].sum()
    names = {name: name for name in ("imports", "product_taxes", "value_added")} | parts
    for ours, theirs in names.items():
        assert found[ours].tolist() == pytest.approx(case["expected"][theirs][1:], rel=1e-6)


def test_footprints_add_up_to_each_sectors_figure_and_to_each_categorys_purchases():
    table = sample("national_1395")
    table = io.add_satellite(table, "water", {"01": 80.0, "23": 2.0}, "billion m3")
    found = io.footprints(table)
    by_sector = found.groupby(["figure", "sector"])["value"].sum()
    for figure, total in (("value_added", "value_added"), ("water", "satellite")):
        assert by_sector[figure].to_numpy() == pytest.approx(table.by_sector(total), rel=1e-6)
    imports = found[found["figure"].isin(["imports", "final_imports"])]
    assert imports["value"].sum() == pytest.approx(table.by_product("imports").sum())
    money = found[
        found["figure"].isin(["value_added", "imports", "final_imports", "product_taxes"])
    ]
    bought = table.frame("final").sum().to_dict() | {"exports": table.by_product("exports").sum()}
    assert money.groupby("category")["value"].sum().to_dict() == pytest.approx(bought, rel=1e-6)
    exported = found.query("figure == 'value_added' and category == 'exports'")["value"]
    assert exported.tolist() == pytest.approx(
        io.value_added_in_exports(table)["value_added_origin"]
    )
