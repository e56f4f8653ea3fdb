"""A proposed map as a file to correct and hand back."""

from pathlib import Path

import pandas as pd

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


def write_map(pairs: pd.DataFrame, path: Path) -> None:
    """The `pairs` of a match. A workbook also has each whole list, and the doubts in colour."""
    lines = pairs.copy()
    lines.insert(list(lines.columns).index("evidence"), "weight", None)
    with replacing(path) as aside:
        if path.suffix.lower() == ".csv":
            write_frames([lines], aside)
            return
        book = Workbook(aside)
        widths = [_WIDTHS.get(name, _USUAL_WIDTH) for name in lines.columns]
        sheet = book.add_frame(lines, "map", widths, marked=list(lines["doubt"] != ""))
        for title, place in (("codes", 0), ("groups", 3)):
            listing = pairs.iloc[:, place : place + 3].drop_duplicates(pairs.columns[place])
            listing.columns = ["sector", *pairs.columns[1:3]]
            book.add_frame(listing, title, widths[:3])
            choices = {"validate": "list", "source": f"={title}!$A$2:$A${len(listing) + 1}"}
            sheet.data_validation(1, place, 2 * len(lines), place, choices)
        book.add_frame(pd.DataFrame({"How to use this": _ADVICE}), "help", [200])
        book.close()
