"""One label, title or sum is read alike in every kind of file."""

import pytest

from ioanalytics.table.alignment import recoded
from tests.warehouse.readers.accounts.reading import read
from tests.warehouse.readers.sheets import flows_in, write
from warehouse.readers.files.errors import Location, ReadError
from warehouse.readers.layout.errors import MissingMetadata
from warehouse.readers.layout.model import Field


def table_rows(labels, title="Input-output table 2020 (million euros)"):
    return [
        [title],
        ["", *labels, "Households", "Exports", "Total output"],
        [labels[0], 21, 13, 11, 47, 8, 100],
        [labels[1], 12, 35, 17, 56, 30, 150],
        [labels[2], 9, 14, 23, 71, 3, 120],
        ["Value added", 58, 88, 69],
        ["Total output", 100, 150, 120],
    ]


def account_rows(labels, title="Gross value added 2020 (million euros)"):
    figures = ([20, 38], [51, 37], [30, 39])
    lines = [[label, *row] for label, row in zip(labels, figures, strict=True)]
    return [[title], ["Sector", "North", "South"], *lines]


@pytest.mark.parametrize(
    "form",
    ["{name} ({code})", "{code} {name}", "{code} - {name}", "[{code}] {name}", "{code}: {name}"],
)
def test_a_label_has_one_code(form):
    named = {"A": "Farming", "C": "Industry", "G": "Services"}
    labels = [form.format(code=code, name=name) for code, name in named.items()]
    for table in (
        flows_in(table_rows(labels))[2020],
        read(account_rows(labels)).tables["North", 2020],
    ):
        assert {code: table.sector_labels[code].name for code in table.sectors} == named


@pytest.mark.parametrize("when", ["2019/2020", "2019-20", "for 2019, updated March 2023"])
def test_a_title_has_one_year(when):
    labels = ["Farming", "Industry", "Services"]
    assert list(flows_in(table_rows(labels, f"Input-output table {when}"))) == [2019]
    assert ("North", 2019) in read(account_rows(labels, f"Gross value added {when}")).tables


def test_a_file_keeps_the_codes_that_its_dataset_has(empty, tmp_path):
    labels = ["Farming (A)", "Industry (C)", "Services (G)"]
    whole_labels = dict(zip("ACG", labels, strict=True))
    as_stored = recoded(flows_in(table_rows(labels))[2020], whole_labels).replace(sector_labels={})
    empty.load(as_stored, "old")
    file = write(tmp_path / "table.csv", table_rows(labels, "Input-output table 2021"))
    for dataset, codes in (("old", labels), ("new", "ACG")):
        empty.load(file, dataset, region="N")
        assert empty.get(f"{dataset}/N/2021").sectors == tuple(codes)


def test_a_refusal_has_its_cell_and_a_missing_region_its_field(empty, tmp_path):
    rows = table_rows(["Farming", "Industry", "Services"])
    with pytest.raises(MissingMetadata) as missing:
        empty.load(write(tmp_path / "table.csv", rows), "t")
    assert missing.value.fields == (Field.REGION,)
    rows[3][2] = "35 kg"
    with pytest.raises(ReadError) as refusal:
        empty.load(write(tmp_path / "table.csv", rows), "t", region="N")
    assert refusal.value.location == Location("table.csv", "C4")
