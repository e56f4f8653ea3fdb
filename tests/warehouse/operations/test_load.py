import ioanalytics as io
from tests.helpers import (
    nation,
    texts,
)


def test_provinces_in_different_units_are_named(empty, economy):
    first, second, *_ = economy.accounts(2020)
    assert not texts(empty.load(first, "accounts", unit="million rials"), "mixed-units")
    assert "'billion rials'" in texts(
        empty.load(second, "accounts", unit="billion rials"), "mixed-units"
    )


def test_a_reload_is_a_new_version_only_if_something_differs(empty, tmp_path):
    cells = io.to_long(nation())
    for name in ("a.csv", "renamed.csv"):
        cells.to_csv(tmp_path / name, index=False)
        empty.load(tmp_path / name, "n")
    assert empty.list()["version"].tolist() == [1]
    empty.load(cells.assign(value=cells["value"] * (1 + 1e-15)), "n")
    assert empty.list()["version"].tolist() == [2]
