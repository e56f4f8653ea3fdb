def test_intervals_come_from_other_regions_surveys_or_a_stated_default(loaded):
    loaded.regionalize("accounts", "national")
    query = "select distinct dataset, interval_source from multipliers order by 1"
    loaded.analyze(["auto", "national"])
    assert loaded.sql(query)["interval_source"].fillna("").str[:7].tolist() == ["default", ""]
    loaded.analyze("auto", truth="survey")
    assert loaded.sql(query)["interval_source"][0] == "errors on 6 survey tables of other regions"
    assert loaded.sql("from multipliers where output_multiplier_low > output_multiplier_high").empty
