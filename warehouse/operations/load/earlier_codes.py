"""A file that is loaded again keeps the codes that its dataset has.

Release 0.2 stored the label `Farming (A)` of a table as one code. Today it is the code `A` with a
name, which would no longer match the dataset's other years, maps and demands.
"""

from ioanalytics.table import Label, Table
from ioanalytics.table.alignment import recoded
from ioanalytics.table.spelling import key
from warehouse.engine.run import Run
from warehouse.readers.layout.labels import without_footnote


class EarlierCodes:
    def __init__(self, run: Run, dataset: str) -> None:
        entries = run.catalog.tables_of(dataset)
        self._run, self._entries = run, {entry.kind: entry for entry in entries}
        self._tables: dict[str, Table] = {}

    def on_table(self, table: Table) -> Table:
        """Nothing changes unless every line has the same label as one of the dataset."""
        if table.kind not in self._entries:
            return table
        if table.kind not in self._tables:
            self._tables[table.kind] = self._run.table(self._entries[table.kind])
        earlier = self._tables[table.kind]
        if set(table.sectors) <= set(earlier.sectors):
            return table
        known = {
            spelling: code for code, spellings in _labels(earlier).items() for spelling in spellings
        }
        found = {
            code: next((known[one] for one in spellings if one in known), None)
            for code, spellings in _labels(table).items()
        }
        codes = {code: old for code, old in found.items() if old is not None}
        return recoded(table, codes) if len(set(codes.values())) == len(found) else table


def _labels(table: Table) -> dict[str, list[str]]:
    """For each code, the keys of the labels that it and its name may have been printed as."""
    labels = {}
    for code in (*table.sectors, *table.products):
        label = table.sector_labels.get(code) or table.product_labels.get(code) or Label()
        name = next(filter(None, label), "")
        printed = (f"{code} {name}", f"{name} {code}") if name else (without_footnote(code),)
        labels[code] = list(map(key, printed))
    return labels
