import pytest

from tests.helpers import (
    assert_balanced,
    nation,
    series,
    shared,
)
from warehouse import Warehouse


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
    iow("analyze unsplit")
    assert "type 3 route" in " ".join(iow.rows("notes unsplit")["text"])

    assert iow.rows("project unsplit/SE/2010 --to accounts/SE/2015")["method"].tolist() == [
        "sut-ras"
    ]
    for target, reference in (("supply", 6.72), ("use", 21.03)):
        found = iow.rows(
            f"compare unsplit-projected --truth unsplit --target {target} --measure stpe"
        )
        assert found[f"{target}_stpe"][0] == pytest.approx(reference, abs=0.05)
    assert len(iow.rows("project unsplit/SE/2010,2016 --to accounts --into series")) == 9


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
