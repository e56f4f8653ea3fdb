"""The source keeps the shape that docs/architecture.md describes."""

import shutil
import subprocess
import sys

import pytest

from tests.helpers import ROOT, nation


def topics_in(folder, prefix=""):
    files = (ROOT / folder).glob(f"{prefix}[a-z]*")
    return {file.stem.removeprefix(prefix) for file in files} - {"shell"}


def test_a_topic_has_one_name_in_commands_operations_and_tests():
    topics = topics_in("warehouse/operations")
    assert topics_in("warehouse/commands") == topics
    assert topics_in("tests/warehouse/operations", "test_") == topics


OPERATION = """
from warehouse.engine.job import Job, Step, result_of
from warehouse.engine.run import writing

def sizes(workspace, ref):
    with writing(workspace, "sizes") as run:
        for entry in run.catalog.select(ref):
            run.execute(Job(SIZES, entry.dataset, {"table": [entry]}))
    return run.outcome()

def _sizes(job, contents):
    table = contents.table(job.input("table"))
    rows = {"sector": table.sectors, "size": table.by_sector("output")}
    return [result_of(job.input("table"), "sizes", rows={"sizes": rows})]

SIZES = Step("sizes", _sizes)
"""
VIEW = """-- sizes: How large each sector is.
--   size: Its output.
-- @stores sizes: sector VARCHAR; size DOUBLE
-- @key dataset, region, year, sector
-- @references tables
CREATE VIEW sizes_history AS
SELECT dataset, region, year, version, sector, size, is_latest, commit_number, replaced_in
FROM _rows('sizes');
"""
COMMAND = """
from warehouse.commands.shell.app import command
from warehouse.commands.shell.options import refs

@command()
@refs
def sizes(warehouse, ref):
    "Store each sector's size."
    return warehouse.sizes(ref)
"""
METHOD = "    from warehouse.operations.sizes import sizes\n    sizes = _method(sizes)\n"


@pytest.mark.slow
def test_a_new_result_is_an_operation_a_view_and_a_command(empty, tmp_path):
    """The warehouse is written first, so it is of a release that lacks the result."""
    empty.load(nation(), "national")
    copy = tmp_path / "copy"
    for folder in ("warehouse", "sql"):
        shutil.copytree(ROOT / folder, copy / folder)
    shutil.copy(ROOT / "cli.py", copy)
    (copy / "warehouse/operations/sizes.py").write_text(OPERATION)
    (copy / "sql/sizes.sql").write_text(VIEW)
    (copy / "warehouse/commands/sizes.py").write_text(COMMAND)
    with (copy / "warehouse/facade.py").open("a") as facade:
        facade.write(METHOD)

    def iow(*arguments):
        command = [sys.executable, copy / "cli.py", "-w", empty.path, *arguments]
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout

    def total():
        return iow("sql", "select coalesce(sum(size), 0) from sizes", "--format", "csv").split()[-1]

    assert "Store each sector's size." in iow("--help")
    assert total() == "0.0"
    iow("sizes", "national")
    assert total() == "230.0"
    empty.load(nation(output=nation().output * 2), "national")
    iow("refresh")
    assert total() == "460.0"
    assert "sizes,3" in iow("publish", tmp_path / "out.sqlite", "--format", "csv")
