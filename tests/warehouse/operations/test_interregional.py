import pytest

from tests.helpers import (
    output_of,
    texts,
)


def test_interregional_views_answer_whose_value_added_is_exported(loaded):
    loaded.interregional("accounts", "national")
    loaded.analyze(["national", "interregional"])

    def total(expression, view, where="true"):
        return loaded.sql(
            f"select sum({expression}) as n from {view} where year = 2020 and {where}"
        )["n"][0]

    exports = total("gross_exports", "value_added_in_exports", "dataset = 'national'")
    assert total(
        "own_value_added + other_regions_value_added + import_content", "interregional_exports"
    ) == pytest.approx(exports)
    assert total("value_added", "national_export_origins") == pytest.approx(
        total("own_value_added + other_regions_value_added", "interregional_exports")
    )
    assert total("value", "interregional_trade", "region <> to_region") == pytest.approx(
        total("value", "cells", "dataset = 'interregional' and origin = 'regions'")
    )
    loaded.impact("interregional/SYN-02/2020", {"S03": 1})
    spilled = total(
        "spillover_output_multiplier",
        "interregional_multipliers",
        "region = 'SYN-02' and sector = 'S03'",
    )
    assert total(
        "output", "impacts", "affected_region <> region and effect <> 'induced'"
    ) == pytest.approx(spilled)
    assert spilled > 0


def test_provinces_missing_from_the_accounts_become_the_rest(loaded):
    regions = loaded.interregional("accounts/SYN-0[12]/2020", "national").summary["region"]
    assert regions.tolist() == ["SYN-01", "SYN-02", "SYN-REST"]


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


@pytest.mark.parametrize("with_regions_file", [False, True])
def test_a_late_province_outdates_the_model(empty, economy, with_regions_file):
    *early, late = economy.accounts(2020)
    names = economy.region_names() if with_regions_file else None
    empty.load(economy.national(2020), "national", regions=names)
    empty.load(early, "accounts")
    empty.interregional("accounts", "national")
    assert empty.status().empty

    empty.load(late, "accounts")
    assert set(empty.status()["reason"]) == {"accounts/SYN-04/2020@1 was added"}
    empty.refresh()
    assert empty.status().empty
    assert list(empty.list("interregional")["region"]) == list(economy.region_codes)
    assert empty.get("interregional/SYN-04").output.tolist() == pytest.approx(late.output.tolist())
    assert not empty.interregional("accounts", "national").written


@pytest.mark.parametrize("chosen", ["accounts/SYN-01,SYN-02", "accounts@1"])
def test_a_model_of_chosen_provinces_takes_in_no_late_one(empty, economy, chosen):
    *early, late = economy.accounts(2020)
    empty.load(economy.national(2020), "national")
    empty.load(early, "accounts")
    empty.interregional(chosen, "national")
    empty.load([late, *economy.accounts(2021)], "accounts")
    assert empty.status().empty
