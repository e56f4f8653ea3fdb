"""A workbook's sheets as their user sees them, with the errors that calamine reads as empty."""

import struct
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, lru_cache, partial
from pathlib import Path
from typing import Any, NamedTuple
from xml.etree.ElementTree import ParseError
from xml.parsers.expat import ExpatError

from ioanalytics.table.errors import InputError
from warehouse.readers.files.limits import require_dense, require_modest_workbook
from warehouse.readers.files.workbooks.binary import xls_surveys
from warehouse.readers.files.workbooks.open_document import ods_surveys
from warehouse.readers.files.workbooks.survey import Survey
from warehouse.readers.files.workbooks.zipped import zipped_displays, zipped_survey

_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    ExpatError,
    ParseError,
    struct.error,
    OSError,
    LookupError,
    EOFError,
    RuntimeError,
    ValueError,
    OverflowError,
)


class SheetReader(NamedTuple):
    rows: Callable[[], list[list[Any]]]
    survey: Callable[[], Survey]


def open_workbook(path: Path) -> dict[str, SheetReader]:
    """For each sheet, its rows and its survey. A sheet is parsed only when asked for.

    The last one is kept, since telling its kind and reading it both go through it.
    """
    from python_calamine import CalamineWorkbook

    displays = cache(partial(zipped_displays, path))

    @cache
    def survey_of(name: str) -> Survey:
        if surveys:
            return surveys[book.sheet_names.index(name)]
        return zipped_survey(path, name, displays())

    @lru_cache(maxsize=1)
    def rows(name: str) -> list[list[Any]]:
        with _refusing_damage(path):
            survey = survey_of(name)
            require_dense(f"{path.name}, sheet '{name}',", survey.extent)
            cells = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        return _with_faults(_as_shown(cells, survey), survey)

    with _refusing_damage(path), path.open("rb") as file:
        surveys = _early_surveys(path, is_zipped=file.read(2) == b"PK")
        for survey in surveys:
            require_dense(f"A sheet of {path.name}", survey.extent)
        file.seek(0)
        book = CalamineWorkbook.from_filelike(file)
    names = book.sheet_names
    return {name: SheetReader(partial(rows, name), partial(survey_of, name)) for name in names}


def _early_surveys(path: Path, is_zipped: bool) -> list[Survey]:
    """Of an xls or ods file, calamine builds every sheet on opening it."""
    if not is_zipped:
        return xls_surveys(path)
    require_modest_workbook(path)
    with zipfile.ZipFile(path) as archive:
        return ods_surveys(path) if "content.xml" in archive.namelist() else []


@contextmanager
def _refusing_damage(path: Path) -> Iterator[None]:
    from python_calamine import CalamineError

    try:
        yield
    except InputError:
        raise
    except BaseException as error:
        # A panic in calamine's Rust is no Exception, and has no class to import.
        is_panic = type(error).__name__ == "PanicException"
        if not (is_panic or isinstance(error, (CalamineError, *_DAMAGE))):
            raise
        raise InputError(
            f"{path.name} is damaged, has a password, or is no workbook ({error}). Save it again "
            "as xlsx."
        ) from None


def _as_shown(rows: list[list[Any]], survey: Survey) -> list[list[Any]]:
    """Only the cells that hold a figure keep their display in the survey."""
    for (row, col), display in list(survey.displays.items()):
        cell: Any = rows[row][col] if row < len(rows) and col < len(rows[row]) else ""
        if type(cell) in (float, int):
            rows[row][col] = display.shown(cell)
        else:
            del survey.displays[row, col]
    return rows


def _with_faults(rows: list[list[Any]], survey: Survey) -> list[list[Any]]:
    if not survey.faults:
        return rows
    height = max(row for row, _ in survey.faults) + 1
    width = max(max(col for _, col in survey.faults) + 1, max(map(len, rows), default=0))
    rows += [[] for _ in range(height - len(rows))]
    for cells in rows:
        cells += [""] * (width - len(cells))
    for (row, col), text in survey.faults.items():
        rows[row][col] = text
    return rows
