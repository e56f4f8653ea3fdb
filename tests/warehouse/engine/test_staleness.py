from tests.helpers import texts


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
