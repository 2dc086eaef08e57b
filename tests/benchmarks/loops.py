"""Many solves in one process: small problems, and one large problem again and again.

python -m tests.benchmarks.loops small
python -m tests.benchmarks.loops again FILE...
python -m tests.benchmarks.loops flux [REACTIONS]

`small` needs pycddlib, and `flux` needs cobra, which brings GLPK and the model.
"""

import gzip
import random
import sys
import tempfile
from dataclasses import replace
from fractions import Fraction
from math import isclose
from pathlib import Path
from statistics import geometric_mean, mean, median

import highspy
import scipy.optimize

import lpsolve
from lpsolve.proof import verdicts
from lpsolve.proof.system import Memory
from lpsolve.runtime.progress import tick
from tests.benchmarks.measure import header, row, timed

SIZES = (3, 3), (8, 6), (15, 10), (20, 15), (30, 20), (39, 39), (45, 45), (60, 60), (200, 6)


def _packing(rng, m, n):
    """Maximise c.x subject to A x <= b, where every number is positive and has two digits."""
    c, b, *a = ([rng.randint(10, 99) for _ in range(k)] for k in (n, m, *[n] * m))
    return c, a, b


def _mixed_signs(rng, m, n):
    """The same with entries of either sign, and sides that a point away from the origin meets.

    So it needs phase 1, and many more pivots. The first row bounds the region.
    """
    c, a, _ = _packing(rng, m, n)
    a[1:] = [[rng.choice((-1, 1)) * entry for entry in entries] for entries in a[1:]]
    inside = [rng.randint(0, 2) for _ in range(n)]
    b = [sum(map(int.__mul__, entries, inside)) + rng.randint(10, 99) for entries in a]
    return c, a, b


def _by_lpsolve(c, a, b):
    names = [f"x{j}" for j in range(len(c))]
    rows = [
        lpsolve.Constraint(f"r{i}", dict(zip(names, entries, strict=True)), upper=side)
        for i, (entries, side) in enumerate(zip(a, b, strict=True))
    ]
    return lpsolve.solve(lpsolve.Problem("max", dict(zip(names, c, strict=True)), rows)).objective


def _by_cddlib(c, a, b):
    import cdd.gmp

    rows = [[side, *(-entry for entry in entries)] for entries, side in zip(a, b, strict=True)]
    rows += [[0, *(int(j == k) for k in range(len(c)))] for j in range(len(c))]
    lp = cdd.gmp.linprog_from_array([*rows, [0, *c]], obj_type=cdd.LPObjType.MAX)
    cdd.gmp.linprog_solve(lp)
    return lp.obj_value


def _by_scipy(c, a, b):
    return -scipy.optimize.linprog([-cost for cost in c], a, b).fun


def small():
    """Each time is a mean over 40 problems, from lists of integers to the optimum."""
    solvers = _by_lpsolve, _by_scipy, _by_cddlib
    header("problems", "rows by columns", "lpsolve ms", "SciPy ms", "ratio", "cddlib ms", "ratio")
    for name, draw in ("packing", _packing), ("mixed signs", _mixed_signs):
        for m, n in SIZES:
            rng = random.Random(0)
            # The first is not counted, since it pays for imports.
            _, *runs = (
                [timed(f, *lp) for f in solvers] for lp in [draw(rng, m, n) for _ in range(41)]
            )
            for (ours, _), (floating, _), (exact, _) in runs:
                assert ours == exact and isclose(ours, floating)
            ours, floating, exact = (1000 * mean(run[k][1] for run in runs) for k in range(3))
            row(name, f"{m} by {n}", ours, floating, ours / floating, exact, ours / exact)


def _loaded_highs(path):
    highs = highspy.Highs()
    highs.silent()
    with tempfile.TemporaryDirectory() as scratch:
        plain = Path(scratch, "model.mps")
        data = Path(path).read_bytes()
        plain.write_bytes(gzip.decompress(data) if path.endswith(".gz") else data)
        highs.readModel(str(plain))
    highs.run()
    return highs


def _again_by_lpsolve(problem, last, name, cost):
    problem = replace(problem, objective={**problem.objective, name: cost})
    return problem, lpsolve.solve(problem, start=last)


def _again_by_highs(highs, column, cost):
    highs.changeColCost(column, cost)
    highs.run()
    solution = highs.getSolution()
    return highs.getObjectiveValue(), solution.col_value, solution.row_dual


def again(*paths):
    """Before each of 50 solves, one cost is multiplied by a random factor from 0.5 to 1.5.

    The times are means. The first warm start, which loads the problem, is given apart.
    """
    titles = (
        "cold ms",
        "first warm ms",
        "later ms",
        "its check ms",
        "HiGHS ms",
        "ratio",
        "ratio of medians",
    )
    header("file", *titles)
    ratios, median_ratios = [], []
    for path in paths:
        problem, highs, rng = lpsolve.read(path), _loaded_highs(path), random.Random(0)
        lpsolve.solve(problem)  # pays for the imports
        columns = {variable.name: j for j, variable in enumerate(problem.variables)}
        last, cold = timed(lpsolve.solve, problem)
        name = next(iter(problem.objective))
        (_, last), first = timed(_again_by_lpsolve, problem, last, name, problem.objective[name])
        ours, checks, theirs, memory = [], [], [], Memory()
        verdicts.check(problem, last, tick, memory)
        for _ in range(50):
            name = rng.choice(sorted(problem.objective))
            cost = problem.objective[name] * Fraction(rng.randint(50, 150), 100)
            (problem, last), seconds = timed(_again_by_lpsolve, problem, last, name, cost)
            ours.append(seconds)
            (objective, *_), seconds = timed(_again_by_highs, highs, columns[name], float(cost))
            theirs.append(seconds)
            checks.append(timed(verdicts.check, problem, last, tick, memory)[1])
            assert last.verified and isclose(last.objective, objective, rel_tol=1e-6)
        ratios.append(mean(ours) / mean(theirs))
        median_ratios.append(median(ours) / median(theirs))
        times = (
            1000 * seconds for seconds in (cold, first, mean(ours), mean(checks), mean(theirs))
        )
        row(Path(path).name.split(".")[0], *times, ratios[-1], median_ratios[-1])
    row("geometric mean", *[""] * 5, geometric_mean(ratios), geometric_mean(median_ratios))


def _steady_states(model):
    """The model's fluxes as a problem, with its growth as the objective."""
    rows = [
        lpsolve.Constraint(m.id, {r.id: r.metabolites[m] for r in m.reactions}, 0, 0)
        for m in model.metabolites
    ]
    fluxes = [lpsolve.Variable(r.id, *r.bounds) for r in model.reactions]
    growth = {r.id: r.objective_coefficient for r in model.reactions}
    return lpsolve.Problem("max", growth, rows, fluxes)


def _ranges_by_lpsolve(problem, names, *, warm):
    last = lpsolve.solve(problem)
    floor = lpsolve.Constraint("growth", problem.objective, lower=last.objective * Fraction(9, 10))
    problem, ends = replace(problem, constraints=(*problem.constraints, floor)), []
    for sense in "min", "max":
        for name in names:
            changed = replace(problem, sense=sense, objective={name: 1})
            last = lpsolve.solve(changed, start=last if warm else None)
            ends.append(last.objective)
    return ends


def _ranges_by_glpk(model, names):
    from cobra.flux_analysis import flux_variability_analysis

    ranges = flux_variability_analysis(model, names, fraction_of_optimum=0.9, processes=1)
    return [*ranges["minimum"], *ranges["maximum"]]


def flux(reactions="100"):
    """The least and the greatest flux of some reactions of iJO1366, at 90% of the best growth."""
    import cobra

    model = cobra.io.read_sbml_model(Path(cobra.__file__).parent / "data" / "iJO1366.xml.gz")
    model.solver = "glpk"
    names = random.Random(0).sample([reaction.id for reaction in model.reactions], int(reactions))
    problem = _steady_states(model)
    floating, floating_seconds = timed(_ranges_by_glpk, model, names)
    exact, seconds = timed(lambda: _ranges_by_lpsolve(problem, names, warm=True))
    error = max(abs(float(end) - found) for end, found in zip(exact, floating, strict=True))
    few = names[:5]
    _, cold_seconds = timed(lambda: _ranges_by_lpsolve(problem, few, warm=False))
    ours, cold = 1000 * seconds / (2 * len(names) + 1), 1000 * cold_seconds / (2 * len(few) + 1)
    theirs = 1000 * floating_seconds / (2 * len(names) + 1)
    header("lpsolve", "ms a solve", "GLPK ms", "ratio")
    row("with `start=`", ours, theirs, ours / theirs)
    row("without", cold, theirs, cold / theirs)
    print(f"\nGLPK's largest error: {error:.0e}")


if __name__ == "__main__":
    {f.__name__: f for f in (small, again, flux)}[sys.argv[1]](*sys.argv[2:])
