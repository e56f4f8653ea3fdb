"""A proposed map as a file to correct and hand back."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from xlsxwriter.utility import xl_range_abs

from ioanalytics.table.arrays import ratio
from ioanalytics.transform.matching.proposal import BESIDE, Match
from warehouse.writers.csv_files import write_frames
from warehouse.writers.output import replacing
from warehouse.writers.workbooks import Workbook

_ADVICE = (
    "Each line of the first sheet says that the sector `code` of one list goes with the sector "
    "`group` of the other. Check the coloured lines.",
    "To correct a line, pick another code or group; the names beside them do not follow. You may "
    "add and delete lines, but every sector of both lists needs one.",
    "A code with several lines is divided by the nation's shares. To divide it otherwise, give its "
    "lines weights that add up to 1.",
    "Save the file, and give it to --map. Only code, group, weight and year are read.",
)
_WIDTHS = {"name": 46, "group_name": 46, "doubt": 44, "weight": 8, "year": 8}
_USUAL_WIDTH = 16
_CODE, _GROUP = 0, 3
"""The columns of the two codes. Each is followed by its name and its size."""


def doubtful_first(pairs: pd.DataFrame) -> pd.DataFrame:
    """The doubtful pairs, largest first, and then the others in their order."""
    sides = []
    for place in (_CODE, _GROUP):
        codes, sizes = pairs.iloc[:, place], abs(pairs.iloc[:, place + 2].to_numpy(float))
        sides.append(ratio(sizes, np.nansum(sizes[~codes.duplicated()])))
    rank = np.where(pairs["doubt"] != "", -1 - np.nan_to_num(np.minimum(*sides)), 0)
    return pairs.iloc[np.argsort(rank, kind="stable")]


def write_map(found: Match, path: Path) -> None:
    """A workbook also has each whole list, the doubts in colour, and drop-downs to correct them."""
    pairs, lines = found.pairs, doubtful_first(found.pairs).copy()
    lines.insert(list(lines.columns).index("evidence"), "weight", None)
    with replacing(path) as aside:
        if path.suffix.lower() == ".csv":
            write_frames([lines], aside)
            return
        book = Workbook(aside)
        widths = [_WIDTHS.get(name, _USUAL_WIDTH) for name in lines.columns]
        sheet = book.add_frame(lines, "map", widths, marked=list(lines["doubt"] != ""))
        doubted = lines["code"][lines["doubt"] != ""].tolist()
        for title, place, top in (("codes", _CODE, 1), ("groups", _GROUP, 1 + len(doubted))):
            listing = pairs.iloc[:, place : place + 3].drop_duplicates(pairs.columns[place])
            listing.columns = ["sector", *pairs.columns[1:3]]
            book.add_frame(listing, title, widths[:3])
            source = f"={title}!$A$2:$A${len(listing) + 1}"
            sheet.data_validation(top, place, 2 * len(lines), place, _drop_down(source))
        if doubted:
            _add_partners(book, sheet, doubted, found)
        book.add_frame(pd.DataFrame({"How to use this": _ADVICE}), "help", [200])
        book.close()


def _add_partners(book: Workbook, sheet: Any, doubted: list[str], found: Match) -> None:
    """A column of partners for each doubtful line, as `code | name`, the likeliest on top."""
    names = dict(zip(found.pairs["group"], found.pairs["group_name"], strict=True))
    columns = {
        f"line {row}": pd.Series(
            [f"{group}{BESIDE}{names[group]}" if names[group] else group for group in partners]
        )
        for row, partners in enumerate((found.partners[code] for code in doubted), start=2)
    }
    book.add_frame(pd.DataFrame(columns), "partners", [_WIDTHS["name"]] * len(columns))
    for at, column in enumerate(columns.values()):
        source = "=partners!" + xl_range_abs(1, at, len(column), at)
        sheet.data_validation(at + 1, _GROUP, at + 1, _GROUP, _drop_down(source))


def _drop_down(source: str) -> dict[str, object]:
    return {"validate": "list", "source": source, "show_error": False}
