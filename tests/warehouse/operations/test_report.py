"""The report as headless Chromium shows it."""

import html
import os
import re
import shutil
import subprocess

import pandas as pd
import pytest

from tests.helpers import nation
from warehouse import InputError, Warehouse

BROWSER = shutil.which("chromium") or shutil.which("chromium-browser")
FLAGS = """--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
    --disable-component-update --disable-sync --virtual-time-budget=20000 --enable-logging=stderr
    --dump-dom"""


def rendered(path, fragment=""):
    if not BROWSER:
        pytest.skip("needs Chromium on the PATH")
    as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    command = [
        BROWSER,
        *FLAGS.split(),
        *as_root,
        f"--user-data-dir={path.parent / 'profile'}",
        f"{path.as_uri()}#{fragment}",
    ]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=120, check=True)
    assert not re.findall(r".*(?:Uncaught|Content Security Policy).*", done.stderr)
    page = re.sub(r"(?s)<(script|style)\b.*?</\1>", "", done.stdout)
    assert "data-ready" in page
    return page


def sections(page):
    return re.findall(r'<section id="([\w-]+)"', page)


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    warehouse = Warehouse(tmp_path_factory.mktemp("demo"))
    warehouse.demo()
    return warehouse


def test_the_overview_has_every_section_and_the_stored_figures(demo):
    page = rendered(demo.path / "report.html")
    assert sections(page) == [
        "multipliers",
        "exports",
        "key-sectors",
        "ranking",
        "delta",
        "regions",
        "notes",
    ]
    assert page.count('class="chart js-plotly-plot"') == 6
    mean = demo.sql(
        "select avg(output_multiplier) as m from multipliers "
        "where dataset = 'synthetic-auto' and year = 2024 and output > 0"
    )
    assert f"<strong>{mean['m'][0]:.2f}</strong>" in page


def test_each_province_has_a_page(demo):
    assert rendered(demo.path / "report.html", "all=1").count('class="province"') == 8


def test_persian_runs_right_to_left_and_sections_without_data_are_left_out(demo):
    page = rendered(demo.path / "report.html", "dataset=gilan&local=1")
    assert re.search(r'<html lang="fa" dir="rtl"', page)
    assert "کشاورزی" in page
    assert "Statistical Centre of Iran" in page
    assert not {"ranking", "delta"} & set(sections(page))


def test_names_stay_text(empty, tmp_path):
    names = [
        "</script><img src=x onerror=alert(1)>",
        "<b>bold</b> %{x} @LIBRARY@",
        "<a href='//x'>R&D</a>",
    ]
    empty.load(nation(), "<i>n", labels=pd.DataFrame({"code": list("abc"), "name": names}))
    empty.analyze("*")
    empty.report(tmp_path / "report.html", title="<u>Title")
    page = rendered(tmp_path / "report.html", "all=1")
    tags = re.findall(r"<(\w+)", re.sub(r'"[^"]*"', "", page))
    assert not {"img", "b", "i", "u"} & set(tags)
    for name in names:
        assert f"<bdi>{html.escape(name, quote=False)}</bdi>" in page
        assert f">{html.escape(name, quote=False)}</text>" in page


def test_there_is_no_report_without_results(loaded, tmp_path):
    with pytest.raises(InputError, match="iow analyze"):
        loaded.report(tmp_path / "report.html")


def test_a_report_does_not_replace_a_workbook(loaded, tmp_path):
    loaded.analyze("national")
    (tmp_path / "mine.xlsx").write_text("mine")
    with pytest.raises(InputError, match="no web page"):
        loaded.report(tmp_path / "mine.xlsx")
    assert (tmp_path / "mine.xlsx").read_text() == "mine"
