"""Bulk commands with their second process."""

import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from tests.helpers import ROOT, snapshot
from warehouse import StoreError, Warehouse
from warehouse.engine import launching, sharing
from warehouse.engine.launching import usable_cores
from warehouse.engine.worker import Exchange
from warehouse.operations import interregional, provinces
from warehouse.operations.analysis import operation as analysis
from warehouse.store.folder import Folder

linux = pytest.mark.skipif(sys.platform != "linux", reason="looks for processes in /proc")


@pytest.fixture
def workers(monkeypatch, tmp_path):
    """Any work is shared, and the command leaves it all to the worker. Lists those started."""
    started = []

    def start():
        started.append(launching.start_worker())
        return started[-1]

    (tmp_path / "temp").mkdir()
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path / "temp"))
    monkeypatch.setattr(launching, "usable_cores", lambda: 2)
    monkeypatch.setattr(sharing, "start_worker", start)
    monkeypatch.setattr(sharing, "is_worker_waiting", lambda: True)
    monkeypatch.setattr(Exchange, "claim", lambda self, batch: False)
    yield started
    assert all(worker.poll() is not None for worker in started)
    assert not list((tmp_path / "temp").iterdir())


def stored(warehouse):
    """Every row of every file, but for the time of writing."""
    folder = Folder(warehouse.path)
    return {
        (number, name): folder.read(number, name.removesuffix(".parquet"))
        .to_pandas()
        .drop(columns="created_at", errors="ignore")
        .to_csv()
        for number in folder.commit_numbers()
        for name in folder.manifest(number).files
    }


def bulk_work(warehouse):
    outcomes = [
        warehouse.regionalize("accounts", "national", "auto,flq", keep_going=True),
        warehouse.analyze(["auto", "flq"], truth="survey", matrices=True),
        warehouse.interregional("accounts/SYN-0*", "national"),
    ]
    return [(o.summary.to_csv(), o.notes.to_csv(), o.failures) for o in outcomes]


@pytest.mark.slow
def test_one_process_and_two_give_the_same_commits_notes_and_failures(
    loaded, economy, tmp_path, request, monkeypatch
):
    too_large = economy.accounts(2020)[0]
    blocks = {key: block * 1e6 for key, block in too_large.blocks.items()}
    loaded.load(too_large.replace(region="SYN-99", blocks=blocks), "accounts")
    shutil.copytree(loaded.path / "commits", tmp_path / "two" / "commits")
    alone = bulk_work(loaded)
    assert len(alone[0][2]) == 2

    started = request.getfixturevalue("workers")
    for module, name in (
        (provinces, "regionalize_table"),
        (analysis, "compute_multipliers"),
        (interregional, "estimate_interregional"),
    ):
        monkeypatch.delattr(module, name)  # Now only the worker can compute.
    assert bulk_work(Warehouse(tmp_path / "two")) == alone
    assert stored(Warehouse(tmp_path / "two")) == stored(loaded)
    assert len(started) == 3


def test_batches_that_the_command_makes_ahead_keep_their_place(
    loaded, tmp_path, monkeypatch, request
):
    shutil.copytree(loaded.path / "commits", tmp_path / "two" / "commits")
    loaded.analyze("survey")
    claim = Exchange.claim
    request.getfixturevalue("workers")
    monkeypatch.setattr(Exchange, "claim", lambda self, batch: batch % 2 and claim(self, batch))
    Warehouse(tmp_path / "two").analyze("survey")
    assert stored(Warehouse(tmp_path / "two")) == stored(loaded)


def test_a_killed_worker_ends_the_command_and_nothing_is_stored(loaded, workers, monkeypatch):
    before = snapshot(loaded.path)
    monkeypatch.setattr(sharing.time, "sleep", lambda _: workers[0].kill())
    with pytest.raises(StoreError, match="second process was ended"):
        loaded.analyze("survey")
    assert snapshot(loaded.path) == before


def test_without_a_second_core_no_worker_starts(monkeypatch):
    monkeypatch.setenv("IOW_CORES", "1")
    assert launching.start_worker() is None


SLOW_COMMAND = """
import time
from warehouse.commands import main
from warehouse.engine import launching, sharing
from warehouse.engine.run import Run

def record(*_):
    print(worker.pid, flush=True)
    time.sleep(60)

launching.usable_cores = lambda: 2
worker = launching.start_worker()
launching._started_early.append(worker)
Run.record = record
main()
"""


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().split()[2] != "Z"
    except OSError:
        return False


@linux
@pytest.mark.parametrize("ending", ["SIGINT", "SIGKILL"])
def test_an_interrupted_command_leaves_no_process_file_or_commit(loaded, tmp_path, ending):
    before = snapshot(loaded.path)
    (temporary := tmp_path / "temp").mkdir()
    command = subprocess.Popen(
        [sys.executable, "-c", SLOW_COMMAND, "-w", loaded.path, "analyze", "survey"],
        cwd=ROOT,
        env=os.environ | {"TMPDIR": str(temporary)},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    )
    worker = int(command.stdout.readline())
    os.killpg(command.pid, getattr(signal, ending))
    assert command.communicate()[1].strip() == ("Aborted!" if ending == "SIGINT" else "")
    deadline = time.monotonic() + 30
    while is_running(worker) and time.monotonic() < deadline:
        time.sleep(0.05)
    assert not is_running(worker)
    assert not list(temporary.iterdir())
    assert snapshot(loaded.path) == before
    assert loaded.analyze("survey").commit == 4


@pytest.mark.parametrize(
    ("files", "cores"),
    [
        ({}, 8),
        ({"cpu.max": "max 100000"}, 8),
        ({"cpu.max": "150000 100000"}, 1),
        ({"cpu.max": "50000 100000"}, 1),
        ({"cpu/cpu.cfs_quota_us": "300000", "cpu/cpu.cfs_period_us": "100000"}, 3),
        ({"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100000"}, 8),
    ],
)
def test_a_containers_quota_limits_the_cores(files, cores, tmp_path, monkeypatch):
    (tmp_path / "cpu").mkdir()
    for name, text in files.items():
        (tmp_path / name).write_text(f"{text}\n")
    monkeypatch.delenv("IOW_CORES", raising=False)
    monkeypatch.setattr("os.sched_getaffinity", lambda _: set(range(8)), raising=False)
    monkeypatch.setattr("warehouse.engine.launching._CGROUP", tmp_path)
    assert usable_cores() == cores
