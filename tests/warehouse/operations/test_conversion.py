import ioanalytics as io
from tests.helpers import (
    assert_same_cells,
    frame,
)
from warehouse import Warehouse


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
