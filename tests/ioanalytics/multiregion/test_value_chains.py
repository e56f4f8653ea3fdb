import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import ioanalytics as io
from ioanalytics.multiregion.frames import expanded
from ioanalytics.multiregion.model import model_of
from tests.helpers import assert_balanced, assert_same_cells, real
from tests.worlds import TERMS, assert_terms_add_up, by_full_inverse, keyed, known, world

KWW = "DVA_FIN DVA_INT DVA_INTrex RDV_FIN RDV_INT DDC FVA_FIN FVA_INT FDC".split()  # noqa: SIM905


def table_of(regions, sectors, flows, final, users=None, **more):
    lines = pd.MultiIndex.from_product([regions, sectors])
    final = pd.DataFrame(final, lines, regions if users is None else users)
    return io.multiregion_from_frames(2020, pd.DataFrame(flows, lines, lines), final, **more)


def as_printed(chains):
    """Sums under the names of the packages that printed them."""
    total = chains.sum(numeric_only=True)
    absorbed = total["directly_absorbed"] + total["indirectly_absorbed"]
    return {
        "GEXP": total["gross_exports"],
        "DAVAX": total["directly_absorbed"],
        "VAX": absorbed,
        "REF": total["reflected"],
        "DVA": absorbed + total["reflected"],
        "DDC": total["domestic_double_counted"],
        "DC": absorbed + total["reflected"] + total["domestic_double_counted"],
        "FVA": total["foreign_value_added"],
        "FDC": total["foreign_double_counted"],
        "FC": total["foreign_value_added"] + total["foreign_double_counted"],
        "GVCB": total["backward_participation"],
        "GVCF": total["forward_participation"],
        "GVC": total["backward_participation"] + total["forward_participation"],
    }


def assert_printed(found, printed):
    """To within half of the last printed digit."""
    decimals = len(repr(float(printed)).partition(".")[2])
    assert abs(found - printed) <= 0.5001 * 10**-decimals, (found, printed)


def assert_borin_mancini(table, records):
    chains = io.value_chains(table)
    for record in records:
        chosen = chains
        for name, column in ("exporter", "region"), ("sector", "sector"), ("importer", "to_region"):
            chosen = chosen[chosen[column] == record[name]] if record[name] else chosen
        found = as_printed(chosen)
        for name in record.keys() - {"exporter", "sector", "importer"}:
            assert_printed(found[name], record[name])


def test_the_leather_example_gives_every_printed_figure():
    data = known("leather")
    table = table_of(data["regions"], data["sectors"], data["Z"], data["Y"])
    assert_borin_mancini(table, data["borin_mancini"])
    for found, printed in zip(io.kww_terms(table).to_numpy(), data["kww"], strict=True):
        for figure, name in zip(found[2:11], KWW, strict=True):
            assert_printed(figure, printed[name])
    by_exporter = np.reshape(data["leontief_source_row_by_exporting_column"], (9, 3, 3)).sum(axis=2)
    assert_allclose(io.value_added_flows(table)["in_exports"], by_exporter.ravel(), atol=2e-8)


def test_the_examples_of_koopman_wang_and_wei():
    for example in known("kww_paper")["examples"]:
        found = io.kww_terms(table_of(example["regions"], ["goods"], example["Z"], example["Y"]))
        terms = found.iloc[:, 1:].to_numpy(float)
        groups = {"GEXP": [0], "VAX": [1, 2, 3], "RDV": [4, 5], "FVA": [7, 8], "PDC": [6, 9]}
        for name, columns in groups.items():
            assert_allclose(terms[:, columns].sum(axis=1), example["expected"][name], atol=1e-12)


def test_split_countries_stay_apart_in_the_solve_and_trade_as_one():
    data = known("iciotest")
    users = pd.MultiIndex.from_product([data["regions"], data["final_categories"]])
    table = table_of(data["row_blocks"], data["sectors"], data["Z"], data["Yfd"], users)
    assert list(table.regions) == data["regions"]
    assert_borin_mancini(table, data["borin_mancini"])
    flows, printed = io.value_added_flows(table), data["tiva_ESP"]
    earned, spent = flows["region"] == "ESP", flows["to_region"] == "ESP"
    assert_printed(flows["in_exports"][earned & spent].sum(), printed["EXGR_DVA"])
    assert_printed(flows["in_exports"][~earned & spent].sum(), printed["EXGR_FVA"])
    assert_printed(flows["in_final_use"][earned & ~spent].sum(), printed["FFD_DVA"])
    assert_printed(flows["in_final_use"][~earned & spent].sum(), printed["DFD_FVA"])
    for region in table.tables:
        assert_balanced(region)


def test_the_terms_are_those_of_the_full_inverse_with_taxes_and_margins():
    made = world()
    chains = io.value_chains(made.table())
    assert_allclose(keyed(chains)[TERMS], by_full_inverse(made), rtol=1e-10)
    assert (chains["other_content"] > 0).all()
    nine = io.kww_terms(made.table())
    assert_allclose(nine.iloc[:, 2:].sum(axis=1), nine["gross_exports"], rtol=1e-12)
    earned = io.value_added_flows(made.table()).groupby(["region", "sector"])["in_final_use"].sum()
    assert_allclose(earned, made.added, rtol=1e-12)


def test_regions_that_mostly_work_on_each_others_products():
    made = world(("A", "B"))
    made.flows[:3, 3:6] *= 100
    made.flows[3:, :3] *= 100
    assert_allclose(keyed(io.value_chains(made.table()))[TERMS], by_full_inverse(made), rtol=1e-9)


def test_terms_add_up_where_rows_miss_output_and_a_sector_makes_nothing():
    made = world()
    output = pd.Series(made.output * 1.02, pd.MultiIndex.from_tuples(made.lines()))
    output.iloc[4] = 0
    table = made.table(output=output)
    chains, nine = io.value_chains(table), io.kww_terms(table)
    assert_terms_add_up(chains)
    assert_allclose(nine.iloc[:, 2:].sum(axis=1), nine["gross_exports"], rtol=1e-12)
    assert_allclose(nine["gross_exports"], [t.by_product("exports").sum() for t in table.tables])
    assert [note.level for note in chains.attrs["notes"]].count("warning") == 1


def assert_factored_is_dense(provinces):
    dense = expanded(model_of(provinces))
    for method in (io.value_chains, io.value_added_flows):
        ours, theirs = keyed(method(provinces)).align(keyed(method(dense)), fill_value=0.0)
        assert_allclose(ours, theirs, rtol=1e-8, atol=1e-12 * ours.abs().max(axis=None))
    nine = io.kww_terms(provinces).iloc[:, 1:]
    assert_allclose(nine, io.kww_terms(dense).iloc[:, 1:], rtol=1e-8)
    assert_allclose(nine.iloc[:, 1:].sum(axis=1), nine["gross_exports"], rtol=1e-9)
    assert_terms_add_up(io.value_chains(provinces))
    abroad = io.value_added_flows(provinces).query("to_region == 'abroad'")["in_final_use"].sum()
    origins = provinces.export_origins()[["direct_value_added", "indirect_value_added"]]
    assert abroad == pytest.approx(origins.to_numpy().sum(), rel=1e-10)
    return dense


def test_factored_and_dense_provinces_agree(economy):
    provinces = io.estimate_interregional(economy.national(2020), economy.accounts(2020))
    dense = assert_factored_is_dense(provinces)
    for ours, theirs in zip(dense.tables, provinces.tables, strict=True):
        assert_same_cells(ours, theirs, rtol=1e-9)


def test_chinas_provinces_agree_in_both_forms():
    accounts = [t for (_, year), t in real("china/accounts.parquet").items() if year == 2017]
    national = real("china/national.parquet")["CN", 2017]
    assert_factored_is_dense(io.estimate_interregional(national, accounts, method="flq"))


def test_a_table_that_is_not_productive_names_the_sector():
    made = world()
    output = pd.Series(made.output, pd.MultiIndex.from_tuples(made.lines()))
    output["DEU", "C10"] = 5
    with pytest.raises(io.NotProductiveError, match=r"not productive.* DEU C10 "):
        io.value_chains(made.table(output=output))


def test_merging_regions_and_sectors_is_the_product_with_the_group_matrix():
    made = world()
    merged = io.aggregate_multiregion(
        made.table(),
        regions={"AUS": "ROW"},
        sectors={"A01_02": "goods", "C10": {"goods": 0.75, "D": 0.25}},
        keep_unmapped=True,
    )
    groups = np.kron([[1, 0, 1], [0, 1, 0]], [[1, 0.75, 0], [0, 0.25, 1]])
    expected = groups @ made.flows[:, : made.size] @ groups.T
    assert merged.regions == ("ROW", "DEU")
    assert_allclose(merged.tables[0].frame("intermediate", "domestic"), expected[:2, :2])
    assert_allclose(merged.tables[0].frame("intermediate", "abroad"), expected[2:, :2])
    for table in merged.tables:
        assert_balanced(table)
    with pytest.raises(io.InputError, match="no group for DEU, ROW"):
        io.aggregate_multiregion(made.table(), regions={"AUS": "ROW"})
