"""One simplex tableau, in exact numbers. Every operation returns a new tableau.

Write the equations as ``A x = b``, the costs as c, and the basic columns of A as B. At every
tableau::

    rows          = B^-1 [A | b]
    prices      y = c_B B^-1
    reduced costs = c - y A

The objective is maximised, so a column with a positive reduced cost may enter the basis.
Certificates and cuts are made from y and from rows of ``B^-1``. Neither is stored: each equation
starts with a unit column, and both are read off those columns.

`Tableau.initial` builds the first tableau of a standard form, and `Tableau.pivot` each next one.
The numbers are held by `integer_pivoting`, and become Fractions only when they are asked for.
Throughout the engine, i is the index of a row and j that of a column.

References
----------
D. Bertsimas and J. N. Tsitsiklis, "Introduction to Linear Optimization", Athena Scientific, 1997,
chapter 3.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from lpsolve.data.model import Vector, claim_name, scaled
from lpsolve.data.rational import ONE, ZERO, from_integer
from lpsolve.engines.tableau.integer_pivoting import IntegerRow, IntegerTableau
from lpsolve.engines.tableau.standard import StandardForm, StandardRow

# One row of a tableau: an entry for each column, then the right-hand side.
Numbers = tuple[Fraction, ...]


class Equation(NamedTuple):
    """One equation of ``A x = b``: a row of the standard form as it entered the tableau.

    Attributes
    ----------
    row : StandardRow
        The row that it comes from.
    sign : int
        The factor, 1 or -1, by which the row and its slack were multiplied.
    unit : int
        The column that was first basic in it, with the coefficient 1. No other equation of the
        first tableau uses that column. If it is a variable of the model, added rows may use it.
    added : bool
        Whether it joined after the start, as a cut, a branch or a new constraint.
    """

    row: StandardRow
    sign: int
    unit: int
    added: bool = False

    @property
    def rhs(self) -> Fraction:
        """The right-hand side after multiplying by `sign`: the equation's entry of b."""
        return self.row.rhs if self.sign > 0 else -self.row.rhs


class Objective(NamedTuple):
    """The function that a tableau maximises, ``costs . columns + constant``.

    Attributes
    ----------
    name : str
        The symbol shown for the objective, such as z, or w in phase 1.
    sign : int
        -1 if that symbol is to be minimised, so that the tableau maximises its negative; else 1.
    costs : mapping of str to Fraction
        The coefficients by column. Missing columns cost nothing.
    constant : Fraction
        The constant term.
    """

    name: str
    sign: int
    costs: Vector
    constant: Fraction


@dataclass(frozen=True)
class Tableau:
    """The equations and the objective, solved for one basis.

    Attributes
    ----------
    columns : tuple of str
        The variables: those of the standard form, its slacks, the artificial variables, and the
        slacks of added rows.
    artificial : frozenset of int
        The columns of the artificial variables, x0 among them.
    equations : tuple of Equation
        The equations as they were written. One stays here if its row is dropped as redundant.
    objective : Objective
        What is maximised.
    integers : IntegerTableau
        The numbers. Its objective rows are `reduced`, and in the big-M method `penalty`.
    x0 : int or None
        The column of the auxiliary variable x0, if there is one.

    Examples
    --------
    >>> from lpsolve import parse
    >>> form = StandardForm(parse("max 3x subject to 2x <= 4"))
    >>> tableau = Tableau.initial(form, Objective("z", 1, form.cost, form.constant), feasible=True)
    >>> tableau.values()
    {'s1': Fraction(4, 1)}
    >>> tableau = tableau.pivot(leaving=0, entering=0)
    >>> tableau.values(), tableau.value, tableau.prices()
    ({'x': Fraction(2, 1)}, Fraction(6, 1), [Fraction(3, 2)])
    """

    columns: tuple[str, ...]
    artificial: frozenset[int]
    equations: tuple[Equation, ...]
    objective: Objective
    integers: IntegerTableau
    x0: int | None = None

    @staticmethod
    def initial(
        form: StandardForm, objective: Objective, *, feasible: bool, auxiliary: bool = False
    ) -> "Tableau":
        """Return the first tableau, in which the slacks are basic wherever they can be.

        An equation has no slack, so its basic variable is a unit column of the model if it has
        one, or else a new artificial variable.

        Parameters
        ----------
        form : StandardForm
            The rows and columns.
        objective : Objective
            What to maximise.
        feasible : bool
            Whether a row whose slack would be negative is treated as an equation is, so that no
            basic variable starts below zero.
        auxiliary : bool
            Whether, if some slack is negative, to subtract one artificial variable x0 from every
            inequality. It is of use only with ``feasible=False``.

        Returns
        -------
        Tableau
            Its basis matrix B is the identity.
        """
        columns = form.columns + [slack for slack in form.slacks if slack]
        first_artificial = len(columns)
        taken = set(form.names)
        rows_using = Counter(chain.from_iterable(row.coefficients for row in form.rows))
        in_one_row = [column for column in form.columns if rows_using[column] == 1]
        equations = []
        for number, (row, slack) in enumerate(zip(form.rows, form.slacks, strict=True), 1):
            if slack and not (feasible and row.slack_sign * row.rhs.numerator < 0):
                equations.append(Equation(row, row.slack_sign, columns.index(slack)))
                continue
            sign = -1 if row.rhs < 0 else 1
            basic = _unit_column(in_one_row, row, sign, objective)
            if basic is None:
                basic = claim_name(f"a{number}", taken)
                columns.append(basic)
            equations.append(Equation(row, sign, columns.index(basic)))
        x0 = None
        if auxiliary and any(equation.rhs < 0 for equation in equations):
            x0 = len(columns)
            columns.append(claim_name("x0", taken))
        column_of = {name: j for j, name in enumerate(columns)}
        written = [
            _written_out(equation, slack, column_of, x0)
            for equation, slack in zip(equations, form.slacks, strict=True)
        ]
        basis = [equation.unit for equation in equations]
        without_costs = Tableau(
            columns=tuple(columns),
            artificial=frozenset(range(first_artificial, len(columns))),
            equations=tuple(equations),
            objective=objective,
            integers=IntegerTableau.initial(written, basis, len(columns)),
            x0=x0,
        )
        return without_costs.with_objective(objective)

    # The numbers, as the books show them

    @property
    def basis(self) -> tuple[int, ...]:
        """For each row, the column of its basic variable."""
        return self.integers.basis

    def row(self, i: int) -> Numbers:
        """Return row i of ``B^-1 [A | b]``. Its last entry is the value of its basic variable."""
        return self.integers.fractions(self.integers.rows[i], self.basis[i])

    def rhs(self, i: int) -> Fraction:
        """Return the last entry of row i."""
        return self.integers.rhs(self.integers.rows[i])

    @cached_property
    def rows(self) -> tuple[Numbers, ...]:
        """Every row."""
        return tuple(map(self.row, range(len(self.basis))))

    @cached_property
    def reduced(self) -> Numbers:
        """The objective's row: each column's reduced cost, then minus the objective's value."""
        return self.integers.fractions(self.integers.objective_rows[0])

    @property
    def is_big_m(self) -> bool:
        """Whether the artificial variables have the penalty M."""
        return len(self.integers.objective_rows) > 1

    @cached_property
    def penalty(self) -> Numbers:
        """In the big-M method, the coefficients of M in the objective's row; otherwise empty.

        The last is the sum of the artificial variables.
        """
        return self.integers.fractions(self.integers.objective_rows[1]) if self.is_big_m else ()

    # The basic solution and the objective

    @property
    def value(self) -> Fraction:
        """The value of the maximised objective at the basic solution, without any multiple of M."""
        return -self.integers.rhs(self.integers.objective_rows[0])

    @property
    def ordinary(self) -> list[int]:
        """The columns that are not artificial. The pivot rules let only these enter."""
        return [j for j in range(len(self.columns)) if j not in self.artificial]

    @property
    def has_artificial_in_basis(self) -> bool:
        """Whether some artificial variable is basic, even at the value zero."""
        return not self.artificial.isdisjoint(self.basis)

    def values(self) -> dict[str, Fraction]:
        """Return the value of each basic variable, by name. The other variables are zero."""
        return {self.columns[j]: self.rhs(i) for i, j in enumerate(self.basis)}

    def reduced_cost_pair(self, j: int) -> tuple[Fraction, Fraction]:
        """Return the reduced cost ``a M + b`` of column j as the pair (a, b).

        Pairs compare as the costs do for a large enough M. Outside the big-M method, a is zero.
        """
        multiple_of_m = self.penalty[j] if self.penalty else ZERO
        return multiple_of_m, self.reduced[j]

    def with_objective(self, objective: Objective) -> "Tableau":
        """Return the tableau of this basis under another objective, with no big-M penalty."""
        reduced = self._canonical_row(objective.costs, -objective.constant)
        integers = self.integers._replace(objective_rows=(reduced,))
        return replace(self, objective=objective, integers=integers)

    def artificial_sum(self, name: str) -> Objective:
        """Return the objective of phase 1, which minimises the sum of the artificial variables."""
        return Objective(name, -1, {self.columns[j]: -ONE for j in sorted(self.artificial)}, ZERO)

    def with_big_m(self) -> "Tableau":
        """Return the tableau in which each unit of an artificial variable loses M."""
        penalty = self._canonical_row(self.artificial_sum("M").costs, ZERO)
        objective_rows = self.integers.objective_rows[0], penalty
        return replace(self, integers=self.integers._replace(objective_rows=objective_rows))

    def _canonical_row(self, terms: Vector, rhs: Fraction) -> IntegerRow:
        """Lay out an equation as a row, and eliminate the basic variables from it."""
        by_column = {j: terms[name] for j, name in enumerate(self.columns) if name in terms}
        return self.integers.canonical_row(by_column, rhs)

    # Changes of the basis and of the rows

    def pivot(self, leaving: int, entering: int) -> "Tableau":
        """Return the tableau in which the column `entering` is basic in the row `leaving`."""
        integers = self.integers.pivot(leaving, entering)
        return Tableau(
            self.columns, self.artificial, self.equations, self.objective, integers, self.x0
        )

    def with_only_rows(self, kept: Sequence[int]) -> "Tableau":
        """Return the tableau with just these rows, in this order. The others must be redundant."""
        return replace(self, integers=self.integers.with_only_rows(kept))

    def with_row(self, row: StandardRow, slack: str) -> "Tableau":
        """Return the tableau with one more inequality, whose slack is a new basic column.

        The reduced costs do not change, so an optimal tableau stays dual feasible.
        """
        sign, slack_column = row.slack_sign, len(self.columns)
        new_row = self._canonical_row(scaled(row.coefficients, sign), sign * row.rhs)
        return replace(
            self,
            columns=(*self.columns, slack),
            equations=(*self.equations, Equation(row, sign, slack_column, added=True)),
            integers=self.integers.with_row(new_row),
        )

    def without(self, equation: Equation) -> "Tableau":
        """Return the tableau without an added equation and its slack, which must be basic."""
        slack_column = equation.unit
        return replace(
            self,
            columns=self.columns[:slack_column] + self.columns[slack_column + 1 :],
            equations=tuple(
                other._replace(unit=other.unit - 1) if other.unit > slack_column else other
                for other in self.equations
                if other.unit != slack_column
            ),
            integers=self.integers.without_basic_column(slack_column),
        )

    # Weights on the equations, from which certificates and cuts are made

    def inverse_row(self, i: int) -> list[Fraction]:
        """Return row i of ``B^-1``: the weights under which the equations add up to row i."""
        return self._weights_for(self.row(i))

    def prices(self) -> list[Fraction]:
        """Return the simplex multipliers y, one for each equation, without any multiple of M."""
        costs, reduced = self.objective.costs, self.reduced
        priced = {}  # y A = c - reduced costs, in the unit columns
        for equation in self.equations:
            j = equation.unit
            cost = costs.get(self.columns[j], ZERO)
            priced[j] = cost if reduced[j] is ZERO else cost - reduced[j]
        return self._weights_for(priced)

    def penalty_prices(self) -> list[Fraction]:
        """Return the coefficient of M in each price of the big-M method."""
        return self.with_objective(self.artificial_sum("M")).prices()

    def _weights_for(self, combination: Numbers | dict[int, Fraction]) -> list[Fraction]:
        """Return the weights w for which ``w A`` is the given combination of the equations.

        An equation's weight is the combination's entry in its unit column, less what the added
        rows put there. An added row's own weight needs no correction: no other row has its slack.
        """
        weights = [combination[equation.unit] for equation in self.equations]
        equation_of = {self.columns[equation.unit]: k for k, equation in enumerate(self.equations)}
        for equation in self.equations:
            if equation.added and (weight := combination[equation.unit]):
                for name, a in equation.row.coefficients.items():
                    if name in equation_of:
                        weights[equation_of[name]] -= weight * equation.sign * a
        return weights

    def by_row(self, weights: Sequence[Fraction]) -> dict[str, Fraction]:
        """Convert weights on the equations to multipliers of the user's rows, by name.

        The two sides of a range add up to one multiplier. Rows that state bounds are left out,
        because a certificate has no multipliers for bounds.
        """
        multipliers: dict[str, Fraction] = {}
        for equation, weight in zip(self.equations, weights, strict=True):
            if not equation.row.is_bound:
                name = equation.row.source
                signed = weight if equation.sign > 0 else -weight
                multipliers[name] = multipliers[name] + signed if name in multipliers else signed
        return multipliers

    def has_both_sides(self, name: str) -> bool:
        """Return whether the user's row of this name gave two equations, as a range does."""
        return sum(e.row.source == name and not e.row.is_bound for e in self.equations) > 1


def _unit_column(
    in_one_row: list[str], row: StandardRow, sign: int, objective: Objective
) -> str | None:
    """Return a column that is in no other row, and has the coefficient 1 in ``sign * row``.

    Of several, take the last that has no cost, as it is most like a slack, or else the last.
    """
    candidates = [column for column in reversed(in_one_row) if row.coefficients.get(column) == sign]
    without_cost = [column for column in candidates if column not in objective.costs]
    return next(iter(without_cost or candidates), None)


def _written_out(
    equation: Equation, slack: str | None, column_of: dict[str, int], x0: int | None
) -> tuple[dict[int, Fraction], Fraction]:
    """Return an equation's row of A by column, and its entry of b."""
    row, sign = equation.row, equation.sign
    coefficients = row.coefficients if sign > 0 else scaled(row.coefficients, -1)
    terms = {column_of[name]: a for name, a in coefficients.items()}
    if slack:
        terms[column_of[slack]] = from_integer(sign * row.slack_sign)
        if x0 is not None:
            terms[x0] = -ONE
    terms[equation.unit] = ONE
    return terms, equation.rhs
