import pytest

from tests.helpers import run_iow
from warehouse import InputError, Warehouse


def test_the_demo_leaves_a_users_own_tables_alone(empty, economy):
    empty.load(economy.national(2020), "iran")
    with pytest.raises(InputError, match="your own iran/SYN/2020@1"):
        empty.demo()
    assert len(empty.list()) == 1


def test_the_demo_shows_real_and_synthetic_results_and_repeats_without_a_new_version(tmp_path):
    first = run_iow("demo", cwd=tmp_path)
    for expected in ("Gilan 1381", "93.28", "(synthetic)", "کشاورزی"):
        assert expected in first.stdout
    commits = sorted((tmp_path / "iow-data" / "commits").iterdir())
    assert Warehouse(tmp_path / "iow-data").demo()
    assert sorted((tmp_path / "iow-data" / "commits").iterdir()) == commits
