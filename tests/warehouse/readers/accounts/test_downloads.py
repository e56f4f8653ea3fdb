"""Layouts in the manner of the offices' data portals. All figures are invented."""

from datetime import date
from itertools import product

import pytest

from ioanalytics.table.units import parse_unit
from tests.warehouse.readers.accounts.figures import (
    BOTH,
    NORTH,
    NORTH_2020,
    SECTORS,
    SOUTH,
    YEARS,
    lines,
    north,
    records,
    summed,
    times,
)
from tests.warehouse.readers.accounts.reading import read
from warehouse import InputError


def test_a_long_download_with_scale_words_ids_and_codes_in_brackets():
    names = ["Agriculture [11]", "Manufacturing [31-33]", "Construction [23]", "Services [T003]"]
    head = "REF_DATE,GEO,DGUID,Value,North American Industry Classification System (NAICS),UOM,"
    rows = [
        f"{head}UOM_ID,SCALAR_FACTOR,SCALAR_ID,VECTOR,COORDINATE,VALUE,STATUS,DECIMALS".split(",")
    ]
    bases = {
        "Chained (2017) dollars": 0.9,
        "Current dollars": 1,
        "Contributions to percent change": 1e-3,
    }
    cells = records({"North": NORTH, "South": SOUTH}, names, "All industries [T001]")
    for at, ((region, name, year, value), base) in enumerate(product(cells, bases)):
        series = at // 9 * 3 + at % 3
        place = [year, region, f"2016A0002{len(rows) > 45:02}", base, name]
        ids = ["Dollars", 81, "millions", 6, f"v{62460 + series}", f"1.{series}.3"]
        rows.append([*place, *ids, value * bases[base], "", 1])
    found = read(rows, figure="value_added")
    region = found.pieces[0].region
    assert found.figures(region, 2020) == {"11": 1307, "31-33": 5012, "23": 911, "T003": 8954}
    table = found.tables[region, 2020]
    assert (*parse_unit(table.unit)[:2], table.prices) == (1e6, "dollar", "current")
    chained = read(rows, figure="value_added", prices="2017")
    assert north(chained, region) == pytest.approx([0.9 * value for value in NORTH_2020])
    with pytest.raises(InputError, match="no figures at '2010' prices"):
        read(rows, figure="value_added", prices="2010")


def eurostat_cells():
    """Codes in alphabetical order, with C as a part of B-E and G-U as a group."""
    for (geo, rows), (currency, rate) in product(
        {"XA": BOTH, "XA1": NORTH, "XA11": NORTH, "XA2": SOUTH}.items(),
        {"MIO_EUR": 1, "MIO_NAC": 7}.items(),
    ):
        farms, industry, building, services = rows
        trade = [value // 3 + 11 for value in services] if rows is not BOTH else None
        trade = trade or summed([[v // 3 + 11 for v in part[3]] for part in (NORTH, SOUTH)])
        rest = [whole - part for whole, part in zip(services, trade, strict=True)]
        coded = {"A": farms, "B-E": industry, "C": times(0.8, industry), "F": building}
        coded |= {"G-J": trade, "G-U": services, "K-U": rest, "TOTAL": summed(rows)}
        yield from ((currency, code, geo, times(rate, row)) for code, row in coded.items())


def test_keys_joined_in_one_column_with_flags_on_the_figures():
    rows = [["freq,currency,nace_r2,geo\\TIME_PERIOD", "2019 ", "2020 ", "2021 ", "2022 "]]
    for currency, code, geo, row in sorted(eurostat_cells()):
        rows.append(
            [f"A,{currency},{code},{geo}", f"{row[0]} ", f"{row[1]} e", f"{row[2]} p", ": "]
        )
    found = read(rows, "estat_nama_10r_3gva.tsv")
    assert found.figures("XA11", 2020) == {
        "A": 1307,
        "B-E": 5012,
        "F": 911,
        "G-J": 2995,
        "K-U": 5959,
    }
    assert found.parents == {"XA": None, "XA1": "XA", "XA11": "XA1", "XA2": "XA"}
    assert found.tables["XA2", 2021].unit == "million euros"


def test_sdmx_records_with_a_date_of_release():
    rows = [
        [
            "DATAFLOW",
            "LAST UPDATE",
            "freq",
            "currency",
            "nace_r2",
            "geo",
            "TIME_PERIOD",
            "OBS_VALUE",
            "OBS_FLAG",
        ]
    ]
    for currency, code, geo, row in sorted(eurostat_cells()):
        start = ["ESTAT:NAMA_10R_3GVA(1.0)", "20/02/2024 23:00:00", "A", currency, code, geo]
        rows += [
            [*start, year, value, "p" * (year == 2021)]
            for year, value in zip(YEARS, row, strict=True)
        ]
    found = read(rows)
    assert {year for _, year in found.tables} == set(YEARS)
    assert north(found, "XA11") == [1307, 5012, 911, 2995, 5959]


def test_series_across_with_joined_headings_and_dates_down():
    kinds = {
        "Current prices": 1,
        "Chain volume measures": 0.93,
        "Current prices - Percentage changes": 1e-3,
    }
    columns = [
        (
            f"{name} ;  Gross value added: {kind} ;",
            "Percent" if factor < 0.1 else "$ Millions",
            times(factor, row),
        )
        for kind, factor in kinds.items()
        for name, *row in [*lines(NORTH), ["Total all industries", *summed(NORTH)]]
    ]
    rows = [["", *(column[0] for column in columns)], ["Unit", *(column[1] for column in columns)]]
    rows += [["Series Type", *["Original"] * 15], ["Frequency", *["Annual"] * 15]]
    rows += [["Collection Month", *[6] * 15], ["Series Start", *[date(2019, 6, 1)] * 15]]
    rows += [["No. Obs", *[3] * 15], ["Series ID", *(f"A23{at}7K" for at in range(15))]]
    rows += [
        [date(year, 6, 1), *(column[2][at] for column in columns)] for at, year in enumerate(YEARS)
    ]
    found = read(rows, region="North")
    assert found.figures("North", 2020) == dict(zip(SECTORS, NORTH_2020, strict=True))
    assert found.tables["North", 2020].unit == "$ Millions"


def test_quarters_beside_years_are_left_out():
    rows = [["Gross value added"], ["", 2019, "", "", "", "", 2020, "", "", "", ""]]
    rows += [["Industry", *["I", "II", "III", "IV", "Annual"] * 2]]
    for name, row in zip(SECTORS, NORTH, strict=True):
        rows.append(
            [
                name,
                *(
                    cell
                    for value in row[:2]
                    for cell in (*times(value, [0.2, 0.25, 0.25, 0.3]), value)
                ),
            ]
        )
    assert north(read(rows, region="North")) == NORTH_2020
    quarterly = [["Gross value added"], ["Industry", "2020Q1", "2020Q2", "2020Q3"], *lines(NORTH)]
    with pytest.raises(InputError, match="no yearly amounts"):
        read(quarterly, region="North")


def test_a_column_a_sector_with_the_figure_and_the_unit_in_each_heading():
    names = ["da Agropecuária", "da Indústria", "da Construção", "dos Serviços", "total"]
    head = [
        "Ano",
        "Código da Unidade da Federação",
        "Nome da Unidade da Federação",
        "Código do Município",
        "Nome do Município",
    ]
    head += [f"Valor adicionado bruto {name}, a preços correntes (R$ 1.000)" for name in names]
    head += ["Impostos, líquidos de subsídios, sobre produtos, a preços correntes (R$ 1.000)"]
    head += [
        "Produto Interno Bruto, a preços correntes (R$ 1.000)",
        "Produto Interno Bruto per capita, a preços correntes (R$ 1,00)",
    ]
    rows = [head]
    towns = [
        (11, "Alto", 1100015, "Bonito", NORTH),
        (11, "Alto", 1100023, "Serra", SOUTH),
        (12, "Baixo", 1200013, "Bonito", [row[::-1] for row in SOUTH]),
    ]
    for (at, year), (*town, values) in product(enumerate(YEARS), towns):
        added = [row[at] for row in values]
        rows.append([year, *town, *added, sum(added), 777, sum(added) + 777, 23456.78])
    found = read(rows)
    assert north(found, "1100015") == NORTH_2020
    assert len(found.tables) == 9
    assert found.tables["1100015", 2020].unit == "R$ 1.000"


def test_the_sexes_and_the_status_of_workers_are_parts_of_employment():
    rows = [
        ["Employed persons by region, industry and sex (thousands)"],
        ["Region", "Industry", "Sex", "Year", "Total"],
    ]
    for region, name, year, value in records({"North": NORTH, "South": SOUTH}):
        rows += [
            [region, name, sex, year, share * value]
            for sex, share in (("Men", 0.6), ("Women", 0.4), ("Both sexes", 1))
        ]
    found = read(rows)
    assert north(found, block="satellite") == NORTH_2020
    assert found.tables["North", 2020].employment_unit == "thousands"
    with pytest.raises(InputError, match="employment twice"):
        read([row for row in rows if "Both sexes" not in row])
    men = read([row for row in rows if "Both sexes" not in row and "Women" not in row])
    assert "only a part" in men.text("warning")


def test_a_heading_that_joins_the_figure_and_the_year():
    head = [
        f"{what} {year}"
        for what in ("Gross value added, current prices", "Employed persons")
        for year in YEARS
    ]
    rows = [["region", "industry", *head]]
    for name, values in {"01 North county": NORTH, "03 South county": SOUTH}.items():
        rows += [[name, sector, *row, *times(0.01, row)] for sector, *row in lines(values)]
    found = read(rows)
    assert north(found, "01") == NORTH_2020
    assert north(found, "01", "satellite") == [13.1, 50.1, 9.1, 89.5]
    assert found.pieces[0].region_label.name == "North county"


def test_records_with_a_code_and_a_name_for_every_dimension():
    head = (
        "STRUCTURE,REF_AREA,Reference area,MEASURE,Measure,ACTIVITY,Economic activity,PRICES,"
        "Price base,UNIT_MEASURE,Unit of measure,TIME_PERIOD,Time period,OBS_VALUE,"
        "Observation value,UNIT_MULT,Unit multiplier,DECIMALS,BASE_PER"
    )
    rows = [head.split(",")]
    codes = dict(zip(["Total", *SECTORS], ["_T", "A", "C", "F", "GTU"], strict=True))
    for region, name, year, value in list(records({"North": NORTH, "South": SOUTH}))[::-1]:
        for prices, base, factor in (("Q", "Constant prices", 0.9), ("V", "Current prices", 1)):
            place = [
                f"XA{len(rows) // 31}",
                region,
                "GVA",
                "Gross value added",
                codes[name],
                name,
                prices,
                base,
            ]
            rows.append(
                [
                    "DATAFLOW",
                    *place,
                    "XDC",
                    "National currency",
                    year,
                    "",
                    value * factor,
                    "",
                    6,
                    "Millions",
                    0,
                    2015 if factor < 1 else "",
                ]
            )
    found = read(rows)
    assert found.figures("XA1", 2020) == {"A": 1307, "C": 5012, "F": 911, "GTU": 8954}
    assert parse_unit(found.tables["XA1", 2020].unit).scale == 1e6


def test_dots_for_indentation_and_price_bases_beside_the_years():
    head = [f"At {base} Prices {year}" for base in ("Constant 2019", "Current") for year in YEARS]
    rows = [["Gross Regional Domestic Product by Industry"], [], ["Region", "Industry", *head]]
    for region, values in {
        "PHILIPPINES": BOTH,
        "..National Capital Region": NORTH,
        "..Region I": SOUTH,
    }.items():
        listed = [
            *lines(values)[:2],
            ["..Food", *times(0.3, values[1])],
            *lines(values)[2:],
            ["Gross Domestic Product", *summed(values)],
        ]
        rows += [[region, name, *times(0.9, row), *row] for name, *row in listed]
    found = read(rows)
    assert north(found, "National Capital Region") == NORTH_2020
    assert found.parents["Region I"] == "PHILIPPINES"


def test_chained_volumes_that_do_not_quite_add_up():
    drift = [1.004, 1, 0.997]
    goods = [round(value * factor) for value, factor in zip(summed(NORTH[1:3]), drift, strict=True)]
    total = [round(value / factor) for value, factor in zip(summed(NORTH), drift, strict=True)]
    rows = [["Value added, chained 2020 dollars"], ["", *YEARS], ["All industries", *total]]
    rows += [lines(NORTH)[0], ["Goods", *goods], *lines(NORTH)[1:]]
    assert north(read(rows, region="North")) == NORTH_2020


def test_a_region_that_only_another_price_base_has_is_named():
    rows = [["Value added"], ["Region", "Prices", "Industry", *YEARS]]
    for region, prices in (
        ("North", "Current prices"),
        ("North", "Constant prices"),
        ("South", "Constant prices"),
    ):
        rows += [[region, prices, *line] for line in lines(NORTH)]
    assert "figures of South" in read(rows).text("warning")
