"""Timing a call or a process, and printing two times as a ratio."""

import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

ROOT = Path(__file__).resolve().parents[1]

IOW = "from warehouse.commands import main; main()"

# The peaks of a process and of its worker are added up, though they need not coincide.
_PEAK = """
import atexit, resource, sys
kinds = resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN
atexit.register(lambda: print(sum(resource.getrusage(k).ru_maxrss for k in kinds), file=sys.stderr))
"""

# A child inherits its parent's peak memory, so a small process starts and times it.
_METER = """
import subprocess, sys, time
start = time.perf_counter()
done = subprocess.run([sys.executable, "-c", *sys.argv[1:]], capture_output=True, text=True)
seconds = time.perf_counter() - start
if done.returncode:
    sys.exit(done.stderr)
print(seconds, int(done.stderr.split()[-1]) / (2**20 if sys.platform == "darwin" else 2**10))
print(done.stdout)
"""

LOAD = """
import sys
import ioanalytics as io
from warehouse import Warehouse
economy = io.SyntheticEconomy(int(sys.argv[2]), 72, range(2000, 2025))
warehouse = Warehouse(sys.argv[1])
warehouse.load(map(economy.national, economy.years), "national")
warehouse.load((t for year in economy.years for t in economy.accounts(year)), "accounts")
"""


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    output: str = ""


def process(program: str, *arguments: Any, source: Path = ROOT) -> Cost:
    """Run some Python on the packages in `source`."""
    command = [sys.executable, "-c", _METER, _PEAK + program, *map(str, arguments)]
    printed = subprocess.check_output(command, text=True, cwd=source)
    figures, _, output = printed.partition("\n")
    seconds, megabytes = map(float, figures.split())
    return Cost(seconds, megabytes, output)


def best_of(count: int, work: Callable[[], Any]) -> tuple[float, Any]:
    times = []
    for _ in range(count):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return min(times), result


def line(work: str, ours: float, other: str, theirs: float, more: str = "") -> None:
    print(
        f"{work}: {ours:.3f} s; {other}: {theirs:.3f} s; ratio {theirs / ours:.2f}; {more}",
        flush=True,
    )


def commands(folder: Path, *lines: str | list[str], source: Path = ROOT) -> Cost:
    """A line is a text or a list of words. `{}` in a text stands for the warehouse's folder."""
    words = (
        [word.format(folder) for word in text.split()] if isinstance(text, str) else text
        for text in lines
    )
    costs = [process(IOW, "-w", folder, *arguments, source=source) for arguments in words]
    return Cost(sum(cost.seconds for cost in costs), max(cost.megabytes for cost in costs))


def alternating(*sides: Callable[[], Cost], rounds: int = 3) -> list[Cost]:
    """The best of each side. They take turns, so that a slow minute does not hit one alone."""
    costs = [[side() for side in sides] for _ in range(rounds)]
    return [min(of_side) for of_side in zip(*costs, strict=True)]
