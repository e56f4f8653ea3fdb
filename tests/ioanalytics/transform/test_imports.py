import pytest

import ioanalytics as io
from tests.helpers import assert_balanced, assert_same_cells, frame, nation, sample, series


def test_every_user_has_the_products_import_share():
    split = io.split_imports(nation())
    assert split.frame("intermediate", "abroad").to_numpy().tolist() == [
        [4, 2, 2],
        [0, 0, 0],
        [5, 5, 10],
    ]
    assert split.frame("final", "abroad").to_dict() == {"households": {"a": 12, "b": 0, "c": 30}}
    assert split.frame("exports", "domestic")["abroad"].tolist() == [20, 5, 30]
    assert_balanced(split)
    assert_same_cells(io.as_total(split), nation(), rtol=1e-15)


def test_imports_beyond_use_are_re_exports_and_then_inventories():
    table = nation(imports=series([20, 0, 140]), exports=series([20, 5, 30]))
    split = io.split_imports(table)
    assert split.frame("intermediate", "domestic").loc["c"].tolist() == [0, 0, 0]
    assert split.frame("exports", "abroad").loc["c", "abroad"] == 30
    assert split.frame("final", "abroad").loc["c", "inventories"] == 10
    assert {"re-exports", "imports-to-inventories"} <= {note.topic for note in split.notes}


def test_partners_share_pro_rata():
    split = io.split_imports(
        nation(imports=frame([[15, 5], [0, 0], [10, 40]], "abc", ["abroad", "regions"]))
    )
    assert split.frame("intermediate", "regions").loc["a"].tolist() == pytest.approx([1, 0.5, 0.5])
    assert split.frame("intermediate", "abroad").loc["c"].tolist() == pytest.approx([1, 1, 2])


def test_an_official_matrix_leaves_the_rest_to_final_use():
    split = io.split_imports(nation(), frame([[10, 0], [2, 8]], "ac", "ab"))
    assert split.frame("intermediate", "domestic").loc["a"].tolist() == [10, 10, 10]
    assert split.frame("final", "abroad")["households"].tolist() == [10, 0, 40]
    assert_balanced(split)


def test_an_official_matrix_cannot_exceed_use():
    with pytest.raises(io.InputError, match="25 for a / a"):
        io.split_imports(nation(), frame([[25]], "a"))


def test_missing_imports_are_refused_until_they_are_derived():
    table = sample("national_1380_without_imports")
    with pytest.raises(io.InputError, match="derive_imports"):
        io.multipliers(table)
    assert io.derive_imports(table).frame("imports").sum().sum() == pytest.approx(129_255, abs=5)
