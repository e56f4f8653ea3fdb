"""A seeded economy in whole numbers, and an office that prints it in habits drawn by lot."""

import random
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

FORMS = ("total", "domestic", "split", "supply-use", "purchasers")
FINAL = ("households", "government", "capital", "exports")
COMPONENTS = ("wages", "production taxes", "surplus")

ENGLISH = {
    "households": "Household consumption",
    "government": "Government consumption",
    "capital": "Gross fixed capital formation",
    "exports": "Exports",
    "consumption": "Final consumption",
    "final": "Total final use",
    "imports": "Imports",
    "margins": "Trade margins",
    "taxes": "Taxes less subsidies on products",
    "wages": "Compensation of employees",
    "production taxes": "Other taxes on production",
    "surplus": "Operating surplus",
    "value added": "Gross value added",
    "intermediate": "Total",
    "output": "Output",
    "use": "Total use",
    "supply": "Total supply",
    "use table": "Use table",
    "supply table": "Supply table",
    "table": "Input-output table",
    "domestic flows": "Domestic",
    "imported flows": "Imported",
}
ESA = {
    "households": "P.3 S.14",
    "government": "P.3 S.13",
    "capital": "P.51g",
    "exports": "P.6",
    "imports": "P.7",
    "margins": "P.118",
    "taxes": "D.21-D.31",
    "wages": "D.1",
    "production taxes": "D.29-D.39",
    "surplus": "B.2g",
    "value added": "B.1g",
    "output": "P.1",
}


@dataclass
class Economy:
    """`use`, `final` and `imported` have a row for each product; `final` ends with exports."""

    form: str
    supply: np.ndarray
    use: np.ndarray
    final: np.ndarray
    imported: np.ndarray
    imports: np.ndarray
    margins: np.ndarray
    product_taxes: np.ndarray
    taxes_paid: np.ndarray
    components: np.ndarray

    @property
    def output(self):
        return self.supply.sum(axis=0)


def economy(seed, form, industries, products):
    rng = np.random.default_rng(seed)

    def drawn(high, *shape, share=1.0):
        return rng.integers(high // 20, high, shape) * (rng.random(shape) < share)

    use, final = drawn(900, products, industries, share=0.8), drawn(4000, products, 4, share=0.8)
    users = industries + len(FINAL)
    imported = drawn(200, products, users, share=0.7) * (form in ("domestic", "split"))
    imports = drawn(1500, products, share=0.8) * (form not in ("domestic", "split"))
    margins, product_taxes = drawn(300, 2, products) * (form == "purchasers")
    margins[-1] -= margins.sum()
    final[:, 0] += 1500 * products + 1000 * industries
    made = use.sum(axis=1) + final.sum(axis=1) - imports - margins - product_taxes
    supply = np.diag(made)
    if form in ("supply-use", "purchasers"):
        supply = drawn(300, products, industries, share=0.4)
        principal = np.arange(products), np.minimum(np.arange(products), industries - 1)
        supply[principal] += made - supply.sum(axis=1)
    taxes_paid = drawn(150, users) * (form != "purchasers") * rng.integers(2)
    costs = use.sum(axis=0) + (imported.sum(axis=0) + taxes_paid)[:industries]
    added = supply.sum(axis=0) - costs
    components = (added * rng.uniform([[0.3], [0.01]], [[0.6], [0.05]], (2, industries))).round()
    components = np.vstack([components, added - components.sum(axis=0)]).astype(int)
    return Economy(
        form, supply, use, final, imported, imports, margins, product_taxes, taxes_paid, components
    )


class Line(NamedTuple):
    """A row or a column, as weights on the elementary ones. Only a sector has a `code`."""

    code: str
    name: str
    weights: dict


class Office:
    """Its habits, its words and its lists of products and industries follow from the seed."""

    def __init__(self, seed):
        self.lot = lot = random.Random(seed)
        self.seed, self.form = seed, lot.choice(FORMS)
        self.language = lot.choice(["English", "English", "ESA codes", "made up"])
        self.is_symmetric = self.form in ("total", "domestic", "split")
        self.industries = lot.choice([3, 4, 6, 9, 14, 25])
        self.products = self.industries + (0 if self.is_symmetric else lot.choice([0, 1, 4]))
        self.labels = lot.choice(["codes", "names", "both", "joined", "numbered on"])
        self.subtotal = lot.choice([None, None, "before", "after"]) if self.industries > 4 else None
        self.nothing = lot.choice([0, 0, "", "-", "..."])
        self.placing = lot.choice(["sheets", "stacked", "beside", "keyed"])
        chances = {"totals": 0.7, "final totals": 0.4, "gross": 0.7, "gross first": 0.3}
        chances |= {"output row": 0.85, "negative imports": 0.3, "make": 0.4, "left": 0.3}
        chances |= {"folded": 0.15, "mirrored": 0.1, "coefficients": 0.2, "years": 0.15}
        chances |= {"flags": 0.1, "strip": 0.15}
        self.habits = {habit for habit, chance in chances.items() if lot.random() < chance}
        self.words = {term: self._word(term) for term in ENGLISH}
        self.industry_lines = self._sectors("i", self.industries)
        self.product_lines = (
            self.industry_lines if self.is_symmetric else self._sectors("p", self.products)
        )

    def __repr__(self):
        shown = {k: v for k, v in vars(self).items() if isinstance(v, str | int | set)}
        return f"Office({shown})"

    def economy(self, year=2020):
        return economy(self.seed + year, self.form, self.industries, self.products)

    def _made_up(self):
        syllables = [self.lot.choice("zqxwj") + self.lot.choice("aeiouy") for _ in range(5)]
        return f"{''.join(syllables[:3])} {''.join(syllables[3:])}".capitalize()

    def _word(self, term):
        if self.language == "English":
            return ENGLISH[term]
        is_coded = self.language == "ESA codes" and term in ESA
        return self._made_up() + (f" ({ESA[term]})" if is_coded else "")

    def _sectors(self, letter, count):
        numbers = sorted(self.lot.sample(range(1, 99), count))
        lines = [
            Line(f"{'CN'[letter == 'i']}{number:02}", self._made_up(), {at: 1})
            for at, number in enumerate(numbers)
        ]
        if self.subtotal:
            group = Line(f"G{letter.upper()}", self._made_up(), dict.fromkeys(range(1, 4), 1))
            lines.insert(1 if self.subtotal == "before" else 4, group)
        return lines

    def line(self, term, *parts, less=(), sign=1):
        weights = dict.fromkeys(parts or [term], sign) | dict.fromkeys(less, -1)
        return Line("", self.words[term], weights)

    def sheets(self):
        years = (2019, 2020) if "years" in self.habits else (2020,)
        sheets = {}
        for year in years:
            for name, rows in self._arranged(self._tables(self.economy(year)), year).items():
                sheets[name] = [*sheets.get(name, []), *rows, []]
        if "coefficients" in self.habits:
            own = self.economy()
            cells = dict(np.ndenumerate((own.use / own.output).round(4)))
            lines = ([x for x in side if len(x.weights) == 1] for side in self._sides())
            sheets["A"] = [[f"{self._made_up()} 2020"], *self._printed(cells, *lines)]
        if "mirrored" in self.habits and self.placing != "beside":
            for name, rows in sheets.items():
                width = max(map(len, rows))
                sheets[name] = [[*row, *[""] * (width - len(row))][::-1] for row in rows]
        return sheets

    def _sides(self):
        return self.product_lines, self.industry_lines

    def _tables(self, own):
        """Each table's title, cells, rows and columns."""
        users = [*range(self.industries), *FINAL]
        cells = _cells(np.hstack([own.use, own.final]), range(self.products), users)
        cells |= _cells(own.components, COMPONENTS, users[: self.industries])
        cells |= _cells([own.taxes_paid, own.imported.sum(axis=0)], ["taxes", "imports"], users)
        by_product = np.array([own.imports, own.margins, own.product_taxes]).T
        supplied = _cells(by_product, range(self.products), ["imports", "margins", "taxes"])
        columns = self._use_columns(has_imports=self.form == "total")
        title = "table" if self.is_symmetric else "use table"
        title = "domestic flows" if self.form == "split" else title
        tables = [(title, cells | supplied, self._use_rows(own), columns)]
        products = [*self.product_lines, *self._total("intermediate", range(self.products))]
        if self.form == "split":
            cells = _cells(own.imported, range(self.products), users)
            tables.append(("imported flows", cells, products, columns))
        elif not self.is_symmetric:
            cells = supplied | _cells(own.supply, range(self.products), users[: self.industries])
            products = [*self.product_lines, *self._total("output", range(self.products))]
            tables.insert(0, ("supply table", cells, products, self._supply_columns()))
        return tables

    def _total(self, term, parts):
        return [self.line(term, *parts)] if "totals" in self.habits else []

    def _use_rows(self, own):
        products = range(self.products)
        rows = [*self.product_lines, *self._total("intermediate", products)]
        paid = ["imports"] * bool(own.imported.any()) + ["taxes"] * bool(own.taxes_paid.any())
        rows += map(self.line, paid)
        gross = [self.line("value added", *COMPONENTS)] * ("gross" in self.habits)
        parts = list(map(self.line, COMPONENTS))
        rows += [*gross, *parts] if "gross first" in self.habits else [*parts, *gross]
        if "output row" in self.habits:
            rows.append(self.line("output", *products, *paid, *COMPONENTS))
        return rows

    def _use_columns(self, has_imports):
        industries = range(self.industries)
        columns = [*self.industry_lines, *self._total("intermediate", industries)]
        final = list(map(self.line, FINAL))
        if "final totals" in self.habits:
            final.insert(2, self.line("consumption", *FINAL[:2]))
            final.append(self.line("final", *FINAL))
        if not has_imports:
            return [*columns, *final, *self._total("use", [*industries, *FINAL])]
        imports = self.line("imports", sign=-1 if "negative imports" in self.habits else 1)
        output = self.line("output", *industries, *FINAL, less=["imports"])
        return [*columns, *final, imports, *[output] * ("totals" in self.habits)]

    def _supply_columns(self):
        industries = range(self.industries)
        added = ["imports", *["margins", "taxes"] * (self.form == "purchasers")]
        made = [*self.industry_lines, *self._total("output", industries)]
        beside = [*map(self.line, added), *self._total("supply", [*industries, *added])]
        return [*beside[::-1], *made] if "left" in self.habits else [*made, *beside]

    def _arranged(self, tables, year):
        printed = []
        for title, cells, rows, columns in tables:
            if title == "supply table" and "make" in self.habits:
                cells = {(col, row): value for (row, col), value in cells.items()}
                rows, columns = columns, rows
            pieces = [(rows, columns)]
            if "folded" in self.habits and self.industries > 6 and self.placing != "keyed":
                pieces = [(rows, columns[at : at + 8]) for at in range(0, len(columns), 8)]
            elif "strip" in self.habits and self.placing == "sheets" and "table" in title:
                cut = len(self.product_lines) + ("totals" in self.habits)
                if title != "supply table":
                    pieces = [(rows[:cut], columns), (rows[cut:], columns)]
            caption = [f"{self.words[title]} {year}, million euros"]
            printed += [
                [caption, *self._printed(cells, *piece, numbered=(rows, columns))]
                for piece in pieces
            ]
        if self.placing == "keyed" and self.form == "split":
            return {"S": self._keyed(printed, year)}
        if self.placing == "beside" and len(printed) > 1:
            return {"S": _beside(printed)}
        if self.placing == "sheets":
            return {f"S{at}": rows for at, rows in enumerate(printed)}
        return {"S": [row for rows in printed for row in (*rows, [])]}

    def _keyed(self, printed, year):
        """Imported flows under the domestic ones, with the origin in a column."""
        top = 3 if self.labels in ("both", "numbered on") else 2
        count = len(self.product_lines)
        domestic, imported = (rows[top:] for rows in printed)
        return [
            printed[0][0],
            *(["", *row] for row in printed[0][1:top]),
            *([self.words["domestic flows"], *row] for row in domestic[:count]),
            *([self.words["imported flows"], *row] for row in imported[:count]),
            *(["", *row] for row in domestic[count + ("totals" in self.habits) :]),
        ]

    def _printed(self, cells, rows, columns, numbered=None):
        def labels(line, among):
            code = line.code or line.name
            return {
                "codes": [code],
                "names": [line.name],
                "both": [line.code, line.name],
                "joined": [f"{line.code} {line.name}".strip()],
                "numbered on": [among.index(line) + 1, line.name],
            }[self.labels]

        def figures(row, col):
            pairs = [(r, c, a * b) for r, a in row.weights.items() for c, b in col.weights.items()]
            known = [weight * cells[r, c] for r, c, weight in pairs if (r, c) in cells]
            value = (float(sum(known)) or self.nothing) if known else ""
            return [value, *[self.lot.choice(["", "", "pe"])] * ("flags" in self.habits)]

        all_rows, all_columns = numbered or (rows, columns)
        gap = [""] * ("flags" in self.habits)
        heads = list(zip(*(labels(col, all_columns) for col in columns), strict=True))
        return [
            *([""] * len(heads) + [x for cell in head for x in (cell, *gap)] for head in heads),
            *(
                labels(row, all_rows) + [x for c in columns for x in figures(row, c)]
                for row in rows
            ),
        ]


def _cells(values, rows, columns):
    return {
        (row, col): values[down][across]
        for down, row in enumerate(rows)
        for across, col in enumerate(columns)
    }


def _beside(tables):
    height = max(map(len, tables))
    rows = [[] for _ in range(height)]
    for table in tables:
        width = max(map(len, table)) + 1
        for row, cells in zip(rows, [*table, *[[]] * (height - len(table))], strict=True):
            row += [*cells, *[""] * (width - len(cells))]
    return rows
