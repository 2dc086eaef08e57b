"""Runs whole processes, and prints tables in Markdown.

In every table, a ratio is lpsolve's time over the other's.
"""

import gzip
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

LPSOLVE = [str(Path(sys.executable).with_name("lpsolve"))]
CUT_OFF = 120

# A child's peak memory starts from its parent's, so a small process must do the starting.
_LAUNCHER = """
import os, signal, subprocess, sys, time
started = time.perf_counter()
child = subprocess.Popen(sys.argv[2:], stdin=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
signal.signal(signal.SIGALRM, lambda *_: os.kill(child.pid, signal.SIGKILL))
signal.alarm(int(sys.argv[1]))
_, status, usage = os.wait4(child.pid, 0)
seconds, code = time.perf_counter() - started, os.waitstatus_to_exitcode(status)
print(seconds, usage.ru_maxrss, code, file=sys.stderr)
"""


class Run(NamedTuple):
    seconds: float
    megabytes: float
    code: int
    output: str

    @property
    def cut_off(self):
        return self.code == -9


def measure(*command, cut_off=CUT_OFF):
    with tempfile.TemporaryFile("w+", errors="replace") as output:
        launch = [sys.executable, "-S", "-c", _LAUNCHER, str(cut_off), *map(str, command)]
        seconds, peak, code = subprocess.run(
            launch, stdout=output, stderr=subprocess.PIPE, check=True
        ).stderr.split()
        output.seek(0)
        megabytes = int(peak) / (2**20 if sys.platform == "darwin" else 2**10)
        return Run(min(float(seconds), cut_off), megabytes, int(code), output.read())


def heed_ctrl_c():
    """For a child process. One that a shell starts in the background would ignore the signal."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def models(*folders, below=None):
    """Each model, uncompressed in a scratch folder, so that every program reads the same bytes."""
    with tempfile.TemporaryDirectory() as scratch:
        for path in (path for folder in folders for path in sorted(Path(folder).iterdir())):
            plain = Path(scratch, path.name.removesuffix(".gz"))
            if plain.suffix in (".mps", ".lp") and path.stat().st_size < (below or float("inf")):
                with (
                    (gzip.open if path.suffix == ".gz" else open)(path, "rb") as source,
                    open(plain, "wb") as copy,
                ):
                    shutil.copyfileobj(source, copy)
                yield plain
                os.remove(plain)


def timed(function, *arguments):
    started = time.perf_counter()
    return function(*arguments), time.perf_counter() - started


def header(*titles):
    print()
    row(*titles)
    row("---", *["---:"] * (len(titles) - 1))


def row(*cells):
    print(
        "|",
        " | ".join(f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in cells),
        "|",
        flush=True,
    )
