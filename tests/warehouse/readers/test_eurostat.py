"""SDMX-CSV with invented figures: two products, of which manufacturing also comes in two parts."""

import pytest

from tests.helpers import assert_balanced
from warehouse import InputError

USERS = ["A01", "C10-12", "TOTAL", "P3_S14", "P3", "P51G", "P5G", "P6", "P6_B0", "TU"]
FLOWS = {
    "DOM": {
        "CPA_A01": [10, 20, 30, 40, 40, 10, 10, 20, 5, 100],
        "CPA_C10-12": [15, 5, 20, 25, 25, 5, 5, 10, 4, 60],
    },
    "IMP": {
        "CPA_A01": [2, 3, 5, 5, 5, 0, 0, 0, 0, 10],
        "CPA_C10-12": [3, 2, 5, 10, 10, 4, 4, 1, 1, 20],
    },
}
MARGINS = {
    "D21X31": [1, 2, 3, 6],
    "D1": [30, 10],
    "D11": [25, 8],
    "D29X39": [1, 0],
    "P51C": [8, 3],
    "B2A3N": [30, 15],
    "B2A3G": [38, 18],
    "B1G": [69, 28],
    "P1": [100, 60],
}


def sdmx(path, flow, dimensions, cells, units=("MIO_EUR",)):
    lines = [
        f"DATAFLOW,LAST UPDATE,freq,unit,stk_flow,{dimensions},geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG"
    ]
    lines += [
        f"ESTAT:NAIO_10_{flow}(1.0),01/01/25 23:00:00,A,{unit},{origin},{col},{row},AT,2020,"
        f"{value * (10 if unit == 'MIO_NAC' else 1)},"
        for unit in units
        for origin, row, col, value in cells
    ]
    path.write_text("\n".join(lines))
    return path


def use_cells(origins, prefix=""):
    total = {
        row: [a + b for a, b in zip(FLOWS["DOM"][row], FLOWS["IMP"][row], strict=True)]
        for row in FLOWS["DOM"]
    }
    rows = FLOWS | {"TOTAL": total | MARGINS | {"P7": [10, 20]}}
    return [
        (origin, row, prefix * (at < 2) + USERS[at], value)
        for origin in origins
        for row, values in rows[origin].items()
        for at, value in enumerate(values)
    ]


@pytest.mark.parametrize(
    ("origins", "split"), [(["TOTAL"], False), (["DOM", "IMP", "TOTAL"], True)]
)
def test_a_symmetric_table(empty, tmp_path, origins, split):
    file = sdmx(
        tmp_path / "t.csv",
        "CP1700",
        "prd_use,prd_ava",
        use_cells(origins, "CPA_"),
        ("MIO_EUR", "MIO_NAC"),
    )
    empty.load(file, "read")
    table = empty.get("read/AT/2020")
    assert (table.sectors, table.is_split, table.unit, table.axis) == (
        ("A01", "C10-12"),
        split,
        "million euro",
        "product",
    )
    assert table.frame("value_added")["A01"].to_dict() == {
        "wages": 30,
        "taxes": 1,
        "depreciation": 8,
        "surplus": 30,
    }
    assert table.frame("product_taxes").loc["net", "households"] == 6
    assert_balanced(table)


def test_an_aggregate_gives_way_to_its_parts(empty, tmp_path):
    cells = use_cells(["TOTAL"], "CPA_")
    parts = {"CPA_C10-12": [("CPA_C10-12", 1), ("CPA_C10", 0.75), ("CPA_C11", 0.25)]}
    detailed = [
        (origin, row_part, col_part, value * down * across)
        for origin, row, col, value in cells
        for row_part, down in parts.get(row, [(row, 1)])
        for col_part, across in parts.get(col, [(col, 1)])
    ]
    empty.load(sdmx(tmp_path / "t.csv", "CP1700", "prd_use,prd_ava", detailed), "read")
    assert empty.get("read").output.to_dict() == {"A01": 100, "C10": 45, "C11": 15}
    assert_balanced(empty.get("read"))


def test_supply_and_use_from_two_files(empty, tmp_path):
    made = [
        ("A01", "A01", 95),
        ("A01", "C10-12", 5),
        ("C10-12", "A01", 5),
        ("C10-12", "C10-12", 55),
        ("A01", "P7", 10),
        ("C10-12", "P7", 20),
    ]
    supply = sdmx(
        tmp_path / "s.csv",
        "CP15",
        "ind_impv,prd_amo",
        [("TOTAL", f"CPA_{row}", *rest) for row, *rest in made],
    )
    cells = [cell for cell in use_cells(["TOTAL"]) if cell[1] != "P7"]
    empty.load([supply, sdmx(tmp_path / "u.csv", "CP1610", "ind_use,prd_ava", cells)], "read")
    assert empty.get("read").kind == "supply-use"
    assert_balanced(empty.get("read"))


def test_use_at_purchasers_prices_is_refused(empty, tmp_path):
    with pytest.raises(InputError, match="basic prices"):
        empty.load(
            sdmx(tmp_path / "u.csv", "CP16", "ind_use,prd_ava", use_cells(["TOTAL"])), "read"
        )
