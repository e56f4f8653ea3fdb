"""Warnings where the figures that were read are not what a sheet shows, or not what it holds."""

from collections.abc import Collection
from itertools import islice

from ioanalytics.table import Note
from ioanalytics.table.errors import listed
from warehouse.readers.files.cell_names import as_ranges, cell_name, column_name, row_name
from warehouse.readers.files.source import Sheet


def notes_on_unseen(
    sheet: Sheet, rows: Collection[int], cols: Collection[int], *, takes_percent: bool = False
) -> list[Note]:
    """`rows` and `cols` are the lines whose figures count."""
    survey, rows, cols = sheet.survey(), set(rows), set(cols)
    texts = []
    for what, used, hidden, name in (
        ("rows", rows, survey.hidden_rows, row_name),
        ("columns", cols, survey.hidden_cols, column_name),
    ):
        spans = (span for span in hidden if span.start <= max(used, default=0))
        if lines := sorted({line for span in spans for line in span[: max(used) + 1]} & used):
            names = listed(as_ranges(lines, name).split(", "))
            texts.append(f"the {what} {names} are hidden, and were read like the others.")
    if titles := _hidden_titles(sheet, min(rows, default=0)):
        texts.append(
            f"the title {listed(titles, 2)} is hidden, and was read like the others. Check the "
            "year and the unit."
        )
    shown = {at: way for at, way in survey.displays.items() if at[0] in rows and at[1] in cols}
    if scaled := [
        at for at, display in shown.items() if display.divisor != 1 and not display.is_percent
    ]:
        texts.append(
            f"the format of {_cells(scaled)} divides what is typed by "
            f"{shown[scaled[0]].divisor:,.0f}. The figures were read as they are shown."
        )
    percentages = [at for at, display in shown.items() if display.is_percent]
    if percentages and not takes_percent:
        texts.append(
            f"{_cells(percentages)} are shown as percentages, where amounts are expected. 50% was "
            "read as 0.5."
        )
    return [Note("not-as-shown", f"{sheet.title}: {text}") for text in texts]


def _hidden_titles(sheet: Sheet, first_figures: int) -> list[str]:
    hidden = [span for span in sheet.survey().hidden_rows if span.start < first_figures]
    rows = enumerate(islice(sheet.rows(), first_figures)) if hidden else ()
    cells = (cell for at, row in rows if any(at in span for span in hidden) for cell in row)
    return [f"'{cell}'" for cell in cells if isinstance(cell, str) and " " in cell.strip()]


def _cells(places: list[tuple[int, int]]) -> str:
    return listed((cell_name(*place) for place in places), 3)
