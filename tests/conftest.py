import json
import os
import shlex
import shutil
from collections import Counter
from unittest import mock

import pandas as pd
import pytest
from click.testing import CliRunner
from filelock import FileLock

import ioanalytics as io
from tests.helpers import run_iow
from warehouse import Warehouse
from warehouse.commands import iow as group
from warehouse.operations.report import write_reports

os.environ.pop("IOW_WAREHOUSE", None)


def pytest_terminal_summary(terminalreporter):
    """All skips in one line. `pytest -rs` lists them."""
    skipped = terminalreporter.stats.get("skipped", [])
    reasons = Counter(report.longrepr[-1].removeprefix("Skipped: ") for report in skipped)
    if reasons:
        parts = [f"{count} ({reason.rstrip('.')})" for reason, count in reasons.most_common()]
        terminalreporter.write_line(f"Skipped: {'; '.join(parts)}.")


@pytest.fixture
def empty(tmp_path):
    return Warehouse(tmp_path / "iow-data")


@pytest.fixture
def economy():
    return io.SyntheticEconomy(regions=4, sectors=6, years=(2020, 2021), seed=3)


@pytest.fixture
def loaded(empty, economy):
    """A warehouse with the datasets national, accounts and survey of a synthetic economy."""
    years = economy.years
    empty.load(
        [economy.national(year) for year in years], "national", regions=economy.region_names()
    )
    empty.load([table for year in years for table in economy.accounts(year)], "accounts")
    empty.load([table for year in years for table in economy.surveys(year)], "survey")
    return empty


@pytest.fixture(scope="session")
def demo(tmp_path_factory):
    """What `iow demo` makes, to read only. Parallel test processes share one."""
    folder = tmp_path_factory.getbasetemp()
    if "PYTEST_XDIST_WORKER" in os.environ:
        folder = folder.parent
    with FileLock(folder / "demo.lock"):
        if not (folder / "demo.txt").exists():
            done = run_iow("-w", "demo", "demo", cwd=folder)
            (folder / "demo.txt").write_text(done.stdout, encoding="utf-8")
    return Warehouse(folder / "demo")


@pytest.fixture
def copy_demo(demo, tmp_path):
    """Puts the demo's commits into the test's own warehouse."""
    return lambda: shutil.copytree(demo.path / "commits", tmp_path / "iow-data" / "commits")


class Shell:
    """`iow` in this process, in a folder of its own."""

    def __call__(self, line, *more):
        result = self.invoke(line, *more)
        assert result.exit_code == 0, result.output
        return result

    def invoke(self, line, *more):
        arguments = [*shlex.split(line), *map(str, more)]
        return CliRunner().invoke(group, arguments, catch_exceptions=False)

    def rows(self, line, *more):
        return pd.DataFrame(json.loads(self(line, *more, "--format", "json").stdout))

    def error(self, line, *more):
        result = self.invoke(line, *more)
        assert result.exit_code != 0, result.output
        return result.stderr


@pytest.fixture
def iow(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Shell()


@pytest.fixture(autouse=True, scope="session")
def builds_without_reports():
    """The page and the workbook take longer than all the rest of a small build."""
    with mock.patch("warehouse.operations.build.pipeline.write_reports"):
        yield


@pytest.fixture
def reports(monkeypatch):
    """For the tests that look at what `build` writes."""
    monkeypatch.setattr("warehouse.operations.build.pipeline.write_reports", write_reports)
