"""Results that release 0.1.0 got wrong. It wrote `tests/format_1_faults` from `tests/faults`."""

import shutil

import pytest

from tests.helpers import ROOT
from warehouse import Warehouse


@pytest.fixture
def old(tmp_path):
    shutil.copytree(ROOT / "tests" / "format_1_faults", tmp_path / "old")
    return Warehouse(tmp_path / "old")


def test_status_lists_what_a_corrected_method_changes_and_no_more(old):
    for _ in range(2):
        listed = {(row.dataset, row.item.split()[0]) for row in old.status().itertuples()}
        assert listed == {
            ("with_empty", "multipliers"),
            ("same", "impact"),
            ("interregional", "table"),
            ("interregional", "interregional"),
            ("nation", "multipliers"),
            ("auto", "table"),
            ("flq", "table"),
            ("flq", "multipliers"),
            ("flq", "value"),
            ("flq", "impact"),
        }


def test_refresh_mends_them(old):
    old.refresh()
    assert old.status().empty
    assert "key" not in set(
        old.sql("from multipliers where dataset = 'with_empty'")["linkage_class"]
    )
    totals = old.sql(
        "select dataset, sum(output) as output from impacts "
        "where dataset = 'same' or effect = 'direct' group by 1 order by 1"
    )
    assert totals["output"].tolist() == pytest.approx([100_000, 171.33], abs=0.01)
    assert old.get("flq").frame("intermediate", "domestic").loc["farming", "industry"] == 80_000
    assert old.get("interregional/N-1").by_sector("satellite").sum() == pytest.approx(30_000)
