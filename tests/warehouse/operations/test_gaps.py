import pytest

from tests.helpers import accounts

NAN = float("nan")


def test_estimates_are_marked_and_follow_a_revision(empty):
    def province(first, year):
        return accounts(None, (first, 3 * year, 4 * year), year=2019 + year)

    empty.load([province(NAN, 2), province(5, 1)], "accounts")
    outcome = empty.fill("accounts")
    assert set(outcome.notes.query("level == 'warning'")["topic"]) == {"estimated-cells"}
    marked = empty.sql("select year, sector, value, basis from estimated_cells")
    assert marked.to_numpy().tolist() == [[2021, "a", pytest.approx(10), "other year"]]
    assert len(empty.list("accounts-filled")) == 2
    assert not empty.fill("accounts").written

    empty.load(province(6, 1), "accounts")
    empty.refresh()
    assert empty.get("accounts-filled/N-1/2021").value_added["a"] == pytest.approx(12)
