"""Which sources hold multi-region tables, and those tables one at a time, since each is large."""

import gzip
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from functools import partial
from itertools import islice
from pathlib import Path, PurePosixPath
from typing import IO, Any

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from ioanalytics.multiregion.flows import MEANING, MultiRegionTable
from ioanalytics.table import Label, Note
from ioanalytics.table.errors import InputError
from ioanalytics.table.regions import ParentOf, parent_by_code
from warehouse.readers.captions import axis_of, prices_of, valuation_of
from warehouse.readers.limits import CHUNK, MAX_FILE_BYTES, MAX_INFLATION
from warehouse.readers.multiregion.labels import HEAD_ROWS
from warehouse.readers.multiregion.long_form import (
    LONG_WITH_PARTNER,
    has_bilateral_flows,
    tables_with_partners,
)
from warehouse.readers.multiregion.matrix import Matrix, find_matrix, read_matrix, year_of
from warehouse.readers.records import (
    header_of,
    read_records,
    sheet_records,
    stored_description,
    titled_unit,
    titles_of,
)
from warehouse.readers.source import Reading, Sheet, file_kind
from warehouse.readers.vocabulary import years_in
from warehouse.writers.multiregion_files import METADATA
from warehouse.writers.workbooks import ABOUT

_TABLE_ENDINGS = (".csv", ".tsv", ".xlsx", ".xlsb", ".xls", ".parquet")
_LONG_WIDTH = 30
"""The long format has nine columns; this leaves room for names beside them."""
_FIGARO_FLAT = frozenset({"refArea", "counterpartArea", "obsValue"})
_ALWAYS_FINE = 2**29
"""A world table with few digits packs very well, and unpacks to no more than this."""
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, UnicodeError)

Read = Callable[[int | None, Mapping[str, str], ParentOf], Iterator[MultiRegionTable]]
"""Gives the tables of one sheet or frame, from the year and the facts that the user stated."""


class MultiRegionSource:
    """A file or frame, with all that an archive or a workbook holds."""

    def __init__(
        self, source: Path | pd.DataFrame, reading: Reading, sheets: Sequence[str]
    ) -> None:
        self._source, self._reading, self._sheets = source, reading, sheets
        self.name = source.name if isinstance(source, Path) else "The frame"
        self._members = _members(source) if isinstance(source, Path) else []
        self._found: list[Read] | None = None

    def is_multiregion(self) -> bool:
        """An archive is judged by its first table. Other faults are for the other readers."""
        try:
            if self._members:
                with self._unpacked(self._members[0]) as path:
                    return bool(_readers(path, self._fresh_reading(), self._sheets))
            self._found = _readers(self._source, self._reading, self._sheets)
        except InputError:
            if self._members or _names_a_partner(self._source, self._reading):
                raise
        return bool(self._found)

    def count(self) -> int:
        """About how many tables there are."""
        return max(len(self._members), 1)

    def tables(
        self, facts: Mapping[str, str], parent_of: ParentOf = parent_by_code
    ) -> Iterator[MultiRegionTable]:
        stated = facts.get("year", "")
        year = int(stated) if stated.isdecimal() else None
        if not self._members:
            found, self._found = self._found, None
            found = found or _readers(self._source, self._fresh_reading(), self._sheets)
            yield from _tables(self.name, found, year, facts, parent_of)
            return
        named = [name for name in self._members if year in years_in(name.replace(".", " "))]
        if year and len(self._members) > 1 and not named:
            raise InputError(f"{self.name} has no file of the year {year}.")
        for member in named or self._members:
            with self._unpacked(member) as path:
                found = _readers(path, self._fresh_reading(), self._sheets)
                yield from _tables(path.name, found, year, facts, parent_of)

    def _fresh_reading(self) -> Reading:
        """One that keeps no workbook in memory."""
        return Reading(self._reading.encoding, self._reading.decimal, self._reading.notes)

    @contextmanager
    def _unpacked(self, member: str) -> Iterator[Path]:
        assert isinstance(self._source, Path)
        allowed = max(_ALWAYS_FINE, MAX_INFLATION * self._source.stat().st_size)
        with tempfile.TemporaryDirectory(prefix="iow-", ignore_cleanup_errors=True) as folder:
            path = Path(folder) / PurePosixPath(member.replace("\\", "/").replace(":", "_")).name
            try:
                with _opened(self._source, member) as packed, path.open("wb") as file:
                    while chunk := packed.read(CHUNK):
                        file.write(chunk)
                        if file.tell() > min(allowed, MAX_FILE_BYTES):
                            raise InputError(f"{self.name} unpacks to too much. Unpack it first.")
            except _DAMAGE as error:
                raise InputError(
                    f"{self.name} is damaged or has a password ({error}). Download it again."
                ) from None
            yield path


def _members(path: Path) -> list[str]:
    """The tables in a zip or gzip archive; none for any other file."""
    try:
        with path.open("rb") as file:
            start = file.read(2)
        if start == b"\x1f\x8b":
            return [path.name.removesuffix(".gz")]
        if start != b"PK":
            return []
        with zipfile.ZipFile(path) as archive:
            names = archive.namelist()
    except (OSError, zipfile.BadZipFile):
        return []
    if {"[Content_Types].xml", "mimetype"}.intersection(names):
        return []
    tables = (name for name in names if name.lower().endswith(_TABLE_ENDINGS))
    return sorted(
        name for name in tables if "__MACOSX" not in name and "readme" not in name.lower()
    )


@contextmanager
def _opened(path: Path, member: str) -> Iterator[IO[bytes] | gzip.GzipFile]:
    if zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as archive, archive.open(member) as packed:
            yield packed
    else:
        with closing(gzip.open(path)) as unzipped:
            yield unzipped


def _tables(
    name: str,
    found: Sequence[Read],
    year: int | None,
    facts: Mapping[str, str],
    parent_of: ParentOf,
) -> Iterator[MultiRegionTable]:
    if not found:
        raise InputError(f"{name} holds no multi-region table. Load it apart from those that do.")
    try:
        for read in found:
            yield from read(year, facts, parent_of)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def _readers(source: Path | pd.DataFrame, reading: Reading, wanted: Sequence[str]) -> list[Read]:
    if isinstance(source, pd.DataFrame) or file_kind(source) == "parquet":
        if not _names_a_partner(source, reading):
            return []
        cells = read_records(source, LONG_WITH_PARTNER, reading)
        described = _described(source) if isinstance(source, Path) else {}
        return [partial(_from_cells, cells, described, None)] if has_bilateral_flows(cells) else []
    found: list[Read] = []
    others = []
    for sheet in map(_kept, reading.sheets(source, wanted)):
        if _is_long(sheet):
            cells = sheet_records(sheet, LONG_WITH_PARTNER, reading)
            found += [partial(_from_cells, cells, {}, sheet)] if has_bilateral_flows(cells) else []
        elif _FIGARO_FLAT.issubset(next(iter(sheet.rows()), ())):
            found.append(_refuse_flat_file)
        elif matrix := find_matrix(sheet, reading):
            found.append(partial(_from_matrix, matrix, reading))
        elif sheet.name != ABOUT:
            others.append(f"'{sheet.name}'")
    if found and others:
        text = f"{source.name}: no multi-region table is on the sheet {', '.join(others)}."
        reading.notes.append(Note("unread-sheets", text))
    return found


def _refuse_flat_file(*_: object) -> Iterator[MultiRegionTable]:
    raise InputError(
        "It is a flat file of FIGARO, which is not read. Download the input-output table as a "
        "matrix, ind-by-ind or prod-by-prod."
    )


def _is_long(sheet: Sheet) -> bool:
    """The word is looked for first, since searching every sheet for a whole header is slow."""
    corner = (cell for row in islice(sheet.rows(), HEAD_ROWS) for cell in row[:_LONG_WIDTH])
    has_word = any("partner" in str(cell).lower() for cell in corner)
    return has_word and header_of(sheet, LONG_WITH_PARTNER) is not None


def _kept(sheet: Sheet) -> Sheet:
    """A workbook's sheet is parsed whole, so its rows are kept; a text file is streamed."""
    if sheet.name is None:
        return sheet
    rows = sheet.rows()
    return sheet._replace(rows=lambda: rows)


def _names_a_partner(source: Path | pd.DataFrame, reading: Reading) -> bool:
    try:
        if isinstance(source, pd.DataFrame):
            names = list(source.columns)
        elif file_kind(source) == "parquet":
            names = pq.read_schema(source).names
        else:
            sheets = reading.sheets(source)
            return any(map(_is_long, sheets))
    except (InputError, OSError, pa.ArrowException):
        return False
    return set(LONG_WITH_PARTNER.required) <= set(LONG_WITH_PARTNER.recognize(names))


def _described(path: Path) -> dict[int, dict[str, Any]]:
    """The meaning that `export` put into a Parquet file, by year."""
    described = {}
    with stored_description(path, METADATA) as stored:
        for year, meaning in stored.items():
            labels = {code: Label(*names) for code, names in meaning["sector_labels"].items()}
            described[int(year)] = {name: meaning[name] for name in MEANING} | {
                "sector_labels": labels
            }
    return described


def _from_cells(
    cells: pd.DataFrame,
    described: Mapping[int, dict[str, Any]],
    sheet: Sheet | None,
    year: int | None,
    facts: Mapping[str, str],
    parent_of: ParentOf,
) -> Iterator[MultiRegionTable]:
    if sheet is not None:
        titles = titles_of(sheet)
        meaning = {
            "unit": None if "unit" in facts else titled_unit(sheet),
            "axis": axis_of(titles),
            "valuation": valuation_of(titles),
            "prices": prices_of(titles),
        }
        years = cells["year"].unique().tolist() if "year" in cells else [year or 0]
        described = dict.fromkeys(years, meaning)
    return tables_with_partners(cells, year, parent_of, described)


def _from_matrix(
    matrix: Matrix,
    reading: Reading,
    year: int | None,
    facts: Mapping[str, str],
    parent_of: ParentOf,
) -> Iterator[MultiRegionTable]:
    if "{" in (pattern := facts.get("year", "")):
        name = matrix.sheet.name if "sheet" in pattern else matrix.sheet.path.stem
        years = years_in(name or "")
        year = years.pop() if len(years) == 1 else None
    if (year := year or year_of(matrix)) is None:
        raise InputError("It names no year. Give --year.")
    yield read_matrix(matrix, year, reading, facts, parent_of)
