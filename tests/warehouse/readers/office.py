"""A workbook as it is after a spreadsheet program has opened and saved it."""

import shutil
import subprocess
import tempfile
from functools import cache
from pathlib import Path

import pytest


@cache
def _profile():
    """LibreOffice takes seconds to make a profile, and two processes cannot share one."""
    return tempfile.TemporaryDirectory(prefix="iow-office-")


def resaved(path, suffix="xlsx"):
    if shutil.which("localc") is None:
        pytest.skip("LibreOffice Calc is not installed.")
    folder = path.parent / "resaved"
    profile = f"-env:UserInstallation={Path(_profile().name).as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", suffix, "--outdir", folder, path]
    subprocess.run(command, check=True, capture_output=True)
    return folder / f"{path.stem}.{suffix}"
