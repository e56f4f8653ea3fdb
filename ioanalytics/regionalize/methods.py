"""The registry: every method is a first estimate and a way to close the table."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import pandas as pd

from ioanalytics.regionalize.assembly import assemble
from ioanalytics.regionalize.auto import estimate_auto
from ioanalytics.regionalize.commodity_balance import BALANCES, total_rows
from ioanalytics.regionalize.domestic_rows import domestic_rows
from ioanalytics.regionalize.exports_abroad import with_exports_abroad
from ioanalytics.regionalize.final_use import final_use, unused_total_notes
from ioanalytics.regionalize.inputs import CLOSURES, domestic_inputs, total_inputs
from ioanalytics.regionalize.options import DEFAULT_DELTA, Options
from ioanalytics.regionalize.quotients import QUOTIENTS, local_shares
from ioanalytics.regionalize.setting import Setting, set_against
from ioanalytics.table import Note, Table
from ioanalytics.table.alignment import ByCode
from ioanalytics.table.errors import InputError
from ioanalytics.table.known import with_block
from ioanalytics.table.model import require_table
from ioanalytics.transform.imports import has_imports_by_product


class Method(NamedTuple):
    """`basis` names the national table that it needs, and `options` those that affect it."""

    basis: str
    needs: str
    advice: str
    options: tuple[str, ...]
    estimate: Callable[[Setting], Table]


def _by_quotient(name: str, closure: str, setting: Setting) -> Table:
    inputs = domestic_inputs(setting, local_shares(setting, name))
    inputs = CLOSURES[closure].close(setting, inputs)
    if name == "sflq" and isinstance(setting.options.delta, int | float):
        inputs = inputs.with_notes(Note("one-delta", "With one delta for all, sflq equals flq."))
    final, note = final_use(setting, "domestic", setting.output - inputs.cost())
    final = final * (1.0 * (setting.output > 0))[:, None]
    return assemble(setting, inputs.with_notes(note), *domestic_rows(setting, inputs, final))


def _by_balance(name: str, closure: str, setting: Setting) -> Table:
    inputs = CLOSURES[closure].close(setting, total_inputs(setting))
    return assemble(setting, inputs, *total_rows(setting, inputs, name))


def _registry() -> dict[str, Method]:
    methods = {}
    for suffix, closure in CLOSURES.items():
        accounts = "value added" if suffix else "output, value added or employment"
        for name, quotient in QUOTIENTS.items():
            methods[name + suffix] = Method(
                "domestic",
                accounts + ("; delta" if quotient.uses_delta else ""),
                f"{quotient.advice} {closure.advice}".strip(),
                ("size", "final_demand") + (("delta",) if quotient.uses_delta else ()),
                partial(_by_quotient, name, suffix),
            )
        for name, balance in BALANCES.items() if suffix != "-scaled" else ():
            methods[name + suffix] = Method(
                "total",
                f"{accounts}; national imports by product",
                f"{balance.advice} {closure.advice}".strip(),
                ("size", "final_demand"),
                partial(_by_balance, name, suffix),
            )
    families = [*QUOTIENTS, *BALANCES]
    return {
        family + suffix: methods[family + suffix]
        for family in families
        for suffix in CLOSURES
        if family + suffix in methods
    }


METHODS = {
    "auto": Method(
        "domestic",
        "output or value added; uses trade and surveys if given",
        "The default: the smallest mean error over all survey tables tried, and no negative flow.",
        ("size", "final_demand", "surveys"),
        estimate_auto,
    ),
    **_registry(),
}


def find_method(name: str) -> Method:
    if name not in METHODS:
        raise InputError(
            f"There is no method '{name}'. Choose auto; or {', '.join([*QUOTIENTS, *BALANCES])}, "
            "each also with -ras, and the quotients with -scaled. `list_methods()` describes them."
        )
    return METHODS[name]


def why_unusable(method: str, national: Table, accounts: Table) -> str | None:
    """What a method needs and these tables lack, found without estimating anything."""
    chosen = find_method(method)
    if chosen.basis == "total" and not has_imports_by_product(national):
        return f"{national.title} has no imports by product, only by user"
    if method.startswith("charm") and not national.imports().cols:
        return f"{national.title} has no imports by product; see `derive_imports()`"
    if method.endswith(("-ras", "-scaled")) and not accounts.has("value_added"):
        return f"{accounts.title} gives no value added for it to keep"
    return None


def regionalize_table(
    national: Table,
    accounts: Table,
    method: str = "auto",
    *,
    delta: "float | ByCode" = DEFAULT_DELTA,
    size: str | None = None,
    final_demand: str | None = None,
    known: pd.DataFrame | None = None,
    surveys: Table | Sequence[Table] = (),
) -> Table:
    """Estimate a region's balanced table from the nation's table and the region's accounts.

    The national table is made domestic or total, as the method needs, and is brought to the unit of
    the accounts. Trade by product in the accounts is held fixed, and a total of exports abroad is
    met.

    Args:
        national: The nation's table.
        accounts: The region's output or value added, on the nation's sectors.
        method: A name from `list_methods`.
        delta: Flegg's exponent. `sflq` takes one for each buying sector.
        size: What measures a region's size: "output", "value_added" or "employment". By default it
            is output, given or estimated.
        final_demand: How final use is estimated: by "output" (the default), by "gdp" (the default
            of `auto`), from the accounts' "totals" (which `auto` takes if there are any), or as the
            "residual".
        known: Cells to hold fixed, in the long format.
        surveys: Known regional tables for `auto` to learn from.

    Returns:
        The region's symmetric table: split by origin, or with total flows for `cb` and `charm`.
        Its `notes` say what was assumed, and its
        `estimate` how much of its exports go abroad.

    >>> from ioanalytics import table_from_frames
    >>> def one(value):
    ...     return pd.Series({"goods": float(value)})
    >>> nation = table_from_frames(
    ...     "N", 2020, origin="domestic", intermediate=one(40).to_frame("goods"), final=one(60),
    ...     value_added=one(60), output=one(100))
    >>> accounts = table_from_frames("N-1", 2020, output=one(10))
    >>> province = regionalize_table(nation, accounts, "slq")
    >>> province.frame("intermediate", "domestic")["goods"].tolist()
    [4.0]
    """
    require_table(national, accounts)
    chosen = find_method(method)
    survey_tables = (surveys,) if isinstance(surveys, Table) else tuple(surveys)
    cells = with_block(known, chosen.basis)
    options = Options(delta, size, final_demand, cells, survey_tables)
    try:
        setting = set_against(national, accounts, chosen.basis, options)
        table = with_exports_abroad(setting, chosen.estimate(setting), method)
    except InputError as error:
        raise type(error)(f"{method} for {accounts.title}: {error}") from None
    unused = unused_total_notes(setting, "totals" if method == "auto" else "output")
    return table.replace(notes=(*table.notes, *unused)) if unused else table


def list_methods() -> pd.DataFrame:
    """Every method that `regionalize_table` has.

    Returns:
        One row a `method`, with the `national_table` that it works on, what it `needs`, and its
        `use`.

    >>> "flq" in list_methods()["method"].tolist()
    True
    """
    rows = [(name, m.basis, m.needs, m.advice) for name, m in METHODS.items()]
    return pd.DataFrame(rows, columns=["method", "national_table", "needs", "use"])
