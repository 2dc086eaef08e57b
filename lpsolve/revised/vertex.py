"""The exact point and prices of one basis, and whether they settle the problem."""

from functools import cached_property
from typing import Literal, NamedTuple

from lpsolve.progress import report, tick
from lpsolve.rational import Big
from lpsolve.revised.linear import BlockSolver
from lpsolve.revised.lp import LP, Basis, Scaled, Sparse, can_improve, resting_value


class Verdict(NamedTuple):
    status: Literal["optimal", "infeasible", "unbounded"]
    basis: Basis
    point: Scaled
    proof: Scaled  # the prices of the rows, or the ray


class Vertex:
    """Raises Singular if the basis is none."""

    def __init__(self, lp: LP, basis: Basis) -> None:
        report("factoring the basis exactly")
        self.lp, self.basis = lp, basis
        self.basic = basic = set(basis.basic)
        # A basic logical variable only reads its row's value off, so both drop out of the solves.
        n = lp.n
        self._tight = [i for i in range(lp.m) if n + i not in basic]
        self._solver = BlockSolver(
            {i: {j: a for j, a in lp.rows[i].items() if j in basic} for i in self._tight}
        )

    def resting(self, j: int) -> Big:
        return resting_value(self.lp.lower[j], self.lp.upper[j], j in self.basis.at_upper)

    def complete(self, nonbasic: Sparse) -> Scaled:
        """The solution of Ax - r = 0 in which the nonbasic variables have these values."""
        rows, n = self.lp.rows, self.lp.n

        def activity(i: int, z: Sparse) -> Big:
            tick()
            return sum([a * z[j] for j, a in rows[i].items() if j in z])

        z, shared = self._solver.solve(
            {i: nonbasic.get(n + i, 0) - activity(i, nonbasic) for i in self._tight}
        )
        z.update({j: value * shared for j, value in nonbasic.items()})
        z.update({j: activity(j - n, z) for j in self.basic if j >= n})
        return Scaled(z, shared)

    @cached_property
    def point(self) -> Scaled:
        report("solving for the point exactly")
        nonbasic = (j for j in range(len(self.lp.cost)) if j not in self.basic)
        return self.complete({j: value for j in nonbasic if (value := self.resting(j))})

    def edge(self, j: int) -> Scaled:
        """How all the variables change as the nonbasic variable j rises by one."""
        return self.complete({j: 1})

    @cached_property
    def violations(self) -> Sparse:
        """For each basic variable beyond a bound, how far above (+) or below (-), scaled."""
        z, shared = self.point
        found = {}
        for j in self.basic:
            value, lower, upper = z.get(j, 0), self.lp.lower[j], self.lp.upper[j]
            if lower is not None and value < lower * shared:
                found[j] = value - lower * shared
            elif upper is not None and value > upper * shared:
                found[j] = value - upper * shared
        return found

    def price(self, cost: Sparse) -> tuple[Scaled, Scaled]:
        """The prices of the rows under these costs, and the nonzero reduced costs."""
        rows, n, basic = self.lp.rows, self.lp.n, self.basic
        given = {j - n: -c for j, c in cost.items() if j >= n and j in basic}
        rhs = {j: c for j, c in cost.items() if j < n and j in basic}
        for i, price in given.items():
            for j, a in rows[i].items():
                if j in basic:
                    rhs[j] = rhs.get(j, 0) - price * a
        y, shared = self._solver.solve(rhs, transposed=True)
        y.update({i: price * shared for i, price in given.items()})
        d = [0] * len(self.lp.cost)
        for j, c in cost.items():
            if j not in basic:
                d[j] = c * shared
        for i, price in y.items():
            tick()
            if n + i not in basic:
                d[n + i] += price
            for j, a in rows[i].items():
                if j not in basic:
                    d[j] -= price * a
        return Scaled(y, shared), Scaled({j: value for j, value in enumerate(d) if value}, shared)

    @cached_property
    def prices(self) -> tuple[Scaled, Scaled]:
        report("solving for the prices exactly")
        return self.price({j: c for j, c in enumerate(self.lp.cost) if c})

    def improving(self, reduced_costs: Scaled) -> Sparse:
        lower, upper = self.lp.lower, self.lp.upper
        return {
            j: d
            for j, d in reduced_costs.values.items()
            if can_improve(d, self.resting(j), lower[j], upper[j])
        }

    def optimum(self) -> Verdict | None:
        if self.violations or self.improving(self.prices[1]):
            return None
        return Verdict("optimal", self.basis, self.point, self.prices[0])

    def contradiction(self) -> Verdict | None:
        """The verdict `infeasible`, if nothing lessens the sum of the violations."""
        if not self.violations:
            return None
        y, d = self.price({j: 1 if gap > 0 else -1 for j, gap in self.violations.items()})
        return None if self.improving(d) else Verdict("infeasible", self.basis, self.point, y)
