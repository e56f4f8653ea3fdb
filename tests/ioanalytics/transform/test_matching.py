import numpy as np
import pandas as pd
import pytest

import ioanalytics as io
from ioanalytics.transform.matching.codes import code_links


def listing(codes, sizes, names=()):
    table = io.table_from_frames("X", 2020, value_added=pd.Series(sizes, list(codes), dtype=float))
    return table.replace(sector_labels={c: io.Label(n) for c, n in zip(codes, names, strict=False)})


def numbered(count):
    return [f"{at + 1:02}" for at in range(count)]


def groups_of(found):
    return found.pairs.groupby("code", sort=False)["group"].agg(" ".join).tolist()


@pytest.mark.parametrize(
    ("code", "inside", "outside"),
    [
        ("C10T12", "11", "13"),
        ("10-12", "C1107", "C13"),
        ("B06 & B07", "5-8", "9"),
        ("C102_3", "10.3", "10.4"),
        ("CD-CE (19-20)", "C20A", "C21"),
        ("K65.1-2", "652", "653"),
        ("G-I", "55", "58"),
        ("M_N", "N78", "O"),
        ("3361-3363", "3361MV", "3364OT"),
        ("CPA_A01", "1", "2"),
    ],
)
def test_codes_cover_their_ranges(code, inside, outside):
    assert code_links([code, "zz"], [inside, outside, "yy"])[0].tolist() == [True, False, False]


def economy(seed, sectors=40, groups=12):
    rng = np.random.default_rng(seed)
    sizes = rng.lognormal(5, 1, sectors)
    cuts = np.sort(rng.choice(np.arange(1, sectors), groups - 1, replace=False))
    owners = np.searchsorted(cuts, np.arange(sectors), side="right")
    return sizes, owners, np.bincount(owners, sizes)


@pytest.mark.parametrize("seed", range(5))
def test_sizes_alone_align_two_lists_in_any_language_and_unit(seed):
    sizes, owners, sums = economy(seed)
    found = io.match_sectors(listing(numbered(40), sizes), listing(numbered(12), 1000 * sums))
    assert found.is_sure
    assert found.same_economy
    assert groups_of(found) == [numbered(12)[at] for at in owners]


@pytest.mark.parametrize("seed", range(10))
def test_the_lists_of_two_economies_are_in_doubt(seed):
    ours, theirs = economy(seed)[0], economy(seed + 100)[2]
    assert not io.match_sectors(listing(numbered(40), ours), listing(numbered(12), theirs)).is_sure


def test_position_alone_matches_nothing():
    first = listing(["alpha", "beta", "gamma"], [10, 50, 40])
    assert not io.match_sectors(first, listing(["uno", "dos", "tres"], [12, 47, 43])).is_sure


def test_names_match_in_another_order():
    names = ["زراعت و باغداری", "استخراج معدن", "ساختمان", "حمل و نقل", "آموزش", "بهداشت"]
    order = [3, 0, 5, 1, 4, 2]
    typed = [names[at].replace("ی", "ي") for at in order]
    found = io.match_sectors(
        listing("abcdef", [5, 9, 7, 6, 4, 3], names), listing("uvwxyz", [9, 1, 4, 2, 5, 7], typed)
    )
    assert found.is_sure
    assert groups_of(found) == list("vxzuyw")


def test_the_sections_of_two_revisions_are_told_apart_by_name_and_size():
    names = ["Agriculture", "Fishing", "Mining", "Manufacturing", "Electricity", "Construction"]
    older = listing("ABCDEF", [50, 5, 30, 300, 40, 90], names)
    newer = listing("ABCDF", [55, 30, 300, 40, 90], ["Agriculture and fishing", *names[2:]])
    assert groups_of(io.match_sectors(older, newer)) == list("AABCDF")


def test_sizes_that_contradict_the_codes_are_a_doubt():
    sizes, _, _ = economy(0, sectors=20)
    codes = [f"C{10 + at}" for at in range(20)]
    theirs = sizes * np.where(
        np.arange(20) == sizes.argmin(), 1 + 0.02 * sizes.sum() / sizes.min(), 1
    )
    found = io.match_sectors(listing(codes, sizes), listing([c[1:] for c in codes], theirs))
    assert found.pairs.query("doubt != ''")["code"].tolist() == [codes[sizes.argmin()]]


@pytest.mark.parametrize("codes", [["farming", "industry", "services"], numbered(3)])
def test_the_same_short_list_matches_itself_whatever_the_sizes(codes):
    found = io.match_sectors(listing(codes, [60, 25, 35]), listing(codes, [30, 5, 70]))
    assert found.is_sure
    assert groups_of(found) == codes


ENGLISH = ["Farming", "Mining", "Food products", "Transport equipment", "Transport", "Schools"]


@pytest.mark.parametrize(
    "names",
    [
        ["کشاورزي", "استخراج معدن", "صنعت", "حمل‌ونقل", "آموزش"],
        ["الزراعة", "التعدين", "الصناعة التحويلية", "النقل", "التعليم"],
        ["农业", "采矿业", "制造业", "交通运输业", "教育"],
        ["Landwirtschaft", "Bergbau", "Verarbeitendes Gewerbe", "Verkehr", "Unterricht"],
        ["Agropecuária", "Extrativas", "Indústrias de transformação", "Transporte", "Educação"],
    ],
)
def test_two_languages_match_by_meaning(names):
    first = listing(numbered(6), [5, 9, 7, 6, 4, 3], ENGLISH)
    found = io.match_sectors(first, listing("vwxyz", [9, 1, 4, 2, 5], names))
    assert groups_of(found) == list("vwxxyz")


def test_what_follows_except_is_not_the_sector():
    fine = listing("abc", [1, 1, 1], ["Mining", "Industry, except construction", "Buildings"])
    coarse = listing("xy", [1, 1], ["Industry (excluding construction)", "Construction"])
    assert groups_of(io.match_sectors(fine, coarse)) == list("xxy")


def test_the_letters_of_a38_are_parts_of_manufacturing():
    links = code_links(["CA", "CD-CE", "C"], ["B06", "C101", "C13", "C20A"])
    assert links.astype(int).tolist() == [[0, 1, 0, 0], [0, 0, 0, 1], [0, 1, 1, 1]]


def test_pooled_lines_are_in_doubt():
    ours = listing("abc", [10, 20, 70], ["Farming", "Forestry and mining", "Services"])
    names = ["Farming and forestry", "Mining", "Services"]
    found = io.match_sectors(ours, listing("xyz", [15, 15, 70], names))
    assert "b" in found.pairs.query("doubt != ''")["code"].tolist()
