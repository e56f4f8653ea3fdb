from tests.helpers import (
    nation,
)


def test_a_scenario_is_named_versioned_and_in_its_own_unit(empty):
    empty.load(nation(), "n", unit="million rials")
    empty.impact("n", {"a": 1}, name="plan")
    summary = empty.impact("n", {"a": 2}, name="plan", unit="billion rials").summary
    assert summary["effect"].tolist() == ["direct", "indirect", "induced", "total"]
    direct = empty.sql(
        "select result_version, output from impacts_history "
        "where effect = 'direct' and sector = 'a' order by 1"
    )
    assert direct.to_numpy().tolist() == [[1, 1], [2, 2000]]
