import pytest

import ioanalytics as io
from ioanalytics.table.units import conversion_factor, count_unit_in, parse_unit, unit_in


@pytest.mark.parametrize(
    ("title", "scale", "kind"),
    [
        ("Table 10 (million euros)", 1e6, "euro"),
        ("Table 10 million euros", 1e6, "euro"),
        ("Table 5 million euros", 1e6, "euro"),
        ("Output by industry, NACE A10, million euros", 1e6, "euro"),
        ("Output, 10 sectors, million euros", 1e6, "euro"),
        ("Output of region 100, million euros", 1e6, "euro"),
        ("Output 2020 million euros", 1e6, "euro"),
        ("Table of the U.K., £ million", 1e6, "pound"),
        ("Table of the U.K. £m", 1e6, "pound"),
        ("million rials, thousand persons", 1e6, "rial"),
        ("thousand persons, rials", 1, "rial"),
        ("rials, thousand persons", 1, "rial"),
        ("میلیون ریال - هزار نفر", 1e6, "rial"),
        ("ده میلیارد ریال", 1e10, "rial"),
        ("ارقام به ميليون ريال", 1e6, "rial"),
        ("جدول ۱۰- ستانده (میلیارد تومان)", 1e10, "rial"),
        ("ten thousand yuan", 1e4, "yuan"),
        ("Unit: 100 million yuan", 1e8, "yuan"),
        ("10,000 yuan", 1e4, "yuan"),
        ("投入产出表 单位：万元", 1e4, "yuan"),
        ("千葉県 (単位:百万円)", 1e6, "yen"),
        ("（単位：10億円）", 1e9, "yen"),
        ("지역내총생산 (백만원)", 1e6, "won"),
        ("million Danish kroner", 1e6, "krone DKK"),
        ("Road programme, in euros", 1, "euro"),
        ("Road programme, thousand US dollars", 1e3, "dollar"),
        ("millions of US dollars", 1e6, "dollar"),
        ("(millions of US$)", 1e6, "dollar"),
        ("US Dollar, Millions", 1e6, "dollar"),
        ("Millions of U.S. dollars", 1e6, "dollar"),
        ("million Iranian rials", 1e6, "rial"),
        ("Millions of current dollars", 1e6, "dollar"),
        ("Real GDP (millions of chained 2012 dollars)", 1e6, "dollar"),
        ("Millions of chained (2017) dollars", 1e6, "dollar"),
        ("Unidade: 10⁶ euros", 1e6, "euro"),
        ("Ocupados, en miles", 1e3, ""),
        ("millions of real 2012 dollars", 1e6, "dollar"),
        ("NZ$ million", 1e6, "dollar NZD"),
        ("$'000", 1e3, "dollar"),
        ("dollars x 1,000,000", 1e6, "dollar"),
        ("CHF million", 1e6, "franc"),
        ("Mrd. EUR", 1e9, "euro"),
        ("in Mio. Euro", 1e6, "euro"),
        ("MSEK", 1e6, "krone"),
        ("milliers d'euros", 1e3, "euro"),
        ("Miles de millones de pesos", 1e9, "peso"),
        ("mil millones de euros", 1e9, "euro"),
        ("Valores correntes em 1 000 000 R$", 1e6, "real"),
        ("R$ mil", 1e3, "real"),
        ("v mil. Kč", 1e6, "krone CZK"),
        ("(Juta Rupiah)", 1e6, "rupiah"),
        ("Rp. miliar", 1e9, "rupiah"),
        ("в млн. тенге", 1e6, "tenge"),
        ("Bin TL", 1e3, "lira"),
        ("Millions of Deutche Mark", 1e6, "mark deutche"),
        ("Euro area, million units of national currency", 1e6, "national currency"),
        ("Output (in thousands)", 1e3, ""),
        ("Firms above 5 million euros, in thousand euros", 1e3, "euro"),
    ],
)
def test_a_title_gives_its_unit_and_nothing_beside_it(title, scale, kind):
    unit = parse_unit(unit_in(title))
    assert (unit.scale, unit.kind) == (scale, kind)


@pytest.mark.parametrize(
    "title",
    [
        "Real output of the euro area, 2020",
        "Table 10",
        "Output, 2010 = 100",
        "Saw mill products, ten regions",
        "Employment, thousand persons",
        "多元化 千葉県",
        "Real estate",
    ],
)
def test_other_words_are_no_unit_of_money(title):
    assert unit_in(title) is None


@pytest.mark.parametrize(
    "title",
    ["mil. EUR", "Output, million zorks", "Output, Mia. EUR", "million euros; thousand dollars"],
)
def test_what_only_looks_like_a_unit_is_a_question(title):
    with pytest.raises(io.InputError, match=r"looks like a unit.*`unit=`"):
        unit_in(title)


@pytest.mark.parametrize(
    ("heading", "scale", "measure"),
    [
        ("Employment (persons)", 1, "persons"),
        ("میلیون ریال - هزار نفر", 1e3, "persons"),
        ("Employment, thousands of jobs", 1e3, "persons"),
        ("Employment ('000)", 1e3, ""),
        ("就业人员(万人)", 1e4, "persons"),
        ("Employment (full-time equivalents)", 1, "full-time equivalents"),
        ("CO2 (kt)", 1e3, "tonnes"),
        ("Water, million m3", 1e6, "cubic metres"),
    ],
)
def test_a_satellite_has_its_own_unit(heading, scale, measure):
    assert parse_unit(count_unit_in(heading))[:2] == (scale, measure)


@pytest.mark.parametrize(
    ("source", "target", "factor"),
    [
        ("billion rials", "million rials", 1000),
        ("میلیارد ریال", "Million Rial", 1000),
        ("هزار میلیارد تومان", "billion IRR", 10_000),
        ("亿元", "10,000 yuan", 10_000),
        ("000 kunas", "HRK million", 0.001),
        ("million dollars", "thousand Canadian dollars", 1000),
        ("millions", "thousand euros", 1000),
        ("million zorks", "thousand zorks", 1000),
        ("thousand persons", "jobs", 1000),
        ("kt", "tonnes", 1000),
    ],
)
def test_units_convert(source, target, factor):
    assert conversion_factor(source, target) == pytest.approx(factor)


@pytest.mark.parametrize(
    ("source", "target"),
    [
        ("million euro", "million rials"),
        ("million US dollars", "million Canadian dollars"),
        ("million DKK", "million Norwegian kroner"),
        ("million", "zorks"),
        ("Mia EUR", "million EUR"),
        ("thousand hours", "persons"),
    ],
)
def test_currencies_and_measures_do_not_convert(source, target):
    with pytest.raises(io.InputError, match="cannot be converted"):
        conversion_factor(source, target)
