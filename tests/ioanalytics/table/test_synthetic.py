import numpy as np
import pytest

import ioanalytics as io
from tests.helpers import assert_balanced, assert_same_cells


@pytest.mark.parametrize(("regions", "sectors"), [(1, 2), (5, 9), (31, 72)])
def test_the_synthetic_economy_balances_and_repeats(regions, sectors):
    economy = io.SyntheticEconomy(regions, sectors, years=(2000, 2024), seed=sectors)
    for table in (economy.national(2024), *economy.surveys(2024)[:4]):
        assert_balanced(table)
        assert io.to_long(table)["value"].min() >= 0
    assert_same_cells(
        economy.national(2000),
        io.SyntheticEconomy(regions, sectors, (2000,), sectors).national(2000),
    )


def test_the_synthetic_economy_is_skewed_sparse_and_says_what_it_is():
    economy = io.SyntheticEconomy(31, 72)
    output = np.array([table.output for table in economy.accounts(2020)])
    assert output.mean() > 2 * np.median(output)
    assert (output == 0).any()
    assert 0.2 < (economy.coefficients() == 0).mean() < 0.8
    assert economy.region_names()["name"].str.contains("ynthetic").all()
