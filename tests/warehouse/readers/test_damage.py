"""Damaged and oversized files get a result or a refusal, and quickly."""

import os
import sys

import pytest

from tests.helpers import ROOT, run_iow
from tests.warehouse.readers import damage

SEEDS = range(6)
WORKBOOKS = ROOT / "tests" / "faults" / "small-workbooks-exhaust-memory"


@pytest.mark.slow
def test_a_damaged_file_of_any_kind_gives_a_result_or_a_refusal(tmp_path):
    (folder := tmp_path / "damaged").mkdir()
    outcomes = set()
    for sample in damage.samples(tmp_path).values():
        sample.use(sample.path)
        outcomes |= {damage.outcome(sample, seed, folder) for seed in SEEDS}
    assert outcomes == {"read", "refused"}


def with_caps():
    """Processor time, unlike the clock's, does not grow on a busy machine."""
    import resource

    resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30))
    resource.setrlimit(resource.RLIMIT_CPU, (15, 15))


@pytest.mark.skipif(sys.platform != "linux", reason="needs a cap on memory")
@pytest.mark.parametrize("name", ["stray_cell.xlsx", "cells_without_addresses.xlsx", "wide.csv"])
def test_an_oversized_file_is_refused_under_a_cap_on_memory_and_time(tmp_path, name):
    path = WORKBOOKS / name
    if name == "wide.csv":
        codes = [f"s{at}" for at in range(10**6)]
        lines = [["", *codes], ["s0", *"1" * len(codes)], ["s1", *"2" * len(codes)]]
        (path := tmp_path / name).write_text("\n".join(map(",".join, lines)))
    done = run_iow(
        *("load", path, "--dry-run", "--region", "X", "--year", 2020),
        cwd=tmp_path,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        preexec_fn=with_caps,
    )
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert "limit" in done.stderr
