import pytest

from tests.helpers import (
    assert_same_cells,
)


def test_a_stored_calibration_gives_delta_and_shows_in_the_lineage(loaded):
    loaded.regionalize("accounts", "national", "flq", delta=0.4, into="truth")
    summary = loaded.calibrate("accounts", "national", "truth", step=0.1).summary
    assert summary["delta"].tolist() == [0.4] * 9
    loaded.regionalize("accounts", "national", "flq", calibration="calibration")
    assert_same_cells(loaded.cells("flq"), loaded.cells("truth"))
    assert set(loaded.sql("from lineage where role = 'calibration'")["input"]) == {"calibration@1"}
    assert "truth/SYN-04/2021@1" in loaded.history("flq/SYN-01/2020")["made_from"][0]
    assert len(loaded.sql("from calibration_curves")) == 80


def test_sflq_takes_its_deltas_from_a_calibration(loaded, economy):
    deltas = dict(zip(economy.sector_codes, (0.1, 0.5, 0.3, 0.7, 0.2, 0.4), strict=True))
    loaded.regionalize("accounts", "national", "sflq", delta=deltas, into="truth")
    loaded.calibrate("accounts", "national", "truth", method="sflq", step=0.1)
    loaded.regionalize("accounts", "national", "sflq", calibration="calibration")
    assert_same_cells(loaded.cells("sflq"), loaded.cells("truth"))


@pytest.mark.parametrize(
    ("chosen", "form"),
    [
        ("accounts", "two-year"),
        ("accounts --ghosh one-year", "one-year"),
        ("accounts/*/2020", "one-year"),
    ],
)
def test_without_surveys_delta_comes_from_the_ghosh_model(iow, loaded, chosen, form):
    printed = iow(f"calibrate {chosen} --national national --step 0.25").stderr
    assert f"this {form} form" in printed
    assert set(loaded.sql("from calibrations")["target"]) == {f"output, {form} Ghosh"}
    assert loaded.regionalize(
        "accounts/SYN-01", "national", "flq", calibration="calibration"
    ).written
