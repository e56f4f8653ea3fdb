"""The manual's examples run as they are printed, and its generated parts are current."""

import re
import runpy

import pytest

import ioanalytics as io
from tests.helpers import ROOT
from tests.manual import AFTER_THE_DEMO, DOCS, PAGES, copy_examples, with_real_output
from warehouse import Warehouse


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"))


def with_examples(language):
    return pytest.mark.parametrize(
        "page", [p for p in PAGES if blocks(p, language)], ids=lambda p: p.name
    )


@pytest.fixture
def examples(iow, tmp_path):
    copy_examples(tmp_path)
    return iow


@with_examples("sh")
def test_the_commands_print_what_is_shown_and_the_queries_run(examples, copy_demo, page):
    if page.name in AFTER_THE_DEMO:
        copy_demo()
    text = page.read_text(encoding="utf-8")
    assert with_real_output(text) == text, "run `make docs`"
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
    layouts = blocks(DOCS / "layouts.md", "toml")
    for text, file in zip(layouts, ("iran_1380", "gilan_1381"), strict=True):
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


def test_the_page_of_warnings_quotes_real_messages():
    source = " ".join(path.read_text(encoding="utf-8") for path in ROOT.glob("[iw]*/**/*.py"))
    joined = re.sub(r'"\s+f?"', "", source)
    page = (DOCS / "warnings.md").read_text(encoding="utf-8")
    quoted = re.findall(r'"([^"]+)"', "".join(re.findall(r'(?m)^\| "[^|]+', page)))
    assert quoted and [words for words in quoted if words not in joined] == []
