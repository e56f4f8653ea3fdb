import gzip
import zipfile

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import ioanalytics as io
from tests import worlds
from tests.helpers import ROOT, assert_balanced, shared, topics
from tests.warehouse.readers.sheets import flags
from tests.worlds import TERMS, by_full_inverse, keyed, oecd_rows, world, write
from warehouse.readers.files.source import Reading
from warehouse.readers.multiregion import figures
from warehouse.readers.multiregion.files import MultiRegionSource

TWO_REGIONS = ROOT / "tests/faults/refusals-that-mislead/two_regions.csv"


def read(path, **facts):
    source = MultiRegionSource(path, Reading(), ())
    assert source.is_multiregion()
    return list(source.tables(flags(**facts)))


def assert_is(table, made):
    assert_allclose(keyed(io.value_chains(table))[TERMS], by_full_inverse(made), rtol=1e-9)
    for region in table.tables:
        assert_balanced(region)
    assert not [note for note in table.notes if note.level == "warning"]


@pytest.mark.parametrize(
    ("rows", "name", "sheet", "sectors"),
    [
        (oecd_rows, "2019_SML.csv", "", ("A01_02", "C17_18", "T")),
        (worlds.figaro_rows, "matrix_ind-by-ind_24ed_2019.csv", "", ("C31_32", "D35", "U")),
        (worlds.wiod_rows, "WIOT2019_Nov16_ROW.xlsx", "2019", ("A01", "C10-C12", "R_S")),
        (worlds.adb_rows, "ADB-MRIO.xlsx", "ADB MRIO 2019", ("c1", "c2", "c3")),
    ],
)
def test_the_publishers_layouts(tmp_path, rows, name, sheet, sectors):
    made = world(sectors=sectors)
    (table,) = read(write(tmp_path / name, rows(made), sheet))
    assert_is(table, made)
    assert (table.year, table.sectors) == (2019, sectors)
    assert table.categories == ("households", "npish", "government", "capital", "inventories")
    government = table.tables[0].frame("final", "domestic")["government"]
    assert_allclose(government, made.flows[:3, made.size + 2])
    if sheet:
        assert (table.unit, table.prices) == ("millions of US$", "current")
        assert table.sector_labels[sectors[1]].name == f"Name of {sectors[1]}"


def test_an_archive_gives_its_years_and_a_large_file_the_same_figures(tmp_path, monkeypatch):
    plain = write(tmp_path / "icio2023_2019.csv", oecd_rows(world()))
    with zipfile.ZipFile(tmp_path / "2019-2020.zip", "w") as archive:
        archive.write(plain, "SML/2019_SML.csv")
        archive.write(write(tmp_path / "b.csv", oecd_rows(world(seed=2))), "SML/2020_SML.csv")
        archive.writestr("ReadMe.txt", "Words")
    (tmp_path / "2019.csv.gz").write_bytes(gzip.compress(plain.read_bytes()))
    first, second = read(tmp_path / "2019-2020.zip")
    assert_is(second, world(seed=2))
    assert [table.year for table in read(tmp_path / "2019-2020.zip", year="2020")] == [2020]
    monkeypatch.setattr(figures, "_LARGE", 64)
    monkeypatch.delattr(figures, "_cell_by_cell")
    for path in (plain, tmp_path / "2019.csv.gz"):
        assert [(t.year, t.values.tolist()) for t in read(path)] == [(2019, first.values.tolist())]


def test_the_parts_of_a_split_country_are_one_region(tmp_path):
    made = world(("CHN", "ROW", "CN1", "CN2"))
    made.flows[:3], made.flows[:, :3], made.taxes[:3], made.margins[:3] = 0, 0, 0, 0
    made.flows[:, -10:] = 0
    rows = [row[:-11] + row[-1:] for row in oecd_rows(made)]
    (table,) = read(write(tmp_path / "2019.csv", rows))
    assert table.producers == {"CN1": "CHN", "CN2": "CHN", "ROW": "ROW"}
    assert_allclose(table.tables[0].output, made.output[6:9] + made.output[9:])
    domestic = made.flows[6:, 6:12].reshape(2, 3, 2, 3).sum(axis=(0, 2))
    assert_allclose(table.tables[0].frame("intermediate", "domestic"), domestic)


@pytest.mark.parametrize(
    "names",
    [
        {"sectors": ("P1", "P2", "P3")},
        {"sectors": ("Intermediate goods", "Final goods", "Total services")},
        {"regions": ("VA", "MD", "DC")},
    ],
)
def test_a_sector_or_region_may_be_named_like_a_total(tmp_path, names):
    made = world(**names)
    assert_is(read(write(tmp_path / "2019.csv", oecd_rows(made)))[0], made)


def test_subtotals_and_output_of_each_region_are_no_sectors(tmp_path):
    made = world()
    header, *body = oecd_rows(made)
    frame = pd.DataFrame(body, columns=header).set_index("V1").replace("NA", 0).astype(float)
    for region in made.regions:
        own = [f"{region}_{code}" for code in made.sectors]
        subtotal, output = f"{region}_Total goods", f"{region}_Output"
        frame.insert(frame.columns.get_loc(own[2]), subtotal, frame[own[:2]].sum(axis=1))
        frame[output] = frame["OUT"] * frame.index.isin(own)
        frame.loc[subtotal], frame.loc[output] = frame.loc[own[:2]].sum(), 0
        frame.loc[output, own] = frame.loc["OUT", own]
    lines = [f"{r}_{c}" for r, c in made.lines(["A01_02", "C10", "Total goods", "D", "Output"])]
    frame.loc[[*lines, "TLS", "VA", "OUT"]].to_csv(tmp_path / "2019.csv")
    assert_is(read(tmp_path / "2019.csv")[0], made)


@pytest.mark.parametrize(
    ("name", "warning"), [("VA+TAXSUB", None), ("W", "unknown-line"), ("Taxes", "doubtful-reading")]
)
def test_value_added_under_another_name(tmp_path, name, warning):
    made = world(margins=0)
    made.taxes[:] = 0
    rows = oecd_rows(made)
    rows[-2][0] = name
    (table,) = read(write(tmp_path / "2019.csv", rows))
    assert [n.topic for n in table.notes if n.level == "warning"] == [warning] * bool(warning)
    assert name == "Taxes" or table.tables[0].value_added.tolist() == made.added[:3].tolist()


def variant(tmp_path, *changes):
    text = TWO_REGIONS.read_text(encoding="utf-8")
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    (tmp_path / "table.csv").write_text(text, encoding="utf-8")
    return tmp_path / "table.csv"


HEADER = (
    ",,East,East,West,West,East,West,,\n,,farming,industry,farming,industry,Households,Households,"
)


@pytest.mark.parametrize(
    "changes",
    [
        (),
        (",,East,East,West,West", ",,East,,West,", "East,industry", ",industry"),
        (
            "West,East,West,,",
            "West,Final demand,Final demand,,",
            "Households,Households",
            "East,West",
        ),
        (
            HEADER,
            ",,East: farming,East: industry,West: farming,West: industry,East: HFCE,West: HFCE,",
        ),
        (",Output,100,200,80,150", "", ",Value added,60,90,45,80", ""),
        (",Value added,", ",Wages,30,40,20,30\n,Surplus,30,50,25,50\n,Total value added,"),
        (",Value added,", ",Wages,30,40,20,30\n,Value added,"),
        (",Value added,60,90,45,80", ",Total,40,110,35,70\n,Value added,60,90,45,80"),
        (",", ";"),
        (HEADER, HEADER.upper()),
    ],
)
def test_a_users_table_in_its_many_forms(tmp_path, changes):
    (table,) = read(variant(tmp_path, *changes))
    east, west = table.tables
    assert (table.year, table.unit, table.regions) == (2020, "million yuan", ("East", "West"))
    assert east.frame("intermediate", "regions").to_numpy().tolist() == [[5, 10], [5, 20]]
    assert east.frame("exports").to_dict("list") == {"abroad": [10, 30], "regions": [20, 50]}
    assert west.value_added.tolist() == [45, 80]
    assert_balanced(east)


def test_imports_jobs_and_subtotals_of_final_use(tmp_path):
    rows = [
        ["", "", "N", "N", "S", "S", *"NNNSSS", ""],
        [
            "",
            "",
            "a",
            "b",
            "a",
            "b",
            *["Urban households", "Government", "Consumption"] * 2,
            "Exports",
        ],
        *([r, c, 1, 2, 3, 4, 10, 5, 15, 20, 5, 25, 50] for r in "NS" for c in "ab"),
        ["Imports", "a", 1, 1, 1, 1, 3, 0, 3, 0, 0, 0],
        ["Imports", "b", 2, 2, 2, 2],
        ["", "Value added", 93, 89, 85, 81],
        ["", "Employment (thousand persons)", 7, 8, 9, 10],
        ["", "Fresh water", 5, 5, 5, 6],
    ]
    (table,) = read(write(tmp_path / "2020.csv", rows))
    north = table.tables[0]
    assert_balanced(north)
    assert north.output.tolist() == [100, 100]
    assert north.frame("final", "abroad").loc["a"].to_dict() == {"households": 3, "government": 0}
    assert north.frame("satellite").to_dict("list") == {"a": [7, 5], "b": [8, 5]}
    assert north.employment_unit == "thousand persons"
    assert "Fresh water" in topics(north)["unknown-line"]


def without(rows, label):
    at = rows[0].index(label)
    return [row[:at] + row[at + 1 :] for row in rows if row[0] != label]


def renamed(rows, old, new):
    return [[new if cell == old else cell for cell in rows[0]], *rows[1:]]


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda rows: without(rows, "DEU_C10"), "same sectors.* DEU lacks C10"),
        (
            lambda rows: renamed(rows, "DEU_C10", "DEU_C11"),
            "not pair.*row: DEU C10.*column: DEU C11",
        ),
        (
            lambda rows: renamed(rows, "AUS_A01_02", "AUT_A01_02"),
            "not pair.*AUS A01_02.*AUT A01_02",
        ),
        (lambda rows: renamed(rows, "DEU_HFCE", "GER_HFCE"), "not pair: GER has final use"),
        (lambda rows: [*rows[:5], *rows[6:]], "not pair.*only a column: DEU C10"),
        (lambda rows: [*rows[:6], *rows[5:]], "DEU C10 stands twice"),
        (lambda rows: [*rows[:2], [rows[2][0], "x", *rows[2][2:]], *rows[3:]], "Row 3, column 2"),
        (lambda rows: [*rows[:-3], ["XYZ", *rows[-3][1:]], *rows[-2:]], "'XYZ' does not pair"),
        (lambda _: [["refArea", "counterpartArea", "obsValue"], ["AT", "BE", 1]], "as a matrix"),
    ],
)
def test_a_faulty_table_is_refused_with_its_fault(tmp_path, spoil, message):
    with pytest.raises(io.InputError, match=message):
        read(write(tmp_path / "2020.csv", spoil(oecd_rows(world()))))


def test_a_year_is_never_guessed(tmp_path):
    with pytest.raises(io.InputError, match=r"no year\. Give --year"):
        read(write(tmp_path / "world.csv", oecd_rows(world())))
    with pytest.raises(io.InputError, match=r"years 2019, 2020\. Give --year"):
        read(variant(tmp_path).rename(tmp_path / "2019.csv"))


def test_a_national_table_is_left_to_the_other_readers():
    assert not MultiRegionSource(TWO_REGIONS.with_name("oecd.csv"), Reading(), ()).is_multiregion()


def long_cells(origin):
    rows = []
    for region, partner, inputs, final in (
        ("A", "", 100, 30),
        ("A", "B", 0, 70),
        ("B", "A", 50, 20),
        ("B", "B", 50, 80),
    ):
        whence = origin if partner not in ("", region) else "domestic"
        rows += [(region, "intermediate", whence, "g", "g", inputs, partner)]
        rows += [(region, "final", whence, "g", "households", final, partner)]
    rows += [(region, "output", "", "output", "g", 200, "") for region in "AB"]
    rows += [("A", "exports", "domestic", "g", origin, 70, "B")]
    names = ["region", "block", "origin", "row_code", "col_code", "value", "partner"]
    return pd.DataFrame(rows, columns=names).assign(year=2020)


@pytest.mark.parametrize("origin", ["regions", "abroad"])
def test_the_long_format_with_partners(origin):
    cells = long_cells(origin)
    (table,) = read(cells)
    assert np.array_equal(table.values[:2], [[100, 50, 30, 20], [0, 50, 70, 80]])
    assert "trade-discrepancy" not in topics(table)
    cells.loc[cells["block"] == "exports", "value"] = 60
    assert "sales of 60" in topics(read(cells)[0])["trade-discrepancy"]
    cells.loc[0, "partner"] = "C"
    with pytest.raises(io.InputError, match="partner C is no region"):
        read(cells)


def test_a_workbook_with_other_sheets_and_rows_below_output(empty):
    empty.load(shared("world/salvador_2015.xlsx"), "w")
    output, added = empty.sql("SELECT sum(output), sum(value_added) FROM sector_accounts").iloc[0]
    # Brazil's national accounts for 2015, in millions of reais.
    assert (output, added) == pytest.approx((10_226_869, 5_155_601), rel=1e-5)
