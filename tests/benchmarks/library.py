"""lpsolve's `linprog` beside SciPy's on large problems, in one process.

python -m tests.benchmarks.library
"""

from statistics import median

import numpy as np
import scipy.optimize
import scipy.sparse

import lpsolve
import lpsolve.optimize
from tests.benchmarks.measure import header, row, timed


def _transport(rng):
    k = 224
    cells = np.arange(k * k)
    places = np.append(cells // k, k + cells % k), np.tile(cells, 2)
    supply = rng.integers(1, 100, k)
    matrix = scipy.sparse.csr_array((np.ones(2 * k * k), places))
    sides = np.append(supply, rng.permutation(supply)) / supply.sum()
    return rng.integers(1, 1000, k * k) / 10, None, None, matrix, sides


def _packing(rng, m, n):
    places = rng.integers(0, m, 100_000), np.arange(100_000) % n
    matrix = scipy.sparse.csr_array((rng.integers(1, 10, 100_000), places), dtype=float)
    return -rng.integers(1, 100, n), matrix, rng.integers(100, 1000, m)


def linprog():
    """Each has 100,000 nonzeros."""
    rng = np.random.default_rng(0)
    header("problem", "lpsolve s", "SciPy s", "ratio")
    for name, given in {
        "transport, 448 by 50,176": _transport(rng),
        "packing, 1,000 by 20,000": _packing(rng, 1000, 20_000),
        "packing, 2,000 by 10,000": _packing(rng, 2000, 10_000),
    }.items():
        runs = [
            [timed(module.linprog, *given) for module in (lpsolve.optimize, scipy.optimize)]
            for _ in range(3)
        ]
        assert np.isclose(runs[0][0][0].fun, runs[0][1][0].fun)
        ours, theirs = (median(run[k][1] for run in runs) for k in (0, 1))
        row(name, ours, theirs, ours / theirs)


if __name__ == "__main__":
    linprog()
