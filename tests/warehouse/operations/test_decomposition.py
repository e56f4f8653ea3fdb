import pytest

import ioanalytics as io
from tests.helpers import texts

YEARS = (2018, 2020, 2022)


@pytest.fixture
def years(empty):
    economy = io.SyntheticEconomy(regions=2, sectors=4, years=YEARS, seed=5)
    empty.load([table for year in YEARS for table in economy.surveys(year)], "survey")
    return empty


def test_a_chain_and_a_single_step_give_the_same_total(iow, years):
    direct = iow.rows("decompose survey --from 2018 --to 2022")
    chained = years.decompose("survey", 2018, 2022, chain=True)
    assert chained.summary["change"].tolist() == pytest.approx(direct["change"])
    assert "deflate" in texts(chained, "current-prices")
    stored = years.sql(
        "select from_year, year, sum(value) as change from structural_change "
        "where region = 'SYN-01' and figure = 'output' group by all order by all"
    )
    output = {year: years.get(f"survey/SYN-01/{year}").output.sum() for year in YEARS}
    assert stored[["from_year", "year"]].to_numpy().tolist() == [
        [2018, 2020],
        [2018, 2022],
        [2020, 2022],
    ]
    for first, last, change in stored.itertuples(index=False):
        assert change == pytest.approx(output[last] - output[first])
    assert years.decompose("survey", 2018, 2022).commit is None


def test_a_revision_of_the_earlier_year_outdates_it(years):
    years.decompose("survey/SYN-01", 2018, 2020)
    years.load(years.get("survey/SYN-01/2020").replace(year=2018), "survey")
    assert years.status()["item"].tolist() == ["decomposition (from 2018)"]
    assert years.sql("from structural_change").empty
    years.refresh()
    assert years.sql("from structural_change")["value"].abs().max() == 0


def test_years_that_are_absent_or_out_of_order_are_refused(years):
    with pytest.raises(io.InputError, match=r"no table for 2019\. The selected years are 2018"):
        years.decompose("survey", 2019, 2022)
    with pytest.raises(io.InputError, match="earlier year"):
        years.decompose("survey", 2022, 2018)
