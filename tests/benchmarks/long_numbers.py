"""Dense, ill-conditioned LPs with long numbers, beside QSopt_ex.

python -m tests.benchmarks.long_numbers

The ratio is lpsolve's time over esolver's. A run is cut off after 30 seconds.
"""

import json
import shutil
import tempfile
from fractions import Fraction
from pathlib import Path

from lpsolve import Constraint, Problem, Variable
from tests.benchmarks import peers
from tests.benchmarks.generated import saved
from tests.benchmarks.measure import header, row

CUT_OFF = 30


def krawtchouk(n, q=2):
    """The table of K_k(x), by k and then by x, from the three-term recurrence."""
    table = [[0] * (n + 1), [1] * (n + 1)]
    for k in range(n):
        older, old = table[-2:]
        table.append(
            [
                (((q - 1) * (n - k) + k - q * x) * old[x] - (q - 1) * (n - k + 1) * older[x])
                // (k + 1)
                for x in range(n + 1)
            ]
        )
    return table[1:]


def delsarte(n, d, q=2):
    """Delsarte's bound, less 1, on the size of a q-ary code of length n and distance d."""
    table, distances = krawtchouk(n, q), range(d, n + 1)
    rows = [
        Constraint(f"k{k}", {f"A{i}": table[k][i] for i in distances}, lower=-table[k][0])
        for k in range(1, n + 1)
    ]
    return Problem("max", {f"A{i}": 1 for i in distances}, rows)


def delsarte_dual(n, d, q=2):
    table, degrees = krawtchouk(n, q), range(1, n + 1)
    rows = [
        Constraint(f"i{i}", {f"y{k}": table[k][i] for k in degrees}, upper=-1)
        for i in range(d, n + 1)
    ]
    return Problem("min", {f"y{k}": table[k][0] for k in degrees}, rows)


def minimax(degree, intervals):
    """The polynomial nearest to |x| on an even grid over [-1, 1], by its largest error."""
    rows = []
    for i in range(intervals + 1):
        x = Fraction(2 * i - intervals, intervals)
        powers = {f"c{k}": x**k for k in range(degree + 1)}
        rows.append(Constraint(f"above{i}", powers | {"error": -1}, upper=abs(x)))
        rows.append(Constraint(f"below{i}", powers | {"error": 1}, lower=abs(x)))
    coefficients = [Variable(f"c{k}", None, None) for k in range(degree + 1)]
    return Problem("min", {"error": 1}, rows, coefficients)


def moments(degree, intervals):
    """The most mass from 2/3 on, on a grid over [0, 1], given the uniform law's moments."""
    grid = {f"p{i}": Fraction(i, intervals) for i in range(intervals + 1)}
    rows = []
    for k in range(degree + 1):
        moment = Fraction(1, k + 1)
        rows.append(Constraint(f"m{k}", {p: x**k for p, x in grid.items()}, moment, moment))
    return Problem("max", {p: 1 for p, x in grid.items() if 3 * x >= 2}, rows)


def hilbert(size):
    """Hilbert rows, all tight at the optimum, where every variable is 1."""
    matrix = [{f"x{j}": Fraction(1, i + j + 1) for j in range(size)} for i in range(size)]
    sums = [sum(terms.values()) for terms in matrix]
    rows = [Constraint(f"r{i}", terms, upper=sums[i]) for i, terms in enumerate(matrix)]
    return Problem("max", {f"x{j}": sums[j] for j in range(size)}, rows)


PROBLEMS = {
    "Delsarte 100/20": (delsarte, 100, 20),
    "Delsarte 150/30": (delsarte, 150, 30),
    "Delsarte 175/35": (delsarte, 175, 35),
    "Delsarte 200/40": (delsarte, 200, 40),
    "Delsarte 200/40, the dual": (delsarte_dual, 200, 40),
    "Delsarte 200/50, ternary": (delsarte, 200, 50, 3),
    "minimax fit, degree 40, 201 points": (minimax, 40, 200),
    "moments up to 40, 401 points": (moments, 40, 400),
    "Hilbert, 60 rows": (hilbert, 60),
}


def main(folder):
    header("problem", "lpsolve s", "own pivots", "esolver s", "ratio")
    for name, (make, *sizes) in PROBLEMS.items():
        path = saved(make(*sizes), "mps", folder)
        ours = run, status, _ = peers.lpsolve(path, CUT_OFF)
        pivots = json.loads(run.output)["stats"]["pivots"] if status else "no answer"
        cells = ["", ""]
        if status and shutil.which("esolver"):
            theirs = peers.esolver(path, CUT_OFF)
            seconds, remark = theirs[0].seconds, peers.remark(ours, theirs)
            cells = [f"{seconds:.2f} {remark}".strip(), run.seconds / seconds]
        row(name, run.seconds, pivots, *cells)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
