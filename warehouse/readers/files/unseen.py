"""Warnings where the figures that were read are not what a sheet shows, or not what it holds."""

from collections.abc import Collection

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
    shown = {at: way for at, way in survey.displays.items() if at[0] in rows and at[1] in cols}
    if scaled := [at for at, display in shown.items() if display.divisor != 1]:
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


def _cells(places: list[tuple[int, int]]) -> str:
    return listed((cell_name(*place) for place in places), 3)
