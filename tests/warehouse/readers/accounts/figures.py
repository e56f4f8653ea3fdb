"""Invented accounts of two regions, for the tests to print in many layouts."""

SECTORS = ["Agriculture", "Manufacturing", "Construction", "Services"]
YEARS = [2019, 2020, 2021]
NORTH = [[1213, 1307, 1452], [5321, 5012, 5764], [873, 911, 1034], [9137, 8954, 9846]]
SOUTH = [[2741, 2618, 2893], [1187, 1243, 1391], [1524, 1377, 1616], [6472, 6831, 7218]]
BOTH = [[a + b for a, b in zip(*rows, strict=True)] for rows in zip(NORTH, SOUTH, strict=True)]
NORTH_2020 = [1307, 5012, 911, 8954]


def summed(rows):
    return [sum(column) for column in zip(*rows, strict=True)]


def times(factor, row):
    return [round(factor * value, 1) for value in row]


def lines(rows, names=SECTORS):
    return [[name, *row] for name, row in zip(names, rows, strict=True)]


def records(regions, names=SECTORS, total="Total"):
    """Region, sector, year and value of every cell."""
    for region, rows in regions.items():
        for name, *row in [[total, *summed(rows)], *lines(rows, names)]:
            yield from ((region, name, *cell) for cell in zip(YEARS, row, strict=True))


def north(found, region="North", block="value_added", year=2020):
    return list(found.figures(region, year, block).values())
