import pandas as pd
import pytest

import ioanalytics as io
from tests.helpers import assert_balanced, frame, series

CODES = ["goods", "trade", "haulage"]
KINDS = ["trade_margins", "transport_margins", "product_taxes"]


def at_purchasers(valuation=((30, 10, 20), (-30, 0, 0), (0, -10, 2))):
    return io.table_from_frames(
        "N",
        2020,
        intermediate=frame([[40, 10, 0], [0, 0, 0], [11, 0, 0]], CODES),
        final=frame([[100, 25], [5, 0], [11, 0]], CODES, ["households", "inventories"]),
        exports=series([50, 0, 0], CODES),
        imports=series([15, 0, 0], CODES),
        value_added=series([99, 25, 30], CODES),
        output=series([150, 35, 30], CODES),
        valuation=frame(valuation, CODES, KINDS),
    )


def test_taxes_and_margins_come_off_each_use_but_inventories():
    assert io.check_table(at_purchasers()).query("severity == 'problem'").empty
    basic = io.revalue(at_purchasers())
    assert_balanced(basic)
    # Of 200 of goods used, 15% is trade, 5% transport and 10% tax; of haulage, 1/11 is tax.
    assert basic.frame("intermediate")["goods"].tolist() == pytest.approx([28, 6, 10 + 2])
    assert basic.frame("final").loc["goods"].tolist() == pytest.approx([70, 25])
    taxes = basic.frame("product_taxes").loc["net"]
    assert taxes[["goods", "households", "exports"]].tolist() == pytest.approx([5, 11, 5])
    assert (basic.valuation, at_purchasers().valuation) == ("basic", "purchasers")


def test_an_official_matrix_holds_and_the_rest_is_spread():
    official = pd.DataFrame({"exports": [0.0], "households": [15.0]}, ["goods"])
    basic = io.revalue(at_purchasers(), taxes=official)
    assert_balanced(basic)
    taxes = basic.frame("product_taxes").loc["net"]
    assert taxes[["goods", "trade", "households"]].tolist() == pytest.approx([4 + 2, 1, 15])


def test_every_method_revalues_by_itself_and_says_so():
    found = io.multipliers(at_purchasers())
    pd.testing.assert_frame_equal(found, io.multipliers(io.revalue(at_purchasers())))
    accounts = io.table_from_frames("N-1", 2020, output=series([15, 5, 2], CODES))
    for notes in (
        found.attrs["notes"],
        io.split_imports(at_purchasers()).notes,
        io.regionalize_table(at_purchasers(), accounts, "charm").notes,
        io.balance_table(at_purchasers()).notes,
    ):
        assert "revalued" in {note.topic for note in notes}


def test_margins_that_nobody_supplies_are_refused():
    with pytest.raises(io.InputError, match="trade_margins does not add up to 0"):
        io.revalue(at_purchasers(((30, 10, 20), (0, 0, 0), (0, -10, 2))))


USERS = [*CODES, "households", "inventories", "exports"]


def test_the_negative_rows_of_a_matrix_of_margins_count_once():
    paid = [8.0, 2, 0, 20, 0, 10]
    rows = [paid, [-0.75 * value for value in paid], [-0.25 * value for value in paid]]
    basic = io.revalue(at_purchasers(), margins=frame(rows, CODES, USERS))
    assert_balanced(basic)
    assert basic.frame("intermediate")["goods"].tolist() == pytest.approx([28, 6, 10 + 2])


def test_a_whole_matrix_that_misses_the_tables_totals_is_refused():
    taxes = frame([[8, 2, 0, 20, 0, 10]], ["goods"], USERS)
    with pytest.raises(io.InputError, match="taxes of goods add up to 40, and N/2020 has 20"):
        io.revalue(at_purchasers(), taxes=taxes)
