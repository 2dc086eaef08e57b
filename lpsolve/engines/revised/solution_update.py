"""Carry an exact basic solution over to a nearby basis, under changed costs and limits.

In the user's units, the point and the duals of a basis are defined by::

    x[j] = its bound       for nonbasic j        (A x)[i] = its side     for tight rows i
    y[i] = 0               for slack rows i      (y A)[j] = c[j]         for basic j

The old solution meets each of these unless its variable or row has changed its status, its cost or
its limits. `local_solve` corrects it for those few. HiGHS's solutions before and after suggest
which other values change. The method is our own.
"""

from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import cache
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from lpsolve.data.model import Problem
from lpsolve.data.rational import BigNumber, from_rational
from lpsolve.data.result import NamedBasis, Optimality, Result, amended
from lpsolve.engines.revised.changes import Changes
from lpsolve.engines.revised.loaded_lp import FloatVertex, LoadedLP
from lpsolve.engines.revised.local_solve import LinearSystem, difference
from lpsolve.engines.revised.lp import nonbasic_value
from lpsolve.engines.revised.matrix import Array, SparseVector

_ROUNDING = 1e-11  # two of HiGHS's values that differ by less are taken to be the same
_MAX_CHANGED_SHARE = 0.5  # of the rows; if more values change, the whole basis is quicker to solve
_FEW_VALUES = 20  # so few are always worth an update


class Solved(NamedTuple):
    """A problem, HiGHS's optimum of it, and the exact basic solution there."""

    problem: Problem
    vertex: FloatVertex
    result: Result


def updated_result(
    loaded: LoadedLP, vertex: FloatVertex, last: Solved, changes: Changes
) -> Result | None:
    """Return the basic solution at a new vertex as an optimum, without testing that it is one.

    Parameters
    ----------
    loaded : LoadedLP
        The new problem.
    vertex : FloatVertex
        HiGHS's optimum of it.
    last : Solved
        The solution to update.
    changes : Changes
        How the new problem differs from that one.

    Returns
    -------
    Result or None
        None if too much has changed.
    """
    lp, old, sparse, problem = loaded.lp, last.vertex, loaded.first, loaded.problem
    point, duals, n = last.result.variables, last.result.duals, lp.n
    assert point is not None and duals is not None
    old_x, old_y = _by_index(point, sparse.names), _by_index(duals, sparse.row_names)
    changed_x = _changed(old.point, vertex.point, among=vertex.is_basic[:n])
    changed_y = _changed(old.duals, vertex.duals, among=~vertex.is_basic[n:])
    if max(len(changed_x), len(changed_y)) > max(_FEW_VALUES, _MAX_CHANGED_SHARE * lp.m):
        return None
    exchanged = np.flatnonzero(old.is_basic != vertex.is_basic).tolist()
    flipped = np.flatnonzero(old.at_upper != vertex.at_upper).tolist()
    new_limits = [*changes.bounds, *(n + i for i in changes.sides)]
    dx = _point_difference(loaded, vertex, old_x, changed_x, {*exchanged, *flipped, *new_limits})
    if dx is None:
        return None
    new_costs = [loaded.column_of[name] for name in changes.costs]
    dy = _dual_difference(loaded, vertex, old_y, changed_y, {*exchanged, *new_costs})
    if dy is None:
        return None

    gain = mpq(problem.constant - last.problem.constant)
    for name, j in zip(changes.costs, new_costs, strict=True):
        gain += mpq(problem.objective.get(name, 0) - last.problem.objective.get(name, 0)) * old_x(j)
    gain += sum(mpq(problem.objective.get(sparse.names[j], 0)) * d for j, d in dx.items())
    new_point = {sparse.names[j]: from_rational(old_x(j) + d) for j, d in dx.items()}
    new_duals = {sparse.row_names[i]: from_rational(old_y(i) + d) for i, d in dy.items()}
    assert last.result._basis is not None
    basic_variables, basic_rows = last.result._basis
    basis = NamedBasis(
        basic_variables ^ {sparse.names[j] for j in exchanged if j < n},
        basic_rows ^ {sparse.row_names[j - n] for j in exchanged if j >= n},
    )
    return amended(
        last.result,
        sense=problem.sense,
        objective=from_rational(mpq(last.result.objective) + gain),
        variables={**point, **new_point},
        certificate=Optimality({**duals, **new_duals}),
        _basis=basis if exchanged else last.result._basis,
    )


def _by_index(vector: Mapping[str, Fraction], names: list[str]) -> Callable[[int], BigNumber]:
    """Return a function that gives a named vector's entries by index, as GMP rationals."""
    return cache(lambda k: mpq(vector.get(names[k], 0)))


def _changed(old: Array, new: Array, among: Array) -> list[int]:
    """Return the indices within a mask at which two vectors of doubles differ beyond rounding."""
    differs = np.abs(new - old) > _ROUNDING * (1 + np.abs(old))
    indices: list[int] = np.flatnonzero(differs & among).tolist()
    return indices


def _point_difference(
    loaded: LoadedLP,
    vertex: FloatVertex,
    old_x: Callable[[int], BigNumber],
    changed_x: list[int],
    touched: set[int],
) -> SparseVector | None:
    """Return the change in x, where the `touched` variables have a new status or new bounds."""
    lp, n = loaded.lp, loaded.lp.n
    values = {
        j: mpq(nonbasic_value(lp.lower[j], lp.upper[j], vertex.at_upper[j]))
        for j in touched
        if not vertex.is_basic[j]
    }
    bounds = {j: value for j, value in values.items() if j < n}
    sides = {j - n: value / lp.row_scale[j - n] for j, value in values.items() if j >= n}
    system = LinearSystem(loaded.rows, loaded.columns, (~vertex.is_basic[n:]).tolist())
    return difference(system, old_x, bounds, sides, changed_x)


def _dual_difference(
    loaded: LoadedLP,
    vertex: FloatVertex,
    old_y: Callable[[int], BigNumber],
    changed_y: list[int],
    touched: set[int],
) -> SparseVector | None:
    """Return the change in y, where the `touched` variables have a new status or a new cost."""
    n, names, objective = loaded.lp.n, loaded.first.names, loaded.problem.objective
    basic = [j for j in touched if vertex.is_basic[j]]
    zeros = {j - n: 0 for j in basic if j >= n}
    costs = {j: mpq(objective.get(names[j], 0)) for j in basic if j < n}
    system = LinearSystem(loaded.columns, loaded.rows, vertex.is_basic[:n].tolist())
    return difference(system, old_y, zeros, costs, changed_y)
