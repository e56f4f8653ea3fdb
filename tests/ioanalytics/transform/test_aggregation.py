import pytest

import ioanalytics as io
from tests.helpers import accounts, assert_balanced, assert_same_cells, nation


def test_sectors_merge():
    merged = io.aggregate_sectors(nation(), {"a": "ab", "b": "ab", "c": "c"})
    assert merged.frame("intermediate").to_numpy().tolist() == [[45, 25], [20, 20]]
    assert_balanced(merged)
    with pytest.raises(io.InputError, match="no group for c"):
        io.aggregate_sectors(nation(), {"a": "ab", "b": "ab"})
    kept = io.aggregate_sectors(nation(), {"a": "ab", "b": "ab"}, keep_unmapped=True)
    assert_same_cells(kept, merged)
    assert "c" in kept.notes[0].text


def test_regions_add_up_in_one_unit():
    small = accounts().replace(unit="million rials")
    large = accounts((1, 2, 3), (1, 1, 1), region="N-2").replace(unit="billion rials")
    assert io.aggregate_regions([small, large], "G").output.tolist() == [1030, 2005, 3010]
    with pytest.raises(io.InputError, match="lacks value_added"):
        io.aggregate_regions([accounts(), accounts(added=None, region="N-2")], "G")
