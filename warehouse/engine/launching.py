"""Starting the worker: a second Python that makes some of a bulk command's jobs.

It is started by name, in the same way on every system. `multiprocessing` would run the user's
script again on Windows, unless she had guarded it. Nothing heavy is imported here, so that the
command line can start the worker first, and both import their libraries at the same time.
"""

import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

Process = subprocess.Popen[bytes]
_PROGRAM = "import gc; gc.disable(); from warehouse.engine.worker import serve; serve()"
_CGROUP = Path("/sys/fs/cgroup")
_started_early: list[Process] = []


def start_worker(*modules: str) -> Process | None:
    """One that has begun to import `modules`; None if there is no second core, or no Python."""
    if _started_early:
        return _started_early.pop()
    # A program that embeds Python may name itself as the executable.
    is_python = Path(sys.executable or "").name.lower().startswith("python")
    if usable_cores() < 2 or not is_python:
        return None
    settings = {"OPENBLAS_THREAD_TIMEOUT": "4", **os.environ}
    settings["PYTHONPATH"] = os.pathsep.join(str(Path(place).absolute()) for place in sys.path)
    try:
        return subprocess.Popen(
            [sys.executable, "-P", "-c", _PROGRAM, *modules],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            env=settings,
            # Ctrl-C reaches only the command, which then ends the worker.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except OSError:
        return None


def stop_worker(process: Process) -> None:
    process.kill()
    process.communicate()


@contextmanager
def starting_early(module: str) -> Iterator[None]:
    """While this lasts, a worker stands ready for `start_worker`."""
    _started_early.extend(filter(None, [start_worker(module)]))
    try:
        yield
    finally:
        while _started_early:
            stop_worker(_started_early.pop())


def is_worker_waiting() -> bool:
    return bool(_started_early)


def usable_cores() -> int:
    """Those that this process may run on, and no more than a container's quota pays for."""
    if os.environ.get("IOW_CORES") == "1":
        return 1
    allowed = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return max(1, int(min([allowed or 1, *_quotas()])))


def _quotas() -> Iterator[float]:
    """In cores. A control group states its quota and its period, in one file or in two."""
    for names in (["cpu.max"], ["cpu/cpu.cfs_quota_us", "cpu/cpu.cfs_period_us"]):
        # Without a limit there is no such file, or the quota is "max" or -1.
        with suppress(OSError, ValueError):
            quota, period = map(int, " ".join((_CGROUP / n).read_text() for n in names).split())
            if quota > 0:
                yield quota / period
