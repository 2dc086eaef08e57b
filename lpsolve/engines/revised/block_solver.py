"""Solve a square sparse linear system exactly, block by block, each by the cheaper method.

`BlockSolver(rows)` puts the matrix B in block-triangular form and factors each diagonal block.
`solve` then substitutes forwards through the blocks, or backwards for the transpose::

    B[k, k] x[k] = b[k] - sum(B[k, l] x[l] for the blocks l that are solved already)

A block of one entry is a division, and a dense one with short entries gets numeric lifting. Any
other gets sparse LU in rationals, with a budget of about what Dixon's lifting would cost; if the
budget runs out, it gets Dixon's lifting instead. The solution is kept over one common denominator,
so that substitution needs few gcds. The budget and the rule for that denominator are our own.
"""

from math import inf
from typing import NamedTuple

from gmpy2 import gcd, lcm, mpq, mpz

from lpsolve.data.rational import BigNumber
from lpsolve.engines.revised import dixon
from lpsolve.engines.revised.block_triangular import SingularMatrix, diagonal_blocks
from lpsolve.engines.revised.lp import RationalVector
from lpsolve.engines.revised.lu import BudgetExceeded, SparseLU
from lpsolve.engines.revised.matrix import SparseVector, transpose
from lpsolve.engines.revised.numeric_lifting import NumericSolver
from lpsolve.runtime.progress import tick

_LONG_DENOMINATOR_BITS = 256  # from here on, the gcd dominates each operation on rationals
_MAX_DENOMINATOR_EXCESS = 4  # the common denominator's length over what a new block needs of it

_GeneralSolver = SparseLU | dixon.DixonSolver  # these take any block and any right-hand side


class _Block(NamedTuple):
    """A diagonal block: the keys of its rows and columns, and its solver unless it is 1 by 1."""

    rows: list[int]
    columns: list[int]
    solver: _GeneralSolver | NumericSolver | None


class BlockSolver:
    """An exact factorisation of a square sparse matrix B, for any number of solves.

    Parameters
    ----------
    rows : dict
        B as `{row: {column: entry}}`, with any integers as keys and integer or rational entries.

    Raises
    ------
    SingularMatrix
        If B is not invertible.

    Examples
    --------
    >>> solver = BlockSolver({0: {0: 2, 1: 1}, 1: {0: 1, 1: 3}})
    >>> solver.solve({0: 1}) == ({0: 3, 1: -1}, 5)
    True
    """

    def __init__(self, rows: dict[int, SparseVector]) -> None:
        self._rows, self._columns = rows, transpose(rows)
        self._general_solvers: dict[int, _GeneralSolver] = {}  # by each block's first row
        self._blocks = [self._factor(*block) for block in diagonal_blocks(rows, self._columns)]

    def _factor(self, row_keys: list[int], column_keys: list[int]) -> _Block:
        """Return a diagonal block with the cheapest solver for it."""
        if len(row_keys) == 1:
            return _Block(row_keys, column_keys, solver=None)
        numeric = NumericSolver.of(_submatrix(self._rows, row_keys, column_keys))
        return _Block(row_keys, column_keys, numeric or self._general_solver(row_keys, column_keys))

    def _general_solver(self, row_keys: list[int], column_keys: list[int]) -> _GeneralSolver:
        """Factor a block by LU if that is within budget, else prepare it for Dixon's lifting."""
        if solver := self._general_solvers.get(row_keys[0]):
            return solver
        columns = _submatrix(self._columns, column_keys, row_keys)
        budget = _lifting_cost(len(row_keys)) if dixon.is_applicable(columns) else inf
        rational = {j: {i: mpq(a) for i, a in column.items()} for j, column in columns.items()}
        try:
            solver = SparseLU(rational, budget=budget)
            if len(solver.pivot_columns) < len(row_keys):
                raise SingularMatrix
        except BudgetExceeded:
            solver = dixon.DixonSolver(_submatrix(self._rows, row_keys, column_keys), columns)
        self._general_solvers[row_keys[0]] = solver
        return solver

    def solve(self, rhs: SparseVector, transposed: bool = False) -> RationalVector:
        """Return x, by column, with `B x = rhs`; or if `transposed`, by row, with `B^T x = rhs`."""
        coefficients, equations_using = self._rows, self._columns
        if transposed:
            coefficients, equations_using = equations_using, coefficients
        x = _PartialSolution()
        reached = set(rhs)  # the equations that have a nonzero term so far
        for rows, columns, solver in reversed(self._blocks) if transposed else self._blocks:
            equations, unknowns = (columns, rows) if transposed else (rows, columns)
            if reached.isdisjoint(equations):
                continue
            residual: SparseVector = {}  # the block's right-hand side, times x's denominator
            for i in equations:
                tick()
                if value := rhs.get(i, 0) * x.denominator - x.dot(coefficients[i]):
                    residual[i] = mpq(value)
            if not residual:
                continue
            if isinstance(solver, NumericSolver) and not solver.suits(residual):
                solver = self._general_solver(rows, columns)
            if solver is None:
                [i], [j] = equations, unknowns
                x.add_fractions({j: residual[i] / coefficients[i][j]})
            elif not isinstance(solver, SparseLU):
                x.add(*solver.solve(residual, transposed))
            elif transposed:
                x.add_fractions(solver.solve_transposed(residual))
            else:
                x.add_fractions(solver.solve(residual))
            reached.update(*map(equations_using.__getitem__, unknowns))
        return x.finish()


def _lifting_cost(size: int) -> float:
    """Estimate the cost of Dixon's lifting on a block of this size, in the units of LU's budget."""
    return 20_000 + size**2 / 20 + size**3 / 10_000


def _submatrix(
    vectors: dict[int, SparseVector], outer_keys: list[int], inner_keys: list[int]
) -> dict[int, SparseVector]:
    """Return the vectors at `outer_keys`, with only their entries at `inner_keys`."""
    kept = set(inner_keys)
    return {key: {k: a for k, a in vectors[key].items() if k in kept} for key in outer_keys}


class _PartialSolution:
    """The unknowns that are solved so far, as numerators over a common denominator that grows.

    When the denominator grows, an older numerator is multiplied up only when it is next read. A
    numerator may be a fraction itself, if its own denominator was not worth making common.
    """

    def __init__(self) -> None:
        self.denominator = mpz(1)
        self._numerators: SparseVector = {}
        self._stored_over: SparseVector = {}  # the denominator when each numerator was written
        # For an older denominator, by its id since hashing it is slow: that denominator, which
        # keeps the id from being reused, and the current one divided by it.
        self._growth_since: dict[int, tuple[BigNumber, BigNumber]] = {}

    def add(self, numerators: SparseVector, factor: BigNumber) -> None:
        """Multiply the common denominator by `factor`, and add new numerators over the product."""
        if factor > 1:
            self.denominator = self.denominator * factor
            self._growth_since = {}
        for j, value in numerators.items():
            self._numerators[j] = value.numerator if value.denominator == 1 else value
            self._stored_over[j] = self.denominator

    def add_fractions(self, numerators: SparseVector) -> None:
        """Add numerators that are themselves fractions.

        Their longest denominator is multiplied into the common one, unless it is short, or the
        common one is already far longer than that entry needs. So the denominators of unrelated
        blocks do not pile up.
        """
        longest = max(numerators.values(), key=lambda value: value.denominator)
        new_bits = longest.denominator.bit_length()
        factor = 1
        if new_bits >= _LONG_DENOMINATOR_BITS:
            common_bits = self.denominator.bit_length()
            cancelled_bits = gcd(longest.numerator, self.denominator).bit_length()
            if common_bits < _MAX_DENOMINATOR_EXCESS * (common_bits - cancelled_bits + new_bits):
                factor = longest.denominator
                numerators = {j: value * factor for j, value in numerators.items()}
        self.add(numerators, factor)

    def _numerator(self, j: int) -> BigNumber:
        """Bring the numerator of unknown j up to the current denominator, and return it."""
        if (old := self._stored_over[j]) is not self.denominator:
            if id(old) not in self._growth_since:
                self._growth_since[id(old)] = old, self.denominator // old
            _, growth = self._growth_since[id(old)]
            self._numerators[j] *= growth
            self._stored_over[j] = self.denominator
        return self._numerators[j]

    def dot(self, coefficients: SparseVector) -> BigNumber:
        """Return the numerator of `coefficients . x`, with the unsolved unknowns taken as zero."""
        numerators = self._numerators
        if self.denominator == 1:
            return sum([a * numerators[j] for j, a in coefficients.items() if j in numerators])
        return sum([a * self._numerator(j) for j, a in coefficients.items() if j in numerators])

    def finish(self) -> RationalVector:
        """Return the solution, with integer numerators if a short further factor makes them so."""
        numerators = {j: self._numerator(j) for j in self._numerators}
        factor = mpz(1)
        for denominator in {value.denominator for value in numerators.values()}:
            factor = lcm(factor, denominator)
            if factor.bit_length() > _LONG_DENOMINATOR_BITS:
                return RationalVector(numerators, self.denominator)
        # Python's integers are the faster while they are short.
        integer = int if self.denominator.bit_length() < _LONG_DENOMINATOR_BITS else mpz
        integers = {j: integer(value * factor) for j, value in numerators.items()}
        return RationalVector(integers, integer(self.denominator * factor))
