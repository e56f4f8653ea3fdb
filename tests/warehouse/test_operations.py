import math

import pandas as pd
import pytest

import ioanalytics as io
from tests.helpers import (
    ROOT,
    accounts,
    assert_balanced,
    assert_same_cells,
    frame,
    nation,
    series,
    shared,
    snapshot,
)
from warehouse import InputError, Warehouse

DATA = ROOT / "data"


def test_the_main_job_on_china(iow):
    side = ["--labels", shared("china/labels.csv"), "--regions", shared("china/regions.csv")]
    for name in ("national", "accounts", "survey"):
        iow(f"load --into {name}", shared(f"china/{name}.parquet"), *side)
    iow("regionalize accounts --national national --method flq,flq-ras,charm,charm-ras")
    iow("analyze flq-ras")
    query = """select region, year, sum(domestic_value_added)/sum(gross_exports)
        from value_added_in_exports where dataset='flq-ras' group by all order by all"""
    assert len(iow.rows("sql", query)) == 62
    ranking = iow.rows("compare '*/*/2017' --truth survey")
    assert ranking["dataset"].tolist() == ["flq", "flq-ras", "charm-ras", "charm"]
    assert ranking["multipliers_mape"].tolist() == pytest.approx(
        [19.18, 19.21, 24.43, 25.72], abs=0.05
    )
    assert ranking["value_added_stpe"][1] < 1e-6 < ranking["value_added_stpe"][0]
    assert "nation" in iow.rows("check accounts")["check"].tolist()


def test_charm_on_mexico_is_refused_and_changes_nothing(iow):
    for name in ("national", "accounts"):
        iow(f"load --into {name}", shared(f"mexico/{name}.parquet"))
    before = snapshot(Warehouse().path)
    assert "no imports by product" in iow.error(
        "regionalize accounts --national national --method flq,charm"
    )
    assert snapshot(Warehouse().path) == before


def test_swedens_routes_and_projection(iow):
    for dataset, name in (
        ("unsplit", "supply_use_unsplit"),
        ("official", "supply_use"),
        ("accounts", "accounts"),
    ):
        iow(f"load --into {dataset}", shared(f"sweden/{name}.parquet"))
    assert len(iow.rows("symmetrize official --into adjusted")) == 9
    iow("symmetrize unsplit --into type1")
    iow("split-imports type1 --into type2")
    iow("split-imports unsplit --into split")
    iow("symmetrize split --into type3")
    iow("split-imports unsplit --into by-matrix --matrix", shared("sweden/supply_use.parquet"))
    iow("compare type2 type3 by-matrix --truth adjusted")
    errors = iow.rows(
        "sql",
        "from accuracy where year = 2015 and target = 'coefficients' "
        "and measure = 'stpe' order by dataset",
    )
    assert errors["value"].tolist() == pytest.approx([0, 12.80, 10.83], abs=0.005)
    assert "type 3 route" in iow("analyze unsplit").stderr

    assert iow.rows("project unsplit/SE/2010 --to accounts/SE/2015")["method"].tolist() == [
        "sut-ras"
    ]
    for target, reference in (("supply", 6.72), ("use", 21.03)):
        found = iow.rows(
            f"compare unsplit-projected --truth unsplit --target {target} --measure stpe"
        )
        assert found[f"{target}_stpe"][0] == pytest.approx(reference, abs=0.05)
    assert len(iow.rows("project unsplit/SE/2010,2016 --to accounts --into series")) == 9


def test_gilan_in_millions_from_a_nation_in_billions_of_another_year(empty):
    empty.load(DATA / "national_1380.parquet", "nation", unit="billion rials")
    empty.load(DATA / "gilan_1381_accounts.parquet", "gilan", unit="million rials")
    empty.aggregate(["nation", "gilan"], DATA / "map_to_6.parquet")
    with pytest.raises(InputError, match="no table for 1381, only for 1380"):
        empty.regionalize("gilan-aggregated", "nation-aggregated", "flq")
    outcome = empty.regionalize("gilan-aggregated", "nation-aggregated/IR/1380", "flq")
    assert {"other-year", "unit"} <= set(outcome.notes["topic"])
    quotient = (7_240_514 / 37_557_168) / (125_058 / 1_156_558)
    flegg = math.log2(1 + 37_557.168 / 1_156_558) ** 0.25
    national = io.input_coefficients(empty.get("nation-aggregated")).iloc[0, 0]
    assert io.input_coefficients(empty.get("flq")).iloc[0, 0] == pytest.approx(
        national * quotient * flegg
    )


def test_each_province_gets_its_own_nation(empty):
    other = nation(exports=series([21, 5, 30]), imports=series([21, 0, 50])).replace(region="M")
    empty.load([nation(), other], "national")
    empty.load(
        [accounts(), accounts(region="Far")],
        "accounts",
        regions=pd.DataFrame({"code": ["Far"], "name": ["Far"], "parent": ["M"]}),
    )
    empty.regionalize("accounts", "national")
    used = empty.sql(
        "select region, input_region from lineage where role = 'national' order by region"
    )
    assert used.to_numpy().tolist() == [["Far", "M"], ["N-1", "N"]]


def test_an_option_that_would_do_nothing_is_refused(loaded):
    with pytest.raises(InputError, match="--delta has no effect on auto"):
        loaded.regionalize("accounts", "national", delta=0.3)


def test_a_stored_calibration_gives_delta_and_shows_in_the_lineage(loaded):
    loaded.regionalize("accounts", "national", "flq", delta=0.4, into="truth")
    summary = loaded.calibrate("accounts", "national", "truth", step=0.1).summary
    assert summary["delta"].tolist() == [0.4] * 9
    loaded.regionalize("accounts", "national", "flq", calibration="calibration")
    assert_same_cells(loaded.cells("flq"), loaded.cells("truth"))
    assert set(loaded.sql("from lineage where role = 'calibration'")["input"]) == {"calibration@1"}
    assert "truth/SYN-04/2021@1" in loaded.history("flq/SYN-01/2020")["made_from"][0]
    assert len(loaded.sql("from calibration_curves")) == 80


def test_sflq_takes_its_deltas_from_a_calibration(loaded, economy):
    deltas = dict(zip(economy.sector_codes, (0.1, 0.5, 0.3, 0.7, 0.2, 0.4), strict=True))
    loaded.regionalize("accounts", "national", "sflq", delta=deltas, into="truth")
    loaded.calibrate("accounts", "national", "truth", method="sflq", step=0.1)
    loaded.regionalize("accounts", "national", "sflq", calibration="calibration")
    assert_same_cells(loaded.cells("sflq"), loaded.cells("truth"))


def test_known_cells_apply_to_their_own_table(loaded):
    known = pd.DataFrame(
        [{"region": "SYN-02", "year": 2020, "row_code": "S01", "col_code": "S01", "value": 1.5}]
    )
    loaded.regionalize("accounts", "national", "flq-ras")
    outcome = loaded.regionalize("accounts", "national", "flq-ras", known=known)
    assert outcome.written == ("flq-ras/SYN-02/2020@2",)
    assert loaded.get("flq-ras/SYN-02/2020").frame("intermediate", "domestic").iloc[0, 0] == 1.5
    with pytest.raises(InputError, match="None of the given cells"):
        loaded.regionalize("accounts", "national", "flq-ras", known=known.assign(region="typo"))


def test_intervals_come_from_other_regions_surveys_or_a_stated_default(loaded):
    loaded.regionalize("accounts", "national")
    query = "select distinct dataset, interval_source from multipliers order by 1"
    loaded.analyze(["auto", "national"])
    assert loaded.sql(query)["interval_source"].fillna("").str[:7].tolist() == ["default", ""]
    loaded.analyze("auto", truth="survey")
    assert loaded.sql(query)["interval_source"][0] == "errors on 6 survey tables of other regions"
    assert loaded.sql("from multipliers where output_multiplier_low > output_multiplier_high").empty


def test_regions_are_added_and_the_unmapped_are_named(loaded):
    groups = {"SYN-01": "North", "SYN-02": "North", "SYN-03": "South"}
    with pytest.raises(InputError, match="no group for SYN-04"):
        loaded.aggregate("survey", groups)
    loaded.aggregate("survey", groups, keep_unmapped=True, into="zones")
    parts = loaded.get("survey/SYN-01/2020").output + loaded.get("survey/SYN-02/2020").output
    assert loaded.get("zones/North/2020").output.tolist() == parts.tolist()
    assert len(loaded.list("zones")) == 6


def test_a_scenario_is_named_versioned_and_in_its_own_unit(empty):
    empty.load(nation(), "n", unit="million rials")
    empty.impact("n", {"a": 1}, name="plan")
    summary = empty.impact("n", {"a": 2}, name="plan", unit="billion rials").summary
    assert summary["effect"].tolist() == ["direct", "indirect", "induced", "total"]
    direct = empty.sql(
        "select result_version, output from impacts_history "
        "where effect = 'direct' and sector = 'a' order by 1"
    )
    assert direct.to_numpy().tolist() == [[1, 1], [2, 2000]]


def test_interregional_views_answer_whose_value_added_is_exported(loaded):
    loaded.interregional("accounts", "national")
    loaded.analyze(["national", "interregional"])

    def total(expression, view, where="true"):
        return loaded.sql(
            f"select sum({expression}) as n from {view} where year = 2020 and {where}"
        )["n"][0]

    exports = total("gross_exports", "value_added_in_exports", "dataset = 'national'")
    assert total(
        "own_value_added + other_regions_value_added + import_content", "interregional_exports"
    ) == pytest.approx(exports)
    assert total("value_added", "national_export_origins") == pytest.approx(
        total("own_value_added + other_regions_value_added", "interregional_exports")
    )
    assert total("value", "interregional_trade", "region <> to_region") == pytest.approx(
        total("value", "cells", "dataset = 'interregional' and origin = 'regions'")
    )
    loaded.impact("interregional/SYN-02/2020", {"S03": 1})
    spilled = total(
        "spillover_output_multiplier",
        "interregional_multipliers",
        "region = 'SYN-02' and sector = 'S03'",
    )
    assert total(
        "output", "impacts", "affected_region <> region and effect <> 'induced'"
    ) == pytest.approx(spilled)
    assert spilled > 0


def test_provinces_missing_from_the_accounts_become_the_rest(loaded):
    regions = loaded.interregional("accounts/SYN-0[12]/2020", "national").summary["region"]
    assert regions.tolist() == ["SYN-01", "SYN-02", "SYN-REST"]


def test_balance_works_on_a_stored_table_and_on_a_file(iow, tmp_path):
    Warehouse().load(nation(exports=series([25, 5, 30])), "broken")
    assert iow.invoke("check broken --strict").exit_code == 1
    assert iow.rows("balance broken")["iterations"][0] > 0
    assert_balanced(Warehouse().get("broken-balanced"))
    assert (
        iow.rows("sql", "from tables where dataset = 'broken-balanced'")["margin_error"][0] <= 1e-10
    )
    (tmp_path / "m.csv").write_text("code,x,y,total\na,1,1,3\nb,1,1,1\ntotal,2,2,\n")
    assert iow.rows("balance m.csv").to_numpy().tolist() == [["a", 1.5, 1.5], ["b", 0.5, 0.5]]
    (tmp_path / "rows.csv").write_text("code,value\nb,100\na,1\n")
    assert "a gap of 97" in iow.error("balance m.csv --row-totals rows.csv")


def test_the_hybrid_model_reads_its_mask(iow, tmp_path):
    supply = frame([[8, 1], [2, 9]], "ab")
    table = io.table_from_frames(
        "X", 2020, supply=supply, intermediate=frame([[1, 2], [3, 1]], "ab"), output=supply.sum()
    )
    Warehouse().load(table, "sut")
    assert "needs a mask" in iow.error("symmetrize sut --model hybrid")
    for cell, model in ((1, "A"), (0, "B")):
        (tmp_path / "mask.csv").write_text(f"code,a,b\na,{cell},{cell}\nb,{cell},{cell}\n")
        iow("symmetrize sut --model hybrid --mask mask.csv")
        assert_same_cells(Warehouse().get("sut-hybrid"), io.symmetrize(table, model), rtol=1e-12)


def test_show_has_names_and_totals(empty):
    empty.load(
        nation(),
        "n",
        labels=pd.DataFrame({"code": list("abc"), "name": ["Farms", "Mines", "Shops"]}),
    )
    shown = empty.show("n").set_index("code")
    assert shown.loc["a", ["name", "b Mines", "total: sectors", "total: all"]].tolist() == [
        "Farms",
        10,
        40,
        100,
    ]
    assert shown.loc["inputs", "c Shops"] == 45
    assert empty.show("n", block="exports")["abroad"].tolist() == [20, 5, 30, 55]
