"""Benchmarks of single features, on files that you supply.

python -m tests.benchmarks.features sensitivity|conflict FOLDER
python -m tests.benchmarks.features integer FOLDER [SCIP]
python -m tests.benchmarks.features lpmin|stopping FILE
"""

import json
import sys
from math import isclose
from statistics import geometric_mean

from sympy.solvers import simplex

import lpsolve
from lpsolve.interop.sympy import lpmin as our_lpmin
from tests.benchmarks.generated import delays
from tests.benchmarks.measure import LPSOLVE, header, measure, models, row, timed
from tests.benchmarks.sympy_peer import in_sympy

SECONDS = 30
HIGHS = """
import highspy, sys
highs = highspy.Highs()
highs.silent()
highs.readModel(sys.argv[1])
highs.setOptionValue("mip_rel_gap", 0.0)
highs.run()
print(highs.getObjectiveValue())
"""


def _explanation(option, paths):
    header("file", "solve s", f"with --{option} s", "ratio")
    for path in paths:
        plain, more = (measure(*LPSOLVE, "--json", path, *flags) for flags in ([], [f"--{option}"]))
        assert json.loads(more.output)[option]
        row(path.stem, plain.seconds, more.seconds, more.seconds / plain.seconds)


def sensitivity(folder):
    _explanation("sensitivity", models(folder, below=20 * 1024))


def conflict(folder):
    _explanation("conflict", models(folder))


def integer(folder, scip=None):
    """`scip` is a binary of SCIP 10 or later, built for exact solving."""
    titles = "lpsolve s", "MB", "nodes", "proof MB", "verify s", "HiGHS s", "ratio"
    header("file", *titles, *["exact SCIP s"] * bool(scip))
    ratios = []
    for path in models(folder):
        ours = measure(*LPSOLVE, "--json", "--time-limit", SECONDS, path)
        theirs = measure(sys.executable, "-c", HIGHS, path, cut_off=SECONDS)
        found = json.loads(ours.output)
        (saved := path.with_suffix(".json")).write_text(ours.output)
        check = measure(*LPSOLVE, "verify", path, saved)
        cells = [ours.seconds, round(ours.megabytes), f"{found['stats']['nodes']:,}"]
        cells += [
            len(ours.output) / 1e6,
            check.seconds,
            "stopped" if theirs.cut_off else theirs.seconds,
            "",
        ]
        if found["status"] == "limit":
            cells[0] = "stopped"
        elif not theirs.cut_off:
            assert check.code == 0 and isclose(
                found["approx"]["objective"], float(theirs.output), abs_tol=1e-6, rel_tol=1e-6
            )
            ratios.append(ours.seconds / theirs.seconds)
            cells[-1] = ratios[-1]
        if scip:
            run = measure(
                scip, "-c", f"set exact enable TRUE read {path} optimize quit", cut_off=SECONDS
            )
            cells.append(run.seconds if "optimal solution found" in run.output else "stopped")
        row(path.stem, *cells)
    row("geometric mean", *[""] * 6, geometric_mean(ratios))


def lpmin(path):
    """Ours goes first, so it pays for loading HiGHS."""
    given = in_sympy(lpsolve.read(path))
    (ours, our_seconds), (theirs, their_seconds) = (
        timed(f, *given) for f in (our_lpmin, simplex.lpmin)
    )
    header("lpsolve s", "SymPy s", "ratio", "same optimum")
    row(our_seconds, their_seconds, our_seconds / their_seconds, ours[0] == theirs[0])


def stopping(path):
    header("--time-limit: worst delay s", "Ctrl-C: worst delay s")
    row(*delays(path))


if __name__ == "__main__":
    {f.__name__: f for f in (sensitivity, conflict, integer, lpmin, stopping)}[sys.argv[1]](
        *sys.argv[2:]
    )
