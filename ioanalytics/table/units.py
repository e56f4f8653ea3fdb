"""Units of money such as "million rials", and conversion between their scales."""

import re
from functools import lru_cache

from ioanalytics.table.errors import InputError
from ioanalytics.table.model import Note, Table

_SCALES = {
    1e2: "hundred hundreds",
    1e3: "thousand thousands ths k 000 000s mil miles milhares ribu هزار 千",
    1e4: "万",
    1e5: "lakh lakhs",
    1e6: "million millions mill mn mln mio m millionen millones milhões milhoes juta miljoner "
    "میلیون 百万",
    1e7: "crore crores 千万",
    1e8: "亿",
    1e9: "billion billions bn bilhões bilhoes miliar milliard میلیارد",
    1e12: "trillion trillions tn triliun تریلیون",
}
_SCALE_OF = {word: scale for scale, words in _SCALES.items() for word in words.split()}
_CURRENCIES = {
    "rial": "irr ریال",
    "toman": "تومان",
    "yuan": "cny rmb renminbi 元",
    "euro": "eur €",
    "dollar": "usd $",
    "pound": "gbp £",
    "rupiah": "idr rp",
    "real": "reai brl r$",
    "kuna": "hrk",
    "krona": "sek kronor",
    "peso": "mxn",
    "yen": "jpy",
    "won": "krw",
    "rupee": "inr rs ₹",
    "lira": "tl try",
    "rand": "zar",
}
_CURRENCY_OF = {word: name for name, words in _CURRENCIES.items() for word in words.split()}
_FILLERS = ("of", "in", "de", "d")
_WORD = re.compile(r"\d[\d,]*(?:\.\d+)?(?:e\d+)?s?|百万|千万|[万亿千元€£₹]|r?\$|[^\W\d万亿千百元]+")


@lru_cache(maxsize=256)
def parse_unit(unit: str) -> tuple[float, str]:
    """A unit's scale and its currency ("" where none is named). A toman is ten rials.

    >>> parse_unit("Billion Rials"), parse_unit("10,000 yuan"), parse_unit("万元")
    ((1000000000.0, 'rial'), (10000.0, 'yuan'), (10000.0, 'yuan'))
    """
    scale, rest = 1.0, []
    for word in _WORD.findall(_grouped(unit).lower()):
        scale *= _scale(word) or 1.0
        if not _scale(word) and word not in _FILLERS:
            rest.append(_currency(word))
    currency = " ".join(dict.fromkeys(rest))
    return (scale * 10, "rial") if currency == "toman" else (scale, currency)


def unit_in(text: str) -> str | None:
    """The unit that a title states: a currency with its scale beside it.

    >>> unit_in("Input-output table 2020 (basic prices), £ million")
    '£ million'
    """
    text = _grouped(text)
    run: list[re.Match[str]] = []
    for word in [*_WORD.finditer(text.lower()), None]:
        if word and (_scale(word[0]) or word[0] in _FILLERS or _currency(word[0]) in _CURRENCIES):
            run.append(word)
            continue
        run = [match for match in run if match[0] not in _FILLERS]
        if any(_scale(match[0]) for match in run) and not all(_scale(match[0]) for match in run):
            return " ".join(re.sub(r"[()\[\]]", " ", text[run[0].start() : run[-1].end()]).split())
        run = []
    return None


def conversion_factor(source: str, target: str) -> float:
    """What to multiply figures in the unit `source` by, to have them in `target`."""
    (source_scale, source_money), (target_scale, target_money) = map(parse_unit, (source, target))
    # A bare scale such as "million" goes with any currency, but not with an unknown word.
    monies = {source_money, target_money}
    if len(monies) > 1 and not ("" in monies and monies & _CURRENCIES.keys()):
        raise InputError(
            f"The units '{source}' and '{target}' cannot be converted. Load both tables with "
            "--unit in one currency, such as 'million rials' and 'billion rials'."
        )
    return source_scale / target_scale


def convert_unit(table: Table, unit: str) -> Table:
    """The table in another scale of its currency. Satellites keep their own units."""
    if table.unit is None:
        raise InputError(f"{table.title} states no unit, so it cannot be converted to '{unit}'.")
    factor = conversion_factor(table.unit, unit)
    if factor == 1:
        return table if table.unit == unit else table.replace(unit=unit)
    blocks = {
        key: block if key[0] == "satellite" else block * factor
        for key, block in table.blocks.items()
    }
    return table.replace(blocks=blocks, unit=unit)


def in_unit_of(table: Table, other: Table) -> tuple[Table, list[Note]]:
    """`table` in the unit of `other`, with a note on what was converted or assumed."""
    if table.unit == other.unit:
        return table, []
    if table.unit is None or other.unit is None:
        silent, stated = (table, other) if table.unit is None else (other, table)
        text = f"{silent.title} states no unit; it is taken to be in {stated.unit} too."
        return table, [Note("unit", text)]
    text = f"{table.title} was converted from {table.unit} to {other.unit}."
    return convert_unit(table, other.unit), [Note("unit", text)]


def _grouped(text: str) -> str:
    return re.sub(r"(?<=\d)[ .](?=000\b)", ",", text.replace("ي", "ی"))


def _scale(word: str) -> float | None:
    if re.fullmatch(r"1[0,]*s?|1e\d+", word):
        return float(word.replace(",", "").rstrip("s"))
    return _SCALE_OF.get(word)


def _currency(word: str) -> str:
    singular = word.removesuffix("s")
    return _CURRENCY_OF.get(word) or _CURRENCY_OF.get(singular, singular)
