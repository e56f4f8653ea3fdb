import ioanalytics as io
from ioanalytics.table.notes import RETIRED_WARNINGS, WARNINGS
from tests.helpers import ROOT, accounts, nation


def test_warnings_are_printed_and_assumptions_are_summed_up(iow, empty):
    empty.load(nation(), "national", unit="million euros")
    empty.load(accounts(), "accounts")
    lines = iow("regionalize accounts --national national").stderr.splitlines()
    assert [line.split(":")[0] for line in lines] == ["note", "warning", "Commit 3"]
    assert lines[0].endswith("routine assumptions were made; see `iow notes auto`.")
    assert "N-1/2020 states no unit" in lines[1]

    listed = iow.rows("notes auto")
    assert listed["level"].tolist() == ["warning"] + ["assumption"] * int(lines[0].split()[1])
    stored = empty.sql("select level, text from notes where dataset = 'auto'")
    assert set(zip(listed["level"], listed["text"], strict=True)) == set(
        stored.itertuples(index=False)
    )
    assert len(iow.rows("notes auto --warnings")) == 1


def test_the_notes_of_results_and_calibrations_are_listed(loaded):
    loaded.analyze("national")
    loaded.calibrate("accounts/SYN-01", "national", "survey", step=0.25)
    assert "multipliers" in set(loaded.notes("national")["result"])
    assert loaded.notes("calibration")["topic"][0] == "one-region"


def test_a_note_is_still_a_topic_and_a_text():
    topic, text = note = io.Note("outdated", "It is.")
    assert (topic, text, note.level) == ("outdated", "It is.", "warning")


def test_every_topic_of_a_warning_is_in_use():
    files = [
        file for package in ("ioanalytics", "warehouse") for file in (ROOT / package).rglob("*.py")
    ]
    source = "".join(file.read_text(encoding="utf-8") for file in files)
    composed = {topic for topic in WARNINGS if topic.startswith("unbalanced-")} | RETIRED_WARNINGS
    assert [topic for topic in WARNINGS - composed if f'"{topic}"' not in source] == []
