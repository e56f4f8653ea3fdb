"""Rows that count something else than money. Each is stored once, however often it is printed."""

from warehouse.readers.published.layout import UNCLEAR
from warehouse.readers.published.sides import Side
from warehouse.readers.vocabulary import meaning, meanings

_EMPLOYMENT = "satellite employment"
_PARTITIONS = ({"employees", "self_employed"}, {"men", "women"})


def name_satellites(rows: list[Side]) -> None:
    kinds: dict[str, list[Side]] = {}
    for row in rows:
        if row.means("satellite") and row.values.any() and not row.line.is_part:
            kinds.setdefault(str(row.sense), []).append(row)
    for sense, found in kinds.items():
        if sense == _EMPLOYMENT:
            _name_employment(found, rows)
        else:
            _whole(found, rows).role = sense


def _whole(found: list[Side], rows: list[Side]) -> Side:
    """The row that adds up the others, even if it is just called Total; or else the first."""
    places = {row.at for row in found}
    sums = [row for row in rows if row.parts and places.issuperset(row.parts) and row.sense is None]
    sums += [row for row in found if row.is_sum or row.line.is_total]
    return max(sums, key=lambda row: len(row.parts or ()), default=found[0])


def _name_employment(found: list[Side], rows: list[Side]) -> None:
    """Persons go before full-time equivalents, and the whole before its parts."""
    equivalents = [row for row in found if "equivalents" in meanings("workers", row.line.texts)]
    persons = [row for row in found if row not in equivalents] or equivalents
    if equivalents and persons is not equivalents:
        _whole(equivalents, rows).role = "satellite full_time_equivalents"
    kinds = {row: meaning("workers", row.line.texts) for row in persons}
    whole = _whole(persons, rows)
    general = [row for row in persons if kinds[row] in (None, "equivalents", "jobs")]
    if len(persons) == 1 or whole.is_sum or whole.line.is_total:
        whole.role = _EMPLOYMENT
    elif general:
        general[0].role = _EMPLOYMENT
        # Two rows that nothing relates may be parts, or two measures of the whole.
        general[0].is_guess = any(
            kinds[row] == kinds[general[0]] and row.at == general[0].at + 1 for row in general
        )
    elif parts := next((p for p in _PARTITIONS if p <= set(kinds.values())), None):
        for part in parts:
            next(row for row in persons if kinds[row] == part).role = f"{_EMPLOYMENT}.{part}"
    else:
        persons[0].role = UNCLEAR
