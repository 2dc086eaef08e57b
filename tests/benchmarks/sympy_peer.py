"""SymPy as a peer: `python -m tests.benchmarks.sympy_peer FILE` prints its optimum."""

import sys

import sympy
from sympy.solvers import simplex

import lpsolve


def in_sympy(problem):
    """The objective and the relations, as `lpmin` and `lpmax` take them."""
    x = {v.name: sympy.Symbol(f"x{j}") for j, v in enumerate(problem.variables)}

    def total(coefficients):
        return sympy.Add(*(sympy.Rational(a) * x[name] for name, a in coefficients.items()))

    relations = []
    sums = [(x[v.name], v) for v in problem.variables] + [
        (total(r.coefficients), r) for r in problem.constraints
    ]
    for left, item in sums:
        if item.lower is not None and item.lower == item.upper:
            relations.append(sympy.Eq(left, item.lower))
            continue
        if item.lower is not None:
            relations.append(left >= item.lower)
        if item.upper is not None:
            relations.append(left <= item.upper)
    return total(problem.objective) + sympy.Rational(problem.constant), relations


def by_linprog(problem):
    """Free variables are split in two, since SymPy's matrix form wants them non-negative."""
    columns = [(v.name, 1) for v in problem.variables]
    columns += [(v.name, -1) for v in problem.variables if v.lower is None or v.lower < 0]

    def dense(coefficients, factor):
        return [sympy.Rational(factor * sign * coefficients.get(name, 0)) for name, sign in columns]

    limited = [(row.coefficients, row) for row in problem.constraints] + [
        ({v.name: 1}, v) for v in problem.variables
    ]
    rows = [
        (dense(terms, factor), sympy.Rational(factor * side))
        for terms, item in limited
        for factor, side in ((1, item.upper), (-1, item.lower))
        if side is not None
        and not (isinstance(item, lpsolve.Variable) and (factor, side) == (-1, 0))
    ]
    sign = 1 if problem.sense == "min" else -1
    value, _ = simplex.linprog(
        dense(problem.objective, sign), [a for a, _ in rows], [b for _, b in rows]
    )
    return sign * value + sympy.Rational(problem.constant)


if __name__ == "__main__":
    try:
        print("optimal", by_linprog(lpsolve.read(sys.argv[1])))
    except simplex.InfeasibleLPError:
        print("infeasible")
    except simplex.UnboundedLPError:
        print("unbounded")
