"""SDMX-CSV with invented figures: two products, of which manufacturing also comes in two parts."""

import pytest

from ioanalytics.table.checks import identities
from tests.helpers import assert_balanced, shared
from tests.warehouse.readers.sheets import flags
from warehouse import InputError
from warehouse.readers.eurostat.downloads import is_naio
from warehouse.readers.files.source import Reading
from warehouse.readers.layout.given import Given
from warehouse.readers.layout.pieces import tables_from_pieces
from warehouse.readers.tables import read_tables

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


def read(*files, **facts):
    """The tables of some files, and the notes that belong to none of them."""
    reading = Reading()
    pieces = read_tables(files, reading, Given(flags(**facts)), (), None).pieces
    return [table for table, _ in tables_from_pieces(pieces)], reading.notes


def largest_residual(table):
    return max(abs(identity.residual).max() for identity in identities(table))


def symmetric(tmp_path, cells=None):
    cells = use_cells(["TOTAL"], "CPA_") if cells is None else cells
    return sdmx(tmp_path / "t.csv", "CP1700", "prd_use,prd_ava", cells)


def supply_with_margins(tmp_path, flow="CP15"):
    columns = ["A01", "C10-12", "P7", "OTTM", "D21X31"]
    rows = {"CPA_A01": [95, 5, 10, 4, 7], "CPA_C10-12": [5, 55, 20, -4, 2]}
    cells = [
        ("TOTAL", row, col, value)
        for row, values in rows.items()
        for col, value in zip(columns, values, strict=True)
    ]
    return sdmx(tmp_path / "s.csv", flow, "ind_impv,prd_amo", cells)


def use_at_purchasers_prices(tmp_path):
    columns = ["A01", "C10-12", "P3_S14", "P51G", "P6"]
    rows = {
        "CPA_A01": [14, 26, 51, 10, 20],
        "CPA_C10-12": [17, 6, 35, 9, 11],
        "B1G": [69, 28],
        "P1": [100, 60],
    }
    cells = [
        ("TOTAL", row, columns[at], value)
        for row, values in rows.items()
        for at, value in enumerate(values)
    ]
    return sdmx(tmp_path / "u.csv", "CP16", "ind_use,prd_ava", cells)


def test_use_at_purchasers_prices_is_stored_with_its_margins_and_taxes(tmp_path):
    (table,), _ = read(use_at_purchasers_prices(tmp_path), supply_with_margins(tmp_path))
    assert (table.valuation, table.prices) == ("purchasers", "current")
    assert table.frame("valuation").to_dict("list") == {
        "trade_margins": [4, -4],
        "product_taxes": [7, 2],
    }
    assert largest_residual(table) == 0


def test_use_at_basic_prices_leaves_the_margins_of_supply_out(tmp_path):
    cells = [cell for cell in use_cells(["TOTAL"]) if cell[1] != "P7"]
    use = sdmx(tmp_path / "u.csv", "CP1610", "ind_use,prd_ava", cells)
    (table,), _ = read(supply_with_margins(tmp_path), use)
    assert (table.valuation, table.has("valuation")) == ("basic", False)
    assert_balanced(table)


def test_use_needs_its_supply_at_the_same_prices(tmp_path):
    use = use_at_purchasers_prices(tmp_path)
    with pytest.raises(InputError, match="together with use"):
        read(use)
    with pytest.raises(InputError, match="differ in their prices"):
        read(use, supply_with_margins(tmp_path, "PYP15"))


def test_a_faulty_country_is_named_and_blocks_no_other(tmp_path):
    file = symmetric(tmp_path)
    lines = file.read_text().splitlines()
    faulty = [line.replace(",AT,", ",BG,") for line in lines[1:] if ",P1," not in line]
    file.write_text("\n".join(lines + faulty))
    tables, (note,) = read(file)
    assert [table.region for table in tables] == ["AT"]
    assert note.level == "warning" and note.text.startswith("BG/2020") and "P1" in note.text
    assert read(file, region="AT")[1] == []
    with pytest.raises(InputError, match=r"BG/2020 .* lacks output"):
        read(file, region="BG")


@pytest.mark.parametrize("is_left_out", [False, True])
def test_an_unavailable_cell_is_a_warning_or_a_refusal(tmp_path, is_left_out):
    def without(row, col):
        cells = use_cells(["TOTAL"], "CPA_")
        marked = [] if is_left_out else [("TOTAL", row, col, ":")]
        return symmetric(tmp_path, [cell for cell in cells if cell[1:3] != (row, col)] + marked)

    (table,), _ = read(without("CPA_A01", "P51G"))
    assert [note.level for note in table.notes if "A01 / P51G" in note.text] == ["warning"]
    with pytest.raises(InputError, match=r"not available .* only 137 of an output of 160"):
        read(without("CPA_A01", "CPA_C10-12"))


@pytest.mark.parametrize("name", ["estat_naio_10_cp1700.tsv", "download.tsv"])
def test_the_tsv_form_gives_the_same_table(tmp_path, name):
    lines = ["freq,unit,stk_flow,prd_use,prd_ava,geo\\TIME_PERIOD\t2019 \t2020 "]
    lines += [
        f"A,MIO_EUR,{flow},{col},{row},AT\t: c\t{value:.3f} p"
        for flow, row, col, value in use_cells(["TOTAL"], "CPA_")
    ]
    (tmp_path / name).write_text("\n".join(lines))
    (table,), _ = read(tmp_path / name)
    (expected,), _ = read(symmetric(tmp_path))
    assert (table.year, table.axis, table.valuation) == (2020, "product", "basic")
    assert table.prices == ("current" if "cp1700" in name else None)
    assert table.blocks.keys() == expected.blocks.keys()
    assert all(table.frame(name).equals(expected.frame(name)) for name, _ in table.blocks)


@pytest.mark.parametrize(
    "text",
    [
        "DATAFLOW,unit,nace_r2,geo,TIME_PERIOD,OBS_VALUE\nESTAT:NAMA_10R_3GVA,MIO_EUR,A,AT1,2020,5",
        "freq,unit,nace_r2,geo\\TIME_PERIOD\t2020\nA,MIO_EUR,A,AT1\t5",
    ],
)
def test_regional_accounts_are_left_to_their_reader(tmp_path, text):
    (tmp_path / "gva.csv").write_text(text)
    assert not is_naio(Reading().sheets(tmp_path / "gva.csv")[0])


@pytest.mark.parametrize(
    ("name", "sectors", "prices"),
    [("belgium_cp1700.csv", 88, "current"), ("denmark_pyp1750.csv", 65, "previous year")],
)
def test_real_tables(name, sectors, prices):
    (table,), _ = read(shared(f"eurostat/{name}"))
    assert (len(table.sectors), table.prices, table.valuation) == (sectors, prices, "basic")
    # Eurostat rounds each of about 90 cells in a line to 0.01.
    assert largest_residual(table) < 0.1


def test_codes_with_a_column_of_labels_beside_each(empty, tmp_path):
    header = (
        "STRUCTURE,STRUCTURE_ID,STRUCTURE_NAME,freq,Time frequency,unit,Unit of measure,stk_flow,"
        "Stock or flow,prd_use,Products and final uses,prd_ava,Products and gross value added,geo,"
        "Geopolitical entity (reporting),TIME_PERIOD,Time,OBS_VALUE,Observation value,OBS_FLAG,"
        "Observation status (Flag)"
    )
    lines = [
        "dataflow,ESTAT:NAIO_10_CP1700(1.0),Symmetric table,A,Annual,MIO_EUR,Million "
        f"euro,{origin},Total,{col},Name of {col},{row},Name of {row},AT,Austria,2020,,{value},,,"
        for origin, row, col, value in use_cells(["TOTAL"], "CPA_")
    ]
    (tmp_path / "t.csv").write_text("\n".join([header, *lines]))
    empty.load(tmp_path / "t.csv", "t")
    table = empty.get("t/AT/2020")
    assert (table.output.tolist(), table.unit) == ([100, 60], "million euro")
    assert table.sector_labels["A01"].name == "Name of CPA_A01"
