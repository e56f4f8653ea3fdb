import ioanalytics as io
from tests.helpers import accounts, nation, series


def test_check_reports_residuals_negatives_and_absent_sectors():
    assert io.check_table(nation()).empty
    broken = nation(exports=series([30, -5, 30]))
    found = io.check_table(broken)[["check", "code", "value"]].to_numpy().tolist()
    assert found == [["row identity", "a", -10], ["row identity", "b", 10], ["negative", "b", -5]]
    assert io.check_table(accounts((30, 0, 10), (16, 0, 4)))["check"].tolist() == ["absent sector"]


def test_provinces_are_checked_against_the_nation():
    provinces = [accounts((60, 30, 40), None), accounts((40, 25, 40), None, region="N-2")]
    found = io.check_against_nation(provinces, nation())
    assert found[["code", "value"]].to_numpy().tolist() == [["b", 5]]
