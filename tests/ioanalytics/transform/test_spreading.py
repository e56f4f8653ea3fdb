import numpy as np
import pandas as pd
import pytest

import ioanalytics as io
from tests.helpers import assert_balanced, nation, real, series


def coarse(**blocks):
    given = {name: series(values, ["goods", "rest"]) for name, values in blocks.items()}
    return io.table_from_frames("N-1", 2020, **given)


def lines(*rows):
    return pd.DataFrame(rows, columns=["code", "group", "weight"][: len(rows[0])])


FORWARD = [("goods", "a"), ("goods", "b"), ("rest", "c")]
COMMON = [("goods", "G"), ("rest", "R"), ("a", "G"), ("b", "G"), ("c", "R")]


@pytest.mark.parametrize("rows", [FORWARD, [row[::-1] for row in FORWARD], COMMON])
def test_a_map_may_lead_either_way_or_to_common_groups(rows):
    spread = io.spread_accounts(coarse(value_added=[17, 4], output=[30, 9]), nation(), lines(*rows))
    # The nation's value added is 60 : 25 in a and b, and its costs are 40 : 25.
    assert spread.value_added.tolist() == pytest.approx([12, 5, 4])
    assert spread.output.tolist() == pytest.approx([12 + 8, 5 + 5, 9])


def test_weights_replace_the_national_shares():
    weighted = lines(("goods", "a", 0.25), ("goods", "b", 0.75), ("rest", "c", np.nan))
    assert io.spread_accounts(coarse(output=[8, 3]), nation(), weighted).output.tolist() == [
        2,
        6,
        3,
    ]


def test_a_national_sector_may_lie_in_two_of_the_accounts():
    split = lines(("a", "goods", 1), ("b", "goods", 0.4), ("b", "rest", 0.6), ("c", "rest", 1))
    spread = io.spread_accounts(coarse(output=[12, 11]), nation(), split)
    assert spread.output.tolist() == pytest.approx([10, 2 + 3, 8])


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (FORWARD[1:], "leaves out a of N/2020"),
        ([("a", "goods"), ("b", "goods"), ("c", "goods")], "leaves out rest of N-1/2020"),
        ([*FORWARD, ("rest", "z")], "has z, which is no sector"),
        ([("goods", "a", 0.5), ("goods", "b", 0.4), ("rest", "c", 1)], "weights of goods"),
        ([("goods", "a", 1), ("goods", "b", np.nan), ("rest", "c", 1)], "weights of goods"),
    ],
)
def test_a_faulty_map_is_named(rows, message):
    with pytest.raises(io.InputError, match=message):
        io.spread_accounts(coarse(output=[8, 3]), nation(), lines(*rows))


def test_a_weight_splits_a_sectors_row_and_column():
    split = io.aggregate_sectors(nation(), {"a": {"x": 0.25, "y": 0.75}, "b": "y", "c": "c"})
    assert_balanced(split)
    assert split.output.tolist() == [25, 125, 80]
    assert split.frame("intermediate").loc["x"].tolist() == [1.25, 3.75 + 2.5, 2.5]


def test_coarse_accounts_of_china_still_beat_flq_on_full_ones():
    national = real("china/national.parquet")["CN", 2017]
    groups = {code: f"g{at // 4}" for at, code in enumerate(national.sectors)}
    errors = []
    for place, truth in list(real("china/survey.parquet").items())[1::2]:
        added = io.table_from_frames(
            *place, value_added=real("china/accounts.parquet")[place].value_added
        )
        spread = io.spread_accounts(
            io.aggregate_sectors(added, groups), national, lines(*groups.items())
        )
        errors.append(io.compare(io.regionalize_table(national, spread), truth).error())
    assert np.mean(errors) < 19.18


def test_sectors_that_share_national_ones_get_a_warning():
    national = io.table_from_frames("N", 2020, output=pd.Series({"a": 30.0, "b": 10}))
    province = io.table_from_frames("N-1", 2020, output=pd.Series({"x": 1.0, "y": 7}))
    pairs = pd.DataFrame({"code": list("xxyy"), "group": list("abab")})
    spread = io.spread_accounts(province, national, pairs)
    assert spread.output.tolist() == [6, 2]
    assert [note.level for note in spread.notes if note.topic == "taken-together"] == ["warning"]
