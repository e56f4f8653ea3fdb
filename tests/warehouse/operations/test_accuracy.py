import pytest

from tests.helpers import (
    shared,
)


@pytest.mark.slow
def test_the_main_job_on_china(iow):
    side = ["--labels", shared("china/labels.csv"), "--regions", shared("china/regions.csv")]
    for name in ("national", "accounts", "survey"):
        iow(f"load --into {name}", shared(f"china/{name}.parquet"), *side)
    iow("regionalize accounts --national national --method flq,flq-ras,charm,charm-ras")
    iow("analyze flq-ras")
    query = """select region, year, sum(domestic_value_added)/sum(gross_exports)
        from value_added_in_exports where dataset='flq-ras' group by all order by all"""
    assert len(iow.rows("sql", query)) == 62
    ranking = iow.rows("compare '*/*/2017' --truth survey")
    assert ranking["dataset"].tolist() == ["flq", "flq-ras", "charm-ras", "charm"]
    assert ranking["multipliers_mape"].tolist() == pytest.approx(
        [19.18, 19.21, 24.43, 25.72], abs=0.05
    )
    assert ranking["value_added_stpe"][1] < 1e-6 < ranking["value_added_stpe"][0]
    assert "nation" in iow.rows("check accounts")["check"].tolist()
