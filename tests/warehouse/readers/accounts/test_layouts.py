"""Layouts of accounts, and files that are read together."""

from dataclasses import replace
from pathlib import Path

import pytest

from tests.warehouse.readers.accounts.reading import Read, given, grids_of, read
from warehouse import InputError
from warehouse.readers.accounts.reader import accounts_by_layout, read_accounts
from warehouse.readers.files.grid import read_grid
from warehouse.readers.files.source import Reading, Sheet
from warehouse.readers.layout.errors import UnclearLayout
from warehouse.readers.layout.model import Axis, Content, Field, Metadata, Panel, Place

ROWS = [
    ["Gilan"],
    ["Sector", "Output", "Value added"],
    ["farming", 300, 170],
    ["industry", 400, 190],
    ["Total", 1300, 780],
]
PLACES = {Field.SECTOR: [Place(Axis.COLUMN, (0,))], Field.FIGURE: [Place(Axis.ROW, (1,))]}


def by_layout(rows, lines, columns, metadata, places, **flags):
    panel = Panel(Content.ACCOUNTS, lines, columns, None, metadata, places=places)
    return Read(accounts_by_layout([panel], grids_of(rows), given(**flags)))


def text_file(name, rows):
    return read_grid(Sheet(Path(name), None, lambda: rows, ";"), Reading(), may_choose=True)


def test_a_layout_loads_sectors_that_miss_their_total_with_a_warning():
    found = by_layout(ROWS, [2, 3, 4], [1, 2], Metadata("IR-01", 1381), PLACES, year=1382)
    assert found.figures("IR-01", 1382) == {"farming": 170, "industry": 190}
    assert "780, but they add up to 360" in found.text("warning")


def test_a_refusal_carries_the_best_reading_with_its_gaps():
    with pytest.raises(UnclearLayout, match="give --year") as refusal:
        read(ROWS, region="IR-01")
    (panel,) = refusal.value.panels
    assert (panel.sheet, panel.metadata, panel.places) == ("Sheet1", Metadata("IR-01"), PLACES)
    assert panel.lacking() == [Field.YEAR]


def test_a_layout_chooses_among_series_that_no_word_tells_apart():
    rows = [["Sector", "Old method", "New method"], ["farming", 300, 310], ["industry", 400, 430]]
    metadata = Metadata("IR-01", 1381, figure="value_added")
    places = {Field.SECTOR: PLACES[Field.SECTOR], Field.SERIES: [Place(Axis.ROW, (0,))]}
    with pytest.raises(InputError, match="key 'only'"):
        by_layout(rows, [1, 2], [1, 2], metadata, places)
    found = by_layout(rows, [1, 2], [1, 2], replace(metadata, only="old method"), places)
    assert found.figures("IR-01", 1381) == {"farming": 300, "industry": 400}


def test_files_of_one_command_are_one_cube():
    def province(name, farming, industry):
        rows = [["Value added, 2020"], ["Sector", "Value"], ["farming", farming]]
        return text_file(f"{name}.csv", [*rows, ["industry", industry]])

    files = [
        province("Total", "51", "93"),
        province("East", "30", "41"),
        province("West", "21", "52"),
    ]
    found = Read(read_accounts(files, given()).pieces)
    assert found.figures("West", 2020) == {"farming": 21, "industry": 52}
    assert found.parents["West"] == "Total"
    assert [piece.path.name for piece in found.pieces] == ["Total.csv", "East.csv", "West.csv"]


def test_the_total_settles_a_decimal_mark():
    rows = [["Value added, 2020"], ["Sector", "Value"], ["farming", "950"], ["industry", "14,060"]]
    settled = [text_file("a.csv", [*rows, ["Total", "15,010"]])]
    found = Read(read_accounts(settled, given(region="E")).pieces)
    assert found.figures("E", 2020) == {"farming": 950, "industry": 14060}
    with pytest.raises(InputError, match="--decimal"):
        read_accounts([text_file("a.csv", rows)], given(region="E"))


def test_a_table_of_flows_is_no_accounts():
    rows = [["Output, 2020"], ["Sector", "a", "b", "Households"], ["a", 1, 2, 7], ["b", 3, 4, 9]]
    with pytest.raises(InputError, match="Which region"):
        read(rows)
