import pytest

from warehouse import InputError


def test_the_demo_leaves_a_users_own_tables_alone(empty, economy):
    empty.load(economy.national(2020), "iran")
    with pytest.raises(InputError, match="your own iran/SYN/2020@1"):
        empty.demo()
    assert len(empty.list()) == 1


def test_the_demo_leads_with_real_results_and_marks_the_synthetic_ones(demo):
    printed = (demo.path.parent / "demo.txt").read_text(encoding="utf-8")
    assert printed.strip().startswith("Iran 1395")
    for expected in ("Gilan 1381", "93.28", "(synthetic)", "کشاورزی"):
        assert expected in printed
    assert "Farming" in set(demo.sql("from multipliers")["sector_name"])


@pytest.mark.slow
def test_the_demo_repeats_without_a_new_version(copy_demo, empty):
    commits = copy_demo()
    before = sorted(commits.iterdir())
    assert empty.demo()
    assert sorted(commits.iterdir()) == before
