"""Regional accounts as people keep them."""

import pytest

from tests.warehouse.readers.sheets import write
from warehouse import InputError

DOWN = [
    ["Province", "a", "b", "c", "Total"],
    ["North", 30, 5, 10, 45],
    ["South", 21, 8, 0, 29],
    ["Total", 51, 13, 10, 74],
]
ACROSS = [
    ["Sector", *row[1:]] if at == 0 else list(row) for at, row in enumerate(zip(*DOWN, strict=True))
]
ACCOUNTS = {
    "provinces down, a sheet a year": {"2020": [["Output, million rials"], *DOWN]},
    "provinces across": {"2020": [["Output, million rials"], *ACROSS]},
    "a column a year": {
        "Output": [
            ["Region", "Sector", 2019, 2020],
            *(
                ["North" if code == "a" else "", code, 1, value]
                for code, value in zip("abc", (30, 5, 10), strict=True)
            ),
            *(
                ["South" if code == "a" else "", code, 2, value]
                for code, value in zip("abc", (21, 8, 0), strict=True)
            ),
        ]
    },
    "a line a figure": {
        "Data": [
            ["region", "year", "sector", "output", "value added"],
            *(
                ["North", 2020, code, value, 1]
                for code, value in zip("abc", (30, 5, 10), strict=True)
            ),
            *(
                ["South", 2020, code, value, 0]
                for code, value in zip("abc", (21, 8, 0), strict=True)
            ),
        ]
    },
    "a sheet a province": {
        name: [["Output"], ["Sector", 2019, 2020], *zip("abc", (1, 2, 4), values, strict=True)]
        for name, values in (("North", (30, 5, 10)), ("South", (21, 8, 0)))
    },
}


@pytest.mark.parametrize("form", ACCOUNTS)
def test_regional_accounts(empty, tmp_path, form):
    regions = write(
        tmp_path / "regions.csv", [["code", "name"], ["N-1", "North"], ["N-2", "South"]]
    )
    empty.load(write(tmp_path / "accounts.xlsx", ACCOUNTS[form]), "read", regions=regions)
    assert empty.list("read/*/2020")["region"].tolist() == ["N-1", "N-2"]
    assert empty.get("read/N-1/2020").output.to_dict() == {"a": 30, "b": 5, "c": 10}
    assert empty.get("read/N-2/2020").output.to_dict() == {"a": 21, "b": 8, "c": 0}


def test_persian_accounts_in_two_files_match_names_however_they_are_spelled(empty, tmp_path):
    regions = write(
        tmp_path / "r.csv",
        [["code", "name", "name_local"], ["IR-01", "Gilan", "گیلان"], ["IR-02", "Kerman", "کرمان"]],
    )
    labels = write(
        tmp_path / "l.csv",
        [
            ["code", "name", "name_local"],
            ["01", "Farming", "کشاورزی"],
            ["02", "Transport", "حمل‌ونقل"],
        ],
    )
    head = ["استان", "كشاورزي", "حمل و نقل"]
    output = write(
        tmp_path / "o.csv",
        [["ستانده سال ۱۳۹۵ (میلیارد ریال)"], head, ["گيلان", "۱۲/۵", "۷"], ["كرمان", "۲۰", "۳٫۲۵"]],
    )
    added = write(
        tmp_path / "v.csv",
        [
            ["ارزش افزوده سال ۱۳۹۵ (میلیون ریال)"],
            head,
            ["گيلان", "۶٬۰۰۰", "۲۰۰۰"],
            ["كرمان", "۹۰۰۰", "-"],
        ],
    )
    empty.load([output, added], "read", regions=regions, labels=labels)
    gilan = empty.get("read/IR-01/1395")
    assert gilan.output.to_dict() == {"01": 12.5, "02": 7}
    assert gilan.value_added.to_dict() == {"01": 6, "02": 2}
    assert empty.get("read/IR-02/1395").output["02"] == 3.25


def test_accounts_with_headings_subtotals_and_gdp(empty, tmp_path):
    lines = {
        "Crops": (11, 13, 17),
        "Livestock": (5, 7, 6),
        "Sea fishing": (2, 3, 9),
        "Services": (40, 47, 59),
    }
    rows = [
        ["Value added"],
        ["Activity", 1398, 1399, 1400],
        ["Agriculture", 16, 20, 23],
        *([name, *lines[name]] for name in ("Crops", "Livestock")),
        ["Fishing", 2, 3, 9],
        *([name, *lines[name]] for name in ("Sea fishing", "Services")),
        ["Total", 58, 70, 91],
        ["Taxes on products", 4, 1, 2],
        ["Gross domestic product", 62, 71, 93],
    ]
    empty.load(write(tmp_path / "gilan.xlsx", rows), "read", region="IR-01")
    assert empty.get("read/IR-01/1400").value_added.to_dict() == {k: v[2] for k, v in lines.items()}
    rows.insert(2, ["All goods", 18, 22, 40])
    with pytest.raises(InputError, match="Some must be subtotals"):
        empty.load(write(tmp_path / "gilan.xlsx", rows), "read", region="IR-01")


SECTORS = [["Agriculture", 110, 130, 170], ["Mining", 50, 70, 60], ["Services", 400, 470, 590]]
YEARLY = [
    ["Value added"],
    ["Activity", 2018, 2019, 2020],
    *SECTORS,
    ["Total value added", 560, 670, 820],
]


@pytest.mark.parametrize(
    "rows",
    [
        [*YEARLY, ["Gross state domestic product", 600, 700, 900], ["Visitors", 65, 66, 67]],
        [*YEARLY, ["Population", 65, 66, 67]],
        [*YEARLY[:4], ["of which: coal", 20, 30, 10], *YEARLY[4:]],
        [
            YEARLY[0],
            *(
                [*row, extra]
                for row, extra in zip(
                    YEARLY[1:], ("Growth (%)", 30.8, -14.3, 25.5, 22.4), strict=True
                )
            ),
        ],
        [
            *YEARLY[:2],
            ["GDP", 560, 670, 820],
            ["Private", 300, 390, 500],
            ["Public", 260, 280, 320],
            *SECTORS,
        ],
        [*YEARLY[:4], ["#Coal", 20, 30, 10], YEARLY[4]],
        [*YEARLY[:4], ["Total goods", 160, 200, 230], *YEARLY[4:]],
    ],
    ids=[
        "below the total",
        "population",
        "of which",
        "growth",
        "two divisions",
        "marked",
        "subtotal",
    ],
)
def test_what_stands_beside_the_sectors_is_no_sector(empty, tmp_path, rows):
    outcome = empty.load(write(tmp_path / "state.xlsx", rows), "read", region="N-1")
    assert empty.list()["region"].tolist() == ["N-1"] * 3
    assert empty.get("read/N-1/2020").value_added.to_dict() == {row[0]: row[3] for row in SECTORS}
    assert outcome.notes["text"].str.contains("left out").all()


@pytest.mark.parametrize(
    "line",
    [
        ["Share dealing", 7, 9, 8],
        ["Value added network services", 7, 9, 8],
        ["مراکز رشد و فناوری", 7, 9, 8],
        ["Fishing", 1995, 2003, 2011],
    ],
)
def test_a_sector_is_not_taken_for_a_ratio_a_total_or_a_header(empty, tmp_path, line):
    rows = [*YEARLY[:3], line, *YEARLY[3:5]]
    empty.load(write(tmp_path / "state.xlsx", rows), "read", region="N-1")
    assert empty.get("read/N-1/2020").value_added.tolist() == [170, line[3], 60, 590]


def test_figures_side_by_side_come_to_one_unit(empty, tmp_path):
    rows = [
        ["Sector", "Output (billion rials)", "Value added (million rials)", "Establishments"],
        *SECTORS,
    ]
    empty.load(write(tmp_path / "gilan.csv", rows), "read", region="N-1", year=2020)
    table = empty.get("read")
    assert (table.unit, table.output.tolist()) == ("billion rials", [110, 50, 400])
    assert table.value_added.tolist() == pytest.approx([0.13, 0.07, 0.47])


def test_ratios_are_no_accounts(empty, tmp_path):
    with pytest.raises(InputError, match="holds ratios"):
        empty.load(
            write(tmp_path / "r.csv", [["Value added per worker"], *YEARLY[1:]]),
            "read",
            region="N-1",
        )


def test_sectors_above_their_gdp_are_refused(empty, tmp_path):
    rows = [*YEARLY[:5], ["Goods", 170, 150, 210], ["GDP", 560, 670, 820]]
    with pytest.raises(InputError, match="Some must be subtotals"):
        empty.load(write(tmp_path / "state.xlsx", rows), "read", region="N-1")


def test_the_names_of_sectors_tell_them_from_regions(empty, tmp_path):
    rows = [["Value added 2020"], ["", "North", "South", "East"], *SECTORS]
    empty.load(write(tmp_path / "provinces.csv", rows), "read")
    assert empty.get("read/South").value_added.tolist() == [130, 70, 470]
    with pytest.raises(InputError, match="leave out --region"):
        empty.load(tmp_path / "provinces.csv", "read", region="N")


def test_accounts_that_do_not_say_what_they_measure(empty, tmp_path):
    file = write(tmp_path / "figures.csv", DOWN)
    with pytest.raises(InputError, match="give --figure"):
        empty.load(file, "read", year=2020)
    empty.load(file, "read", year=2020, figure="value_added")
    assert empty.get("read/North").value_added.tolist() == [30, 5, 10]
