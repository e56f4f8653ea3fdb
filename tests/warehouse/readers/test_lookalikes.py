"""Things that look like a year, a code, a title or a table, and are none."""

import zipfile
from pathlib import Path

import pytest

from warehouse import InputError
from warehouse.readers.layout.labels import codes_and_names

TITLE = "Gross value added\nMillion euros\n\n"
LINES = "A,Agriculture,120,131,33\nC,Manufacturing,560,583,149\nF,Construction,200,207,52\n"


def written(text):
    Path("t.csv").write_text(text, encoding="utf-8")
    return "t.csv"


def stored(warehouse, columns):
    return warehouse.sql(f"select {columns} from tables order by all").to_numpy().tolist()


@pytest.mark.parametrize("part", ["Mar-20", "Jan-Mar 2020", "March 2020"])
def test_part_of_a_year_is_no_year(iow, empty, part):
    empty.load(written(f"{TITLE}Code,Industry,2018,2019,{part}\n{LINES}"), "d", region="XX")
    assert stored(empty, "year") == [[2018], [2019]]


def test_a_region_code_is_no_month(iow, empty):
    rows = "Region,Agriculture,Manufacturing,Services\nMAR-01,12,56,134\nMAR-02,13,58,140\n"
    empty.load(written(f"Gross value added 2019\nMillion euros\n\n{rows}"), "d")
    assert stored(empty, "region") == [["MAR-01"], ["MAR-02"]]


def test_an_abbreviation_is_no_code():
    names = ["Agriculture", "Manufacturing", "IT services", "ICT manufacturing"]
    assert codes_and_names(names) == {name: ("", name) for name in names}


def test_blocks_side_by_side_keep_their_own_titles(iow, empty):
    rows = [
        "Gross value added,,,,,Gross value added",
        "Million kuna,,,,,Million euros",
        "Code,Industry,2016,2017,,Code,Industry,2018,2019",
        "A,Agriculture,840,917,,A,Agriculture,120,131",
        "C,Manufacturing,3920,4081,,C,Manufacturing,560,583",
        "F,Construction,1470,1449,,F,Construction,210,207",
    ]
    empty.load(written("\n".join([*rows[:2], "", *rows[2:]])), "d", region="XX")
    assert [unit for _, unit in stored(empty, "year, unit")] == [
        *["Million kuna"] * 2,
        *["Million euros"] * 2,
    ]


def test_a_code_that_stands_twice_is_not_added_silently(iow, empty):
    head = f"{TITLE}Code,Industry,2018,2019,2020\n{LINES}G,Services,900,950,990\n"
    with pytest.raises(InputError, match="both give 'Manufacturing'"):
        empty.load(written(f"{head}C,Manufacturing,505,520,140\n"), "d", region="XX")
    outcome = empty.load(
        written(f"{head}C,Manufacturing excluding oil,505,520,140\n"), "d", region="XX"
    )
    assert outcome.notes["text"].str.contains("The code C is used for several").any()


def test_an_archive_has_years_in_its_folders_and_metadata_beside_them(iow, empty):
    text = f"{TITLE}Industry,Value added\nAgriculture,120\nManufacturing,560\nConstruction,200\n"
    with zipfile.ZipFile("t.zip", "w") as archive:
        archive.writestr("2018/gva.csv", text)
        archive.writestr("2019/gva.csv", text)
        archive.writestr("gva_MetaData.csv", "Member,1997,2022\nAgriculture,1,1\nMining,2,1\n")
    empty.load("t.zip", "d", region="XX")
    assert stored(empty, "year") == [[2018], [2019]]
