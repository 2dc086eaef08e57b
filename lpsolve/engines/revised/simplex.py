"""The bounded-variable primal simplex method, in rationals or multiple-precision floats.

`Simplex(lp, start, bits).run()` pivots from any basis. In rationals it returns an exact verdict. In
floats it returns only a claim, whose basis the caller must test exactly. The method itself is in
the base class `PrimalSimplex`. `Simplex` adds the linear algebra of the revised method, on sparse
LU factors; `fixed_point_simplex` adds that of a dense tableau.

Nonbasic variables sit at a bound, or at zero if they are free. With B the basic columns of
M = [A, -I], one iteration is:

1. Costs. While basic variables are out of bounds, the cost is -1 for each that is too low and +1
   for each that is too high, so phase 1 minimises the sum of the violations. After that it is the
   LP's own.
2. Pricing. The reduced costs are `d = cost - M^T y`, where `B^T y = cost_B`. Of the variables that
   can move against the sign of d[j], the one with the largest `d[j]**2 / weight[j]` enters. The
   weights are the edges' squared lengths, for which `Simplex` takes Harris's Devex estimates.
3. Ratio test. As the entering variable q rises by t, the basic ones change by `-t B^-1 M[:, q]`.
   The step ends where one of them reaches a bound, and that one leaves. In phase 1 it passes bounds
   for as long as the sum of the violations falls (the long step, as in Maros). If q reaches its own
   other bound first, it flips and the basis stays.
4. Update. The pivot row updates the reduced costs and the weights, and B gets its new column.

A run of degenerate pivots is met first by perturbing the bounds, in floats only, and then by
Bland's rule, which cannot cycle.

References
----------
I. Maros, "Computational Techniques of the Simplex Method", Kluwer, 2003.

P. M. J. Harris, "Pivot selection methods of the Devex LP code", Mathematical Programming 5, 1973.

R. G. Bland, "New finite pivoting rules for the simplex method", Mathematics of Operations Research
2, 1977.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from heapq import heapify, heappop
from math import inf
from random import Random
from typing import NamedTuple

import gmpy2
from gmpy2 import mpfr, mpq

from lpsolve.data.rational import BigNumber
from lpsolve.engines.revised.lp import (
    LP,
    Basis,
    RationalVector,
    Verdict,
    VerdictStatus,
    nonbasic_value,
)
from lpsolve.engines.revised.lu import SparseLU
from lpsolve.engines.revised.matrix import SparseVector
from lpsolve.runtime.progress import report_stage

_MAX_LU_UPDATES = 16  # between factorisations
_MAX_WEIGHT_ERROR = 1000  # a Devex weight this many times too large resets them all
# Both count degenerate pivots in a row.
_STALL_BEFORE_PERTURBING = 10
_STALL_BEFORE_BLAND = 40


class _Step(NamedTuple):
    """The outcome of a ratio test.

    Attributes
    ----------
    length : number
        How far the entering variable moves.
    position : int or None
        The position in the basis of the variable that leaves, or None for a bound flip.
    to_upper : bool
        Whether the variable that leaves or flips ends at its upper bound.
    """

    length: BigNumber
    position: int | None
    to_upper: bool


class PrimalSimplex(ABC):
    """One run of the simplex method, less the linear algebra, which a subclass supplies.

    Parameters
    ----------
    lp : LP
    start : Basis
        The first basis. It may be infeasible or singular, or have the wrong number of variables.
    bits : int, optional
        The precision of the floats. By default the arithmetic is exact.

    Attributes
    ----------
    pivots : int
        The iterations so far, bound flips included.
    """

    def __init__(self, lp: LP, start: Basis, bits: int | None = None) -> None:
        self.pivots = 0
        self._lp, self._bits = lp, bits
        # The columns of B, and so the results of solves with it, are indexed by position k.
        self._basic = dict(enumerate(start.basic))
        self._at_upper = set(start.at_upper)
        self._reduced_costs: SparseVector = {}  # of the nonbasic variables
        self._priced_cost: SparseVector | None = None  # the costs that they belong to
        self._duals: SparseVector = {}  # as of the last `_price`, if the subclass computes them

    def run(self) -> Verdict | None:
        """Pivot to the end, and return the verdict, which in floats is approximate.

        Only a run in floats returns None: at its limit of pivots, or if rounding makes phase 1 seem
        unbounded.
        """
        if self._bits is None:
            self._load(mpq, tolerance=0)
            return self._iterate(max_pivots=inf)
        with gmpy2.context(precision=self._bits):
            self._load(mpfr, tolerance=mpfr(2) ** (-self._bits // 2))
            return self._iterate(max_pivots=50 * (self._lp.m + 20))

    def basis(self) -> Basis:
        """Return the basis that the run has reached, even if it ended without a verdict."""
        basic = tuple(sorted(self._basic.values()))
        return Basis(basic, frozenset(self._at_upper.difference(basic)))

    def _load(self, number: Callable[[BigNumber], BigNumber], tolerance: BigNumber) -> None:
        """Copy the LP into a type of number in which magnitudes up to `tolerance` are zero."""
        lp = self._lp
        self._number, self._tolerance = number, tolerance
        self._lower: list[BigNumber] = [None if b is None else number(b) for b in lp.lower]
        self._upper: list[BigNumber] = [None if b is None else number(b) for b in lp.upper]
        self._cost = {j: number(c) for j, c in enumerate(lp.cost) if c}

    def _iterate(self, max_pivots: float) -> Verdict | None:
        """Run the main loop."""
        arithmetic = "exact" if self._bits is None else f"{self._bits}-bit"
        self._set_up_basis()
        stall = 0
        while self.pivots < max_pivots:
            report_stage(f"{arithmetic} simplex method, pivot {self.pivots}")
            phase_one_cost = self._phase_one_cost()
            cost = phase_one_cost or self._cost
            if cost != self._priced_cost:
                self._price(cost)
            candidates = self._entering_candidates()
            if not candidates:
                # Confirm it. With sparse factors this sheds the updates' rounding errors.
                self._price(cost)
                candidates = self._entering_candidates()
                if not candidates:
                    return self._verdict("infeasible" if phase_one_cost else "optimal", self._duals)
            if stall == _STALL_BEFORE_PERTURBING and self._bits is not None:
                self._perturb_bounds(self._bits)
            use_bland = stall > _STALL_BEFORE_BLAND
            entering = min(candidates) if use_bland else self._steepest(candidates)
            direction = -1 if candidates[entering] > 0 else 1
            column = self._column(entering)
            tolerance = self._tolerance
            rates = {k: -direction * a for k, a in column.items() if abs(a) > tolerance}
            step = self._ratio_test(entering, rates, phase_one_cost, use_bland)
            if step is None:
                return None if phase_one_cost else self._unbounded(entering, direction, rates)
            stall = 0 if step.length > tolerance else stall + 1
            self._move(entering, direction, rates, step)
            if step.position is not None:
                self._exchange(entering, step.position, column)
        return None

    # The linear algebra

    @abstractmethod
    def _set_up_basis(self) -> None:
        """Repair the basis if singular, prepare to solve with it, and call `_compute_point`."""

    @abstractmethod
    def _basic_values(self, nonbasic: SparseVector) -> SparseVector:
        """Return the basic variables' values, by position, given the nonzero nonbasic ones."""

    @abstractmethod
    def _column(self, j: int) -> SparseVector:
        """Return `B^-1 M[:, j]` by position, for a nonbasic variable j."""

    @abstractmethod
    def _price(self, cost: SparseVector) -> None:
        """Make the stored reduced costs those of these costs, afresh or by an update."""

    @abstractmethod
    def _steepest(self, candidates: SparseVector) -> int:
        """Return the candidate with the largest reduced cost for the length of its edge."""

    @abstractmethod
    def _exchange(self, entering: int, position: int, column: SparseVector) -> None:
        """Put a variable, whose `_column` is given, into the basis; update the reduced costs."""

    # The point

    def _nonbasic_value(self, j: int) -> BigNumber:
        return nonbasic_value(self._lower[j], self._upper[j], at_upper=j in self._at_upper)

    def _compute_point(self) -> None:
        """Put the nonbasic variables at their bounds, and solve for the basic ones."""
        variables = range(self._lp.n + self._lp.m)
        self._z = z = [self._nonbasic_value(j) for j in variables]
        nonbasic = set(variables).difference(self._basic.values())
        basic_values = self._basic_values({j: z[j] for j in nonbasic if z[j]})
        for k, j in self._basic.items():
            z[j] = basic_values.get(k, 0)

    def _perturb_bounds(self, bits: int) -> None:
        """Widen the basic variables' bounds by tiny random amounts, to end a degenerate stall."""
        size = mpfr(2) ** (-3 * bits // 8)  # far above the tolerance, 2**(-bits / 2)
        random = Random(self.pivots).random
        for j in self._basic.values():
            if self._lower[j] is not None:
                self._lower[j] -= size * (1 + random())
            if self._upper[j] is not None:
                self._upper[j] += size * (1 + random())

    # Pricing

    def _phase_one_cost(self) -> SparseVector:
        """Return -1 for each variable below its bounds and 1 for each above; empty if feasible."""
        cost = {}
        for j in self._basic.values():
            if self._lower[j] is not None and self._lower[j] - self._z[j] > self._tolerance:
                cost[j] = -1
            elif self._upper[j] is not None and self._z[j] - self._upper[j] > self._tolerance:
                cost[j] = 1
        return cost

    def _entering_candidates(self) -> SparseVector:
        """Return the reduced costs of the variables that can move so as to lower the cost."""
        z, lower, upper, tolerance = self._z, self._lower, self._upper, self._tolerance
        return {
            j: d
            for j, d in self._reduced_costs.items()
            if abs(d) > tolerance and z[j] != (lower[j] if d > 0 else upper[j])
        }

    # The step

    def _ratio_test(
        self, entering: int, rates: SparseVector, phase_one_cost: SparseVector, use_bland: bool
    ) -> _Step | None:
        """Return the step to the bound that blocks the edge, or None if none does.

        `rates` gives, by position, each basic variable's change for a step of 1. Ties go to the
        largest rate, for stability, or under Bland's rule to the least index.
        """
        breakpoints = []  # plain tuples, to be compared by length and then by tie-break
        for k, rate in rates.items():
            j = self._basic[k]
            violation_sign = phase_one_cost.get(j, 0)
            if violation_sign * rate > 0:  # out of bounds already, and moving further out
                continue
            for to_upper in (False, True) if violation_sign else (rate > 0,):
                bound = self._upper[j] if to_upper else self._lower[j]
                if bound is not None:
                    gap = bound - self._z[j]
                    length = gap / rate if abs(gap) > self._tolerance else 0
                    tie_break = j if use_bland else -abs(rate)
                    breakpoints.append((length, tie_break, k, to_upper))
        # How fast the sum of the violations falls. With 0, the first bound blocks.
        descent = abs(self._reduced_costs[entering]) if phase_one_cost and not use_bland else 0
        step = None
        heapify(breakpoints)
        while breakpoints and (step is None or descent > self._tolerance):
            length, _, position, to_upper = heappop(breakpoints)
            step = _Step(length, position, to_upper)
            descent -= abs(rates[position])
        if self._lower[entering] is not None and self._upper[entering] is not None:
            width = self._upper[entering] - self._lower[entering]
            if step is None or width <= step.length:
                return _Step(width, position=None, to_upper=entering not in self._at_upper)
        return step

    def _move(self, entering: int, direction: int, rates: SparseVector, step: _Step) -> None:
        """Move the point along the edge, and put the variable that blocked it on its bound."""
        self.pivots += 1
        length = step.length
        for k, rate in rates.items():
            self._z[self._basic[k]] += length * rate
        self._z[entering] += direction * length
        blocking = entering if step.position is None else self._basic[step.position]
        if step.to_upper:
            self._at_upper.add(blocking)
        else:
            self._at_upper.discard(blocking)
        self._z[blocking] = self._nonbasic_value(blocking)

    # The verdict

    def _unbounded(self, entering: int, direction: int, rates: SparseVector) -> Verdict:
        """Return the verdict "unbounded", with the edge that nothing blocks as its ray."""
        ray = {self._basic[k]: rate for k, rate in rates.items()}
        ray[entering] = self._number(direction)
        return self._verdict("unbounded", ray)

    def _verdict(self, status: VerdictStatus, certificate: SparseVector) -> Verdict:
        point = RationalVector(dict(enumerate(self._z)))
        return Verdict(status, self.basis(), point, RationalVector(certificate))


class Simplex(PrimalSimplex):
    """The revised simplex method: sparse LU factors of B, and Devex pricing.

    It takes the parameters of `PrimalSimplex`.

    Examples
    --------
    >>> import lpsolve
    >>> lp = LP.from_problem(lpsolve.parse("max x + y st 3x + 4y <= 2, x >= 0, y >= 0"))
    >>> verdict = Simplex(lp, lp.slack_basis()).run()
    >>> verdict.status, lp.cost_of(verdict.point)
    ('optimal', mpq(-2,3))
    """

    def _load(self, number: Callable[[BigNumber], BigNumber], tolerance: BigNumber) -> None:
        super()._load(number, tolerance)
        lp = self._lp
        self._columns = [{i: number(a) for i, a in column.items()} for column in lp.columns]
        self._rows = [{j: number(a) for j, a in row.items()} for row in lp.rows]
        self._devex_weights: SparseVector = {}  # 1 where missing
        self._double_precision = gmpy2.context(precision=53)  # enough for weights, which only steer

    def _set_up_basis(self) -> None:
        """Factor the basis afresh, with logical variables in place of any dependent columns."""
        n, m = self._lp.n, self._lp.m
        self._priced_cost = None
        while True:
            columns = {k: self._columns[j] for k, j in self._basic.items()}
            self._factors = factors = SparseLU(columns, tolerance=self._tolerance)
            if len(factors.pivot_rows) == len(self._basic) == m:
                break
            independent = [self._basic[k] for k in factors.pivot_columns]
            logical = [n + i for i in range(m) if i not in factors.pivot_rows]
            self._basic = dict(enumerate(independent + logical))
        self._compute_point()

    def _basic_values(self, nonbasic: SparseVector) -> SparseVector:
        rhs: SparseVector = {}
        for j, value in nonbasic.items():
            for i, a in self._columns[j].items():
                rhs[i] = rhs.get(i, 0) - a * value
        return self._factors.solve(rhs)

    def _column(self, j: int) -> SparseVector:
        return self._factors.solve(self._columns[j])

    def _times_nonbasic_columns(self, y: SparseVector) -> SparseVector:
        """Return `y . M[:, j]` for the nonbasic variables j."""
        n, basic = self._lp.n, set(self._basic.values())
        products = {n + i: -value for i, value in y.items() if n + i not in basic}
        for i, value in y.items():
            if value:
                for j, a in self._rows[i].items():
                    if j not in basic:
                        products[j] = products.get(j, 0) + value * a
        return products

    def _price(self, cost: SparseVector) -> None:
        basic_cost = {k: cost[j] for k, j in self._basic.items() if j in cost}
        self._duals = self._factors.solve_transposed(basic_cost)
        products = self._times_nonbasic_columns(self._duals)
        nonbasic = (products.keys() | cost.keys()).difference(self._basic.values())
        self._reduced_costs = {j: cost.get(j, 0) - products.get(j, 0) for j in nonbasic}
        self._priced_cost = cost

    def _steepest(self, candidates: SparseVector) -> int:
        square, weights = self._double_precision.square, self._devex_weights
        return max(candidates, key=lambda j: square(candidates[j]) / weights.get(j, 1))

    def _update_pricing(self, entering: int, position: int, column: SparseVector) -> None:
        """Update the reduced costs and the Devex weights for a pivot that is about to be made.

        `column` is `B^-1 M[:, entering]`. With a the pivot row and q the entering variable,
        `d[j] -= d[q] a[j] / a[q]` and `weight[j] = max(weight[j], weight[q] (a[j] / a[q])**2)`.
        """
        reduced_costs, weights = self._reduced_costs, self._devex_weights
        square = self._double_precision.square
        leaving, pivot = self._basic[position], column[position]
        weight_ratio = weights.get(entering, 1) / square(pivot)
        dual_step = reduced_costs[entering] / pivot
        pivot_row = self._times_nonbasic_columns(self._factors.solve_transposed({position: 1}))
        for j, a in pivot_row.items():
            reduced_costs[j] = reduced_costs.get(j, 0) - dual_step * a
            weights[j] = max(weights.get(j, 1), square(a) * weight_ratio)
        del reduced_costs[entering]
        reduced_costs[leaving] = -dual_step
        weights[leaving] = max(weight_ratio, 1)
        true_weight = 1 + sum(map(square, column.values()))
        if weights.get(entering, 1) > _MAX_WEIGHT_ERROR * true_weight:
            weights.clear()

    def _exchange(self, entering: int, position: int, column: SparseVector) -> None:
        self._update_pricing(entering, position, column)
        self._basic[position] = entering
        if self._factors.update_count < _MAX_LU_UPDATES:
            self._factors.replace_column(position, column)
        else:
            self._set_up_basis()
