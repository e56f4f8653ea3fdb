"""Tables of flows in the manner of statistical offices. All figures are invented."""

import pytest

from ioanalytics.table.units import parse_unit
from tests.warehouse.readers.printing import Economy
from tests.warehouse.readers.sheets import flows_in, write
from warehouse import InputError

NAMES = "Crops,Mining,Food,Machinery,Construction,Trade,Transport,Finance,Dwellings,Government"
SECTORS = [(f"S{at}1", name) for at, name in enumerate(NAMES.split(","))]
PRODUCTS = [(f"G{at}5", f"Goods of kind {chr(97 + at)}") for at in range(13)]
FINAL = "hh: |Households; gov: |Government consumption; gfcf: |Fixed capital; exp: |Exports"
ADDED = "wages: |Wages; surplus: |Operating surplus; wages+surplus: |Value added; out: |Output"


def symmetric(rows, columns):
    economy = Economy([rows, columns], len(SECTORS))
    return economy, economy.printed(economy.use, rows, columns, SECTORS)


def supply_and_use(supplied, rows, columns):
    economy = Economy([supplied, rows, columns], len(SECTORS), len(PRODUCTS))
    supply = economy.printed(economy.supply, "*", supplied, PRODUCTS, SECTORS)
    return economy, supply, economy.printed(economy.use, rows, columns, PRODUCTS, SECTORS)


def assert_read(table, economy):
    products, industries = economy.products, economy.industries
    assert table.by_sector("output").tolist() == economy.output
    assert table.by_sector("value_added").tolist() == [
        economy.total(economy.use, economy.added, [col]) for col in industries
    ]
    flows = table.part("intermediate", table.origins[0]).values
    assert flows.tolist() == [[economy.use[row, col] for col in industries] for row in products]
    assert table.by_product("imports").sum() == economy.total(economy.use, products, ["imp"])


@pytest.mark.parametrize("nil", [0, "-", "..."])
def test_lines_of_figures_are_no_labels_of_a_multi_region_table(empty, tmp_path, nil):
    rows, columns = f"*; inputs: |Imports; {ADDED}", f"*; {FINAL}"
    economy = Economy([rows, columns], len(SECTORS))
    printed = economy.printed(economy.use, rows, columns, SECTORS, nil=nil)
    empty.load(write(tmp_path / "table_2019.csv", printed), "read", region="N")
    assert_read(empty.get("read"), economy)


def test_imports_below_output_and_gdp_below_value_added():
    economy, rows = symmetric(
        "*; all: T1|Total intermediate use; wages: P1|Compensation of employees; "
        "surplus: P2|Gross operating surplus; tax: P3|Taxes less subsidies on products; "
        "out: T2|National production; imp: P6|Competing imports; out+imp: T3|Total uses; "
        "wages+surplus: V1|Gross value added; wages+surplus+tax: V2|Gross domestic product",
        f"*; all: T4|Total industry uses; {FINAL}; all+hh+gov+gfcf+exp: T6|Total supply",
    )
    assert_read(flows_in([["Flow table, 2018-19"], *rows])[2018], economy)


def test_unnamed_columns_of_output_and_total_use_are_no_final_use():
    economy, rows = symmetric(
        f"*; {ADDED}",
        f"*; {FINAL}; stock: |Zaxi; all+hh+gov+gfcf+exp+stock: |Quvo; out: |Wexa; imp: |Imports",
    )
    table = flows_in([["2019"], *rows])[2019]
    assert_read(table, economy)
    assert table.part("final", "total").cols == ("households", "government", "capital", "zaxi")


def test_at_purchasers_prices_all_unnamed_costs_are_value_added():
    economy, supply, use = supply_and_use(
        "*; imp: |Imports; trade: |Trade margins; ptax: |Taxes on products",
        "*; wages: |Zaxi; otax: |Quvo; surplus: |Wexa",
        f"*; {FINAL}",
    )
    table = flows_in({"Supply 2019": supply, "Use 2019": use})[2019]
    assert_read(table, economy)
    assert "unknown-line" in [note.topic for note in table.notes]


def test_the_year_in_the_first_cell_of_a_key_column():
    economy, rows = symmetric(f"*; inputs: |Imports; {ADDED}", f"*; {FINAL}")
    keys = [["", ""]] * len(rows)
    keys[2] = ["Current prices", 2019]
    table = flows_in([[*key, *row] for key, row in zip(keys, rows, strict=True)])[2019]
    assert_read(table, economy)
    assert table.prices == "current"


def as_list(rows, kind):
    """A cell a line, without the zeros."""
    return [
        [2019, kind, name, row[1], "Dollars", "thousands", value, ""]
        for row in rows[2:]
        for name, value in zip(rows[1][2:], row[2:], strict=True)
        if value
    ]


HEAD = ["Year", "Table", "Industry", "Product", "Unit", "Scalar", "Value", "Status"]


def test_a_list_of_flows_is_laid_out_and_is_no_accounts(empty, tmp_path):
    economy, supply, use = supply_and_use("*; imp: |Imports", f"*; {ADDED}", f"*; {FINAL}")
    cells = [HEAD, *as_list(supply, "Supply"), *as_list(use, "Use")]
    empty.load(write(tmp_path / "download.csv", cells), "read", region="N")
    table = empty.get("read/N/2019")
    assert parse_unit(table.unit)[:2] == (1e3, "dollar")
    assert table.output.to_dict() == dict(zip(NAMES.split(","), economy.output, strict=True))
    assert table.value_added.sum() == economy.total(economy.use, economy.added, economy.industries)
    with pytest.raises(InputError, match="lists flows with one cell in each line"):
        empty.load(write(tmp_path / "use.csv", [HEAD, *as_list(use, "Use")]), "use", region="N")


def test_imports_and_margins_on_a_sheet_of_their_own_can_be_marked(empty, tmp_path):
    beside = "imp: |Imports; trade: |Trade margins; ptax: |Taxes on products"
    economy, supply, use = supply_and_use(f"*; {beside}", f"*; {ADDED}", f"*; {FINAL}")
    end = 2 + len(SECTORS)
    sheets = {
        "Production": [row[:end] for row in supply],
        "Other": [row[:2] + row[end:] for row in supply],
        "Use": use,
    }
    marked = tmp_path / "marked.xlsx"
    empty.load(write(tmp_path / "2019.xlsx", sheets), region="N", mark=marked)
    empty.load(marked, "read")
    assert_read(empty.get("read"), economy)


@pytest.mark.parametrize("field", [0, 1, 3, 4, 5])
def test_a_mistyped_key_in_a_list_loses_no_cell_silently(empty, tmp_path, field):
    _, supply, use = supply_and_use("*; imp: |Imports", f"*; {ADDED}", f"*; {FINAL}")
    cells = [*as_list(supply, "Supply"), *as_list(use, "Use")]
    least = min(as_list(use[:5], "Use"), key=lambda line: abs(line[6]))
    line = cells[cells.index(least)]
    line[field] = f"{line[field]}x"
    notes = empty.load(write(tmp_path / "l.csv", [HEAD, *cells]), "read", region="N").notes
    assert line[field] in " ".join(notes.text[notes.level == "warning"])
