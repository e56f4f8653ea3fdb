import pandas as pd
import pytest

import ioanalytics as io
from tests.helpers import snapshot
from warehouse import Warehouse

VOLATILE = ["version", "result_version", "created_at", "truth"]


def build(warehouse, economy, national):
    """One of every kind of derived table and result."""
    years = economy.years
    warehouse.load(national, "national", regions=economy.region_names())
    warehouse.load([table for year in years for table in economy.accounts(year)], "accounts")
    warehouse.load(economy.surveys(2020), "survey")
    warehouse.split_imports("national")
    warehouse.balance("national")
    warehouse.calibrate("accounts", "national-split", "survey", step=0.1)
    warehouse.regionalize("accounts", "national-split", "flq-ras", calibration="calibration")
    warehouse.regionalize("accounts", "national", "auto", surveys="survey", final_demand="output")
    warehouse.project("flq-ras/*/2020", "accounts/*/2021")
    warehouse.aggregate(
        "auto", {code: "odd" if int(code[1:]) % 2 else "even" for code in economy.sector_codes}
    )
    warehouse.aggregate("auto", dict.fromkeys(economy.region_codes, "all"), into="summed")
    warehouse.interregional("accounts", "national")
    warehouse.analyze(["flq-ras*", "auto-aggregated", "survey"], "total", matrices=True)
    warehouse.analyze("auto", truth="survey")
    warehouse.compare(["auto", "flq-ras"], "survey")
    warehouse.impact(["auto", "interregional/SYN-01"], {"S01": 5}, name="plan")


def nations(economy, revised=False):
    tables = [economy.national(year) for year in economy.years]
    other = io.SyntheticEconomy(regions=4, sectors=6, years=economy.years, seed=8).national(2020)
    totals = io.table_from_frames(
        "SYN", 2020, output=tables[0].output, value_added=tables[0].value_added, unit=tables[0].unit
    )
    return [io.project_table(other, totals), tables[1]] if revised else tables


@pytest.mark.slow
def test_after_a_revision_refresh_equals_a_rebuild_from_nothing(tmp_path, economy):
    kept, rebuilt = Warehouse(tmp_path / "kept"), Warehouse(tmp_path / "rebuilt")
    build(kept, economy, nations(economy))
    assert kept.status().empty
    revision = kept.load(nations(economy, revised=True), "national").commit
    outdated = kept.status()
    assert "survey" not in set(outdated["dataset"])
    assert outdated.query("dataset == 'interregional'")["year"].unique().tolist() == [2020]
    outcome = kept.refresh()
    assert (outcome.commit, len(outcome.written)) == (revision + 1, len(outdated))
    assert kept.status().empty
    assert kept.refresh().commit is None

    build(rebuilt, economy, nations(economy, revised=True))
    for view in rebuilt.sql("show tables")["name"]:
        if not view.endswith(("_history", "lineage", "attachments", "notes")):
            ours, theirs = (
                store.sql(f"select columns(lambda c: c not in {VOLATILE}) from {view} order by all")
                for store in (kept, rebuilt)
            )
            pd.testing.assert_frame_equal(ours, theirs, rtol=1e-9, obj=view)


def test_no_view_presents_an_old_result_as_the_latest(loaded, economy):
    loaded.regionalize("accounts", "national", "flq")
    loaded.analyze("flq")
    loaded.compare("flq", "survey")
    loaded.regionalize("accounts/*/2020", "national", "flq", delta=0.5)
    loaded.load(economy.surveys(2021)[0].replace(unit="thousand synthetic crowns"), "survey")
    loaded.analyze("flq/*/2020@1", "total")
    for view in ("multipliers", "value_added_in_exports", "accuracy"):
        assert set(loaded.sql(f"from {view}")["year"]) == {2021}
    assert "SYN-01" not in set(loaded.sql("from accuracy")["region"])
    assert loaded.sql("from multipliers_history where year = 2020 and not is_latest").shape[0] == 48


def test_an_input_named_by_version_outdates_nothing(loaded, economy):
    loaded.regionalize("accounts", "national@1", "flq")
    loaded.load(nations(economy, revised=True), "national")
    assert loaded.status().empty


def test_a_table_made_from_its_own_last_version_is_not_chased(loaded):
    loaded.split_imports("national", into="national")
    assert loaded.status().empty


def test_a_dropped_input_blocks_and_a_dropped_output_stays_dropped(loaded, economy):
    loaded.regionalize("accounts/SYN-01/2021", "national", "flq")
    loaded.interregional("accounts/*/2020", "national")
    loaded.drop(["national/SYN/2021", "interregional/SYN-02"])
    assert loaded.status()["state"].tolist() == ["blocked"]
    loaded.load(nations(economy, revised=True)[0], "national")
    loaded.refresh()
    assert loaded.list("interregional")[["region", "version"]].to_numpy().tolist() == [
        ["SYN-01", 2],
        ["SYN-03", 2],
        ["SYN-04", 2],
    ]


def test_a_refresh_that_fails_changes_nothing(loaded, economy):
    loaded.regionalize("accounts", "national", "flq")
    loaded.load(
        io.aggregate_sectors(economy.national(2021), {"S01": "S02"}, keep_unmapped=True), "national"
    )
    loaded.load(nations(economy, revised=True)[0], "national")
    before = snapshot(loaded.path)
    with pytest.raises(io.InputError, match="unknown: S01"):
        loaded.refresh()
    assert snapshot(loaded.path) == before
