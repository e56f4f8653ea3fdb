"""The survey of Excel's binary formats, xls and xlsb."""

import struct
from collections.abc import Iterator, Mapping
from pathlib import Path

from warehouse.readers.files.workbooks.formats import Display, displays_by_style
from warehouse.readers.files.workbooks.survey import SOME_ERROR, Survey

_ERRORS = {
    0x00: "#NULL!",
    0x07: "#DIV/0!",
    0x0F: "#VALUE!",
    0x17: "#REF!",
    0x1D: "#NAME?",
    0x24: "#NUM!",
    0x2A: "#N/A",
}
"""How the binary formats number Excel's errors."""

_XLSB_ROW, _XLSB_SHEET = 0, 156
_XLSB_FORMAT, _XLSB_STYLE, _XLSB_COLUMNS, _XLSB_CELL_STYLES = 44, 47, 60, 617
_XLSB_VALUES, _XLSB_ERRORS = range(2, 12), (3, 11)
_XLS_START, _XLS_END, _XLS_SHEET, _XLS_PASSWORD = 0x809, 0x0A, 0x85, 0x2F
_XLS_FORMAT, _XLS_STYLE, _XLS_ROW, _XLS_COLUMNS = 0x41E, 0xE0, 0x208, 0x7D
_XLS_HIDDEN_ROW, _XLSB_HIDDEN_ROW, _HIDDEN_COLUMN = 0x20, 0x1000, 0x01
"""The bits that say so among a line's flags."""
_XLS_FORMULA, _XLS_ERROR, _XLS_NUMBERS = 0x06, 0x205, 0xBD
_NO_NUMBER, _GIVES_ERROR = b"\xff\xff", 2
"""How the last two bytes and the first byte of a formula's result say that it is an error."""
_XLS_VALUES = frozenset({_XLS_FORMULA, _XLS_ERROR, _XLS_NUMBERS, 0x203, 0x204, 0x27E, 0xFD, 0xD6})


def _xlsb_records(data: bytes) -> Iterator[tuple[int, int]]:
    """Each record's type and where its body starts. Type and length are in 7-bit bytes."""
    at = 0
    while at < len(data):
        head = []
        for _ in range(2):
            number = shift = 0
            while data[at] & 128:
                number, shift, at = number | (data[at] & 127) << shift, shift + 7, at + 1
            head.append(number | data[at] << shift)
            at += 1
        yield head[0], at
        at += head[1]


def xlsb_links(listing: bytes) -> dict[str, str]:
    def text_at(start: int) -> tuple[str, int]:
        end = start + 4 + 2 * struct.unpack_from("<I", listing, start)[0]
        return listing[start + 4 : end].decode("utf-16-le"), end

    links = {}
    for kind, at in _xlsb_records(listing):
        if kind == _XLSB_SHEET:
            link, name_at = text_at(at + 8)
            links[text_at(name_at)[0]] = link
    return links


def xlsb_displays(styles: bytes) -> dict[int, Display]:
    codes: dict[int, str] = {}
    numbers: list[int] = []
    for kind, at in _xlsb_records(styles):
        if kind == _XLSB_FORMAT:
            number, length = struct.unpack_from("<HI", styles, at)
            codes[number] = styles[at + 6 : at + 6 + 2 * length].decode("utf-16-le", "replace")
        elif kind == _XLSB_CELL_STYLES:
            # The styles before this record are named ones, which cells do not refer to.
            numbers.clear()
        elif kind == _XLSB_STYLE:
            numbers += struct.unpack_from("<H", styles, at + 2)
    return displays_by_style(codes, numbers)


def xlsb_survey(data: bytes, displays: Mapping[int, Display]) -> Survey:
    survey, row = Survey(), 0
    for kind, at in _xlsb_records(data):
        if kind == _XLSB_ROW:
            row, _, _, flags = struct.unpack_from("<IIHH", data, at)
            survey.hidden_rows += [range(row, row + 1)] if flags & _XLSB_HIDDEN_ROW else []
        elif kind == _XLSB_COLUMNS:
            first, last, _, _, flags = struct.unpack_from("<IIIIH", data, at)
            survey.hidden_cols += [range(first, last + 1)] if flags & _HIDDEN_COLUMN else []
        elif kind in _XLSB_VALUES:
            col, style = struct.unpack_from("<IH", data, at)
            survey.count(row, col)
            survey.show(row, col, displays.get(style))
            if kind in _XLSB_ERRORS:
                survey.faults[row, col] = _ERRORS.get(data[at + 8], SOME_ERROR)
    return survey


def _xls_records(data: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """The records of the part that starts here, less those of the charts inside it."""
    depth = 0
    while at + 4 <= len(data):
        kind, size = struct.unpack_from("<HH", data, at)
        depth += (kind == _XLS_START) - (kind == _XLS_END)
        if depth < 1:
            return
        if depth == 1:
            yield kind, data[at + 4 : at + 4 + size]
        at += 4 + size


def xls_surveys(path: Path) -> list[Survey]:
    import olefile

    with olefile.OleFileIO(str(path)) as file:
        data = file.openstream("Workbook" if file.exists("Workbook") else "Book").read()
    starts, codes, numbers = [], {}, []
    for kind, body in _xls_records(data, 0):
        if kind == _XLS_PASSWORD:
            raise ValueError("it is encrypted")
        if kind == _XLS_SHEET:
            starts.append(struct.unpack_from("<I", body)[0])
        elif kind == _XLS_FORMAT:
            codes[struct.unpack_from("<H", body)[0]] = _format_code(body)
        elif kind == _XLS_STYLE:
            numbers.append(struct.unpack_from("<H", body, 2)[0])
    displays = displays_by_style(codes, numbers)
    return [_xls_survey(data, start, displays) for start in starts]


def _format_code(body: bytes) -> str:
    """Excel 95 counts its letters in one byte. Later ones use two, and say how wide letters are."""
    if len(body) == 3 + body[2]:
        return body[3:].decode("latin-1")
    return body[5:].decode("utf-16-le" if body[4] & 1 else "latin-1", "replace")


def _note_if_hidden(survey: Survey, kind: int, body: bytes) -> None:
    if kind == _XLS_ROW and body[12] & _XLS_HIDDEN_ROW:
        (row,) = struct.unpack_from("<H", body)
        survey.hidden_rows.append(range(row, row + 1))
    elif kind == _XLS_COLUMNS and body[8] & _HIDDEN_COLUMN:
        first, last = struct.unpack_from("<HH", body)
        survey.hidden_cols.append(range(first, last + 1))


def _xls_survey(data: bytes, start: int, displays: Mapping[int, Display]) -> Survey:
    survey = Survey()
    for kind, body in _xls_records(data, start):
        if kind not in _XLS_VALUES:
            _note_if_hidden(survey, kind, body)
            continue
        row, col = struct.unpack_from("<HH", body)
        cells = (len(body) - 6) // 6 if kind == _XLS_NUMBERS else 1
        survey.count(row, col + cells - 1, cells)
        for at in range(cells if displays else 0):
            (style,) = struct.unpack_from("<H", body, 4 + 6 * at)
            survey.show(row, col + at, displays.get(style))
        if kind == _XLS_ERROR and body[7]:
            survey.faults[row, col] = _ERRORS.get(body[6], SOME_ERROR)
        elif kind == _XLS_FORMULA and body[6] == _GIVES_ERROR and body[12:14] == _NO_NUMBER:
            survey.faults[row, col] = _ERRORS.get(body[8], SOME_ERROR)
    return survey
