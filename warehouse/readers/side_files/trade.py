"""Exports and imports: a country's by partner, and the provinces' by province."""

from ioanalytics.table.categories import PARTNERS
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.trade import TRADE_BLOCKS
from warehouse.readers.files.source import Reading
from warehouse.readers.layout.fields import Fields
from warehouse.readers.layout.records import Source
from warehouse.readers.layout.vocabulary import meaning
from warehouse.readers.side_files.plain import name_of, read_captioned
from warehouse.readers.side_files.units import Amounts, melted_with_unit, with_unit


def _aliases(**others: tuple[str, ...]) -> dict[str, str]:
    common = {
        "code": ("product", "sector", "industry", "commodity", "product_code", "row_code", "کد"),
        "flow": ("direction", "block", "trade_flow", "kind", "type"),
        "value": ("amount", "trade_value", "مقدار"),
        "exports": ("export", "exports_abroad", "total_exports", "صادرات", "صادرات به خارج"),
        "imports": ("import", "total_imports", "واردات", "کل واردات"),
        "year": ("سال",),
    }
    return {alias: name for name, aliases in (common | others).items() for alias in aliases}


_BY_PARTNER = Fields(
    "trade by partner",
    ("partner",),
    ("code", *TRADE_BLOCKS, "flow", "value", "year", "unit"),
    (*TRADE_BLOCKS, "value", "year"),
    aliases=_aliases(
        partner=("country", "region", "to_region", "partner_code", "partner_iso", "iso3", "کشور")
    ),
)
_FLOWS_OF_PROVINCES = {
    "exports": ("exports", "abroad"),
    "imports": ("imports", "outside"),
    "imports_abroad": ("imports", "abroad"),
}
"""The block and the partner that each column of figures stands for."""
_BY_PROVINCE = Fields(
    "the provinces' trade",
    ("region",),
    ("year", "code", *_FLOWS_OF_PROVINCES, "flow", "value", "partner", "origin", "unit"),
    (*_FLOWS_OF_PROVINCES, "value", "year"),
    aliases=_aliases(
        region=("province", "state", "استان", "منطقه"),
        partner=("col_code",),
        imports_abroad=("imports_from_abroad", "واردات از خارج"),
    ),
    marks_withheld=True,
)
_LETTERS = {"x": "exports", "m": "imports"}


def read_trade(source: Source, reading: Reading) -> Amounts:
    """`partner, code, exports, imports` and any `year`, from those columns or `flow, value`."""
    trade = _flows(source, _BY_PARTNER, reading)
    lines = trade.lines
    wide = lines.assign(**{n: lines["value"].where(lines["flow"] == n) for n in TRADE_BLOCKS})
    return trade.with_lines(wide.drop(columns=["flow", "value"]))


def read_provincial_trade(source: Source, reading: Reading) -> Amounts:
    """`region, flow, partner, code, value` and any `year`. A total has an empty code.

    Exports go abroad and imports come from anywhere outside the province, unless a column `partner`
    says otherwise.
    """
    trade, name = _flows(source, _BY_PROVINCE, reading), name_of(source, _BY_PROVINCE)
    lines = trade.lines
    if (lines["value"] < 0).any():
        regions = listed(lines["region"][lines["value"] < 0].unique())
        raise InputError(f"{name} has negative trade for {regions}. Give imports as positive too.")
    meant = lines["flow"].map(_FLOWS_OF_PROVINCES)
    partner = lines["partner"].str.lower() if "partner" in lines else meant.str[1]
    partner = partner.where(partner != "", meant.str[1])
    if strange := sorted(set(partner) - set(PARTNERS)):
        raise InputError(
            f"{name} has the partner {listed(strange)}. Add the partners up: only "
            f"{listed(PARTNERS)} can be told apart."
        )
    lines = lines.assign(flow=meant.str[0], partner=partner, code=lines.get("code", ""))
    return trade.with_lines(lines.drop(columns=["origin", "mark"], errors="ignore"))


def _flows(source: Source, fields: Fields, reading: Reading) -> Amounts:
    """The lines with the columns `flow` and `value`, in one unit."""
    records, name = read_captioned(source, fields, reading), name_of(source, fields)
    lines = records.lines
    if figures := [column for column in _FLOWS_OF_PROVINCES if column in lines]:
        return melted_with_unit(records, figures, "flow", name, reading)
    if not {"flow", "value"} <= set(lines.columns):
        (place,) = fields.required
        raise InputError(
            f"{name} has no column exports. The trade needs the columns {place}, year and exports, "
            f"and may have imports: one line for each {place} and year. It may instead have flow "
            "and value, where flow is exports or imports. A column code gives it by product."
        )
    flows = {text: _flow(text) for text in lines["flow"].unique()}
    if strange := [f"'{text}'" for text, flow in flows.items() if flow not in TRADE_BLOCKS]:
        raise InputError(f"A flow of the trade is exports or imports, not {listed(strange)}.")
    lines = lines.assign(flow=lines["flow"].map(flows)).dropna(subset="value")
    return with_unit(records._replace(lines=lines), name, reading)


def _flow(text: str) -> str | None:
    return _LETTERS.get(text.lower()) or meaning("columns", [text])
