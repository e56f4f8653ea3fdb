"""Synthetic accounts in mixed layouts come back equal, or are refused."""

import pytest

from tests.warehouse.readers.accounts.printer import Printer
from tests.warehouse.readers.accounts.reading import read
from warehouse import InputError

SEEDS = range(80)


def stored_cells(found):
    """The cells of the regions that hold no others, by the names that were printed."""
    cells = {}
    for (region, year), table in found.tables.items():
        for figure in ("output", "value_added") if region not in found.parents.values() else ():
            for code, value in (
                found.figures(region, year, figure).items() if table.has(figure) else ()
            ):
                name = table.sector_labels[code].name if code in table.sector_labels else code
                cells[region, name, year, figure] = value
    return cells


def outcome(seed):
    printer = Printer(seed)
    sheets, flags = printer.sheets()
    try:
        found = read(sheets, **flags)
    except InputError as error:
        return "refused", str(error)
    stored = stored_cells(found)
    differing = {
        cell for cell in (*stored, *printer.truth) if stored.get(cell) != printer.truth.get(cell)
    }
    return ("wrong", sorted(differing)[:3]) if differing else ("right", "")


@pytest.mark.slow
def test_accounts_in_mixed_layouts_are_read_back_or_refused():
    outcomes = {seed: outcome(seed) for seed in SEEDS}
    assert {seed: why for seed, (verdict, why) in outcomes.items() if verdict == "wrong"} == {}
    right = [seed for seed, (verdict, _) in outcomes.items() if verdict == "right"]
    assert len(right) >= 0.85 * len(SEEDS)
    made_up = [seed for seed in SEEDS if Printer(seed).is_made_up]
    assert len(set(made_up) & set(right)) >= 0.7 * len(made_up) > 0
