"""A small invented world, printed in its publishers' layouts, and its decomposition in full."""

import csv
import json
from typing import NamedTuple

import numpy as np
import pandas as pd
import xlsxwriter

import ioanalytics as io
from tests.helpers import shared

TERMS = [
    "directly_absorbed",
    "indirectly_absorbed",
    "reflected",
    "domestic_double_counted",
    "foreign_value_added",
    "foreign_double_counted",
    "other_content",
]


class World(NamedTuple):
    """Five final categories a region. `taxes` and `margins` cover every column."""

    regions: list
    sectors: list
    flows: np.ndarray
    taxes: np.ndarray
    margins: np.ndarray

    @property
    def size(self):
        return len(self.flows)

    @property
    def output(self):
        return self.flows.sum(axis=1)

    @property
    def added(self):
        costs = self.flows.sum(axis=0) + self.taxes + self.margins
        return self.output - costs[: self.size]

    def lines(self, codes=None):
        return [(region, code) for region in self.regions for code in codes or self.sectors]

    def table(self, year=2020, **more):
        lines = pd.MultiIndex.from_tuples(self.lines())
        kinds = ["households", "npish", "government", "capital", "inventories"]
        users = pd.MultiIndex.from_tuples(self.lines(kinds))
        return io.multiregion_from_frames(
            year,
            pd.DataFrame(self.flows[:, : self.size], lines, lines),
            pd.DataFrame(self.flows[:, self.size :], lines, users),
            product_taxes=pd.Series((self.taxes + self.margins)[: self.size], lines),
            **more,
        )


def world(regions=("AUS", "DEU", "ROW"), sectors=("A01_02", "C10", "D"), seed=1, margins=1.0):
    random, size = np.random.default_rng(seed), len(regions) * len(sectors)
    flows = random.integers(1, 40, (size, size + 5 * len(regions))).astype(float)
    costs = random.integers(1, 9, (2, flows.shape[1])).astype(float)
    return World(list(regions), list(sectors), flows, costs[0], costs[1] * margins)


def by_full_inverse(made):
    """Borin and Mancini's terms as they are printed, with every block of the inverse formed."""
    size, count = made.size, len(made.sectors)
    blocks = [slice(at * count, (at + 1) * count) for at in range(len(made.regions))]
    a = made.flows[:, :size] / made.output
    y = made.flows[:, size:].reshape(size, -1, 5).sum(axis=2)
    b, v = np.linalg.inv(np.eye(size) - a), made.added / made.output
    local = [np.linalg.inv(np.eye(count) - a[block, block]) for block in blocks]
    rows = []
    for s, home in enumerate(blocks):
        foreign = sum(v[t] @ b[t, home] for t in blocks if t != home)
        first = foreign @ np.linalg.inv(b[home, home]) @ local[s]
        domestic = v[home] @ local[s]
        for r, away in enumerate(blocks):
            exports = made.flows[home, away].sum(axis=1) + y[home, r]
            direct = domestic * (y[home, r] + a[home, away] @ local[r] @ y[away, r])
            reflected = domestic * (a[home, away] @ (b @ y)[away, s])
            terms = [
                direct,
                domestic * exports - direct - reflected,
                reflected,
                (v[home] @ b[home, home] - domestic) * exports,
                first * exports,
                (foreign - first) * exports,
                ((made.taxes + made.margins)[:size] / made.output @ b)[home] * exports,
            ]
            for sector, *figures in zip(made.sectors, *terms, strict=True):
                rows += [(made.regions[s], sector, made.regions[r], *figures)] * (r != s)
    return keyed(pd.DataFrame(rows, columns=["region", "sector", "to_region", *TERMS]))


def keyed(frame):
    return frame.set_index(["region", "sector", "to_region"]).sort_index()


def known(name):
    return json.loads(shared(f"known/gvc_{name}.json").read_text(encoding="utf-8"))


def oecd_rows(made):
    finals = made.lines(["HFCE", "NPISH", "GGFC", "GFCF", "INVNT"])
    rows = [["V1", *map("_".join, made.lines() + finals), "OUT"]]
    for line, sales in zip(made.lines(), made.flows, strict=True):
        rows.append(["_".join(line), *sales, sales.sum()])
    blank = ["NA"] * (len(finals) + 1)
    taxes = made.taxes + made.margins
    return [*rows, ["TLS", *taxes, 0], ["VA", *made.added, *blank], ["OUT", *made.output, *blank]]


def figaro_rows(made):
    finals = made.lines(["P3_S14", "P3_S15", "P3_S13", "P51G", "P5M"])
    rows = [["rowLabels", *map("_".join, made.lines() + finals)]]
    rows += [["_".join(line), *row] for line, row in zip(made.lines(), made.flows, strict=True)]
    nothing = [0] * len(finals)
    rows += [["W2_D21X31", *made.taxes], ["W2_OP_RES", *made.margins * 2]]
    rows += [["W2_OP_NRES", *-made.margins]]
    parts = {"W2_D1": 0.5, "W2_D29X39": 0.25, "W2_B2A3G": 0.25}
    return rows + [[name, *made.added * share, *nothing] for name, share in parts.items()]


def _closing(made):
    """Subtotal, taxes, cif/fob, residents, non-residents, value added, margins, output."""
    nothing, padding = np.zeros_like(made.taxes), (0, len(made.taxes) - made.size)
    added, output = np.pad(made.added, padding), np.pad(made.output, padding)
    return [made.flows.sum(0), made.taxes, nothing, nothing, nothing, added, made.margins, output]


def wiod_rows(made):
    columns = made.lines() + made.lines(["CONS_h", "CONS_np", "CONS_g", "GFCF", "INVEN"])
    codes = list(dict.fromkeys(code for _, code in columns))
    rows = [
        ["Intercountry Input-Output Table"],
        ["43 countries, in current prices"],
        ["(industry-by-industry)", "", "", "", *(code for _, code in columns), "GO"],
        ["(millions of US$)", "", "", "", *(f"Name of {c}" for _, c in columns), "Total output"],
        ["", "", "", "", *(region for region, _ in columns), "TOT"],
        ["", "", "", "", *(f"c{codes.index(code) + 1}" for _, code in columns), "c62"],
    ]
    for at, ((region, code), sales) in enumerate(zip(made.lines(), made.flows, strict=True)):
        rows.append([code, f"Name of {code}", region, f"r{at + 1}", *sales, sales.sum()])
    names = ["II_fob", "TXSP", "EXP_adj", "PURR", "PURNR", "VA", "IntTTM", "GO"]
    for at, (name, figures) in enumerate(zip(names, _closing(made), strict=True)):
        rows.append([name, "", "TOT", f"r{65 + at}", *figures, 0])
    return rows


def adb_rows(made):
    columns = made.lines() + made.lines(["F1", "F2", "F3", "F4", "F5"])
    names = [f"Name of {code}" if code in made.sectors else "" for _, code in columns]
    rows = [["ADB MRIO"], ["62 economies, at current prices"], ["(millions of US$)"], []]
    rows.append(["", "", "", "", *names, "Total"])
    rows.append(["", "", "", "", *(region for region, _ in columns), "ToT"])
    rows.append(["", "", "", "", *(code for _, code in columns), "", " "])
    for (region, code), sales in zip(made.lines(), made.flows, strict=True):
        rows.append(["", f"Name of {code}", region, code, *sales, sales.sum()])
    codes = ["r60", "r99", "r61", "r62", "r63", "r64", "trs", "r69"]
    for code, figures in zip(codes, _closing(made), strict=True):
        rows.append(["", "", "ToT", code, *(figure or " " for figure in figures)])
    return [*rows, [], ["", "Note: value added is at basic prices."]]


def write(path, rows, sheet="Sheet1"):
    if path.suffix == ".xlsx":
        with xlsxwriter.Workbook(path) as book:
            page = book.add_worksheet(sheet)
            for at, row in enumerate(rows):
                page.write_row(at, 0, row)
    else:
        with path.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows(rows)
    return path


def assert_terms_add_up(chains):
    gap = chains[TERMS].sum(axis=1) - chains["gross_exports"]
    assert len(chains) and (gap.abs() <= 1e-9 * (1 + chains["gross_exports"].abs())).all()
