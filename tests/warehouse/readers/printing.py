"""An invented economy that has just the lines which an office prints.

A list of lines is written as `formula: label | label; ...`. A formula adds and subtracts the terms
below. `*` stands for each product or industry in turn, and `all` for their sum.
"""

import re

import numpy as np

FINAL = ("hh", "hh2", "npish", "gov", "gov2", "gfcf", "gfcf2", "stock", "valuables", "error")
EXPORTS = ("exp", "exp2")
IMPORTS = ("imp", "imp2", "duty")
VALUATION = ("trade", "transport", "ptax", "psub")
PAID = ("inputs", "inputs2", "tax", "subsidy")
ADDED = ("wages", "social", "otax", "osub", "cfc", "mixed", "surplus")
ADJUSTMENTS = {
    "cif": {"imp": -310, "exp": -310},
    "abroad": {"imp": 940, "hh": 940},
    "visitors": {"hh": -1270, "exp": 1270},
}
_SMALL = ("npish", "valuables", "duty", "psub", "subsidy", "otax", "osub", "tax", "stock", "error")
_NEGATIVE = ("psub", "subsidy", "osub")


class Economy:
    """`use`, `supply` and `imported` map a row and a column to a figure."""

    def __init__(self, specs, industries, products=None, split=False, decimals=0, seed=0):
        self.rng, self.decimals = np.random.default_rng(seed), decimals
        terms = {term for spec in specs for formula, _ in _lines(spec) for term in _terms(formula)}
        self.industries, self.products = range(industries), range(products or industries)
        final, supplied, paid, added = (
            [term for term in group if term in terms]
            for group in (FINAL + EXPORTS, IMPORTS + VALUATION, PAID, ADDED)
        )
        self.final, self.added, users = final, added, [*self.industries, *final]
        self.use = self._drawn(self.products, users, 900) | self._drawn(paid, users, 1500)
        self.use |= self._drawn(self.products, supplied, 2500)
        self.use |= self._drawn([*added, "jobs"], self.industries, 3000, share=1)
        self.imported = self._drawn(self.products, users, 200) if split else {}
        for user in users if split and paid[:1] == ["inputs"] else ():
            self.use["inputs", user] = sum(self.imported[row, user] for row in self.products)
        for margin, seller in (("trade", 5), ("transport", 6)):
            if margin in terms:
                self.use[seller, margin] -= sum(self.use[row, margin] for row in self.products)
        self.supply = self._drawn(self.products, self.industries, 150 if products else 0, 0.3)
        for row in self.products:
            self.use[row, "hh"] += 16_000 + 3_000 * (row % 5)
            made = self.total(self.use, [row], users) - self.total(self.use, [row], supplied)
            made -= self.total(self.supply, [row], self.industries)
            self.supply[row, min(row, industries - 1)] += made
        self.output = [self.total(self.supply, self.products, [col]) for col in self.industries]
        for col, made in enumerate(self.output):
            costs = self.total(self.use, [*self.products, *paid, *added], [col])
            costs += self.total(self.imported, self.products, [col]) * ("inputs" not in paid)
            self.use[added[-1], col] += made - costs
        for row in ADJUSTMENTS.keys() & terms:
            self.use |= {(row, col): value for col, value in ADJUSTMENTS[row].items()}
        self.supply |= {cell: value for cell, value in self.use.items() if cell[1] in supplied}
        self.use |= {("out", col): made for col, made in enumerate(self.output)}
        self.use |= {(row, "out"): self.total(self.supply, [row], users) for row in self.products}
        for term in set(supplied) & set(IMPORTS):
            self.use |= {(term, row): self.use[row, term] for row in self.products}

    def _drawn(self, rows, columns, high, share=0.8):
        cells = {}
        for row in rows:
            for col in columns:
                size = high * self.rng.random() ** 2 * (self.rng.random() < share)
                size *= (0.1 if row in _SMALL or col in _SMALL else 1) * (1 + 4 * (col == "exp"))
                is_negative = row in _NEGATIVE or col in _NEGATIVE
                is_negative |= col in ("stock", "error") and self.rng.random() < 0.4
                cells[row, col] = round(-size if is_negative else size, self.decimals)
        return cells

    @staticmethod
    def total(cells, rows, columns):
        return sum(cells.get((row, col), 0) for row in rows for col in columns)

    def printed(self, cells, rows, columns, down, across=None, nil=0, turned=False, corner=()):
        """`down` and `across` are the labels of the products and of the industries."""
        sides = [_expanded(rows, down), _expanded(columns, across or down)]

        def figure(row, col):
            row, col = (col, row) if turned else (row, col)
            known = [a * b * cells[r, c] for r, a in row for c, b in col if (r, c) in cells]
            return (round(float(sum(known)), self.decimals) or nil) if known else ""

        left, top = sides[::-1] if turned else sides
        width, height = (max(len(labels) for _, labels in side) for side in (left, top))
        head = [[""] * width + [_at(labels, at) for _, labels in top] for at in range(height)]
        head[-1][: len(corner)] = corner
        return head + [
            [_at(labels, at) for at in range(width)] + [figure(row, col) for col, _ in top]
            for row, labels in left
        ]


def _at(labels, at):
    return labels[at] if at < len(labels) else ""


def _lines(spec):
    lines = (line.strip().partition(":") for line in spec.split(";"))
    return [(formula, [x.strip() for x in labels.split("|")]) for formula, _, labels in lines]


def _terms(formula):
    return re.findall(r"\w+", formula)


def _expanded(spec, sectors):
    """Each line's terms with their signs, and its labels. `#` is a running number."""
    lines = []
    for formula, labels in _lines(spec):
        if formula == "*":
            lines += [([(at, 1)], list(own)) for at, own in enumerate(sectors)]
            continue
        signed = re.findall(r"(-?)(\w+)", formula)
        terms = [
            (part, -1 if sign else 1)
            for sign, term in signed
            for part in (range(len(sectors)) if term == "all" else [term])
        ]
        lines.append((terms, labels))
    return [
        (terms, [at + 1 if label == "#" else label for label in labels])
        for at, (terms, labels) in enumerate(lines)
    ]
