import math

import pandas as pd
import pytest

import ioanalytics as io
from tests.helpers import (
    ROOT,
    accounts,
    nation,
    series,
    shared,
    snapshot,
)
from warehouse import InputError, Warehouse

DATA = ROOT / "data"


def test_charm_on_mexico_is_refused_and_changes_nothing(iow):
    for name in ("national", "accounts"):
        iow(f"load --into {name}", shared(f"mexico/{name}.parquet"))
    before = snapshot(Warehouse().path)
    assert "no imports by product" in iow.error(
        "regionalize accounts --national national --method flq,charm"
    )
    assert snapshot(Warehouse().path) == before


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


def test_a_method_that_cannot_run_is_named_before_any_work(tmp_path):
    steps = []
    store = Warehouse(tmp_path, progress=lambda *step: steps.append(step))
    store.load([nation(), accounts(added=None)], "d")
    with pytest.raises(
        InputError, match=r"cannot run on these data\. flq-ras: N-1/2020 gives no value"
    ):
        store.regionalize("d/N-1", "d/N", "auto,flq-ras")
    assert steps == []
