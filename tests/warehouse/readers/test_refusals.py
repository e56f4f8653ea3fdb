"""A refusal points at the damage, and a few marks settle it."""

import re

import numpy as np
import pytest

from tests.helpers import shared
from tests.warehouse.readers.excel import Opened
from tests.warehouse.readers.sheets import flows_in, write
from warehouse import InputError
from warehouse.readers.files.cell_names import cell_name

SECTORS = ["Farming", "Mining", "Food", "Metals", "Power", "Building", "Shops", "Schools"]


def sound_table(seed=0, final=("Households", "Investment", "Exports")):
    """Rows of a table that adds up: the flows are in B3:I10, and final use in J3:L10."""
    rng = np.random.default_rng(seed)
    flows, uses = rng.integers(10, 90, (8, 8)), rng.integers(200, 400, (8, 3))
    output = flows.sum(axis=1) + uses.sum(axis=1)
    body = np.column_stack([flows, uses, output]).tolist()
    return [
        ["Input-output table 2020 (million euros)"],
        ["", *SECTORS, *final, "Total output"],
        *([name, *row] for name, row in zip(SECTORS, body, strict=True)),
        ["Value added", *(output - flows.sum(axis=0)).tolist()],
        ["Total output", *output.tolist()],
    ]


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("damage", ["digits", "text", "error"])
def test_a_damaged_flow_is_named_by_its_cell(seed, damage):
    rows = sound_table(seed)
    row, col = np.random.default_rng(seed).integers((2, 1), (10, 9)).tolist()
    rows[row][col] = {"digits": rows[row][col] * 100, "text": "see note", "error": "#REF!"}[damage]
    with pytest.raises(InputError, match=rf"cell {cell_name(row, col)}\b") as refusal:
        flows_in(rows)
    assert "--decimal" not in str(refusal.value)


@pytest.mark.parametrize(
    ("row", "col", "place"),
    [(4, 9, "row 5 ('Food')"), (9, 11, "row 10 ('Schools')"), (10, 4, "column E ('Metals')")],
)
def test_a_damaged_final_use_or_value_added_is_named_by_its_sector(row, col, place):
    rows = sound_table()
    rows[row][col] *= 10
    with pytest.raises(InputError, match=f"8 sectors.*{re.escape(place)}"):
        flows_in(rows)


def test_marks_are_not_advised_where_they_cannot_help(empty, tmp_path):
    rows = sound_table()
    with pytest.raises(InputError, match=r"Give --region\.$"):
        empty.load(write(tmp_path / "t.csv", rows), "t")
    shares = [[name, *(cell / 1500 for cell in row[:8])] for name, *row in rows[2:10]]
    with pytest.raises(InputError, match="coefficients") as refusal:
        empty.load(write(tmp_path / "a.csv", [rows[0], rows[1][:9], *shares]), "t", region="N")
    assert "--mark" not in str(refusal.value)


def marked(empty, file, **options):
    path = empty.path.parent / "marked.xlsx"
    empty.load(file, mark=path, **options)
    return Opened(path)


def test_the_corners_and_one_line_are_enough(empty, tmp_path):
    rows = sound_table(final=("Households", "Investment", "Zork"))
    file = write(tmp_path / "t.csv", rows)
    with pytest.raises(InputError, match="Zork"):
        empty.load(file, "t", region="N")
    book = marked(empty, file, region="N").type({"A2": "?", "A6:A17": "", "C4:O4": ""})
    corners = dict.fromkeys(("A8", "A15", "D4", "K4"), "sector")
    empty.load(book.type(corners | {"N4": "exports: regions"}).save(), "t")
    table = empty.get("t")
    assert table.sectors == tuple(SECTORS)
    assert table.value_added.tolist() == rows[10][1:]
    exports = table.part("exports").cols_with("regions").row_sums()
    assert exports.tolist() == [row[11] for row in rows[2:10]]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("file", "options", "edits", "output", "value_added"),
    [
        (
            "uk_1984/UK-1984.csv",
            {"region": "GB"},
            {
                None: {
                    "A2": "use: domestic",
                    "A111": "taxes on products",
                    "DB4": "final use: bank services",
                }
            },
            # The printed total includes the -4,549 of that column, which is no sector.
            547_012 + 4_549,
            275_138,
        ),
        (
            "scot_pxp_2019/PxP_wide.xlsx",
            {"region": "GB-SCT", "year": 2019},
            {
                None: {
                    "A2": "use: domestic",
                    "A2374": "imported inputs: regions",
                    "A2375": "imported inputs: abroad",
                }
            },
            268_339.6,
            148_886.7,
        ),
        (
            "gt_sut_2006/01_Basic_Data.xlsx",
            {"region": "GT", "sheet": "Supply&Use", "valuation": "basic"},
            {
                "Supply&Use": {
                    "A2": "use: domestic",
                    "A30:A248": "sector",
                    "A256:A474": "not read",
                    "A475": "imported inputs: abroad",
                    "DX4": "sector",
                    "EN4": "not read",
                },
                "Supply&Use (2)": {
                    "A2": "supply: products down",
                    "A23:A241": "sector",
                    "DX4": "sector",
                    "EB4:EQ4": "not read",
                },
            },
            386_405_968,
            212_184_464,
        ),
    ],
)
def test_a_refused_real_file_loads_after_ten_edits(
    empty, file, options, edits, output, value_added
):
    assert sum(map(len, edits.values())) <= 10
    book = marked(empty, shared(f"published/{file}"), **options)
    for sheet, entries in edits.items():
        book.type(entries, sheet)
    outcome = empty.load(book.save(), "t")
    table = empty.get("t")
    assert table.output.sum() == pytest.approx(output, rel=0.005)
    assert table.part("value_added").values.sum() == pytest.approx(value_added, rel=0.005)
    is_all_in_sectors = table.value_added.sum() == pytest.approx(value_added, rel=0.005)
    assert is_all_in_sectors or outcome.notes["text"].str.contains("which is no sector").any()
