"""Files of every kind that we read, and seeded damage to their cells, bytes and packed parts.

`python -m tests.warehouse.readers.damage FIRST LAST` tries more seeds than the tests do.
"""

import faulthandler
import gzip
import random
import shutil
import sys
import tempfile
import traceback
import warnings
import zipfile
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import ioanalytics as io
from tests import worlds
from tests.helpers import ROOT, accounts, nation
from tests.warehouse.readers import test_eurostat as eurostat
from tests.warehouse.readers.sheets import write
from tests.warehouse.readers.test_marking import ACCOUNTS, SUPPLY, TABLE, USE
from warehouse import InputError, Warehouse
from warehouse.readers.files.source import Reading

EXAMPLES = ROOT / "docs" / "examples"
PLACE = {"region": "N", "year": 2020}
ODD_CELLS = [
    *("", " ", "-", "..", "(D)", "x", "#REF!", "nan", "inf", "1e999", "1,5", "۱۲/۵", "²", "5%"),
    *("Total", "Output", "Imports", "2020", "1400", "{", "a/b", "a_b", "=1+1", "a\nb", "9" * 400),
    *(0, -1, 0.5, 2021, 1e308, -1e308, 1e29, 1e-99, 99_999_999_999),
]
ODD_BYTES = [b"", b"\0", b"\xff", b'"', b",", b";", b"\n", b"<", b"-", b"[", b"99999999"]
SECONDS_OF_A_HANG = 60


class Sample(NamedTuple):
    """`use` reads the file, or a damaged copy of the same name."""

    path: Path
    use: Callable[[Path], object]


def samples(folder):
    warehouse = Warehouse(folder / "iow-data")
    warehouse.load(nation().replace(unit="million rials", sector_labels={"a": io.Label("A")}), "n")
    warehouse.load([accounts(), accounts(region="N-2")], "accounts")
    warehouse.load(worlds.world().table(), "world")
    return {
        sample.path.name: sample
        for sample in (*_tables(folder, warehouse), *_side_files(folder, warehouse))
    }


def _tables(folder, warehouse):
    def loaded(path, *others, **options):
        return Sample(path, lambda file: warehouse.load([file, *others], dry_run=True, **options))

    for dataset in ("n", "world"):
        for ending, form in (("csv", None), ("wide", "wide"), ("xlsx", None), ("parquet", None)):
            warehouse.export(dataset, path := folder / f"{dataset}.{ending}", form=form)
            yield loaded(path)
    yield loaded(EXAMPLES / "iran_1380.csv", region="IR")
    yield loaded(EXAMPLES / "gilan_1381.csv", region="IR-01")
    published = {
        "symmetric": ({"t": TABLE}, PLACE),
        "supply_use": ({"Supply": SUPPLY, "Use": USE}, PLACE),
        "provinces": ({"t": ACCOUNTS}, {}),
    }
    for name, (sheets, facts) in published.items():
        yield loaded(path := write(folder / f"{name}.xlsx", sheets), **facts)
        warehouse.load(path, mark=(marked := folder / f"marked_{name}.xlsx"), **facts)
        yield loaded(marked)
        warehouse.load(path, dry_run=True, save_layout=(layout := folder / f"{name}.toml"), **facts)
        yield Sample(
            layout, lambda file, p=path, f=facts: warehouse.load(p, dry_run=True, layout=file, **f)
        )
    rows = "".join("<tr>" + "".join(f"<td>{cell}" for cell in row) for row in TABLE)
    (page := folder / "page.xls").write_text(f"<html><body><table>{rows}</table></body></html>")
    yield loaded(page, **PLACE)
    yield loaded(eurostat.symmetric(folder))
    yield loaded(eurostat.supply_with_margins(folder), eurostat.use_at_purchasers_prices(folder))
    for name, rows in (
        ("oecd.csv", worlds.oecd_rows),
        ("figaro.csv", worlds.figaro_rows),
        ("wiod.xlsx", worlds.wiod_rows),
        ("adb.xlsx", worlds.adb_rows),
    ):
        yield loaded(write(folder / name, rows(worlds.world())), year=2020)
    with zipfile.ZipFile(folder / "oecd.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write(folder / "oecd.csv", "2020.csv")
    (folder / "2020.csv.gz").write_bytes(gzip.compress((folder / "oecd.csv").read_bytes(), mtime=0))
    yield from (loaded(folder / name) for name in ("oecd.zip", "2020.csv.gz"))


def _side_files(folder, warehouse):
    def side(name, lines, use):
        return Sample(
            write(folder / f"{name}.csv", [line.split(",") for line in lines.split()]), use
        )

    def load_with(option):
        return lambda file: warehouse.load(nation(), dry_run=True, **{option: file})

    vector = "code,value a,5 b,2.5 c,-1"
    yield side("labels", "code,name,year a,Farms,2020 b,Mills,2020", load_with("labels"))
    yield side("regions", "code,name,parent N,Nation, N-1,North,N", load_with("regions"))
    yield side(
        "map",
        "code,group,weight a,g,1 b,g,0.5 b,h,0.5 c,h,1",
        lambda file: warehouse.aggregate("n", map=file),
    )
    yield side("demand", vector, lambda file: warehouse.impact("n", demand=file))
    yield side("costs", vector, lambda file: warehouse.shock("n", prices=file))
    yield side(
        "water",
        "code,value a,5 b,2 c,1",
        lambda file: warehouse.satellite("n", values=file, unit="tonnes"),
    )
    yield side(
        "known",
        "row_code,col_code,value a,a,2 b,a,1",
        lambda file: warehouse.regionalize("accounts/N-1", "n", "flq-ras", known=file),
    )
    yield side(
        "indices",
        "year,code,value 2019,a,100 2019,b,100 2019,c,100 2020,a,110 2020,b,120 2020,c,90",
        lambda file: warehouse.deflate("n", prices=file, base=2019),
    )
    yield side(
        "distances",
        ",N-1,N-2 N-1,10,200 N-2,200,15",
        lambda file: warehouse.interregional("accounts", "n", distances=file, rest=False),
    )


def damaged(path, seed, folder):
    """A copy in `folder`, with one to three faults of one kind."""
    rng, copy = random.Random(f"{path.name} {seed}"), folder / path.name
    ways = [_in_bytes]
    if zipfile.is_zipfile(path):
        ways += [_in_a_packed_part]
    if path.suffix in (".csv", ".wide", ".xlsx"):
        ways += [_in_cells] * 4
    rng.choice(ways)(path, copy, rng)
    return copy


def _in_bytes(path, copy, rng):
    copy.write_bytes(_changed_bytes(path.read_bytes(), rng))


def _in_a_packed_part(path, copy, rng):
    with zipfile.ZipFile(path) as source, zipfile.ZipFile(copy, "w") as target:
        victim = rng.choice([n for n in source.namelist() if not n.startswith(("doc", "xl/theme"))])
        for name in source.namelist():
            data = source.read(name)
            target.writestr(name, _changed_bytes(data, rng) if name == victim else data)


def _changed_bytes(data, rng):
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(len(data) + 1)
        new = rng.choice([rng.choice(ODD_BYTES), rng.randbytes(1)])
        data = data[:at] + new + data[at + rng.choice([1, 1, 1, 1, 0, 20, len(data)]) :]
    return data


def _in_cells(path, copy, rng):
    sheets = {sheet.name: [list(row) for row in sheet.rows()] for sheet in Reading().sheets(path)}
    for _ in range(rng.randint(1, 3)):
        if rows := rng.choice([next(iter(sheets.values())), *sheets.values()]):
            _change_cells(rows, rng)
    write(copy, sheets if path.suffix == ".xlsx" else sheets[None])


def _change_cells(rows, rng):
    width = max(1, *map(len, rows))
    rows[:] = [row + [""] * (width - len(row)) for row in rows]
    if rng.random() < 0.4:
        rows[:] = map(list, zip(*rows, strict=True))
        _change_rows(rows, rng)
        rows[:] = map(list, zip(*rows, strict=True))
    else:
        _change_rows(rows, rng)


def _change_rows(rows, rng):
    at, other = rng.randrange(len(rows)), rng.randrange(len(rows))
    cell = rng.choice([rng.choice(ODD_CELLS), rng.choice(rows[other])])
    match rng.choice(["cell"] * 5 + ["fill", "delete", "repeat", "swap", "cut"]):
        case "cell":
            rows[at][rng.randrange(len(rows[at]))] = cell
        case "fill":
            rows[at] = [cell] * len(rows[at])
        case "delete":
            del rows[at]
        case "repeat":
            rows.insert(other, list(rows[at]))
        case "swap":
            rows[at], rows[other] = rows[other], rows[at]
        case "cut":
            del rows[at:]


def outcome(sample, seed, folder):
    try:
        sample.use(damaged(sample.path, seed, folder))
    except InputError:
        return "refused"
    return "read"


def main(first, last, *names):
    warnings.simplefilter("error")
    folder, counts = Path(tempfile.mkdtemp()), Counter()
    (folder / "damaged").mkdir()
    for name, sample in samples(folder).items():
        for seed in range(int(first), int(last)) if name in names or not names else ():
            faulthandler.dump_traceback_later(SECONDS_OF_A_HANG, exit=True)
            try:
                counts[outcome(sample, seed, folder / "damaged")] += 1
            except Exception as error:
                counts["failed"] += 1
                frames = traceback.extract_tb(error.__traceback__)
                ours = [frame for frame in frames if frame.filename.startswith(str(ROOT))][-1]
                print(f"{ours.filename}:{ours.lineno} {error!r:.150} ({name} {seed})", flush=True)
    shutil.rmtree(folder)
    print(dict(counts))


if __name__ == "__main__":
    main(*sys.argv[1:])
