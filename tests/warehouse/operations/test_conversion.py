import pandas as pd

import ioanalytics as io
from tests.helpers import (
    assert_same_cells,
    frame,
    shared,
)
from warehouse import Warehouse


def test_the_hybrid_model_reads_its_mask(iow, tmp_path):
    supply = frame([[8, 1], [2, 9]], "ab")
    table = io.table_from_frames(
        "X", 2020, supply=supply, intermediate=frame([[1, 2], [3, 1]], "ab"), output=supply.sum()
    )
    Warehouse().load(table, "sut")
    assert "needs --mask" in iow.error("symmetrize sut --model hybrid")
    for cell, model in ((1, "A"), (0, "B")):
        (tmp_path / "mask.csv").write_text(f"code,a,b\na,{cell},{cell}\nb,{cell},{cell}\n")
        iow("symmetrize sut --model hybrid --mask mask.csv")
        assert_same_cells(Warehouse().get("sut-hybrid"), io.symmetrize(table, model), rtol=1e-12)


def test_brazil_from_purchasers_prices_is_near_the_official_multipliers(empty):
    empty.load(shared("as_published/brazil_2015.xls"), "sut", region="BR", sheet=["01", "02"])
    empty.revalue("sut")
    assert empty.list("sut*")["valuation"].tolist() == ["purchasers", "basic"]
    official = pd.read_csv(shared("brazil/official_leontief_inverse.csv"), index_col=0).sum()
    found = io.multipliers(empty.get("sut-basic"))["output_multiplier"].to_numpy()
    assert abs(found / official.to_numpy() - 1).mean() < 0.02
