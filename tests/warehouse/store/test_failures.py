"""Real processes that are killed, crowd each other, or run out of space."""

import os
import shutil
import signal
import subprocess
import sys

import duckdb
import pytest

from tests.helpers import ROOT, nation, run_iow, snapshot
from warehouse import StoreError, Warehouse

posix = pytest.mark.skipif(os.name == "nt", reason="needs fork, signals or resource limits")


def python(script, *arguments):
    command = [sys.executable, "-c", script, *map(str, arguments)]
    return subprocess.Popen(
        command, cwd=ROOT, text=True, stdin=subprocess.PIPE, stdout=subprocess.PIPE
    )


KILLED_AT_EVERY_STEP = """
import itertools, os, shutil, signal, sys
from warehouse import Warehouse

base = sys.argv[1]
for limit in itertools.count(1):
    folder = shutil.copytree(base, f"{base}-{limit}")
    warehouse = Warehouse(folder)
    if os.fork() == 0:
        steps = itertools.count(1)

        def die(event, arguments):
            watched = event in ("open", "os.rename", "os.mkdir", "shutil.rmtree")
            if watched and "staging" in str(arguments[0]) and next(steps) == limit:
                os.kill(os.getpid(), signal.SIGKILL)

        sys.addaudithook(die)
        warehouse.regionalize("accounts", "national", "flq")
        os._exit(0)
    if os.wait()[1] == 0:
        break
"""


@pytest.mark.slow
@posix
def test_a_writer_killed_at_any_step_leaves_the_commit_whole_or_absent(loaded):
    assert python(KILLED_AT_EVERY_STEP, loaded.path).wait() == 0
    counts = []
    for folder in loaded.path.parent.glob("iow-data-*"):
        after = Warehouse(folder)
        assert after.verify().empty
        counts.append(
            after.sql(
                "select count(distinct (region, year)) as n from cells where dataset = 'flq'"
            )["n"][0]
        )
        after.regionalize("accounts", "national", "flq")
        assert after.list("flq")["version"].tolist() == [1] * 8
        assert not (folder / ".work" / "staging").exists()
    assert set(counts) == {0, 8}
    assert len(counts) > 12


@pytest.mark.slow
def test_eight_writers_at_once_lose_nothing_and_share_no_version(empty):
    script = """
import sys
from tests.helpers import accounts
from warehouse import Warehouse
print(flush=True)
input()
for turn in range(3):
    Warehouse(sys.argv[1]).load(accounts(output=(100 + 3 * int(sys.argv[2]) + turn, 5, 10)), "a")
"""
    writers = [python(script, empty.path, number) for number in range(8)]
    for writer in writers:
        writer.stdout.readline()
    for writer in writers:
        writer.stdin.write("\n")
        writer.stdin.flush()
    assert [writer.wait() for writer in writers] == [0] * 8
    found = empty.sql("select version, output from sector_accounts_history where sector = 'a'")
    assert sorted(found["version"]) == list(range(1, 25))
    assert sorted(found["output"]) == list(range(100, 124))


@pytest.mark.parametrize("read_only", [True, False])
def test_a_client_that_holds_the_database_blocks_nothing_and_sees_the_commit(loaded, read_only):
    script = f"""
import sys, duckdb
connection = duckdb.connect(sys.argv[1], read_only={read_only})
for _ in sys.stdin:
    print(connection.execute("select count(*) from multipliers").fetchone()[0], flush=True)
"""
    client = python(script, loaded.path / "warehouse.duckdb")

    def seen():
        client.stdin.write("\n")
        client.stdin.flush()
        return int(client.stdout.readline())

    assert seen() == 0
    assert run_iow("-w", loaded.path, "analyze", "survey").returncode == 0
    assert seen() == len(loaded.sql("from multipliers")) == 48
    client.communicate()


def test_a_reader_never_sees_an_error_or_half_a_commit(loaded):
    script = """
import sys, duckdb
connection = duckdb.connect(sys.argv[1], read_only=True)
print(flush=True)
seen = set()
while 20 not in seen:
    for view in ("tables", "cells", "sectors", "sector_accounts", "notes", "lineage"):
        tables, versions, last = connection.execute(
            f"select count(distinct (region, year)), count(distinct version), max(version) "
            f"from {view} where dataset = 'flq'"
        ).fetchone()
        assert (tables, versions) == (8, 1) or (not seen and not tables), (view, tables, versions)
        seen |= {last} - {None}
print(len(seen))
"""
    reader = python(script, loaded.path / "warehouse.duckdb")
    reader.stdout.readline()
    for step in range(20):
        loaded.regionalize("accounts", "national", "flq", delta=step / 50)
    versions_seen = reader.communicate(timeout=120)[0]
    assert reader.returncode == 0
    assert int(versions_seen) > 1


@posix
@pytest.mark.parametrize("limit", [10, 3000, 6000])
def test_a_write_that_runs_out_of_space_changes_nothing(loaded, limit):
    def restrict():
        import resource

        resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit))

    before = snapshot(loaded.path)
    done = run_iow(
        "-w", loaded.path, "regionalize", "accounts", "--national", "national", preexec_fn=restrict
    )
    assert (done.returncode, "Traceback" in done.stderr) == (1, False), done.stderr
    assert "Could not write" in done.stderr
    assert snapshot(loaded.path) == before
    assert not (loaded.path / ".work" / "staging").exists()


@posix
def test_ctrl_c_stops_cleanly(loaded):
    script = """
import signal, sys, time
from warehouse.commands import main
from warehouse.engine import run

# A shell's background job inherits an ignored Ctrl-C; this restores what a terminal gives.
signal.signal(signal.SIGINT, signal.default_int_handler)

def slowly(self, items):
    yield items[0]
    print(flush=True)
    time.sleep(60)

run.Run.each = slowly
sys.argv[1:] = ["-w", sys.argv[1], "regionalize", "accounts", "--national", "national"]
main()
"""
    before, writer = snapshot(loaded.path), python(script, loaded.path)
    writer.stdout.readline()
    writer.send_signal(signal.SIGINT)
    assert writer.wait(timeout=30) == 1
    assert snapshot(loaded.path) == before
    assert not (loaded.path / ".work" / "staging").exists()


@pytest.mark.parametrize(
    "damage", ["deleted", "garbage", "truncated", "middle", "everything derived"]
)
def test_a_damaged_database_is_rebuilt(loaded, damage):
    file = loaded.path / "warehouse.duckdb"
    whole = file.read_bytes()
    remains = {
        "garbage": b"garbage",
        "truncated": whole[:20_000],
        "middle": whole[:13_000] + bytes(9000) + whole[22_000:],
    }
    file.write_bytes(remains[damage]) if damage in remains else file.unlink()
    if damage == "everything derived":
        shutil.rmtree(loaded.path / ".work")
    assert len(Warehouse(loaded.path).list()) == 18
    with duckdb.connect(str(file), read_only=True) as connection:
        assert connection.execute("select count(*) from tables").fetchone() == (18,)


def test_a_damaged_private_copy_is_rebuilt_too(loaded):
    for path in (loaded.path / "warehouse.duckdb", *(loaded.path / ".work").glob("views-*")):
        path.write_bytes(b"garbage")
    assert len(Warehouse(loaded.path).sql("from tables")) == 18


def test_a_users_own_tables_survive_a_rebuild(empty, tmp_path):
    empty.load(nation(), "n")
    with duckdb.connect(str(empty.path / "warehouse.duckdb")) as connection:
        connection.execute("create table mine as select 7")
    moved = Warehouse(shutil.move(empty.path, tmp_path / "moved"))
    with duckdb.connect(str(moved.path / "replaced-1.duckdb")) as connection:
        assert connection.execute("from mine").fetchone() == (7,)


def test_a_missing_commit_is_noticed(loaded):
    shutil.rmtree(loaded.path / "commits" / "000002")
    with pytest.raises(StoreError, match="000002 is missing"):
        loaded.sql("from tables")
    assert "000002" in Warehouse(loaded.path).verify()["file"][0]
