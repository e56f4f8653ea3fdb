"""Folders that were copied, synced, merged or half restored."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import duckdb
import pytest

from tests.helpers import ROOT, nation, series, snapshot
from warehouse import InputError, StoreError, Warehouse
from warehouse.writers import output

QUERIES = (
    "from multipliers",
    "select count(*) from multipliers where dataset = 'absent'",
    "from sector_accounts limit 1",
    "from regions",
    "from attachments",
)
OFFICE, LAPTOP = [1, 2, 3], [7, 8, 9]


def client_rows(path, query):
    with duckdb.connect(str(path / "warehouse.duckdb"), read_only=True) as connection:
        return connection.execute(query).fetchall()


def assert_refused(path, message):
    """By iow, reading and writing, by `verify`, and by a client."""
    warehouse = Warehouse(path)
    for call in (
        warehouse.status,
        lambda: warehouse.load(nation(), "more"),
        lambda: warehouse.publish(path.parent / "out.sqlite"),
    ):
        with pytest.raises(StoreError, match=f"{message}.*iow recover"):
            call()
    assert not warehouse.verify().empty
    with duckdb.connect(str(path / "warehouse.duckdb"), read_only=True) as connection:
        for query in QUERIES:
            with pytest.raises(duckdb.Error, match="iow verify"):
                connection.execute(query).fetchall()


@pytest.fixture
def copies(tmp_path):
    """Commit 1 is shared. Each copy revised the table in its commit 2, and the laptop went on."""
    office = Warehouse(tmp_path / "office")
    office.load(nation(), "n")
    shutil.copytree(office.path / "commits", tmp_path / "laptop" / "commits")
    laptop = Warehouse(tmp_path / "laptop")
    office.load(nation(exports=series(OFFICE)), "n")
    laptop.load(nation(exports=series(LAPTOP)), "n")
    laptop.analyze("n")
    return office.path, laptop.path


def keep_the_first(source, target):
    """Folders that exist already are passed over."""


def overwrite_files(source, target):
    shutil.copytree(source, target, dirs_exist_ok=True)


def rename_files(source, target):
    for path in source.iterdir():
        clashes = (target / path.name).exists()
        shutil.copy(path, target / (f"{path.stem}-LAPTOP{path.suffix}" if clashes else path.name))


def rename_folder(source, target):
    shutil.copytree(source, f"{target} (conflicted copy)")


def merge(copies, settle):
    office, laptop = (path / "commits" for path in copies)
    settle(laptop / "000002", office / "000002")
    shutil.copytree(laptop / "000003", office / "000003")
    return office.parent


@pytest.mark.parametrize(
    ("settle", "message"),
    [
        (keep_the_first, "000003 was written in a copy that had another commit 2"),
        (overwrite_files, "belongs to another commit of the same number"),
        (rename_files, "LAPTOP.parquet was not written by this commit"),
        (rename_folder, r"conflicted copy\) is no commit"),
    ],
)
def test_merged_copies_are_refused(copies, settle, message):
    assert_refused(merge(copies, settle), message)


def exports(warehouse, ref="n"):
    return warehouse.get(ref).by_product("exports").tolist()


@pytest.mark.parametrize("settle", [rename_files, rename_folder])
def test_she_recovers_both_sides_as_the_docs_say(iow, copies, settle):
    sides = [snapshot(path) for path in reversed(copies)]
    before = snapshot(merge(copies, settle))
    found = iow.rows("-w office recover saved")
    assert found[["commits", "loaded_or_dropped", "computed"]].to_numpy().tolist() == [
        [3, "n", "n"],
        [2, "n", ""],
    ]
    assert [snapshot(Path(path)) for path in found["warehouse"]] == sides
    assert snapshot(copies[0]) == before
    assert len(client_rows(Path("saved/side-1"), "from multipliers")) == 3

    iow("-w saved/side-2 export n -o n.parquet")
    iow("-w saved/side-1 load n.parquet --into n")
    iow("-w saved/side-1 refresh")
    joined = Warehouse("saved/side-1")
    assert (exports(joined, "n@2"), exports(joined, "n@3")) == (LAPTOP, OFFICE)
    assert set(joined.sql("from multipliers")["version"]) == {3}
    assert joined.verify().empty


def test_recovery_names_the_commit_whose_files_were_overwritten(copies, tmp_path):
    merged = Warehouse(merge(copies, overwrite_files))
    outcome = merged.recover(tmp_path / "saved")
    assert [exports(Warehouse(path)) for path in outcome.summary["warehouse"]] == [LAPTOP]
    (failure,) = outcome.failures
    assert "Commit 2 (load" in failure
    assert "cells.parquet" in failure
    with pytest.raises(InputError, match="exists already"):
        merged.recover(tmp_path / "saved")


@pytest.mark.parametrize(("lost", "kept"), [("000002", 1), ("000003", 2)])
def test_a_lost_commit_is_noticed_and_those_before_it_are_saved(copies, tmp_path, lost, kept):
    shutil.rmtree(copies[1] / "commits" / lost)
    assert_refused(copies[1], f"{lost} is missing")
    assert Warehouse(copies[1]).recover(tmp_path / "saved").summary["commits"].tolist() == [kept]


def test_a_last_commit_that_another_replaced_is_noticed(copies):
    office, laptop = (path / "commits" / "000002" for path in copies)
    shutil.rmtree(office)
    shutil.copytree(laptop, office)
    assert_refused(copies[0], "000002 has taken the place")


def test_a_commit_that_has_half_arrived_is_an_error_until_it_is_whole(copies, tmp_path):
    laptop = copies[1]
    late = laptop / "commits" / "000003" / "multipliers.parquet"
    late.rename(tmp_path / "late")
    with pytest.raises(duckdb.Error, match="000003 lacks a file"):
        client_rows(laptop, "from multipliers")
    with pytest.raises(StoreError, match=r"multipliers\.parquet is missing"):
        Warehouse(laptop).sql("from multipliers")
    assert exports(Warehouse(laptop)) == LAPTOP
    (tmp_path / "late").rename(late)
    assert len(client_rows(laptop, "from multipliers")) == 3


def test_what_systems_leave_in_folders_and_other_line_endings_do_no_harm(copies):
    commits = copies[1] / "commits"
    for folder in (commits, commits / "000002"):
        for name in ("desktop.ini", ".DS_Store", "._cells.parquet"):
            (folder / name).write_text("x")
    for path in commits.glob("*/commit*"):
        path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    assert Warehouse(copies[1]).verify().empty
    assert len(client_rows(copies[1], "from multipliers")) == 3


def test_a_commit_that_arrives_during_a_command_is_not_built_upon(copies):
    office, laptop = copies

    def sync(*_):
        overwrite_files(laptop / "commits" / "000003", office / "commits" / "000003")

    with pytest.raises(StoreError, match="arrived"):
        Warehouse(office, progress=sync).analyze("n")


@pytest.fixture
def old(tmp_path):
    return shutil.copytree(ROOT / "tests" / "format_1", tmp_path / "old")


def test_a_new_commit_is_chained_to_one_of_format_1(old):
    Warehouse(old).load(nation(), "more")
    assert Warehouse(old).verify().empty
    assert client_rows(old, "select count(*) from tables where dataset = 'more'") == [(1,)]
    manifest = old / "commits" / "000015" / "commit.json"
    manifest.write_text(json.dumps(json.loads(manifest.read_text()) | {"created_at": "2020"}))
    with pytest.raises(StoreError, match="another commit 15"):
        Warehouse(old).list()


def test_a_conflict_folder_among_commits_of_format_1(old, tmp_path):
    rival = shutil.copytree(old / "commits" / "000014", old / "commits" / "000014-LAPTOP")
    stated = json.loads((rival / "commit.json").read_text())
    (rival / "commit.json").write_text(json.dumps(stated | {"created_at": "2020"}))
    assert_refused(old, "000014-LAPTOP is no commit")
    outcome = Warehouse(old).recover(tmp_path / "saved")
    assert outcome.summary["commits"].tolist() == [14, 14]
    assert "does not say which" in outcome.failures[0]


def test_a_copied_database_fails_until_it_is_mended(copies, tmp_path):
    copy = shutil.copytree(copies[1], tmp_path / "copy")
    with duckdb.connect(str(copies[1] / "warehouse.duckdb"), read_only=True) as connection:
        connection.execute(f"attach '{copy / 'warehouse.duckdb'}' as other (read_only)")
        with pytest.raises(duckdb.Error, match="is a copy"):
            connection.execute("from other.tables").fetchall()
    for query in QUERIES:
        with pytest.raises(duckdb.Error, match=r"is a copy.*laptop"):
            client_rows(copy, query)
    Warehouse(copy).drop("n")
    assert client_rows(copy, "from multipliers") == []


def test_iow_warns_of_a_copied_database_that_it_cannot_mend(copies, tmp_path, monkeypatch, caplog):
    def read_only(*_):
        raise PermissionError(13, "Read-only file system")

    copy = shutil.copytree(copies[1], tmp_path / "copy")
    shutil.rmtree(copies[1])
    monkeypatch.setattr("filelock.FileLock", read_only)
    assert len(Warehouse(copy).sql("from multipliers")) == 3
    assert "made for another folder" in caplog.text


@pytest.mark.skipif("IOW_TEST_OLD_DUCKDB" not in os.environ, reason="needs DuckDB 1.1")
def test_a_client_of_duckdb_1_1_gets_the_same_errors(copies, tmp_path):
    shutil.copytree(copies[1], tmp_path / "copy")
    merge(copies, rename_folder)
    script = """
import sys, duckdb
for path in sys.argv[1:]:
    connection = duckdb.connect()
    connection.execute(f"attach '{path}/warehouse.duckdb' as w (read_only); use w")
    try:
        print(len(connection.execute("from multipliers").fetchall()))
    except duckdb.Error as error:
        print(error)
    connection.close()
"""
    paths = ["laptop", "./copy/../laptop", copies[1], "copy", tmp_path / "copy", "office"]
    environment = os.environ | {"PYTHONPATH": os.environ["IOW_TEST_OLD_DUCKDB"]}
    lines = subprocess.check_output(
        [sys.executable, "-c", script, *paths], env=environment, text=True, cwd=tmp_path
    ).splitlines()
    assert lines[:3] == ["3"] * 3
    assert ["is a copy" in line for line in lines[3:]] == [True, True, False]
    assert "is no commit" in lines[5]


@pytest.mark.parametrize("refusals", [3, 99])
def test_a_commit_outwaits_a_brief_lock_but_not_a_lasting_one(copies, monkeypatch, refusals):
    warehouse, rename, pauses = Warehouse(copies[0]), Path.replace, []

    def scanned(source, target):
        if len(pauses) < refusals:
            raise PermissionError(13, "Access is denied")
        return rename(source, target)

    monkeypatch.setattr(output.time, "sleep", pauses.append)
    monkeypatch.setattr(Path, "replace", scanned)
    if refusals == 3:
        assert warehouse.analyze("n").commit == 3
    else:
        with pytest.raises(StoreError, match="Access is denied"):
            warehouse.analyze("n")
    assert warehouse.verify().empty
