import json

import pytest

import ioanalytics as io
from tests.helpers import (
    SHARED,
    accounts,
    assert_same_cells,
    nation,
    read_long,
    series,
    shared,
)
from warehouse import InputError, StoreError, Warehouse
from warehouse.store import reader, writers
from warehouse.store.catalog import Catalog
from warehouse.store.folder import Folder

LONG_FILES = [
    *(f"china/{name}.parquet" for name in ("national", "accounts", "survey")),
    *(f"mexico/{name}.parquet" for name in ("national", "accounts", "official")),
    *(f"sweden/{name}.parquet" for name in ("supply_use", "supply_use_unsplit", "accounts")),
    *(f"iran/gilan_1381_{name}.csv" for name in ("accounts", "flq", "flq_ras")),
    *(f"iran/national_{name}" for name in ("1380.csv", "1380_without_imports.csv", "1395.parquet")),
    "croatia/supply_use.parquet",
    "croatia/official_symmetric.parquet",
    "brazil/supply_use.parquet",
    "uk/symmetric.parquet",
]


@pytest.mark.slow
@pytest.mark.parametrize("name", LONG_FILES)
def test_every_real_file_comes_back_with_the_same_values(empty, name):
    labels = SHARED / name.partition("/")[0] / "labels.csv"
    empty.load(shared(name), "read", labels=labels if labels.exists() else None)
    given, stored = read_long(shared(name)), empty.sql("select * from cells")
    assert len(stored) == len(given)
    assert_same_cells(stored, given)
    assert_same_cells(empty.cells("read"), given)


def test_a_table_keeps_its_order_names_unit_and_notes(empty):
    table = nation(output=series([80, 100, 50], "cab")).replace(
        unit="million rials",
        axis="product",
        sector_labels={"a": io.Label("Farming", "کشاورزی")},
        notes=[io.Note("source", "A survey.")],
    )
    empty.load(table, "n")
    back = Warehouse(empty.path).get("n")
    for name in ("sectors", "unit", "axis", "sector_labels", "notes"):
        assert getattr(back, name) == getattr(table, name)


def test_a_bulk_command_is_one_commit_with_one_file_for_each_content(loaded):
    outcome = loaded.regionalize("accounts", "national", "flq,charm")
    names = {path.name for path in (loaded.path / "commits" / f"{outcome.commit:06d}").iterdir()}
    (seal,) = (name for name in names if name.startswith("commit-"))
    assert names == {
        seal,
        "cells.parquet",
        "sectors.parquet",
        "notes.parquet",
        "note_shares.parquet",
        "entries.parquet",
        "facts.parquet",
        "table_estimates.parquet",
        "commit.json",
    }
    assert len(outcome.written) == 16


def test_a_commit_never_touches_the_database_file(loaded):
    before = (loaded.path / "warehouse.duckdb").stat()
    loaded.analyze("survey")
    after = (loaded.path / "warehouse.duckdb").stat()
    assert (after.st_ino, after.st_mtime_ns) == (before.st_ino, before.st_mtime_ns)


@pytest.mark.parametrize(
    ("ref", "count"),
    [
        ("survey", 8),
        ("survey/SYN-0[12]", 4),
        ("survey/*/2021", 4),
        ("*/SYN", 2),
        ("survey,accounts/SYN-01/2020,2021", 4),
        ("survey//۲۰۲۰@1", 4),
    ],
)
def test_references_select(loaded, ref, count):
    assert len(loaded.list(ref)) == count


@pytest.mark.parametrize(
    ("ref", "message"),
    [
        ("surveys", "datasets are: accounts, national, survey"),
        ("survey/SYN-01/1999", "years are: 2020, 2021"),
        ("survey/*/2020,2012", "no table matches '2012'"),
        ("survey@7", "no version 7"),
        ("a/b/c/d", "not an address"),
        ("survey@last", "not an address"),
    ],
)
def test_a_reference_to_nothing_says_what_there_is(loaded, ref, message):
    with pytest.raises(InputError, match=message):
        loaded.list(ref)


@pytest.mark.slow
def test_many_commits_are_found_through_their_index(empty):
    for year in range(1950, 2020):
        empty.load(accounts(output=(year, 5, 10), year=1950 + year % 7), "a")
    latest = empty.sql(
        "select year, version, output from sector_accounts where sector = 'a' order by output"
    )
    assert latest["output"].tolist() == list(range(2013, 2020))
    assert set(latest["version"]) == set(empty.list()["version"]) == {10}
    assert len(empty.sql("from tables_history")) == 70


def test_a_newer_format_is_refused(loaded):
    manifest = loaded.path / "commits" / "000003" / "commit.json"
    manifest.write_text(json.dumps(json.loads(manifest.read_text()) | {"format": 99}))
    for call in (
        loaded.list,
        lambda: loaded.sql("from tables"),
        lambda: loaded.load(nation(), "n"),
    ):
        with pytest.raises(StoreError, match=r"format 99.*Upgrade"):
            call()


def test_reading_does_not_create_a_warehouse(empty):
    with pytest.raises(StoreError, match="no warehouse"):
        empty.analyze("anything")
    assert not empty.path.exists()


def test_tables_come_back_in_any_order_and_again_however_little_is_kept(loaded, monkeypatch):
    monkeypatch.setattr(writers, "ROW_GROUP", 50)
    monkeypatch.setattr("warehouse.store.records._GROUPS_KEPT", 2)
    monkeypatch.setattr(reader, "_CELLS_KEPT", 1)
    tables = io.SyntheticEconomy(regions=6, sectors=6).surveys(2020)
    loaded.load(tables, "many")
    folder = Folder(loaded.path)
    entries, stored = Catalog(folder).select("many"), reader.Reader(folder)
    for at in (5, 0, 3, 1, 5, 4, 0, 2, 3):
        assert_same_cells(stored.table(entries[at]), tables[at])
