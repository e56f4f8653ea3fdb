"""A warehouse of each format. The fixtures are never rewritten."""

import os
import shutil
import subprocess
import sys

import pytest

import ioanalytics as io
from tests.helpers import ROOT, assert_same_cells, nation
from warehouse import Warehouse

ROOT_OBEYS_PERMISSIONS = ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"]


def copy_of(fixture, tmp_path):
    return shutil.copytree(ROOT / "tests" / fixture, tmp_path / "old")


def emptied_views(warehouse):
    """Of the views that had rows in the release that wrote a fixture, those that have none."""
    views = (warehouse.path / "views.txt").read_text().split()
    # A view is a part of its history, so that need not be asked too.
    views = [view for view in views if view not in {f"{name}_history" for name in views}]
    return [view for view in views if warehouse.sql(f"from {view} limit 1").empty]


def test_format_1_opens_whole(tmp_path):
    old = Warehouse(copy_of("format_1", tmp_path))
    assert old.verify().empty
    assert_same_cells(old.get("national@1"), nation())
    assert old.get("national").sector_labels["a"].name_local == "کشاورزی"
    assert not emptied_views(old)
    assert old.history("dropped")["method"].tolist() == ["load", "drop"]
    multipliers = old.sql(
        "select output_multiplier from multipliers_history "
        "where dataset = 'national' order by sector"
    )
    expected = io.output_multipliers([[0.16, 0.16, 0.1], [0.1, 0.1, 0.1875], [0.05, 0.1, 0.125]])
    assert multipliers["output_multiplier"].tolist() == pytest.approx(expected)
    assert not old.status().empty
    old.refresh()
    assert old.status().empty


def test_format_1_opens_from_a_read_only_folder(tmp_path):
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    if os.name == "nt" or (is_root and not shutil.which("setpriv")):
        pytest.skip("cannot make a folder read-only here")
    folder = copy_of("format_1", tmp_path)
    paths = sorted(folder.rglob("*"))
    for path in (folder, *paths):
        path.chmod(0o555)
    script = (
        "import sys; from warehouse import Warehouse; old = Warehouse(sys.argv[1]); "
        "print(old.get('national@1').output.sum(), old.sql('from multipliers').empty, "
        "old.verify().empty, old.status().empty)"
    )
    command = [*ROOT_OBEYS_PERMISSIONS * is_root, sys.executable, "-c", script, folder]
    printed = subprocess.check_output(command, cwd=ROOT, text=True)
    assert printed.split() == ["230.0", "False", "True", "False"]
    assert sorted(folder.rglob("*")) == paths


def test_format_2_opens_whole(tmp_path):
    """It holds `docs/examples`, and the withheld cell of `tests/faults/suppressed-cells-vanish`."""
    old = Warehouse(copy_of("format_2", tmp_path))
    assert old.verify().empty
    assert not emptied_views(old)
    national = old.get("provinces-national")
    assert (national.output["agriculture"], national.unit) == (125_058, "billion rials")
    assert old.get("provinces").value_added.sum() == pytest.approx(23_401_590)
    assert old.get("withheld").output.isna().to_dict()["refining"]
    assert old.get("real/X/2020").prices == "2015"
    flow = old.sql(
        "select sum(value) as value from bilateral_flows where dataset = 'world' "
        "and region = 'North' and partner = 'North' and block = 'intermediate'"
    )
    assert flow["value"][0] == 300 + 500 + 150 + 700
    old.refresh()
    assert old.status().empty


def test_format_2_with_the_files_of_release_3_opens_whole(tmp_path):
    """It holds the README's provinces with an impact, Gilan, and the invented world."""
    old = Warehouse(copy_of("format_2_release_3", tmp_path))
    assert old.verify().empty
    assert not emptied_views(old)
    exports = old.sql("from export_summary where dataset = 'provinces' order by region")
    assert exports["exports_abroad"].tolist() == pytest.approx([500, 1050, 800])
    assert exports["value_added_abroad_low"].notna().all()
    assert old.get("gilan").detail["oil_gas"] == "spread"
    assert old.sql("from notes where topic = 'national-detail'")["share"].notna().all()
    old.refresh()
    assert old.status().empty
