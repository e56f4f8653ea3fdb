"""The accounts that offices published, against the totals that they print."""

import json

import numpy as np
import pytest

from tests.helpers import shared
from tests.warehouse.readers.accounts.reading import given
from warehouse.readers.accounts.reader import accounts_by_layout, read_accounts
from warehouse.readers.files.grid import read_grid
from warehouse.readers.files.source import Reading
from warehouse.readers.layout.model import FIGURES
from warehouse.readers.layout.toml_file import layout_text, read_layout

MEANINGS = {
    "uk_regional_gva": ("pounds million", "current"),
    "id_pdrb_2016": ("Milyar", "2010"),
    "br_rio_accounts": ("1 000 000 R$", "current"),
    "co_departments": ("Miles de millones de pesos", "current"),
    "us_sagdp": ("millions of current dollars", "current"),
    "cl_employment": ("miles", None),
    "nz_regional_gdp": ("million Dollars", None),
    "nz_mbie_industries": (None, None),
    "kr_grdp": (None, "current"),
    "my_state_gdp": (None, "constant"),
    "fi_employment": ("1000 persons", None),
}


def opened(name):
    cases = json.loads(shared("published/cases.json").read_text(encoding="utf-8"))
    case = next(case for case in cases if case["id"] == name)
    flags = {
        flag[2:]: value for flag, value in zip(case["args"][::2], case["args"][1::2], strict=True)
    }
    wanted, reading = [flags.pop("sheet")] if "sheet" in flags else [], Reading()
    sheets = reading.sheets(shared(f"published/{case['files'][0]}"), wanted)
    return case, [read_grid(sheet, reading) for sheet in sheets], given(**flags)


@pytest.mark.parametrize("name", MEANINGS)
def test_published_accounts_meet_their_totals(name):
    case, grids, flags = opened(name)
    pieces = read_accounts(grids, flags).pieces
    holders = {piece.parent for piece in pieces}
    pieces = [
        piece for piece in pieces if piece.year == case["year"] and piece.region not in holders
    ]
    assert len(pieces) == case["regions"]
    for figure, (block, _) in FIGURES.items():
        if case[figure]:
            blocks = [piece.blocks[block, ""] for piece in pieces]
            added = sum(np.nansum(block.values) for block in blocks)
            # Four Korean cells lost their minus sign, which moves that total by 0.22%.
            assert added == pytest.approx(case[figure], rel=0.0025 if name == "kr_grdp" else 1e-4)
            assert case["sectors"] in (None, len(blocks[0].cols))
    unit = pieces[0].unit or pieces[0].satellite_units.get("employment")
    assert (unit, pieces[0].prices) == MEANINGS[name]


@pytest.mark.parametrize("name", ["br_rio_accounts", "nz_mbie_industries", "cl_employment"])
def test_a_saved_layout_reads_what_detection_read(name, tmp_path):
    _, grids, flags = opened(name)
    panels, detected = read_accounts(grids, flags)
    (tmp_path / "layout.toml").write_text(layout_text(panels), encoding="utf-8")
    again = accounts_by_layout(read_layout(tmp_path / "layout.toml"), grids, flags)
    for ours, theirs in zip(again, detected, strict=True):
        assert (ours.region, ours.year, ours.unit) == (theirs.region, theirs.year, theirs.unit)
        for key, block in theirs.blocks.items():
            assert ours.blocks[key].to_frame().equals(block.to_frame())
