"""What an earlier command left must never count twice, or pass for current."""

import pytest

from warehouse import InputError

HALVES = {"SYN-01": "north", "SYN-02": "north", "SYN-03": "south", "SYN-04": "south"}


def output_of(warehouse, dataset):
    query = "select sum(output) from sector_accounts where dataset = ? and year = 2020"
    return warehouse.sql(query, [dataset]).to_numpy().item()


def texts(outcome, topic):
    return " ".join(outcome.notes["text"][outcome.notes["topic"] == topic])


def test_a_new_interregional_model_retires_the_old_members(loaded):
    whole = output_of(loaded, "national")
    loaded.interregional("accounts", "national")
    outcome = loaded.interregional("accounts/SYN-01,SYN-02/2020", "national")
    assert "interregional/SYN-03/2020@1" in texts(outcome, "left-the-model")
    assert output_of(loaded, "interregional") == pytest.approx(whole)
    assert len(loaded.list("interregional/*/2021")) == 4
    loaded.interregional("accounts", "national")
    assert "SYN-REST" not in set(loaded.list("interregional")["region"])
    assert output_of(loaded, "interregional") == pytest.approx(whole)


def test_a_model_that_lost_a_province_says_so_and_can_be_completed(loaded):
    loaded.interregional("accounts/*/2020", "national")
    sector = loaded.get("national/SYN/2020").sectors[0]
    before = loaded.impact("interregional/SYN-04", {sector: 1}).summary["output"].tolist()
    assert "no longer add up" in texts(loaded.drop("interregional/SYN-04"), "partial-model")
    loaded.interregional("accounts/*/2020", "national")
    after = loaded.impact("interregional/SYN-04", {sector: 1}).summary["output"].tolist()
    assert after == pytest.approx(before)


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


def test_whatever_rests_on_a_revised_table_says_so(loaded, economy, tmp_path):
    loaded.split_imports("national")
    loaded.regionalize("accounts/SYN-01", "national-split", "flq")
    loaded.analyze("flq")
    assert loaded.sql("from outdated").empty
    revised = loaded.load(
        economy.national(2020).replace(unit="billion synthetic crowns"), "national"
    )
    assert "4 tables or results" in texts(revised, "outdated")
    for outcome in (loaded.analyze("flq"), loaded.export("flq", tmp_path / "flq.parquet")):
        assert texts(outcome, "outdated").count("flq/SYN-01/") == 1
    assert "is outdated" in loaded.show("flq/SYN-01/2020").attrs["notes"][-1]
    rows = loaded.sql("select dataset, year, result from outdated order by all").fillna("")
    assert rows.to_numpy().tolist() == [
        ["flq", 2020, "multipliers"],
        ["flq", 2020, "value added in exports"],
        ["flq", 2020, ""],
        ["national-split", 2020, ""],
    ]
    loaded.refresh()
    assert loaded.sql("from outdated").empty


def test_the_demo_leaves_a_users_own_tables_alone(empty, economy):
    empty.load(economy.national(2020), "iran")
    with pytest.raises(InputError, match="your own iran/SYN/2020@1"):
        empty.demo()
    assert len(empty.list()) == 1


def test_a_report_does_not_replace_a_workbook(loaded, tmp_path):
    loaded.analyze("national")
    (tmp_path / "mine.xlsx").write_text("mine")
    with pytest.raises(InputError, match="no web page"):
        loaded.report(tmp_path / "mine.xlsx")
    assert (tmp_path / "mine.xlsx").read_text() == "mine"


def test_provinces_in_different_units_are_named(empty, economy):
    first, second, *_ = economy.accounts(2020)
    assert not texts(empty.load(first, "accounts", unit="million rials"), "mixed-units")
    assert "'billion rials'" in texts(
        empty.load(second, "accounts", unit="billion rials"), "mixed-units"
    )
