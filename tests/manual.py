"""The manual's examples, run as they are printed. `make docs` writes their output into the pages.

A block marked `output` shows what the last command before it printed.
"""

import os
import re
import shlex
import shutil
import tempfile
import textwrap
from contextlib import chdir
from pathlib import Path

from click.testing import CliRunner

from tests.helpers import ROOT
from tests.warehouse.readers.excel import Opened
from warehouse.commands import iow

DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.glob("*.md"))]
AFTER_THE_DEMO = ["choosing-a-method.md", "sql.md"]
# A block of commands, their output, or a table's row that says what to type into a workbook's cell.
STEP = re.compile(
    r"(?ms)^```sh\n(?P<commands>.*?)^```"
    r"|^```output\n(?P<output>.*?)^```"
    r"|^\| `(?P<workbook>[\w-]+\.xlsx)` \| (?P<cell>[A-Z]+\d+) \| `(?P<text>[^`]+)` \|$"
)
WIDTH = 110


def copy_examples(folder):
    ignored = shutil.ignore_patterns("iow-data")
    shutil.copytree(DOCS / "examples", folder, dirs_exist_ok=True, ignore=ignored)


def run(line):
    """What a command prints. A line that ends in the comment `stops` must be refused."""
    program, *arguments = shlex.split(line, comments=True)
    assert program == "iow"
    result = CliRunner(env={"COLUMNS": str(WIDTH)}).invoke(iow, arguments, catch_exceptions=False)
    assert (result.exit_code != 0) == line.endswith("# stops"), f"{line}\n{result.output}"
    assert result.output
    return result.output


def as_shown(printed):
    """Without the folder's path, and with long messages wrapped as a terminal would."""
    text = printed.replace(f"{Path.cwd().resolve()}{os.sep}", "").replace("iow-data\\", "iow-data/")
    lines = [
        textwrap.fill(line, WIDTH, subsequent_indent="  ", break_on_hyphens=False)
        if re.match("note: |warning: |Error: ", line)
        else line
        for line in text.strip("\n").splitlines()
    ]
    return "\n".join(lines)


def with_real_output(text):
    """Follow a page in the current folder, and give it with what its commands printed."""
    printed = []

    def follow(step):
        if step["workbook"]:
            Opened(Path(step["workbook"])).type({step["cell"]: step["text"]}).save()
        for line in (step["commands"] or "").splitlines():
            if line not in ("cd docs/examples", "iow demo"):
                printed.append(run(line))
        return step[0] if step["output"] is None else f"```output\n{as_shown(printed[-1])}\n```"

    return STEP.sub(follow, text)


if __name__ == "__main__":
    for page in PAGES:
        if "```output" in (text := page.read_text(encoding="utf-8")):
            with tempfile.TemporaryDirectory() as folder, chdir(folder):
                copy_examples(folder)
                if page.name in AFTER_THE_DEMO:
                    run("iow demo")
                page.write_text(with_real_output(text), encoding="utf-8")
