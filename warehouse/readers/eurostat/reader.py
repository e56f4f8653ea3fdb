"""The downloads of one command to a table for each country and year."""

from collections.abc import Sequence

import pandas as pd

from ioanalytics.table import Note
from ioanalytics.table.errors import InputError, listed
from warehouse.readers.eurostat.blocks import table_blocks
from warehouse.readers.eurostat.downloads import Download, read_download
from warehouse.readers.files.source import Reading, Sheet
from warehouse.readers.layout.given import Given
from warehouse.readers.layout.pieces import Piece, tables_from_pieces


def eurostat_pieces(sheets: Sequence[Sheet], reading: Reading, given: Given) -> list[Piece]:
    """A faulty table is named in a warning and left out, unless no other was asked for."""
    region, year = given.metadata.region, given.metadata.year
    by_place: dict[tuple[str, int], list[Download]] = {}
    for sheet in sheets:
        download = read_download(sheet, reading, given.metadata.unit)
        for (geo, period), cells in download.cells.groupby(["geo", "year"]):
            place = str(geo), int(float(str(period)))
            is_asked_for = region in (None, place[0]) and year in (None, place[1])
            if is_asked_for and cells["value"].notna().any():
                by_place.setdefault(place, []).append(download._replace(cells=cells))
    if not by_place:
        raise InputError(f"{sheets[0].title} has no figures for that region and year.")
    pieces, faults = [], []
    for (geo, period), parts in by_place.items():
        try:
            pieces += _pieces(geo, period, parts)
        except InputError as error:
            files = listed(dict.fromkeys(part.sheet.title for part in parts))
            faults.append(f"{geo}/{period} in {files} cannot be loaded. {error}")
    if not pieces:
        others = f" Nor can {len(faults) - 1} more." if len(faults) > 1 else ""
        raise InputError(faults[0] + others)
    reading.notes += [Note("faulty-table", fault) for fault in faults]
    return pieces


def _pieces(region: str, year: int, parts: list[Download]) -> list[Piece]:
    """The table, and an empty piece for each further file, which records it as a source."""
    supplies = [part for part in parts if part.kind == "supply"]
    uses = [part for part in parts if part.kind != "supply"]
    _require_one_table(supplies, uses)
    first = uses[0]
    supply = _matrices(supplies).get("TOTAL") if supplies else None
    if supplies and supply is None:
        raise InputError("Its supply has no stk_flow TOTAL. Download it with codes.")
    blocks, notes = table_blocks(_matrices(uses), supply, first.valuation)
    labels = {code: label for part in parts for code, label in part.labels.items()}
    piece = Piece(
        first.sheet.path,
        region,
        year,
        blocks,
        first.unit,
        axis=None if supplies else first.kind,
        sector_labels=labels,
        product_labels=labels,
        notes=[*dict.fromkeys(note for part in parts for note in part.notes), *notes],
        valuation=first.valuation,
        prices=next((part.prices for part in parts if part.prices), None),
    )
    # Whatever the model refuses must be known now, so that it stops this table only.
    list(tables_from_pieces([piece]))
    paths = dict.fromkeys(part.sheet.path for part in parts if part.sheet.path != piece.path)
    return [piece, *(Piece(path, region, year, {}, piece.unit) for path in paths)]


def _require_one_table(supplies: list[Download], uses: list[Download]) -> None:
    if not uses or (uses[0].kind == "use") != bool(supplies):
        raise InputError(
            "Load supply (naio_10_cp15) together with use (cp1610 or cp16), in one command, and "
            "a symmetric table without them."
        )
    if len({(part.kind, part.valuation) for part in uses}) > 1:
        raise InputError("The files hold different tables of it. Load each into its own dataset.")
    for fact in ("prices", "unit"):
        stated = {getattr(part, fact) for part in (*supplies, *uses)} - {None}
        if len(stated) > 1:
            raise InputError(f"Its files differ in their {fact}: {listed(sorted(stated))}.")


def _matrices(parts: list[Download]) -> dict[str, pd.DataFrame]:
    """A matrix for each stk_flow, with CPA's codes spelled as NACE's."""
    cells = pd.concat([part.cells for part in parts])
    if (twice := cells.duplicated(["flow", "row", "col"])).any():
        first = cells[twice].iloc[0]
        raise InputError(f"It has duplicate cells, such as {first['row']} / {first['col']}.")
    cells = cells.assign(**{side: cells[side].str.removeprefix("CPA_") for side in ("row", "col")})
    # The total of products is spelled both TOTAL and CPA_TOTAL.
    cells = cells.dropna(subset="value").drop_duplicates(["flow", "row", "col"])
    return {
        str(flow): of_flow.pivot(index="row", columns="col", values="value")
        for flow, of_flow in cells.groupby("flow")
    }
