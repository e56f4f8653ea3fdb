import pytest

from tests.helpers import (
    output_of,
    texts,
)
from warehouse import InputError

HALVES = {"SYN-01": "north", "SYN-02": "north", "SYN-03": "south", "SYN-04": "south"}


def test_regions_are_added_and_the_unmapped_are_named(loaded):
    groups = {"SYN-01": "North", "SYN-02": "North", "SYN-03": "South"}
    with pytest.raises(InputError, match="no group for SYN-04"):
        loaded.aggregate("survey", groups)
    loaded.aggregate("survey", groups, keep_unmapped=True, into="zones")
    parts = loaded.get("survey/SYN-01/2020").output + loaded.get("survey/SYN-02/2020").output
    assert loaded.get("zones/North/2020").output.tolist() == parts.tolist()
    assert len(loaded.list("zones")) == 6


def test_a_late_province_outdates_its_sum(empty, economy):
    *early, late = economy.accounts(2020)
    empty.load(early, "accounts")
    empty.aggregate("accounts", HALVES, into="halves")
    empty.load(late, "accounts")
    assert empty.status()["region"].tolist() == ["south"]
    empty.refresh()
    assert output_of(empty, "halves") == pytest.approx(output_of(empty, "accounts"))
    assert empty.aggregate("accounts", HALVES, into="halves").commit is None


def test_a_region_left_out_on_purpose_outdates_nothing(loaded):
    loaded.aggregate("accounts/SYN-01,SYN-03", HALVES)
    assert loaded.status().empty


def test_groups_of_an_earlier_map_are_named(loaded):
    assert not texts(loaded.aggregate("accounts/*/2020", HALVES), "overlapping-groups")
    renamed = {code: name.replace("north", "west") for code, name in HALVES.items()}
    assert "north/2020" in texts(loaded.aggregate("accounts/*/2020", renamed), "overlapping-groups")
