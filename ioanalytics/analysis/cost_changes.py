"""What the lines of a price shock mean for one table."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ioanalytics.analysis.coefficients import System
from ioanalytics.analysis.held_sectors import by_sector, percent_changes
from ioanalytics.table import Note, Table
from ioanalytics.table.alignment import ByCode
from ioanalytics.table.arrays import Array, Codes, marked, ratio, shares
from ioanalytics.table.categories import PARTNERS, role
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.spelling import key

_WHAT = "the price changes"
EXCHANGE_RATE = "exchange_rate"
_COSTS = (
    "imports",
    "imports.abroad",
    "imports.regions",
    "wages",
    "taxes",
    "product_taxes",
    "depreciation",
    "surplus",
    "value_added",
    EXCHANGE_RATE,
)
_BY_KEY = {key(name): name for name in _COSTS}


class CostChanges(NamedTuple):
    """All in percent. `push` is each sector's change in cost, as a share of its price.

    `held` has the administered prices, and NaN for the others. `import_prices` is by partner and
    product, and `lumped_import_prices` by partner, for imports that are known only by user.
    `import_push` is the part of `push` that is due to imports. `devaluation` is the rise in the
    price of foreign money, if the model has several currencies.
    """

    push: Array
    held: Array
    import_prices: dict[str, Array]
    lumped_import_prices: dict[str, float]
    notes: list[Note]
    import_push: Array
    devaluation: float


class Inland(NamedTuple):
    """The change in each product's price in the rest of the country, in percent.

    `share_of_outside` is the part that comes from there, of imports that do not say where from.
    """

    prices: Array
    share_of_outside: Array


def cost_changes(
    system: System, changes: ByCode, partners: Codes, advice: str, inland: Inland | None = None
) -> CostChanges:
    """`partners` are the origins whose prices the model takes as given, and so are in `push`.

    With `inland`, the shock strikes the whole country, and `imports` are those from abroad.
    """
    table = system.table
    of_sectors, of_costs = _sorted_lines(percent_changes(changes, _WHAT), table)
    exchange_rate = _exchange_rate(of_costs)
    costs = "imports, exchange_rate, wages, taxes, surplus or value_added"
    advice = f"A code may also be {costs}.{advice}"
    held, notes = by_sector(of_sectors, table, _WHAT, advice)
    rates: dict[str, Array] = {}
    for cost, lines in of_costs.items():
        rates[cost], more = by_sector(lines, table, _WHAT, advice)
        notes += more if set(lines) != {"all"} else []
        if named := {code: value for code, value in lines.items() if code != "all"}:
            rates[f"{cost}:"] = by_sector(named, table, _WHAT, advice)[0]

    def rate(*costs: str) -> Array:
        """By the first of these costs that is given for a sector."""
        found: Array = np.full(len(table.sectors), np.nan)
        for cost in costs:
            found = np.where(np.isnan(found), rates.get(cost, np.nan), found)
        return np.where(np.isnan(found), 0.0, found)

    def narrowest(part: str, whole: str) -> Array:
        """A line that names a sector goes before one for all sectors."""
        return rate(f"{part}:", f"{whole}:", part, whole)

    import_prices = {name: narrowest(f"imports.{name}", "imports") for name in PARTNERS}
    general = {cost: lines["all"] for cost, lines in of_costs.items() if "all" in lines}
    lumped = {n: general.get(f"imports.{n}", general.get("imports", 0.0)) for n in PARTNERS}
    # In a model of one currency, a devaluation is a rise in the price of imports from abroad.
    devaluation = 0.0 if "abroad" in partners else exchange_rate
    import_prices["abroad"] = import_prices["abroad"] + exchange_rate - devaluation
    lumped["abroad"] += exchange_rate - devaluation
    if inland is not None:
        from_regions = inland.prices + rate("imports.regions:", "imports.regions")
        weight = inland.share_of_outside
        import_prices["regions"] = from_regions
        import_prices["outside"] = weight * from_regions + (1 - weight) * import_prices["abroad"]
        for name in ("regions", "outside"):
            lumped[name] = float(import_prices[name] @ shares(table.by_product("intermediate"), 0))

    spent = table.by_sector("product_taxes") * narrowest("product_taxes", "taxes")
    added = table.of_sectors("value_added")
    for code, line in zip(added.rows, added.values, strict=True):
        spent += line * rate(role(code), "value_added")
    on_imports = np.zeros(len(spent))
    for partner in partners:
        on_imports += import_prices[partner] @ table.part("intermediate", partner).values
    by_user = table.of_sectors("imported_inputs")
    for code, line in zip(by_user.rows, by_user.values, strict=True):
        on_imports += line * lumped[role(code)]
    # What a sector without output delivers is imported.
    idle = rate("imports") + exchange_rate - devaluation
    import_push = np.where(system.base == 0, idle, ratio(on_imports, system.base))
    notes += _doubts(system, of_costs, partners, bool(exchange_rate), inland is not None)
    push = import_push + ratio(spent, system.base)
    return CostChanges(push, held, import_prices, lumped, notes, import_push, devaluation)


def for_the_nation(changes: Mapping[str, float]) -> dict[str, float]:
    """The lines of a shock to all regions that speak of their nation too."""
    inner = key("imports.regions")
    return {code: v for code, v in changes.items() if key(code.partition(":")[0]) != inner}


def _exchange_rate(of_costs: dict[str, dict[str, float]]) -> float:
    """Takes that line out of the costs."""
    lines = of_costs.pop(EXCHANGE_RATE, {"all": 0.0})
    if set(lines) != {"all"} or lines["all"] <= -100:
        raise InputError(
            f"Give {EXCHANGE_RATE} without a sector, as the rise in the price of foreign money: 25 "
            "if it costs a quarter more."
        )
    return lines["all"]


def absent_cost_notes(tables: list[Table], changes: list[ByCode], partners: Codes) -> list[Note]:
    """A warning for the costs that a shock names, and that none of the tables it strikes has."""
    found: dict[str, bool] = {}
    for table, given in zip(tables, changes, strict=True):
        for cost in _sorted_lines(percent_changes(given, _WHAT), table)[1]:
            found[cost] = found.get(cost, False) or _has_cost(table, cost, partners)
    absent = [cost for cost, is_there in found.items() if not is_there]
    text = (
        f"{listed(table.title for table in tables)} shows no {listed(absent)} among its costs, "
        "so that line of the shock has no effect."
    )
    if partners != PARTNERS and any(cost.startswith("imports") for cost in absent):
        text += (
            " The model itself gives the prices of what its regions buy from each other. They "
            "are imports only in a shock to one region's own table."
        )
    return [Note("partial-shock", text)] if absent else []


def _sorted_lines(
    changes: dict[str, float], table: Table
) -> tuple[dict[str, float], dict[str, dict[str, float]]]:
    """The prices of sectors; and for each cost, its changes by sector or for `all`."""
    of_sectors: dict[str, float] = {}
    of_costs: dict[str, dict[str, float]] = {}
    for code, value in changes.items():
        name, _, where = code.partition(":")
        cost = _BY_KEY.get(key(name))
        if cost and code in table.sectors:
            raise InputError(
                f"'{code}' is both a cost and a sector of {table.title}. Write {code}:all for the "
                "cost, or give the sector another code."
            )
        if cost is None:
            of_sectors[code] = value
        elif of_costs.setdefault(cost, {}).setdefault(where.strip() or "all", value) != value:
            raise InputError(f"The price changes give {code} twice. Keep one line.")
    return of_sectors, of_costs


def _has_cost(table: Table, cost: str, partners: Codes = PARTNERS) -> bool:
    name, _, partner = cost.replace(EXCHANGE_RATE, "imports.abroad").partition(".")
    if name == "imports":
        origins = set(table.origins) & set(partners)
        origins.update(map(role, table.part("imported_inputs").rows))
        wanted = {partner, "outside"} if cost == EXCHANGE_RATE else {partner}
        return bool(origins & (wanted if partner else set(PARTNERS)))
    added = table.of_sectors("value_added")
    if cost == "value_added":
        return bool(added.values.any())
    is_taxed = cost in ("taxes", "product_taxes") and table.by_sector("product_taxes").any()
    return bool(is_taxed or added.rows_with(cost).values.any())


def _doubts(
    system: System,
    of_costs: dict[str, dict[str, float]],
    partners: Codes,
    has_exchange_rate: bool,
    is_nationwide: bool,
) -> list[Note]:
    """Where a change does not reach all that the user may think."""
    table, count = system.table, len(system.base)
    texts = []
    undivided = table.of_sectors("value_added").rows_with("gross").values.any(axis=0)
    parts = [cost for cost in of_costs if cost in ("wages", "taxes", "depreciation", "surplus")]
    if parts and undivided.any() and "value_added" not in of_costs:
        texts.append(
            f"The value added of {listed(marked(table.sectors, undivided))} is not divided into "
            f"components, so the change in {listed(parts)} has no effect on it. To change all of "
            "its value added, use the code value_added."
        )
    imports = {cost: lines for cost, lines in of_costs.items() if cost.startswith("imports")}
    by_product = any(set(lines) != {"all"} for lines in imports.values())
    if by_product and table.part("imported_inputs").values.any():
        texts.append(
            f"{table.title} gives some imports only as a total for each buyer, not by product. A "
            "change in one product's import price does not apply to those imports."
        )
    names_a_partner = has_exchange_rate or (imports and "imports" not in imports)
    if names_a_partner and not is_nationwide and _has_cost(table, "imports.outside"):
        texts.append(
            f"{table.title} does not say whether some imports come from abroad or from other "
            "regions. Only the code imports changes their price."
        )
    has_final_taxes = table.part("product_taxes").values[:, count:].any()
    if has_final_taxes and {"taxes", "product_taxes"} & set(of_costs):
        texts.append(
            "The change in taxes is one of producers' costs. The taxes that final users pay on "
            "their own purchases are not in the cost of living."
        )
    has_final_imports = table.part("imported_inputs").values[:, count:].any() or any(
        table.has("final", partner) for partner in PARTNERS
    )
    if table.has("final") and _has_cost(table, "imports") and not has_final_imports:
        texts.append(
            f"{table.title} shows no imports for final use, so the cost of living is that of "
            "locally made products alone."
        )
    notes = [Note("partial-shock", text) for text in texts]
    reaches_regions = "imports" in imports and "regions" in partners and not is_nationwide
    if reaches_regions and _has_cost(table, "imports.regions"):
        text = (
            "The code imports includes those from other regions. For a devaluation, use the code "
            "exchange_rate."
        )
        notes.append(Note("imports-from-regions", text))
    return notes
