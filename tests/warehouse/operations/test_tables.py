import pandas as pd

from tests.helpers import (
    nation,
)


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
