"""Benchmarks that make their own problems.

python -m tests.benchmarks.generated [startup] [reading] [transport] [conditioning] [stopping]
"""

import json
import re
import shutil
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from fractions import Fraction
from pathlib import Path

from lpsolve.formats import writers
from tests.benchmarks import generate, peers
from tests.benchmarks.floor import HIGHS
from tests.benchmarks.measure import LPSOLVE, header, heed_ctrl_c, measure, row

SIZES = 100_000, 1_000_000
READ = "import lpsolve, sys; lpsolve.read(sys.argv[1])"


def saved(problem, target, folder, name="model"):
    path = folder / f"{name}.{'mps' if target == 'mps' else 'lp'}"
    text = writers.write(problem, "cplex" if target == "lp_solve" else target)[0]
    if target == "lp_solve":  # these models have no bounds, so only the punctuation differs
        text = text.split("Minimize\n obj")[1].removesuffix("End\n").replace("\nSubject To", ";")
        text = "min" + re.sub(r"(= \S+)\n", r"\1;\n", text)
    path.write_text(text)
    return path


def startup(_):
    model = Path(__file__).parents[2] / "problems" / "three-resources.lp"
    commands = {
        'python -c "import click"': [sys.executable, "-c", "import click"],
        "lpsolve --json": [*LPSOLVE, "--json", model],
        "lpsolve": [*LPSOLVE, model],
        "lpsolve --trace": [*LPSOLVE, "--trace", model],
    }
    runs = in_turns(lambda command: measure(*command).seconds, commands.values(), 30)
    times = list(map(statistics.median, runs))
    header("command", "ms", "ratio")
    for name, seconds in zip(commands, times, strict=True):
        row(f"`{name}`", round(1000 * seconds), seconds / times[0])


def in_turns(function, cases, rounds):
    """The results by case. The cases take turns, so that a slow spell falls on all of them."""
    results = [list(map(function, cases)) for _ in range(rounds)]
    return list(zip(*results, strict=True))


def medians(runs):
    return [statistics.median(values) for values in zip(*runs, strict=True)]


def reading(folder):
    def figures(case):
        target, *paths = case
        small, large = (measure(sys.executable, "-c", READ, path) for path in paths)
        assert small.code == large.code == 0
        flag = shutil.which("glpsol") and {"cplex": "--lp", "mps": "--freemps"}.get(target)
        peer = measure("glpsol", "--check", flag, paths[1]).seconds if flag else 0
        return small.seconds, small.megabytes, large.seconds, large.megabytes, peer

    titles = "100,000: s", "MB", "1,000,000: s", "slowest s", "MB", "glpsol s", "ratio"
    header("format", "shape", *titles)
    for shape, per_row in ("rows of 10", 10), ("one row", None):
        problems = [generate.sparse(size, per_row or size) for size in SIZES]
        cases = [
            (target, *(saved(p, target, folder, f"{target}{k}") for k, p in enumerate(problems)))
            for target in ("textbook", "cplex", "lp_solve", "mps")
        ]
        for case, runs in zip(cases, in_turns(figures, cases, 5), strict=True):
            small, small_peak, large, peak, peer = medians(runs)
            beside = (peer, large / peer) if peer else ("", "")
            slowest = max(run[2] for run in runs)
            row(case[0], shape, small, round(small_peak), large, slowest, round(peak), *beside)


def transport(folder):
    header("nonzeros", "lpsolve s", "MB", "HiGHS alone s", "MB")
    paths = [saved(generate.transportation(size), "mps", folder, size) for size in SIZES]

    def figures(path):
        ours, theirs = (
            measure(*LPSOLVE, "--json", path),
            measure(sys.executable, "-c", HIGHS, path, "simplex"),
        )
        assert '"verified": true' in ours.output
        return *ours[:2], *theirs[:2]

    found = list(map(medians, in_turns(figures, paths, 3)))
    for size, (ours, our_peak, theirs, their_peak) in zip(SIZES, found, strict=True):
        row(f"{size:,}", ours, round(our_peak), theirs, round(their_peak))
    row("growth", *(large / small for small, large in zip(*found, strict=True)))


def conditioning(folder):
    families = {
        "tame": lambda rows: generate.barely(rows, gap=-1),
        "infeasible by 1e-30": generate.barely,
        "feasible by 1e-30": lambda rows: generate.barely(rows, gap=Fraction(-1, 10**30)),
        "rows and columns scaled": lambda rows: generate.spread(rows, "scaled"),
        "every entry scaled": lambda rows: generate.spread(rows, "wild"),
        "sides and costs too": generate.packing,
    }
    header("problem", "rows", "lpsolve s", "own pivots", "esolver s", "ratio")
    for name, make in families.items():
        for rows in 200, 500:
            path = saved(make(rows), "mps", folder)
            ours = peers.lpsolve(path)
            pivots = json.loads(ours[0].output)["stats"]["pivots"] if ours[1] else "cut off"
            cells = ["", ""]
            if shutil.which("esolver"):
                theirs = peers.esolver(path)
                cells = [
                    f"{theirs[0].seconds:.2f} {peers.remark(ours, theirs)}".strip(),
                    ours[0].seconds / theirs[0].seconds,
                ]
            row(name, rows, ours[0].seconds, pivots, *cells)


def stopping(folder):
    """How late the program stops, at moments spread over the whole run."""
    problems = {
        "transportation, 1,000,000 nonzeros": generate.transportation(SIZES[1]),
        "every entry scaled, 500 rows": generate.spread(500, "wild"),
        "market split (integer)": generate.market_split(),
    }
    header("problem", "--time-limit: worst delay s", "Ctrl-C: worst delay s")
    for name, problem in problems.items():
        row(name, *delays(saved(problem, "textbook", folder)))


def delays(path, moments=8):
    whole = measure(*LPSOLVE, "--json", path, cut_off=24).seconds
    late, slow = [], []
    for moment in (whole * (k + 0.5) / moments for k in range(moments)):
        late.append(measure(*LPSOLVE, "--json", path, "--time-limit", moment).seconds - moment)
        with subprocess.Popen(
            [*LPSOLVE, "--json", path],
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            preexec_fn=heed_ctrl_c,
        ) as child:
            time.sleep(moment)
            child.send_signal(signal.SIGINT)
            sent = time.perf_counter()
        slow.append(time.perf_counter() - sent)
    return max(late), max(slow)


if __name__ == "__main__":
    benchmarks = {f.__name__: f for f in (startup, reading, transport, conditioning, stopping)}
    with tempfile.TemporaryDirectory() as scratch:
        for chosen in sys.argv[1:] or benchmarks:
            benchmarks[chosen](Path(scratch))
