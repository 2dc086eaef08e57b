"""The revised engine's form of a problem.

Minimise `cost . z` subject to `Ax - r = 0` and `lower <= z <= upper`, where z is the n structural
variables x followed by the m logical variables r, one for each row. A and cost are whole numbers.
"""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from gmpy2 import mpq

from lpsolve.model import Problem, direction
from lpsolve.progress import tick
from lpsolve.rational import Big, whole_numbers

Sparse = dict[int, Big]


class Scaled(NamedTuple):
    """The vector `values / denominator`. The long part of the denominators is shared."""

    values: Sparse
    denominator: Big = 1


class Basis(NamedTuple):
    basic: tuple[int, ...]
    at_upper: frozenset[int]


@dataclass(frozen=True)
class LP:
    rows: list[Sparse]
    cost: list[Big]  # of all n + m variables, like the bounds
    lower: list[Big]
    upper: list[Big]
    row_scale: list[int]  # what each row was multiplied by to make it whole
    cost_scale: int = 1

    @staticmethod
    def of(problem: Problem) -> "LP":
        index = {variable.name: j for j, variable in enumerate(problem.variables)}
        lower = [_rational(variable.lower) for variable in problem.variables]
        upper = [_rational(variable.upper) for variable in problem.variables]
        rows, row_scale = [], []
        for row in problem.constraints:
            tick()
            whole, scale = whole_numbers(row.coefficients.values())
            rows.append(dict(zip(map(index.__getitem__, row.coefficients), whole, strict=True)))
            row_scale.append(scale)
            lower.append(_rational(row.lower, scale))
            upper.append(_rational(row.upper, scale))
        whole, cost_scale = whole_numbers(problem.objective.values())
        cost, sign = [0] * len(lower), -direction(problem)
        for name, c in zip(problem.objective, whole, strict=True):
            cost[index[name]] = sign * c
        return LP(rows, cost, lower, upper, row_scale, cost_scale)

    @property
    def m(self) -> int:
        return len(self.rows)

    @property
    def n(self) -> int:
        return len(self.cost) - len(self.rows)

    @cached_property
    def columns(self) -> list[Sparse]:
        """The columns of [A, -I]."""
        columns: list[Sparse] = [{} for _ in range(self.n)]
        for i, row in enumerate(self.rows):
            tick()
            for j, a in row.items():
                columns[j][i] = a
        return columns + [{i: -1} for i in range(self.m)]

    def allows(self, j: int, value: Big) -> bool:
        lower, upper = self.lower[j], self.upper[j]
        return (lower is None or lower <= value) and (upper is None or value <= upper)

    def cost_of(self, z: Scaled) -> Big:
        n = self.n
        return sum(self.cost[j] * value for j, value in z.values.items() if j < n) / mpq(
            z.denominator
        )

    def slack_basis(self) -> Basis:
        return Basis(tuple(range(self.n, self.n + self.m)), frozenset())


def _rational(value: Fraction | None, scale: int = 1) -> Big:
    if value is None:
        return None
    top, bottom = value.as_integer_ratio()
    return top * scale if bottom == 1 else mpq(top * scale, bottom)


def resting_value(lower: Big, upper: Big, at_upper: bool) -> Big:
    """Where a nonbasic variable sits: at the bound asked for, else at the other, else at zero."""
    if upper is not None and (at_upper or lower is None):
        return upper
    return 0 if lower is None else lower


def can_improve(reduced_cost: Big, value: Big, lower: Big, upper: Big) -> bool:
    """Whether a nonbasic variable is free to move the way that its nonzero reduced cost favours."""
    return bool(value != (lower if reduced_cost > 0 else upper))
