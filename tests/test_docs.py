"""The manual's examples run as they are printed, and its generated parts are current."""

import re
import runpy
import shlex
import shutil
from pathlib import Path

import pytest

import ioanalytics as io
from tests.helpers import ROOT
from tests.warehouse.readers.excel import Opened
from warehouse import Warehouse

DOCS = ROOT / "docs"
AFTER_THE_DEMO = ["choosing-a-method.md", "sql.md"]
# A block of commands, or a table's row that says what to type into a workbook's cell.
STEP = re.compile(
    r"(?ms)^```sh\n(?P<commands>.*?)^```"
    r"|^\| `(?P<workbook>[\w-]+\.xlsx)` \| (?P<cell>[A-Z]+\d+) \| `(?P<text>[^`]+)` \|$"
)
PAGES = [ROOT / "README.md", *sorted(DOCS.glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"))


def with_examples(language):
    return pytest.mark.parametrize(
        "page", [p for p in PAGES if blocks(p, language)], ids=lambda p: p.name
    )


@pytest.fixture
def examples(iow, tmp_path):
    shutil.copytree(
        DOCS / "examples", tmp_path, dirs_exist_ok=True, ignore=shutil.ignore_patterns("iow-data")
    )
    return iow


def run(shell, line):
    """A line that ends in the comment `stops` must be refused."""
    program, *arguments = shlex.split(line, comments=True)
    assert program == "iow"
    if line.endswith("# stops"):
        assert shell.error("", *arguments).startswith("Error")
    else:
        assert shell("", *arguments).output


@with_examples("sh")
def test_the_commands_and_queries_run(examples, copy_demo, page):
    if page.name in AFTER_THE_DEMO:
        copy_demo()
    for step in STEP.finditer(page.read_text(encoding="utf-8")):
        if step["workbook"]:
            Opened(Path(step["workbook"])).type({step["cell"]: step["text"]}).save()
        for line in (step["commands"] or "").splitlines():
            if line not in ("cd docs/examples", "iow demo"):
                run(examples, line)
    for query in blocks(page, "sql"):
        assert not Warehouse().sql(query).empty, query


@with_examples("python")
def test_the_python_examples_run(examples, page):
    names = {}
    exec("".join(blocks(page, "python")), names)
    assert len(names["found"]) == 8
    assert names["balanced"].matrix.sum() == pytest.approx(10)


def test_the_layouts_load_the_examples(examples, tmp_path):
    outputs = []
    for page, file in (("layouts.md", "iran_1380"), ("accounts.md", "gilan_1381")):
        (text,) = blocks(DOCS / page, "toml")
        (tmp_path / "layout.toml").write_text(text, encoding="utf-8")
        examples(f"load {file}.csv --layout layout.toml --into {file}")
        outputs.append(Warehouse().get(file).output["agriculture"])
    assert outputs == [125_058, 7_240_514]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_generated_parts_are_current_and_links_lead_somewhere(page):
    text = page.read_text(encoding="utf-8")
    assert runpy.run_path(str(DOCS / "generate.py"))["regenerated"](text) == text, "run `make docs`"
    for target in re.findall(r"\]\(([^)#]+)", text):
        assert (page.parent / target).exists(), target


def test_every_public_name_is_documented():
    page = (DOCS / "python.md").read_text(encoding="utf-8")
    assert [
        name for name in io.__all__ if f"`{name}`" not in page or not getattr(io, name).__doc__
    ] == []
