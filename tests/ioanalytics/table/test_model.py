import pickle

import numpy as np
import pandas as pd
import pytest

import ioanalytics as io
from tests.helpers import accounts, assert_same_cells, frame, nation, series


def test_a_table_cannot_be_changed_and_does_not_share_its_input():
    flows = frame([[20, 10, 10], [10, 5, 15], [10, 10, 20]], "abc")
    table = nation(intermediate=flows)
    flows.iloc[0, 0] = 999
    copy = table.frame("intermediate")
    copy.iloc[0, 0] = 999
    assert table.frame("intermediate").iloc[0, 0] == 20
    with pytest.raises(ValueError, match="read-only"):
        table.part("intermediate").values[0, 0] = 1
    with pytest.raises(AttributeError):
        table.year = 1


def test_blocks_are_aligned_by_code():
    shuffled = nation().frame("intermediate").loc[list("cab"), list("bca")]
    assert_same_cells(nation(intermediate=shuffled), nation())


def test_the_long_format_and_pickle_give_a_table_back():
    table = nation(output=series([80, 100, 50], "cab"))
    for back in (io.tables_from_long(io.to_long(table))[0], pickle.loads(pickle.dumps(table))):
        assert back.sectors == ("c", "a", "b")
        assert_same_cells(back, table)


def test_an_absent_sector_survives_in_accounts_without_output():
    back = io.tables_from_long(io.to_long(accounts(output=None, added=(4, 0, 2))))[0]
    assert back.value_added.to_dict() == {"a": 4, "b": 0, "c": 2}


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        (("intermediate", "total", "a", "a", 1), "Duplicate cell a / a"),
        (("intermediate", "total", "z", "a", 1), "unknown row code z"),
        (("intermediate", "domestic", "a", "a", 1), "count twice"),
        (("value_added", None, "gross", "a", 60), "count twice"),
        (("intermediate", None, "a", "a", 1), "needs an origin"),
        (("output", "total", "output", "d", 1), "has no origin"),
        (("exports", "total", "a", "mars", 1), "partner 'mars'"),
        (("final", "total", "a", "exports", 1), "no final category"),
        (("product_taxes", None, "net", "z", 1), "unknown column code z"),
        (("profit", None, "a", "a", 1), "no block 'profit'"),
        (("final", "total", "a", "capital", "many"), "not a number"),
        (("final", "total", "a", "capital", np.inf), "not a number"),
        (("final", "total", None, "capital", 1), "no row_code"),
    ],
)
def test_a_faulty_cell_is_named(cell, message):
    cells = io.to_long(nation())
    faulty = pd.concat([cells, pd.DataFrame([("N", 2020, *cell)], columns=cells.columns)])
    with pytest.raises(io.InputError, match=message):
        io.tables_from_long(faulty)
