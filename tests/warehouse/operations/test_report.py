"""The report as headless Chromium shows it."""

import html
import os
import re
import shutil
import subprocess
import tempfile
import tomllib

import pandas as pd
import pytest

from ioanalytics.table.notes import WARNINGS
from tests.helpers import ROOT, nation
from warehouse import InputError

BROWSER = shutil.which("chromium") or shutil.which("chromium-browser")
FLAGS = """--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
    --disable-component-update --disable-sync --virtual-time-budget=20000 --enable-logging=stderr
    --dump-dom"""


def rendered(path, fragment=""):
    if not BROWSER:
        pytest.skip("needs Chromium on the PATH")
    as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    profile = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
    command = [
        BROWSER,
        *FLAGS.split(),
        *as_root,
        f"--user-data-dir={profile.name}",
        f"{path.as_uri()}#{fragment}",
    ]
    with profile:
        done = subprocess.run(
            command, capture_output=True, encoding="utf-8", timeout=120, check=True
        )
    assert not re.findall(r".*(?:Uncaught|Content Security Policy).*", done.stderr)
    page = re.sub(r"(?s)<(script|style)\b.*?</\1>", "", done.stdout)
    assert "data-ready" in page
    return page


def sections(page):
    return re.findall(r'<section id="([\w-]+)"', page)


def findings(page):
    """Without the marks that keep each name's direction."""
    return re.sub("[\u2068\u2069]", "", re.search(r'<ul class="findings">.*?</ul>', page)[0])


@pytest.mark.slow
def test_it_opens_with_findings_and_warnings_and_each_chart_has_its_figures(demo):
    page = rendered(demo.path / "report.html")
    shown = "findings exports multipliers key-sectors scenarios footprints regions notes"
    assert sections(page) == shown.split()
    assert "In Iran, 93.3% of exports is its own value added." in findings(page)
    assert "(Households, urban 1)" in findings(page)
    assert "Households consume more than all wages" in page
    assert page.count('class="chart js-plotly-plot"') == page.count(">The figures<") == 6


@pytest.mark.slow
def test_provinces_of_one_model_have_trade_value_chains_and_a_page_each(demo):
    page = rendered(demo.path / "report.html", "dataset=synthetic-joint&all=1")
    assert {"trade", "value-chains", "ranking", "delta"} <= set(sections(page))
    assert page.count('class="province"') == 8
    assert "80% interval, from" in page
    mean = demo.sql(
        "select avg(output_multiplier) as m from multipliers "
        "where dataset = 'synthetic-joint' and output > 0"
    )
    assert f"<strong>{mean['m'][0]:.1f}</strong>" in page


def test_estimated_provinces_lead_with_exports_abroad_and_headline_no_noise(demo):
    page = rendered(demo.path / "report.html", "dataset=synthetic-joint")
    first, *others = re.findall(r"<li>(.*?)</li>", findings(page))
    assert re.match(r"The provinces export [\d,]+0 .* abroad.* The 80% interval is", first)
    assert "sales outside the province" in others[0]
    assert not re.search("Key in|largest flow", findings(page))
    assert re.search(r'class="warning".*Exports abroad are estimated', page)


def test_real_growth_is_that_of_the_stored_tables(demo):
    page = rendered(demo.path / "report.html", "dataset=synthetic-real&region=SYN-01")
    first, last = (demo.get(f"synthetic-real/SYN-01/{y}").value_added.sum() for y in (2016, 2024))
    assert f"changed by {(last / first) ** (1 / 8) - 1:.1%} a year" in findings(page)
    assert "Why it changed" in page


def test_persian_runs_right_to_left_and_sections_without_data_are_left_out(demo):
    page = rendered(demo.path / "report.html", "dataset=gilan&local=1")
    assert re.search(r'<html lang="fa" dir="rtl"', page)
    assert "کشاورزی" in page
    assert words("notes.fa")["other-year"] in page
    assert words("fa")["model_written"] in page
    assert "Statistical Centre of Iran" in page
    assert not {"ranking", "delta", "trade", "growth"} & set(sections(page))


def words(name):
    return tomllib.loads((ROOT / f"warehouse/report/words/{name}.toml").read_text("utf-8"))


def test_persian_has_every_sentence_with_the_same_blanks():
    def blanks(name):
        texts = words(name)
        texts |= {f"term {code}": text for code, text in texts.pop("terms").items()}
        return {key: set(re.findall(r"{\w+}", text)) for key, text in texts.items()}

    assert blanks("fa") == blanks("en")


def test_every_kind_of_note_has_persian_text():
    source = [*ROOT.glob("ioanalytics/**/*.py"), *ROOT.glob("warehouse/**/*.py")]
    text = "".join(path.read_text("utf-8") for path in source)
    topics = set(re.findall(r'\bNote\(\s*"([\w-]+)"', text))
    assert len(topics) > 100
    assert sorted((topics | WARNINGS) - set(words("notes.fa"))) == []


@pytest.mark.slow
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
