import json
import os
import shlex
from collections import Counter

import pandas as pd
import pytest
from click.testing import CliRunner

import ioanalytics as io
from warehouse import Warehouse
from warehouse.commands import iow as group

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
