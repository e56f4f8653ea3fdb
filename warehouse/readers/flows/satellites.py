"""Rows that count something else than money. Each is stored once, however often it is printed."""

from warehouse.readers.flows.borders import BorderLine
from warehouse.readers.layout.roles import EMPLOYMENT, UNCLEAR, Kind, Role
from warehouse.readers.layout.vocabulary import meaning, meanings

_PARTITIONS = ({"employees", "self_employed"}, {"men", "women"})


def name_satellites(rows: list[BorderLine]) -> None:
    by_role: dict[Role, list[BorderLine]] = {}
    for row in rows:
        role = row.suggested_role
        if role and role.kind is Kind.SATELLITE and row.values.any() and not row.label.is_part:
            by_role.setdefault(role, []).append(row)
    for role, found in by_role.items():
        if role == EMPLOYMENT:
            _name_employment(found, rows)
        else:
            _whole(found, rows).role = role


def _whole(found: list[BorderLine], rows: list[BorderLine]) -> BorderLine:
    """The row that adds up the others, even if it is just called Total; or else the first."""
    places = {row.at for row in found}
    sums = [row for row in rows if row.parts and places.issuperset(row.parts) and row.is_unnamed]
    sums += [row for row in found if row.is_sum or row.label.is_total]
    return max(sums, key=lambda row: len(row.parts or ()), default=found[0])


def _name_employment(found: list[BorderLine], rows: list[BorderLine]) -> None:
    """Persons go before full-time equivalents, and the whole before its parts."""
    equivalents = [row for row in found if "equivalents" in meanings("workers", row.label.texts)]
    persons = [row for row in found if row not in equivalents] or equivalents
    if equivalents and persons is not equivalents:
        _whole(equivalents, rows).role = Role(Kind.SATELLITE, "full_time_equivalents")
    whole = _whole(persons, rows)
    if len(persons) == 1 or whole.is_sum or whole.label.is_total:
        whole.role = EMPLOYMENT
    else:
        _name_without_total(persons)


def _name_without_total(persons: list[BorderLine]) -> None:
    kinds = {row: meaning("workers", row.label.texts) for row in persons}
    if general := [row for row in persons if kinds[row] in (None, "equivalents", "jobs")]:
        general[0].role = EMPLOYMENT
        # Two rows that nothing relates may be parts, or two measures of the whole.
        general[0].is_guess = any(
            kinds[row] == kinds[general[0]] and row.at == general[0].at + 1 for row in general
        )
    elif parts := next((p for p in _PARTITIONS if p <= set(kinds.values())), None):
        for part in parts:
            row = next(row for row in persons if kinds[row] == part)
            row.role = Role(Kind.SATELLITE, f"employment.{part}")
    else:
        persons[0].role = UNCLEAR
