import pandas as pd
import pytest

from tests.helpers import (
    accounts,
    assert_same_cells,
    nation,
    snapshot,
)
from warehouse import InputError


def test_the_same_run_adds_nothing_and_another_delta_adds_a_version(loaded):
    first = loaded.regionalize("accounts", "national", "flq")
    before, cells = snapshot(loaded.path), loaded.cells("flq")
    again = loaded.regionalize("accounts", "national", "flq", delta=0.25)
    assert (again.commit, again.unchanged, snapshot(loaded.path)) == (None, first.written, before)
    loaded.regionalize("accounts", "national", "flq", delta=0.4)
    assert set(loaded.list("flq")["version"]) == {2}
    pd.testing.assert_frame_equal(loaded.cells("flq@1"), cells)
    assert_same_cells(loaded.sql("from cells_history where dataset = 'flq' and version = 1"), cells)
    assert not loaded.diff("flq/SYN-01/2020@1", "flq/SYN-01/2020").empty
    assert before.items() <= snapshot(loaded.path).items()


def test_a_bulk_command_is_all_or_nothing_unless_it_keeps_going(empty):
    empty.load(nation(), "national")
    empty.load([accounts(), accounts(added=(99, 3, 4), region="N-2")], "accounts")
    before = snapshot(empty.path)
    with pytest.raises(InputError, match="accounts/N-2/2020@1"):
        empty.regionalize("accounts", "national", "flq-ras")
    assert snapshot(empty.path) == before
    outcome = empty.regionalize("accounts", "national", "flq-ras", keep_going=True)
    assert (outcome.written, len(outcome.failures)) == (("flq-ras/N-1/2020@1",), 1)
