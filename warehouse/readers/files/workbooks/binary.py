"""The survey of Excel's binary formats, xls and xlsb."""

import struct
from collections.abc import Iterator
from pathlib import Path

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
_XLSB_VALUES, _XLSB_ERRORS = range(2, 12), (3, 11)
_XLS_START, _XLS_END, _XLS_SHEET, _XLS_PASSWORD = 0x809, 0x0A, 0x85, 0x2F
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


def xlsb_survey(data: bytes) -> Survey:
    survey, row = Survey(), 0
    for kind, at in _xlsb_records(data):
        if kind == _XLSB_ROW:
            (row,) = struct.unpack_from("<I", data, at)
        elif kind in _XLSB_VALUES:
            (col,) = struct.unpack_from("<I", data, at)
            survey.count(row, col)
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
    surveys = []
    for kind, body in _xls_records(data, 0):
        if kind == _XLS_PASSWORD:
            raise ValueError("it is encrypted")
        if kind == _XLS_SHEET:
            surveys.append(_xls_survey(data, struct.unpack_from("<I", body)[0]))
    return surveys


def _xls_survey(data: bytes, start: int) -> Survey:
    survey = Survey()
    for kind, body in _xls_records(data, start):
        if kind not in _XLS_VALUES:
            continue
        row, col = struct.unpack_from("<HH", body)
        cells = (len(body) - 6) // 6 if kind == _XLS_NUMBERS else 1
        survey.count(row, col + cells - 1, cells)
        if kind == _XLS_ERROR and body[7]:
            survey.faults[row, col] = _ERRORS.get(body[6], SOME_ERROR)
        elif kind == _XLS_FORMULA and body[6] == _GIVES_ERROR and body[12:14] == _NO_NUMBER:
            survey.faults[row, col] = _ERRORS.get(body[8], SOME_ERROR)
    return survey
