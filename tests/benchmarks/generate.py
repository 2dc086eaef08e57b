"""Seeded families of problems, for benchmarks and tests."""

import random
from fractions import Fraction
from math import isqrt

from lpsolve import Constraint, Problem, Variable


def transportation(nonzeros, seed=0):
    rng, side = random.Random(seed), isqrt(nonzeros // 2)
    places = range(side)
    rows = [
        Constraint(f"supply{i}", {f"x{i}_{j}": 1 for j in places}, upper=rng.randint(100, 200))
        for i in places
    ]
    rows += [
        Constraint(f"demand{j}", {f"x{i}_{j}": 1 for i in places}, lower=rng.randint(50, 100))
        for j in places
    ]
    return Problem("min", {f"x{i}_{j}": rng.randint(1, 1000) for i in places for j in places}, rows)


def sparse(nonzeros, per_row=10, seed=0):
    """Five-digit decimals, with five entries a column; or if there is one row, one entry."""
    rng = random.Random(seed)
    columns = max(nonzeros // 5, per_row)
    rows = [
        Constraint(
            f"r{i}",
            {
                f"x{j}": Fraction(rng.randint(1, 99_999), 1000)
                for j in rng.sample(range(columns), per_row)
            },
            upper=rng.randint(1, 1000),
        )
        for i in range(nonzeros // per_row)
    ]
    return Problem("min", {"x0": -1}, rows)


def spread(size, kind, seed=0):
    """A feasible, bounded LP whose coefficients span 40 orders of magnitude.

    "scaled" multiplies the rows and columns of a tame one. In "wild", each entry has a magnitude
    of its own, which no scaling can undo.
    """
    rng = random.Random(seed)
    names = [f"x{j}" for j in range(size * 3 // 2)]
    reach, own = (10, 0) if kind == "scaled" else (0, 20)

    def magnitude(limit):
        return Fraction(10) ** rng.randint(-limit, limit)

    units = {name: magnitude(reach) for name in names}
    point = {name: rng.randint(0, 9) / units[name] for name in names}
    rows = []
    for i in range(size):
        unit = magnitude(reach)
        terms = {
            name: rng.choice((-1, 1, 1)) * rng.randint(1, 99) * unit * units[name] * magnitude(own)
            for name in rng.sample(names, 6)
        }
        at_point = sum(a * point[name] for name, a in terms.items())
        rows.append(Constraint(f"r{i}", terms, upper=at_point + unit * rng.randint(0, 9)))
    variables = [Variable(name, 0, 1000 / units[name]) for name in names]
    return Problem(
        "max", {n: rng.randint(1, 99) * units[n] * magnitude(own) for n in names}, rows, variables
    )


def packing(size, seed=0):
    """Positive entries, sides and costs over 40 orders of magnitude. HiGHS calls it unbounded."""
    rng = random.Random(seed)
    names = [f"x{j}" for j in range(size * 3 // 2)]

    def number():
        return rng.randint(1, 9) * Fraction(10) ** rng.randint(-20, 20)

    rows = [
        Constraint(
            f"r{i}",
            {n: number() for n in [*rng.sample(names, 8), names[i], names[-1 - i]]},
            upper=number(),
        )
        for i in range(size)
    ]
    return Problem("max", {name: number() for name in names}, rows)


def barely(size, gap=Fraction(1, 10**30), seed=0):
    """A tame LP, and the sum of a third of its rows turned round: infeasible by `gap` > 0."""
    rng = random.Random(seed)
    names = [f"x{j}" for j in range(size * 3 // 2)]
    point = {name: rng.randint(1, 9) for name in names}
    rows, total, side = [], dict.fromkeys(names, 0), 0
    for i in range(size):
        terms = {name: Fraction(rng.randint(-99, 99), 10) for name in rng.sample(names, 6)}
        at_point = sum(a * point[name] for name, a in terms.items())
        rows.append(Constraint(f"r{i}", terms, upper=at_point + (i % 3 and rng.randint(1, 9))))
        if i % 3 == 0:
            weight = rng.randint(1, 9)
            side += weight * at_point
            for name, a in terms.items():
                total[name] += weight * a
    rows.append(Constraint("against", total, lower=side + gap))
    return Problem(
        "max", {n: rng.randint(1, 99) for n in names}, rows, [Variable(n, 0, 100) for n in names]
    )


def market_split(rows=4, seed=0):
    """A small integer program that no branch and bound finishes soon, though solutions abound."""
    rng = random.Random(seed)
    names = [f"x{j}" for j in range(10 * rows)]
    constraints = []
    for i in range(rows):
        terms = {name: rng.randint(0, 99) for name in names}
        half = sum(terms.values()) // 2
        constraints.append(
            Constraint(f"r{i}", terms | {f"over{i}": -1, f"under{i}": 1}, half, half)
        )
    objective = {f"{kind}{i}": 1 for i in range(rows) for kind in ("over", "under")}
    return Problem("min", objective, constraints, [Variable(name, 0, 1, True) for name in names])


def klee_minty(n):
    rows = [
        Constraint(
            f"c{i}",
            {f"x{j}": 2 ** (i - j + 1) if j < i else 1 for j in range(1, i + 1)},
            upper=5**i,
        )
        for i in range(1, n + 1)
    ]
    return Problem("max", {f"x{j}": 2 ** (n - j) for j in range(1, n + 1)}, rows)
