"""The simplex method on a dense tableau of long fixed-point numbers, for dense ill-conditioned LPs.

Where rows are values of polynomials of high degree, as in Delsarte's bound, minimax fits and moment
problems, doubles lose every digit, and hundreds of pivots must be made in long numbers. Sparse
factors gain nothing there. `FixedPointSimplex(lp, start, bits).run()` is the method of `simplex`
with other linear algebra. Its result is only a claim, whose basis the caller must test exactly.

It keeps the condensed tableau T, with a row for each basic variable and a column for each nonbasic
one, such that, up to rounding::

    z[basic] = T z[nonbasic]

A pivot is a rank-one update of T, which `packed_matrix` makes fast.

Precision. Fixed-point numbers and an absolute tolerance depend on the variables' units. So the rows
and columns are scaled in turn to norm 1, after Sinkhorn and Knopp, and the largest bound and cost
are brought near 1. In practice, rounding errors then stay within a modest multiple of `2**-bits`
times T's largest entry. Before they reach the tolerance, `2**(-bits / 2)`, that entry outgrows the
packed matrix and the run stops. The caller goes on from its basis with the next of `precisions`.

The start. Free variables are pivoted into the basis and fixed ones out of it. They never move
back, so their rows and columns of T are cleared. That takes the largest entries away, such as those
that express a polynomial's coefficients by its values.

Pricing. The rule is steepest edge, but an edge's length counts only the basic variables that move
towards a bound, each in units of its distance from that bound. The reciprocal of that length
estimates the step, so the rule is close to that of the greatest improvement, and hardly depends on
the units. With plain Euclidean lengths, these LPs took up to four times as many pivots.

That rule and the choice of precisions are our own.

References
----------
R. Sinkhorn and P. Knopp, "Concerning nonnegative matrices and doubly stochastic matrices", Pacific
Journal of Mathematics 21, 1967.

D. Goldfarb and J. K. Reid, "A practicable steepest-edge simplex algorithm", Mathematical
Programming 12, 1977.
"""

from collections.abc import Callable, Iterator
from math import inf, log2
from operator import mul

import gmpy2
import numpy as np
from gmpy2 import mpfr, mpz

from lpsolve.data.rational import BigNumber
from lpsolve.engines.revised.lp import LP, Verdict
from lpsolve.engines.revised.matrix import Array, SparseVector
from lpsolve.engines.revised.packed_matrix import EntryTooLarge, PackedMatrix
from lpsolve.engines.revised.scaling import mantissas_and_exponents
from lpsolve.engines.revised.simplex import PrimalSimplex
from lpsolve.runtime.progress import tick

_MIN_DENSITY = 0.1  # the share of the matrix's entries that are not zero
_MIN_BITS, _MAX_BITS = 256, 8192
_SPARE_BITS = 32
_MAX_TABLEAU_BITS = 2**29  # entries times precision; the memory is about 150 MB
_SCALING_PASSES = 20
_MIN_DISTANCE = 2.0**-480  # from a bound, in pricing; so that its reciprocal's square is a double
_MAX_ROWS_TO_READ = 8  # reading more rows of a packed matrix costs as much as reading all of it


def is_applicable(lp: LP) -> bool:
    """Return whether the matrix is dense enough, and small enough, for a tableau to pay."""
    size = lp.m * lp.n
    return len(lp.matrix.entries) > _MIN_DENSITY * size and size * _MIN_BITS <= _MAX_TABLEAU_BITS


def precisions(lp: LP) -> Iterator[int]:
    """Yield the rising numbers of bits to try, if the method is applicable.

    The first puts the tolerance below the smallest bound and the smallest cost.
    """
    if is_applicable(lp):
        spread = max(np.ptp(exponents) for exponents in _scaled_exponents(lp, _equilibrate(lp)))
        bits = max(_MIN_BITS, 2 * int(spread) + _SPARE_BITS)
        while bits <= _MAX_BITS and bits * lp.m * lp.n <= _MAX_TABLEAU_BITS:
            yield bits
            bits += bits // 2


def _equilibrate(lp: LP) -> Array:
    """Return the power of two by which to multiply each variable, structural or logical."""
    matrix = lp.matrix
    mantissas, exponents = mantissas_and_exponents(matrix.entries)
    logarithms = np.full((lp.m, lp.n), -inf)
    logarithms[matrix.row_of, matrix.columns] = exponents + np.log2(np.abs(mantissas))
    column_shift = np.zeros(lp.n)
    for _ in range(_SCALING_PASSES):
        tick()
        row_shift = -_log_norms(logarithms - column_shift)
        column_shift = _log_norms(logarithms.T + row_shift)
    shift: Array = np.rint(np.concatenate([column_shift, row_shift])).astype(int)
    return shift


def _log_norms(logarithms: Array) -> Array:
    """Return log2 of each row's norm, or 0 for an empty row, given log2 of the magnitudes."""
    largest = np.nan_to_num(logarithms.max(axis=1), neginf=0)
    squares = np.exp2(2 * (logarithms - largest[:, None]))
    log_norms: Array = largest + np.log2(squares.sum(axis=1).clip(min=1)) / 2
    return log_norms


def _scaled_exponents(lp: LP, shift: Array) -> tuple[Array, Array]:
    """Return the binary exponents of the nonzero bounds and of the nonzero costs, once scaled."""

    def of_nonzeros(values: Array, shifts: Array) -> Array:
        nonzero = values.astype(bool)
        _, exponents = mantissas_and_exponents(values[nonzero])
        return exponents + shifts[nonzero] if nonzero.any() else np.zeros(1, int)

    bounds = np.concatenate([lp.lower, lp.upper])
    return of_nonzeros(bounds, np.tile(shift, 2)), of_nonzeros(lp.cost, -shift)


class FixedPointSimplex(PrimalSimplex):
    """The simplex method on a dense tableau, with steepest-edge pricing.

    It takes the parameters of `PrimalSimplex`, of which `bits` is required. Of its verdict, only
    the status, the basis and a ray's entry for the nonbasic variable may be used.

    Examples
    --------
    >>> import lpsolve
    >>> lp = LP.from_problem(lpsolve.parse("max x + y st 3x + 4y <= 2, x >= 0, y >= 0"))
    >>> claim = FixedPointSimplex(lp, lp.slack_basis(), bits=256).run()
    >>> claim.status, claim.basis.basic
    ('optimal', (0,))
    """

    _bits: int

    def run(self) -> Verdict | None:
        """Pivot to the end and return the claim, or None if it may take more bits."""
        try:
            return super().run()
        except EntryTooLarge:
            return None

    def phase_one_weights(self) -> list[int]:
        """Return each variable's weight in phase 1, which adds up the violations as scaled."""
        least_shift = min(self._shift)
        return [1 << (shift - least_shift) for shift in self._shift]

    def _load(self, number: Callable[[BigNumber], BigNumber], tolerance: BigNumber) -> None:
        super()._load(number, tolerance)
        shift = _equilibrate(self._lp)
        bound_exponents, cost_exponents = _scaled_exponents(self._lp, shift)
        # Adding the same shift to every variable leaves the matrix as it is.
        self._shift = (shift - bound_exponents.max()).tolist()
        for bounds in self._lower, self._upper:
            bounds[:] = map(_times_power_of_two, bounds, self._shift)
        cost_shift = (-shift - cost_exponents.max()).tolist()
        self._cost = {j: _times_power_of_two(c, cost_shift[j]) for j, c in self._cost.items()}
        self._last_place = mpfr(2) ** -self._bits

    def _set_up_basis(self) -> None:
        """Write down the tableau of the slack basis, and pivot the wanted variables into it."""
        m, n, shift = self._lp.m, self._lp.n, self._shift
        self._tableau = PackedMatrix(m, n, self._bits)
        for j, column in enumerate(self._lp.columns[:n]):
            entries = [mpz(0)] * m
            for i, a in column.items():
                entries[i] = mpz(_times_power_of_two(mpfr(a), self._bits + shift[n + i] - shift[j]))
            self._tableau.set_column(j, entries)
        # The tableau's variables, by row and by column. If set-up fails, `_basic` is left as it is.
        self._row_variables, self._column_variables = list(range(n, n + m)), list(range(n))
        wanted = set(self._basic.values())
        for j in sorted(wanted.intersection(range(n))):
            self._bring_in(j, keep=wanted)
        bounds = list(enumerate(zip(self._lower, self._upper, strict=True)))
        free = {j for j, (lower, upper) in bounds if lower is None and upper is None}
        fixed = {j for j, (lower, upper) in bounds if lower is not None and lower == upper}
        for j in sorted(free.difference(self._row_variables)):
            self._bring_in(j, keep=free)
        for j in sorted(fixed.intersection(self._row_variables)):
            self._take_out(j, keep=fixed)
        self._basic = dict(enumerate(self._row_variables))
        self._compute_point()
        self._drop(free, fixed)

    def _bring_in(self, variable: int, keep: set[int]) -> None:
        """Make a variable basic by the largest pivot that leaves those in `keep` basic, if any."""
        j = self._column_variables.index(variable)
        column = self._tableau.column(j)
        if (i := self._largest(column, self._row_variables, keep)) is not None:
            self._pivot(i, j, column)

    def _take_out(self, variable: int, keep: set[int]) -> None:
        """Make a variable nonbasic by the largest pivot that leaves those in `keep` so, if any."""
        i = self._row_variables.index(variable)
        if (j := self._largest(self._tableau.row(i), self._column_variables, keep)) is not None:
            self._pivot(i, j, self._tableau.column(j))

    def _largest(
        self, entries: list[BigNumber], variables: list[int], skip: set[int]
    ) -> int | None:
        """Return the index of the largest nonzero entry whose variable is not to be skipped."""
        sizes = [(abs(a), k) for k, a in enumerate(entries) if variables[k] not in skip]
        size, index = max(sizes, default=(0, 0))
        return index if size * self._last_place > self._tolerance else None

    def _drop(self, free: set[int], fixed: set[int]) -> None:
        """Clear the rows of free variables and the columns of fixed ones, which hold no pivot."""
        self._price(self._cost)
        # The reduced costs are the same objective, but without the free basic variables.
        self._cost = self._priced_cost = self._reduced_costs.copy()
        free_rows = [i for i, j in self._basic.items() if j in free]
        for j, variable in enumerate(self._column_variables):
            if variable in fixed:
                self._tableau.set_column(j, [0] * self._lp.m)
            elif free_rows:
                column = self._tableau.column(j)
                for i in free_rows:
                    column[i] = 0
                self._tableau.set_column(j, column)

    def _pivot(self, i: int, j: int, column: list[BigNumber]) -> list[BigNumber]:
        """Exchange the variables of the tableau's row i and column j, and return the new row."""
        bits, pivot = self._bits, column[i]
        one = mpz(1) << bits
        new_row = [(-a << bits) // pivot for a in self._tableau.row(i)]
        new_column = [(a << bits) // pivot for a in column]
        new_row[j] = new_column[i] = (one << bits) // pivot
        # Row i needs no separate step: old row + (pivot + 1) * new row = new row.
        self._tableau.add_outer_product(
            [*column[:i], pivot + one, *column[i + 1 :]], [*new_row[:j], 0, *new_row[j + 1 :]]
        )
        self._tableau.set_column(j, new_column)
        rows, columns = self._row_variables, self._column_variables
        rows[i], columns[j] = columns[j], rows[i]
        return new_row

    def _basic_values(self, nonbasic: SparseVector) -> SparseVector:
        values: SparseVector = dict.fromkeys(self._basic, 0)
        for j, value in nonbasic.items():
            for k, a in self._column(j).items():
                values[k] -= a * value
        return values

    def _column(self, j: int) -> SparseVector:
        # Kept as integers too: `_exchange` always follows the call for its entering variable.
        self._last_column = self._tableau.column(self._column_variables.index(j))
        factor = -self._last_place
        return {k: a * factor for k, a in enumerate(self._last_column)}

    def _price(self, cost: SparseVector) -> None:
        """Add the effect of the change in the costs, which in phase 1 is mostly one variable's."""
        old, d = self._priced_cost or {}, self._reduced_costs
        change = {j: cost.get(j, 0) - old.get(j, 0) for j in cost.keys() | old.keys()}
        weights = {k: change[j] * self._last_place for k, j in self._basic.items() if change.get(j)}
        indices = range(self._lp.n)
        if len(weights) <= _MAX_ROWS_TO_READ:
            rows = [self._tableau.row(k) for k in weights]
            columns = ([row[c] for row in rows] for c in indices)
        else:
            columns = ([whole[k] for k in weights] for whole in map(self._tableau.column, indices))
        for j, column in zip(self._column_variables, columns, strict=True):
            d[j] = d.get(j, 0) + change.get(j, 0) + sum(map(mul, weights.values(), column))
        self._priced_cost = cost

    def _steepest(self, candidates: SparseVector) -> int:
        column_of = {j: k for k, j in enumerate(self._column_variables)}
        rates, exponents = self._tableau.approximate_columns([column_of[j] for j in candidates])
        rates *= np.array([[1.0 if d < 0 else -1.0] for d in candidates.values()])
        above, below = self._distances_to_bounds()
        relative_rates = np.maximum(rates / above, rates / -below)
        squares = np.einsum("ji,ji->j", relative_rates, relative_rates)
        log_lengths = np.log2(squares.clip(min=_MIN_DISTANCE**2)) / 2 + exponents
        log_gains = np.array([_log2(d) for d in candidates.values()]) - log_lengths
        return list(candidates)[int(np.argmax(log_gains))]

    def _distances_to_bounds(self) -> tuple[Array, Array]:
        """Return how far each basic variable can rise, and fall, before it next meets a bound."""
        z, lower, upper, basic = self._z, self._lower, self._upper, self._row_variables
        to_upper = np.array([inf if upper[j] is None else float(upper[j] - z[j]) for j in basic])
        to_lower = np.array([inf if lower[j] is None else float(z[j] - lower[j]) for j in basic])
        least = max(float(self._tolerance), _MIN_DISTANCE)
        too_low, too_high = to_lower < -least, to_upper < -least
        above = np.where(too_low, -to_lower, np.where(too_high, inf, to_upper))
        below = np.where(too_high, -to_upper, np.where(too_low, inf, to_lower))
        return above.clip(min=least), below.clip(min=least)

    def _exchange(self, entering: int, position: int, column: SparseVector) -> None:
        leaving, d = self._basic[position], self._reduced_costs
        new_row = self._pivot(position, self._column_variables.index(entering), self._last_column)
        self._basic[position] = entering
        factor = d.pop(entering) * self._last_place
        d[leaving] = 0
        for j, a in zip(self._column_variables, new_row, strict=True):
            d[j] += factor * a


def _times_power_of_two(value: BigNumber, exponent: int) -> BigNumber:
    """Return a float times `2**exponent`. None, for a missing bound, stays None."""
    if value is None:
        return None
    return gmpy2.mul_2exp(value, exponent) if exponent >= 0 else gmpy2.div_2exp(value, -exponent)


def _log2(value: BigNumber) -> float:
    """Return the binary logarithm of a float's magnitude, even beyond the range of doubles."""
    exponent, mantissa = gmpy2.frexp(value)
    return float(exponent + log2(abs(mantissa)))
