"""Benchmarks of single features, on files that you supply.

python -m tests.benchmarks.features sensitivity|conflict|integer FOLDER
python -m tests.benchmarks.features lpmin|stopping FILE
"""

import json
import sys

from sympy.solvers import simplex

import lpsolve
from lpsolve.interop.sympy import lpmin as our_lpmin
from tests.benchmarks.generated import delays
from tests.benchmarks.measure import LPSOLVE, header, measure, models, row, timed
from tests.benchmarks.sympy_peer import in_sympy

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


def integer(folder):
    header("file", "lpsolve s", "MB", "nodes", "proof MB", "HiGHS s", "ratio")
    for path in models(folder):
        ours, theirs = measure(*LPSOLVE, "--json", path), measure(sys.executable, "-c", HIGHS, path)
        found = json.loads(ours.output)
        assert found["verified"] and abs(found["approx"]["objective"] - float(theirs.output)) < 1e-3
        row(
            path.stem,
            ours.seconds,
            round(ours.megabytes),
            f"{found['stats']['nodes']:,}",
            len(ours.output) / 1e6,
            theirs.seconds,
            ours.seconds / theirs.seconds,
        )


def lpmin(path):
    """Ours goes first, so it pays for loading HiGHS."""
    given = in_sympy(lpsolve.read(path))
    (ours, our_seconds), (theirs, their_seconds) = (
        timed(f, *given) for f in (our_lpmin, simplex.lpmin)
    )
    header("lpsolve s", "SymPy s", "ratio", "same optimum")
    row(our_seconds, their_seconds, their_seconds / our_seconds, ours[0] == theirs[0])


def stopping(path):
    header("--time-limit: worst delay s", "Ctrl-C: worst delay s")
    row(*delays(path))


if __name__ == "__main__":
    {f.__name__: f for f in (sensitivity, conflict, integer, lpmin, stopping)}[sys.argv[1]](
        sys.argv[2]
    )
