"""One simplex tableau. Every operation returns a new one."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from lpsolve.model import Vector, claim_name
from lpsolve.progress import tick
from lpsolve.rational import ONE, ZERO
from lpsolve.tableau.standard import StandardForm, StandardRow

Numbers = tuple[Fraction, ...]


class Equation(NamedTuple):
    """A row as it entered the tableau: times `sign`, with a 1 in the column `unit`.

    Since those columns began as the identity, they always hold the inverse of the basis.
    """

    row: StandardRow
    sign: int
    unit: int


class Objective(NamedTuple):
    """The tableau maximises `sign * name`, which is `costs . columns + constant`."""

    name: str
    sign: int
    costs: Vector
    constant: Fraction


@dataclass(frozen=True)
class Tableau:
    columns: tuple[str, ...]
    artificial: frozenset[int]
    equations: tuple[Equation, ...]
    basis: tuple[int, ...]
    rows: tuple[Numbers, ...]  # the right-hand side comes last
    objective: Objective
    reduced: Numbers  # a positive reduced cost improves; minus the objective's value comes last

    @staticmethod
    def of(form: StandardForm, objective: Objective, feasible: bool) -> "Tableau":
        """The slack basis, with an artificial variable for each equation.

        To be `feasible`, rows whose slack would be negative get one too.
        """
        columns = form.columns + [slack for slack in form.slacks if slack]
        ordinary, taken = len(columns), set(form.names)
        equations, entries = [], []
        for k, (row, slack) in enumerate(zip(form.rows, form.slacks, strict=True), 1):
            sign = -1 if row.relation == ">=" else 1
            terms = {**row.coefficients, slack: Fraction(sign)} if slack else row.coefficients
            unit = slack
            if not unit or (feasible and sign * row.rhs < 0):
                sign = -1 if row.rhs < 0 else 1
                columns.append(unit := claim_name(f"a{k}", taken))
            entries.append({name: sign * a for name, a in terms.items()} | {unit: ONE})
            equations.append(Equation(row, sign, columns.index(unit)))
        rows = tuple(
            (*(terms.get(name, ZERO) for name in columns), equation.sign * equation.row.rhs)
            for terms, equation in zip(entries, equations, strict=True)
        )
        artificial = frozenset(range(ordinary, len(columns)))
        basis = tuple(equation.unit for equation in equations)
        blank = Tableau(tuple(columns), artificial, tuple(equations), basis, rows, objective, ())
        return blank.maximising(objective)

    @property
    def value(self) -> Fraction:
        return -self.reduced[-1]

    @property
    def ordinary(self) -> list[int]:
        """The columns that may enter."""
        return [j for j in range(len(self.columns)) if j not in self.artificial]

    def values(self) -> dict[str, Fraction]:
        return {self.columns[j]: row[-1] for j, row in zip(self.basis, self.rows, strict=True)}

    def _canonical(self, terms: Vector, last: Fraction) -> Numbers:
        """A row with the basic variables eliminated from it."""
        numbers = (*(terms.get(name, ZERO) for name in self.columns), last)
        for j, row in zip(self.basis, self.rows, strict=True):
            numbers = _eliminated(numbers, row, j)
        return numbers

    def maximising(self, objective: Objective) -> "Tableau":
        reduced = self._canonical(objective.costs, -objective.constant)
        return replace(self, objective=objective, reduced=reduced)

    def pivot(self, leaving: int, entering: int) -> "Tableau":
        """`leaving` is a row and `entering` a column."""
        pivot = self.rows[leaving][entering]
        unit = tuple(a and a / pivot for a in self.rows[leaving])
        return replace(
            self,
            basis=tuple(entering if i == leaving else j for i, j in enumerate(self.basis)),
            rows=tuple(
                unit if i == leaving else _eliminated(row, unit, entering)
                for i, row in enumerate(self.rows)
            ),
            reduced=_eliminated(self.reduced, unit, entering),
        )

    def keeping(self, rows: Sequence[int]) -> "Tableau":
        return replace(
            self, basis=tuple(self.basis[i] for i in rows), rows=tuple(self.rows[i] for i in rows)
        )

    def with_row(self, row: StandardRow, slack: str) -> "Tableau":
        """Add an inequality, with its slack basic."""
        sign, unit = -1 if row.relation == ">=" else 1, len(self.columns)

        def widened(numbers: Numbers, entry: Fraction = ZERO) -> Numbers:
            return (*numbers[:-1], entry, numbers[-1])

        new = self._canonical({n: sign * a for n, a in row.coefficients.items()}, sign * row.rhs)
        return replace(
            self,
            columns=(*self.columns, slack),
            equations=(*self.equations, Equation(row, sign, unit)),
            basis=(*self.basis, unit),
            rows=(*map(widened, self.rows), widened(new, ONE)),
            reduced=widened(self.reduced),
        )

    def without(self, equation: Equation) -> "Tableau":
        """Take out a row that `with_row` added, and whose slack is basic."""
        unit = equation.unit

        def narrowed(numbers: Numbers) -> Numbers:
            return numbers[:unit] + numbers[unit + 1 :]

        kept = [i for i, j in enumerate(self.basis) if j != unit]
        return replace(
            self,
            columns=self.columns[:unit] + self.columns[unit + 1 :],
            equations=tuple(
                e._replace(unit=e.unit - (e.unit > unit)) for e in self.equations if e.unit != unit
            ),
            basis=tuple(self.basis[i] - (self.basis[i] > unit) for i in kept),
            rows=tuple(narrowed(self.rows[i]) for i in kept),
            reduced=narrowed(self.reduced),
        )

    def inverse_row(self, i: int) -> list[Fraction]:
        """The multiple of each equation that adds up to row i."""
        return [self.rows[i][equation.unit] for equation in self.equations]

    def prices(self) -> list[Fraction]:
        costs = self.objective.costs
        return [
            costs.get(self.columns[e.unit], ZERO) - self.reduced[e.unit] for e in self.equations
        ]

    def by_row(self, weights: Sequence[Fraction]) -> dict[str, Fraction]:
        """Weights on the equations as multipliers of the user's rows. Bounds need none."""
        multipliers: dict[str, Fraction] = {}
        for (row, sign, _), weight in zip(self.equations, weights, strict=True):
            if not row.is_bound:
                multipliers[row.source] = multipliers.get(row.source, ZERO) + sign * weight
        return multipliers


def _eliminated(row: Numbers, unit_row: Numbers, column: int) -> Numbers:
    if not (factor := row[column]):
        return row
    tick()
    return tuple(a - factor * b if b else a for a, b in zip(row, unit_row, strict=True))
