"""Which lines of a small file speak of a table, where a region or a year may be left empty."""

from collections.abc import Iterable, Mapping, Sequence

import pandas as pd

from ioanalytics.table import Note
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.spelling import spelling
from warehouse.engine.run import Run
from warehouse.readers.files.source import Reading
from warehouse.readers.layout.records import Source
from warehouse.readers.side_files.maps import read_map, require_plain_map
from warehouse.readers.side_files.plain import lines_for
from warehouse.store.catalog import Catalog, Refs
from warehouse.store.entry import Entry


def values_for(
    lines: pd.DataFrame, region: str, year: int, within: Sequence[str] = ()
) -> dict[str, float]:
    """The values by code. A line that names the region or year overrides one that does not.

    The lines of the regions that this one lies `within`, nearest first, hold unless it has its own.
    """
    count = len(lines)
    regions = lines["region"].tolist() if "region" in lines else [""] * count
    years = lines["year"].fillna(0).tolist() if "year" in lines else [0] * count
    nearest_last = ["", *reversed(within), region]
    nearness = {spelling(code).casefold(): at for at, code in enumerate(nearest_last)}
    found = [
        (nearness[name], bool(dated), code, value)
        for named, dated, code, value in zip(
            regions, years, lines["code"].tolist(), lines["value"].tolist(), strict=True
        )
        if dated in (0, year) and (name := spelling(named).casefold()) in nearness
    ]
    return {code: value for *_, code, value in sorted(found, key=lambda line: line[:2])}


def regions_above(catalog: Catalog, entry: Entry) -> list[str]:
    """Those that a table lies in, nearest first; or else the nation that it was estimated from."""
    if above := catalog.ancestors(entry.region):
        return above
    if nations := catalog.inputs_as(entry, "national"):
        return [code for code in [nations[0].region] if code != entry.region]
    sources = catalog.inputs_as(entry, "source")[:1]
    return [c for one in sources for c in regions_above(catalog, one)[-1:] if c != entry.region]


def spoken_of(
    run: Run, ref: Refs, lines: pd.DataFrame, what: str, *, are_rates: bool = False
) -> list[Entry]:
    """The selected tables that a file has a line for. A nation's rates hold for its provinces."""
    entries = run.catalog.select(ref)

    def has_lines(entry: Entry) -> bool:
        within = regions_above(run.catalog, entry) if are_rates else ()
        return bool(values_for(lines, entry.region, entry.year, within))

    chosen = list(filter(has_lines, entries))
    if not chosen and not lines.empty:
        raise InputError(f"No line of the {what} has the region and year of a selected table.")
    if spared := [entry.address for entry in entries if chosen and entry not in chosen]:
        run.note("", Note("no-lines", f"The {what} has no line for {listed(spared, 3)}."))
    run.reading.notes += [] if are_rates else _wider_line_notes(run, lines, entries, what)
    return chosen or entries


def _wider_line_notes(run: Run, lines: pd.DataFrame, entries: list[Entry], what: str) -> list[Note]:
    """An amount for a nation says nothing of how much falls in each province."""
    above = {code for entry in entries for code in regions_above(run.catalog, entry)}
    above -= {entry.region for entry in entries}
    unused = sorted(above.intersection(lines["region"])) if "region" in lines else []
    text = f"The {what} for {listed(unused)} was not used. Give each of its regions its own amount."
    return [Note("unknown-line", text)] if unused else []


def unknown_place_notes(lines: pd.DataFrame, catalog: Catalog) -> list[Note]:
    """Warnings for regions and years that the warehouse lacks, which may be typing errors."""
    codes = catalog.region_codes()
    known = {spelling(c).casefold() for code in codes for c in (code, *catalog.ancestors(code))}
    named: Iterable[str] = lines["region"].unique() if "region" in lines else ()
    texts = []
    if unknown := [code for code in named if code and spelling(code).casefold() not in known]:
        texts.append(f"The lines for {listed(unknown)} were not used: no region has that code.")
    years = set(lines["year"].dropna().astype(int)) if "year" in lines else set()
    if absent := sorted(years - {slot.year for slot in catalog.slots}):
        texts.append(f"The lines for {listed(absent)} were not used: no table is of that year.")
    return [Note("unknown-line", text) for text in texts]


def read_groups(source: Source | Mapping[str, str] | None, reading: Reading) -> pd.DataFrame | None:
    """A map from a table's sectors to the coarser codes of a side file."""
    if source is None:
        return None
    groups = read_map(source, reading)
    require_plain_map(groups)
    return groups


def groups_for(
    groups: pd.DataFrame | None, year: int, axis: str | None, codes: Iterable[str]
) -> dict[str, str] | None:
    """The map's lines for one table, which has these codes."""
    if groups is None:
        return None
    lines = lines_for(groups, year, axis)
    if set(map(spelling, lines["code"])).isdisjoint(map(spelling, codes)):
        raise InputError(
            "The map's column code has none of the table's sectors. Put the table's sectors in "
            "the column code, and the other file's codes in the column group."
        )
    return dict(zip(lines["code"], lines["group"], strict=True))
