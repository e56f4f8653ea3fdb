"""Synthetic accounts, printed in a layout that a seed chooses."""

import random
from itertools import product

SECTORS = [
    "Agriculture",
    "Forestry",
    "Mining",
    "Food products",
    "Textiles",
    "Chemicals",
    "Machinery",
    "Construction",
    "Retail trade",
    "Transport",
    "Finance",
    "Education",
    "Health services",
]
GROUPS = ["Primary sector", "Goods", "Market sector", "Remaining branches"]
REGIONS = ["Northmark", "Eastvale", "Southport", "Westfold", "Midland", "Highmoor", "Lakeside"]
ZONES = ["Upper zone", "Lower zone", "Outer zone"]
ENGLISH = {
    "region": "Region",
    "sector": "Industry",
    "year": "Year",
    "figure": "Indicator",
    "total": "Total",
    "nation": "Whole country",
    "output": "Output",
    "value_added": "Gross value added",
    "value": "Value",
}


class Printer:
    """`truth` has every elementary cell, with None where it is withheld."""

    def __init__(self, seed):
        self.random = dice = random.Random(seed)
        self.is_made_up = dice.random() < 0.35
        self.words = {name: self.spelled(word) for name, word in ENGLISH.items()}
        self.sectors = self.tree(SECTORS, GROUPS, "total", dice.randint(4, len(SECTORS)))
        self.regions = self.tree(REGIONS, ZONES, "nation", dice.choice([1, 3, 5, 7]))
        first = dice.choice([1390, 2005, 2016])
        self.years = list(range(first, first + dice.choice([1, 2, 4, 6])))
        both = not self.is_made_up and dice.random() < 0.3
        self.figures = ["output", "value_added"] if both else ["value_added"]
        self.decimals, self.mark = dice.choice([0, 0, 1, 3]), dice.choice(["x", "(D)", "..", ":"])
        self.exact = self.economy(dice.choice([300, 5e3, 1e6]))
        hidden = dice.choice([0, 0, 0.03, 0.1])
        self.truth = {
            cell: None if dice.random() < hidden else round(value, self.decimals)
            for cell, value in self.exact.items()
        }
        self.coding = dice.choice(["none", "column", "joined"])
        self.indent = dice.random() < 0.3

    def spelled(self, word):
        if not self.is_made_up:
            return word
        syllables = [self.random.choice("zkvqj") + self.random.choice("aeiou") for _ in range(4)]
        return "".join(syllables).capitalize()

    def tree(self, names, groups, whole, count):
        """The lines in their printed order: each label with its elementary members."""
        dice, leaves = self.random, [self.spelled(name) for name in names[:count]]
        lines, is_before = [], dice.random() < 0.6
        rest, has_groups = list(leaves), count > 3 and dice.random() < 0.6
        for group in groups if has_groups else ():
            size = dice.randint(2, 4)
            if size >= len(rest) + (len(rest) < count):
                break
            members, rest = rest[:size], rest[size:]
            parts, line = [(name, [name]) for name in members], (self.spelled(group), members)
            lines += [line, *parts] if is_before else [*parts, line]
        lines += [(name, [name]) for name in rest]
        if count > 1 and dice.random() < 0.75:
            lines.insert(dice.choice([0, len(lines)]), (self.words[whole], leaves))
        return dict(lines)

    def leaves(self, tree):
        return [name for name, members in tree.items() if members == [name]]

    def economy(self, size):
        dice, cells = self.random, {}
        weights = {name: dice.lognormvariate(0, 0.8) for name in (*self.sectors, *self.regions)}
        for region, sector in product(self.leaves(self.regions), self.leaves(self.sectors)):
            level = size * weights[region] * weights[sector] * dice.lognormvariate(0, 0.5)
            for year in self.years:
                level *= dice.uniform(0.95, 1.15)
                for figure in self.figures:
                    share = dice.uniform(1.5, 2.5) if figure == "output" else 1
                    cells[region, sector, year, figure] = level * share
        return cells

    def cell(self, region, sector, year, figure):
        if (region, sector, year, figure) in self.truth:
            value = self.truth[region, sector, year, figure]
            return self.mark if value is None else value
        members = product(self.regions[region], self.sectors[sector])
        return round(sum(self.exact[*pair, year, figure] for pair in members), self.decimals)

    def code(self, sector):
        return f"K{list(self.sectors).index(sector) + 11}"

    def labels(self, dimension, member):
        if dimension == "figure":
            return [self.words[member]]
        if dimension != "sector":
            return [member]
        is_leaf = self.sectors[member] == [member]
        if self.coding == "joined":
            return [f"{self.code(member)} {member}"]
        is_grouped = any(
            member in parts[1:] or member == parts[0]
            for name, parts in self.sectors.items()
            if name not in (member, self.words["total"])
        )
        name = f"  {member}" if self.indent and is_leaf and is_grouped else member
        return [self.code(member) if is_leaf else "", name] if self.coding == "column" else [name]

    def sheets(self):
        """The sheets, and the flags that a user would have to give."""
        dice = self.random
        members = {
            "region": list(self.regions),
            "sector": list(self.sectors),
            "year": self.years,
            "figure": self.figures,
        }
        flags = {"figure": "value_added"} if self.is_made_up else {}
        if len(self.regions) == 1:
            flags["region"] = members["region"][0]
        elif self.is_made_up:
            flags["regions"] = {name: name for name in self.leaves(self.regions)}
        varying = [name for name in members if len(members[name]) > 1]
        dice.shuffle(varying)
        places = {
            name: dice.choice(["down", "down", "across", "sheet", "title"]) for name in varying
        }
        places[varying[0]] = "down"
        for kind in ("sheet", "title"):
            for name in [name for name in varying if places[name] == kind][1:]:
                places[name] = "down"
        at = {
            kind: [n for n in varying if places[n] == kind]
            for kind in ("down", "across", "sheet", "title")
        }
        self.places, self.is_merged = places, dice.random() < 0.5
        fixed = {name: members[name][0] for name in members if name not in varying}
        sheets = {}
        for sheet in product(*(members[name] for name in at["sheet"])):
            rows = sheets[str(self.words.get(sheet[0], sheet[0])) if sheet else "Table 1"] = []
            for title in product(*(members[name] for name in at["title"])):
                chosen = fixed | dict(zip(at["sheet"] + at["title"], sheet + title, strict=True))
                rows += self.titles(fixed) + [[str(self.words.get(t, t))] for t in title]
                rows += [*self.block(at, members, chosen), [], []]
        return sheets, flags

    def titles(self, fixed):
        what = self.words["value_added"] if "figure" in fixed else "Regional accounts"
        year = f", {fixed['year']}" if "year" in fixed else ""
        return [[f"{what}{year}"], [] if self.is_made_up else ["million euros"]]

    def block(self, at, members, chosen):
        down, across = at["down"], at["across"]
        lines, columns = (list(product(*(members[n] for n in side))) for side in (down, across))
        corner = []
        for name in down:
            coded = name == "sector" and self.coding == "column"
            corner += [self.spelled("Code")] * coded + [self.words[name]]
        rows = []
        for level, name in enumerate(across):
            labels = [self.labels(name, column[level])[-1] for column in columns]
            if self.is_merged and level < len(across) - 1:
                starts = [
                    n == 0 or columns[n][level] != columns[n - 1][level] for n in range(len(labels))
                ]
                labels = [
                    label if start else "" for label, start in zip(labels, starts, strict=True)
                ]
            rows.append([*(corner if level == len(across) - 1 else [""] * len(corner)), *labels])
        rows = rows or [[*corner, self.words["value"]]]
        for number, line in enumerate(lines):
            row = []
            for level, name in enumerate(down):
                labels = self.labels(name, line[level])
                is_repeat = number and line[: level + 1] == lines[number - 1][: level + 1]
                row += [""] * len(labels) if self.is_merged and is_repeat else labels
            for column in columns:
                row.append(
                    self.cell(**chosen, **dict(zip(down + across, line + column, strict=True)))
                )
            rows.append(row)
        return rows
