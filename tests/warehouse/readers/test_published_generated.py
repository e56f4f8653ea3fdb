"""An invented economy, printed in many mixed layouts, is read back equal or refused."""

from collections import Counter

import numpy as np
import pytest

from tests.warehouse.readers.economies import Office
from tests.warehouse.readers.sheets import flows_in
from warehouse import InputError

OFFICES = 60


def differences(table, economy, is_named):
    """The names of the figures that were not read as they are. Unknown words cannot tell exports
    from other final use, nor imports from taxes, and a warning must then say so."""
    origin = "total" if economy.form in ("total", "supply-use", "purchasers") else "domestic"
    count = len(economy.output)
    is_split = economy.form == "split" and "abroad" in table.origins
    paid = (economy.imported.sum(axis=0) + economy.taxes_paid)[:count]
    added = economy.imports + economy.margins + economy.product_taxes
    home = next(found for found in table.origins if found in ("total", "domestic"))
    flows = table.part("intermediate", home)
    pairs = {
        "output": (table.by_sector("output"), economy.output),
        "product output": (table.product_output(), economy.supply.sum(axis=1)),
        "use": (flows.values, economy.use),
        "all use": (table.use_of(home), economy.use.sum(axis=1) + economy.final.sum(axis=1)),
        "value added": (table.by_sector("value_added"), economy.components.sum(axis=0)),
        "other costs": (
            table.by_sector("output") - table.by_sector("value_added") - flows.col_sums(),
            paid,
        ),
        "other supply": (table.by_product("imports") + table.by_product("valuation"), added),
    }
    if table.kind == "supply-use":
        pairs["supply"] = table.part("supply").values, economy.supply
    if is_split:
        pairs["imported"] = table.part("intermediate", "abroad").values, economy.imported[:, :count]
    if is_named:
        pairs |= {
            "origin": (home == origin and is_split == (economy.form == "split"), True),
            "exports": (table.part("exports", home).row_sums(), economy.final[:, -1]),
            "imports": (table.by_product("imports"), economy.imports),
            "taxes": (table.by_sector("product_taxes"), economy.taxes_paid[:count]),
            "wages": (table.part("value_added").rows_with("wages").values, economy.components[:1]),
        }
    else:
        pairs["warning"] = any(note.topic == "unknown-line" for note in table.notes), True
    return [name for name, (read, true) in pairs.items() if not np.array_equal(read, true)]


def outcome(office):
    try:
        tables = flows_in(office.sheets())
    except InputError:
        return "refused"
    if not tables:
        return "refused"
    assert sorted(tables) == ([2019, 2020] if "years" in office.habits else [2020]), office
    for year, table in tables.items():
        assert (table.kind == "symmetric", table.unit) == (office.is_symmetric, "million euros")
        assert differences(table, office.economy(year), office.language != "made up") == [], office
    return "read"


@pytest.mark.slow
def test_it_is_read_back_equal_or_refused_and_mostly_read():
    tally = Counter((office.language, outcome(office)) for office in map(Office, range(OFFICES)))
    for language, least in (("English", 0.95), ("ESA codes", 0.9), ("made up", 0.5)):
        read, refused = tally[language, "read"], tally[language, "refused"]
        assert read >= least * (read + refused) > 0, tally
