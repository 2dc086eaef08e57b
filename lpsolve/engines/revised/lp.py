"""The exact form in which the revised engine holds a linear program, and the types built on it.

`LP.from_problem(problem)` turns any problem into the computational form::

    minimise    cost . z
    subject to  A x - r = 0
                lower <= z <= upper,    where z = (x, r).

The n *structural* variables x are the user's, and have the indices 0 to n - 1. Row i has a
*logical* variable, with the index n + i, that equals the row's activity and carries the row's
limits as its bounds. Every module of the engine numbers the variables in this way.

Each row, and the objective, is multiplied by a positive integer that clears the denominators of
its coefficients, unless that integer would be huge. Bounds may remain fractions.

References
----------
I. Maros, "Computational Techniques of the Simplex Method", Kluwer, 2003.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import repeat
from operator import is_not
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
from gmpy2 import mpq

from lpsolve.data.model import Problem, objective_sign, to_sparse
from lpsolve.data.rational import BigNumber
from lpsolve.data.sparse import NO_LIMIT_INDEX, Indices, SparseProblem
from lpsolve.engines.revised.matrix import (
    Array,
    Matrix,
    SparseVector,
    clear_denominators,
    object_array,
)
from lpsolve.runtime.progress import tick

VerdictStatus: TypeAlias = Literal["optimal", "infeasible", "unbounded"]


class RationalVector(NamedTuple):
    """The exact vector `numerators / denominator`, left unreduced so that no gcd is needed.

    Attributes
    ----------
    numerators : dict
        The numerators by index; a missing one is zero. They are usually integers, but may be
        fractions where the entries' denominators are unrelated.
    denominator : integer
        The positive denominator that all the entries share.
    """

    numerators: SparseVector
    denominator: BigNumber = 1


class Basis(NamedTuple):
    """A choice of basic variables, and of the bound at which each of the others sits.

    Attributes
    ----------
    basic : tuple of int
        The indices of the basic variables, in increasing order.
    at_upper : frozenset of int
        The nonbasic variables at their upper bounds. For the others, see `nonbasic_value`.
    """

    basic: tuple[int, ...]
    at_upper: frozenset[int]


class Verdict(NamedTuple):
    """The answer to an LP with its certificate, in the LP's own numbering and units.

    Attributes
    ----------
    status : {"optimal", "infeasible", "unbounded"}
    basis : Basis
        The final basis.
    point : RationalVector
        The optimal z, or a feasible one if the LP is unbounded. Meaningless if it is infeasible.
    certificate : RationalVector
        If optimal, the duals by row. If infeasible, the Farkas multipliers by row, which are the
        duals of a problem that minimises the infeasibility. If unbounded, a ray by variable.
    """

    status: VerdictStatus
    basis: Basis
    point: RationalVector
    certificate: RationalVector


@dataclass(frozen=True)
class LP:
    """A linear program in computational form, in Python's integers and GMP's rationals.

    Attributes
    ----------
    matrix : Matrix
        A, with m rows and n columns.
    cost : array of n + m objects
        The objective, to be minimised. The logical variables cost nothing.
    lower, upper : array of n + m objects
        The bounds, with None where there is none.
    row_scale : list of int
        The factor by which each of the user's rows was multiplied, limits included. In an LP that
        comes from no problem, it is only a hint for scaling.
    cost_scale : int
        The factor by which the objective was multiplied, besides -1 if it was to be maximised.

    Examples
    --------
    >>> import lpsolve
    >>> lp = LP.from_problem(lpsolve.parse("max x + y st 0.5x + y <= 2, x >= 0, y >= 0"))
    >>> lp.rows, lp.row_scale
    ([{0: 1, 1: 2}], [2])
    >>> lp.cost.tolist(), lp.upper.tolist()
    ([-1, -1, 0], [None, None, 4])
    """

    matrix: Matrix
    cost: Array
    lower: Array
    upper: Array
    row_scale: list[int]
    cost_scale: int = 1

    @staticmethod
    def from_problem(problem: Problem) -> "LP":
        """Convert a problem, without its integrality and its objective's constant."""
        sparse = to_sparse(problem)
        matrix, row_scale = Matrix.from_sparse(sparse)
        values, scales = object_array(map(int_or_mpq, sparse.values)), object_array(row_scale)

        def bounds(of_variables: Indices, from_rows: Indices) -> Array:
            row_limits = values[np.asarray(from_rows)]
            finite = np.asarray(from_rows) != NO_LIMIT_INDEX
            row_limits[finite] = object_array(map(int_or_mpq, row_limits[finite] * scales[finite]))
            return np.concatenate([values[np.asarray(of_variables)], row_limits])

        structural_cost, cost_scale = _scaled_cost(sparse, sign=-objective_sign(problem))
        cost = np.concatenate([structural_cost, np.zeros(matrix.m, object)])
        lower = bounds(sparse.lower, sparse.row_lower)
        upper = bounds(sparse.upper, sparse.row_upper)
        return LP(matrix, cost, lower, upper, row_scale, cost_scale)

    @property
    def m(self) -> int:
        """The number of rows, and so of logical variables."""
        return self.matrix.m

    @property
    def n(self) -> int:
        """The number of structural variables."""
        return self.matrix.n

    @property
    def rows(self) -> list[SparseVector]:
        """The rows of A."""
        return self.matrix.rows

    @cached_property
    def has_lower(self) -> Array:
        """The mask of the variables that have a lower bound."""
        return _is_not_none(self.lower)

    @cached_property
    def has_upper(self) -> Array:
        """The mask of the variables that have an upper bound."""
        return _is_not_none(self.upper)

    @cached_property
    def columns(self) -> list[SparseVector]:
        """The n + m columns of `[A, -I]`."""
        columns: list[SparseVector] = [{} for _ in range(self.n)]
        for i, row in enumerate(self.rows):
            tick()
            for j, a in row.items():
                columns[j][i] = a
        return columns + [{i: -1} for i in range(self.m)]

    def is_within_bounds(self, j: int, value: BigNumber) -> bool:
        """Return whether the value lies within the bounds of variable j."""
        lower, upper = self.lower[j], self.upper[j]
        return (lower is None or lower <= value) and (upper is None or value <= upper)

    def cost_of(self, z: RationalVector) -> BigNumber:
        """Return `cost . z` as a GMP rational."""
        n = self.n
        numerator = sum(self.cost[j] * value for j, value in z.numerators.items() if j < n)
        return numerator / mpq(z.denominator)

    def slack_basis(self) -> Basis:
        """Return the basis of all the logical variables, which is never singular."""
        return Basis(tuple(range(self.n, self.n + self.m)), frozenset())


def nonbasic_value(lower: BigNumber, upper: BigNumber, at_upper: bool) -> BigNumber:
    """Return where a nonbasic variable sits: at the bound asked for, else the other, else zero."""
    if upper is not None and (at_upper or lower is None):
        return upper
    return 0 if lower is None else lower


def _scaled_cost(sparse: SparseProblem, sign: int) -> tuple[Array, int]:
    """Return `sign` times the costs with their denominators cleared, and the clearing factor."""
    value_indices = np.asarray(sparse.cost)
    used = np.flatnonzero(np.bincount(value_indices, minlength=1))
    cleared, scale = clear_denominators(sparse.values[k] for k in used.tolist())
    scaled_values = np.zeros(len(sparse.values), object)
    scaled_values[used] = object_array(cleared) * sign
    return scaled_values[value_indices], scale


def int_or_mpq(value: BigNumber) -> BigNumber:
    """Return an integer as Python's, which is faster, and a fraction as GMP's. None stays None."""
    if value is None:
        return None
    numerator, denominator = value.as_integer_ratio()
    return int(numerator) if denominator == 1 else mpq(numerator, denominator)


def _is_not_none(bounds: Array) -> Array:
    # Unlike `bounds != None`, this calls no number's comparison method.
    return np.fromiter(map(is_not, bounds, repeat(None)), bool, len(bounds))
