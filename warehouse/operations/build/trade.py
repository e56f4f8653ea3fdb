"""The provinces' exports and imports from a side file, added to their accounts."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import pandas as pd

from ioanalytics.table import Note, Table
from ioanalytics.table.categories import ALL_PRODUCTS
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.spelling import codes_by_name, key
from ioanalytics.table.total_lines import is_total_name
from ioanalytics.table.units import conversion_factor
from ioanalytics.transform.customs import with_trade
from warehouse.engine.job import Contents, Job, Made, Step
from warehouse.engine.pairing import cells_of
from warehouse.engine.run import Run
from warehouse.operations.build.stages import Stages
from warehouse.readers.layout.records import Source
from warehouse.readers.side_files.trade import read_provincial_trade
from warehouse.readers.side_files.units import Amounts
from warehouse.store.entry import Entry


class ProvincialTrade(NamedTuple):
    """The `lines`, with the codes of stored regions, and of the accounts' or nation's sectors."""

    lines: Amounts
    by_national_sectors: bool


def read_trade_of(
    run: Run, source: Source, accounts: Sequence[Entry], national: Entry
) -> ProvincialTrade:
    """Regions and products may be given by code or by name."""
    trade = read_provincial_trade(source, run.reading)
    lines = trade.lines
    _require_same_currency(trade.unit, accounts[0].unit)
    years = sorted({entry.year for entry in accounts})
    if "year" not in lines:
        lines = lines.assign(year=float("nan"))
    if lines["year"].isna().any() and years[1:]:
        raise InputError("The accounts cover several years, so each line of trade needs its year.")
    names = {e.region: run.catalog.regions.get(e.region, ())[1:3] for e in accounts}
    regions = _codes_of(lines["region"], names)
    lines = lines.assign(
        region=lines["region"].map(lambda text: regions.get(text, text)),
        year=lines["year"].fillna(years[0]),
    )
    lines = _of_provinces(run, lines, accounts, national)
    is_total = lines["code"].map(lambda code: key(code) in ("", "all") or is_total_name(code))
    products, by_national_sectors = _products(
        run, set(lines["code"][~is_total]), run.table(accounts[0]), run.table(national)
    )
    lines = lines.assign(code=lines["code"].map(products).where(~is_total, ALL_PRODUCTS))
    if (twice := lines.duplicated(["region", "year", "flow", "partner", "code"])).any():
        line = lines[twice].iloc[0]
        raise InputError(
            f"The trade has several lines for the {line['flow']} of {line['region']} in "
            f"{line['year']:.0f} (product: {line['code']}). Add them up, or keep one."
        )
    return ProvincialTrade(trade.with_lines(lines), by_national_sectors)


def with_their_trade(stages: Stages, accounts: Sequence[Entry], lines: Amounts) -> list[Entry]:
    """The stage `trade`: each of the accounts with its lines, if it has any."""
    run, entries = stages.run, []
    for entry in accounts:
        parameters = run.attach_amounts("trade", cells_of(lines, entry), entry)
        with run.attempt(entry.address):
            job = Job(ADD_TRADE, stages.dataset("trade"), {"accounts": [entry]}, parameters)
            entries.append(stages.table(job))
    return entries


def _require_same_currency(unit: str | None, of_accounts: str | None) -> None:
    try:
        if unit and of_accounts:
            conversion_factor(unit, of_accounts)
    except InputError:
        raise InputError(
            f"The file of trade is in {unit}, and the accounts are in {of_accounts}. Convert the "
            "trade to the accounts' currency, at each year's exchange rate."
        ) from None


def _of_provinces(
    run: Run, lines: pd.DataFrame, accounts: Sequence[Entry], national: Entry
) -> pd.DataFrame:
    """The lines that have accounts, with a warning for the others but the nation's own."""
    places = {(entry.region, entry.year) for entry in accounts if entry.region != national.region}
    is_used = pd.MultiIndex.from_frame(lines[["region", "year"]]).isin(places)
    if not is_used.any():
        first = accounts[-1]
        raise InputError(
            "No line of the trade has the region and year of any accounts, such as "
            f"{first.region} and {first.year}. It has {listed(lines['region'].unique(), 3)}."
        )
    others = lines[~is_used & (lines["region"] != national.region)]
    others = others[~others["region"].map(is_total_name).astype(bool)]
    known = {region for region, _ in places}
    if strangers := sorted(set(others["region"]) - known):
        text = f"The trade of {listed(strangers)} was not used: the accounts have no such region."
        run.note("", Note("unknown-line", text))
    if years := sorted(set(others["year"][others["region"].isin(known)].astype(int))):
        text = f"The trade of {listed(years)} was not used where the accounts lack that year."
        run.note("", Note("unknown-line", text))
    return lines[is_used]


def _products(
    run: Run, given: set[str], accounts: Table, nation: Table
) -> tuple[dict[str, str], bool]:
    """Each product's sector, and whether those are the nation's."""
    ours, theirs = (
        _codes_of(given, {code: table.sector_labels.get(code, ()) for code in table.sectors})
        for table in (accounts, nation)
    )
    if len(ours) == len(given) > 0:
        if ours == theirs and accounts.sectors != nation.sectors:
            text = "The trade's products were taken to be the accounts' sectors, not the nation's."
            run.note("", Note("trade-products", text))
        return ours, False
    if len(theirs) < len(given):
        unknown = min(given - set(ours), given - set(theirs), key=len)
        raise InputError(
            f"The trade has the product {listed(sorted(unknown))}, which is no sector. Use the "
            f"accounts' sectors throughout ({listed(accounts.sectors, 3)}), or the nation's."
        )
    return theirs, True


def _codes_of(given: Iterable[str], names: Mapping[str, Sequence[str | None]]) -> dict[str, str]:
    """The code that each text is, or is the name of."""
    by_name = codes_by_name(names)
    found = {text: text if text in names else by_name.get(key(text)) for text in given}
    return {text: code for text, code in found.items() if code}


def _add_trade(job: Job, contents: Contents) -> list[Made]:
    accounts, lines = contents.table(job.input("accounts")), job.amounts(contents)
    return [job.new_table(accounts if lines is None else with_trade(accounts, lines), "add trade")]


ADD_TRADE = Step("add-trade", _add_trade, amounts=("trade", "accounts"))
