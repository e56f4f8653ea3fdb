"""What a side file says about itself counts: its unit, and the regions that it is for."""

import pytest

from tests.helpers import accounts, nation
from warehouse import InputError


@pytest.fixture
def stored(empty):
    empty.load(nation(), "national", unit="billion rials")
    empty.load([accounts(), accounts(region="N-2")], "accounts", unit="billion rials")
    return empty


def saved(tmp_path, text):
    (tmp_path / "side.csv").write_text(text)
    return tmp_path / "side.csv"


def test_a_demand_is_in_the_unit_of_its_title(stored, tmp_path):
    plan = saved(tmp_path, "Investment plan (million rials)\ncode,value\na,100\n")
    assert stored.impact("national", plan).summary["output"][0] == pytest.approx(0.1)
    assert stored.impact("national", plan, unit="billion rials").summary["output"][0] == 100


def test_known_cells_and_matrices_are_too(stored, tmp_path):
    known = saved(tmp_path, "Survey in million rials\nrow_code,col_code,value\na,b,500\n")
    stored.regionalize("accounts/N-1", "national", known=known)
    assert stored.get("auto").frame("intermediate", "domestic").loc["a", "b"] == pytest.approx(0.5)
    matrix = saved(tmp_path, "Imports in million rials\n,a,b,c\na,2000,0,0\nb,0,0,0\nc,0,0,7000\n")
    stored.split_imports("national", matrix=matrix)
    imported = stored.get("national-split").frame("intermediate", "abroad")
    assert imported.to_numpy().diagonal().tolist() == pytest.approx([2, 0, 7])


def test_a_long_file_takes_the_unit_of_its_title(empty, tmp_path):
    text = "Output in million rials\nblock,row_code,col_code,value\noutput,output,a,5\n"
    empty.load(saved(tmp_path, text), "read", region="N", year=2020)
    assert empty.get("read").unit == "million rials"


def test_cells_without_a_region_fit_many_only_as_zeros(stored, tmp_path):
    with pytest.raises(InputError, match="name no region"):
        stored.regionalize(
            "accounts", "national", known=saved(tmp_path, "row_code,col_code,value\na,b,1")
        )
    stored.regionalize(
        "accounts", "national", known=saved(tmp_path, "row_code,col_code,value\na,b,0")
    )
    assert stored.get("auto/N-2").frame("intermediate", "domestic").loc["a", "b"] == 0


def test_an_empty_total_does_not_wipe_its_row(empty, tmp_path):
    with pytest.raises(InputError, match="b / total is empty"):
        empty.balance_matrix(saved(tmp_path, ",a,b,total\na,1,2,20\nb,3,4,\ntotal,8,12,\n"))


def test_fixed_cells_may_be_a_matrix_with_gaps(empty, tmp_path):
    (tmp_path / "m.csv").write_text(",a,b,total\na,1,1,30\nb,1,1,70\ntotal,40,60,\n")
    result = empty.balance_matrix(tmp_path / "m.csv", fixed=saved(tmp_path, ",a,b\na,10,\nb,,\n"))
    assert result.summary[["a", "b"]].to_numpy().ravel() == pytest.approx([10, 20, 30, 40])
