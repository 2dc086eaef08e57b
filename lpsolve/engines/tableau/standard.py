"""Restate a problem in standard form, and map its points back to the user's variables.

The standard form maximises over non-negative variables, called columns, and each of its rows has
one side. A minimised objective is negated, and each variable x is replaced by columns:

================  ========================================================
bounds of x       substitution
================  ========================================================
lower bound 0     x stays
lower bound l     ``x = l + x'``
only an upper, u  ``x = u - x'``
none              ``x = x_pos - x_neg``
================  ========================================================

A range becomes two rows, and the upper bound of a variable with two bounds becomes a row. Each
inequality is given the name of a slack variable here, and its column in the tableau.
"""

import re
from copy import copy
from dataclasses import replace
from fractions import Fraction
from typing import Literal, NamedTuple

from lpsolve.data.model import (
    Constraint,
    Problem,
    Variable,
    Vector,
    claim_name,
    dot,
    is_fixed,
    objective_sign,
    scaled,
)
from lpsolve.data.ordering import in_order
from lpsolve.data.rational import ONE, ZERO

Relation = Literal["<=", ">=", "="]
# How slacks are named: s1, s2, ... by row, or as further variables, such as x4, x5 after x3.
Slacks = Literal["s", "x"]


class Substitution(NamedTuple):
    """A variable of the model in the non-negative variables of the standard form.

    The variable equals ``offset + sum(a * column for column, a in terms.items())``.

    Attributes
    ----------
    offset : Fraction
        The bound from which the variable is measured, or 0 for a free variable.
    terms : mapping of str to Fraction
        The coefficient, 1 or -1, of each variable of the standard form that stands for it.
    """

    offset: Fraction
    terms: Vector


class StandardRow(NamedTuple):
    """A row of the standard form, without its slack variable.

    Attributes
    ----------
    source : str
        The name of the user's row, or for a bound the name of its variable.
    is_bound : bool
        Whether the row states a variable's bound.
    coefficients : mapping of str to Fraction
        The left side, by column.
    relation : {"<=", ">=", "="}
        How the left side compares with `rhs`.
    rhs : Fraction
        The right-hand side, less the constant that the substitutions put on the left.
    """

    source: str
    is_bound: bool
    coefficients: Vector
    relation: Relation
    rhs: Fraction

    @property
    def slack_sign(self) -> int:
        """The slack's coefficient in this row: -1 for the surplus of a ``>=`` row, else 1."""
        return -1 if self.relation == ">=" else 1


class StandardForm:
    """A problem as: maximise ``cost . x + constant`` subject to `rows` and ``x >= 0``.

    Parameters
    ----------
    problem : Problem
        The problem to restate. Integrality is ignored.
    slacks : {"s", "x"}
        Whether slacks are named s1, s2, ..., or continue the numbering of the variables.

    Attributes
    ----------
    problem : Problem
        The problem as the user stated it.
    substitutions : dict of str to Substitution
        For each of the user's variables, its expression in columns.
    columns : list of str
        The non-negative variables, without the slacks, in the order of the tableau.
    cost : dict of str to Fraction
        The objective to maximise, by column.
    constant : Fraction
        The constant term of that objective.
    rows : list of StandardRow
        The user's rows, then the lower sides of ranges, then upper bounds.
    slacks : list of str or None
        The name of each row's slack variable, or None for an equation.
    names : set of str
        The names of all variables, columns and slacks, which a new name must avoid.

    Examples
    --------
    >>> from lpsolve import Constraint, Problem, Variable
    >>> row = Constraint("cap", {"x": 1, "y": 1}, upper=5)
    >>> form = StandardForm(Problem("min", {"x": 1}, [row], [Variable("x", lower=2)]))
    >>> form.columns, form.slacks, form.rows[0].rhs
    (["x'", 'y'], ['s1'], Fraction(3, 1))
    """

    def __init__(self, problem: Problem, slacks: Slacks = "s") -> None:
        self.problem = problem
        self.names = {variable.name for variable in problem.variables}
        self.substitutions = {v.name: self._new_substitution(v) for v in problem.variables}
        self._unchanged = {name for name, s in self.substitutions.items() if name in s.terms}
        self.columns = [
            column
            for name in in_order(self.substitutions)
            for column in self.substitutions[name].terms
        ]
        cost, shift = self._in_columns(problem.objective)
        self.cost = scaled(cost, objective_sign(problem))
        self.constant = (problem.constant + shift) * objective_sign(problem)
        self.rows = self._constraint_rows() + self._upper_bound_rows()
        self._slacks_follow = self._last_numbered_variable() if slacks == "x" else None
        self.slacks = [
            None if row.relation == "=" else claim_name(self.slack_name(number), self.names)
            for number, row in enumerate(self.rows, 1)
        ]

    def _new_substitution(self, variable: Variable) -> Substitution:
        """Express a variable in non-negative columns, and reserve their names."""
        name = variable.name
        if variable.lower == 0:
            return Substitution(ZERO, {name: ONE})
        if variable.lower is not None:
            return Substitution(variable.lower, {claim_name(f"{name}'", self.names): ONE})
        if variable.upper is not None:
            return Substitution(variable.upper, {claim_name(f"{name}'", self.names): -ONE})
        positive_part = claim_name(f"{name}_pos", self.names)
        negative_part = claim_name(f"{name}_neg", self.names)
        return Substitution(ZERO, {positive_part: ONE, negative_part: -ONE})

    def _constraint_rows(self) -> list[StandardRow]:
        """Return one row for each equation, and one for each side of the other constraints."""
        rows: list[StandardRow] = []
        # The lower sides of ranges go last, so that slack k belongs to the user's row k.
        lower_sides_of_ranges: list[StandardRow] = []
        for row in self.problem.constraints:
            if is_fixed(row) and row.upper is not None:
                rows.append(self.row(row.name, row.coefficients, "=", row.upper))
                continue
            if row.upper is not None:
                rows.append(self.row(row.name, row.coefficients, "<=", row.upper))
            if row.lower is not None:
                lower_side = self.row(row.name, row.coefficients, ">=", row.lower)
                if row.upper is None:
                    rows.append(lower_side)
                else:
                    lower_sides_of_ranges.append(lower_side)
        return rows + lower_sides_of_ranges

    def _upper_bound_rows(self) -> list[StandardRow]:
        """Return a row for each upper bound that its variable's substitution does not enforce."""
        return [
            self.row(v.name, {v.name: ONE}, "<=", v.upper, is_bound=True)
            for v in self.problem.variables
            if v.lower is not None and v.upper is not None
        ]

    def _last_numbered_variable(self) -> tuple[str, int]:
        """Return the stem and the number that slacks continue from: ("y", 3) for y1, y2, y3.

        Unless all the variables are numbered on one stem, they count as x1, x2, ...
        """
        names = in_order(self.substitutions)
        matches = [re.fullmatch(r"(\D+)([0-9]{1,9})", name) for name in names]
        numbered = [(match[1], int(match[2])) for match in matches if match]
        stems = {stem for stem, _ in numbered}
        if len(stems) == 1 and len(numbered) == len(names):
            return numbered[-1]
        return "x", max([len(names), *(number for stem, number in numbered if stem == "x")])

    def slack_name(self, row_number: int) -> str:
        """Return the preferred name for the slack of a row, counted from 1. It may be taken."""
        if self._slacks_follow is None:
            return f"s{row_number}"
        stem, last_number = self._slacks_follow
        equations = sum(row.relation == "=" for row in self.rows[:row_number])
        return f"{stem}{last_number + row_number - equations}"

    def with_constraint(self, added: Constraint) -> "StandardForm":
        """Return a copy with a row for each side of a constraint, after all the other rows.

        Even an equation becomes two inequalities, so that each new row has a slack to make basic.
        """
        form = copy(self)
        form.problem = replace(self.problem, constraints=(*self.problem.constraints, added))
        form.rows, form.slacks, form.names = list(self.rows), list(self.slacks), set(self.names)
        sides: list[tuple[Relation, Fraction | None]] = [("<=", added.upper), (">=", added.lower)]
        for relation, rhs in sides:
            if rhs is not None:
                form.rows.append(self.row(added.name, added.coefficients, relation, rhs))
                form.slacks.append(claim_name(form.slack_name(len(form.rows)), form.names))
        return form

    def _in_columns(self, coefficients: Vector) -> tuple[Vector, Fraction]:
        """Return a sum of the user's variables as coefficients by column, and a constant."""
        if self._unchanged.issuperset(coefficients):
            return coefficients, ZERO
        terms, constant = {}, ZERO
        for name, a in coefficients.items():
            offset, columns = self.substitutions[name]
            if offset:
                constant += a * offset
            terms.update(scaled(columns, a))
        return terms, constant

    def row(
        self,
        source: str,
        coefficients: Vector,
        relation: Relation,
        rhs: Fraction,
        *,
        is_bound: bool = False,
    ) -> StandardRow:
        """Restate a row of the user's variables in columns. The form itself does not change."""
        terms, shift = self._in_columns(coefficients)
        return StandardRow(source, is_bound, terms, relation, rhs - shift if shift else rhs)

    def point(self, values: Vector) -> dict[str, Fraction]:
        """Return the user's variables at these values of the columns. Missing columns are 0."""
        return {
            name: values.get(name, ZERO)
            if name in self._unchanged
            else s.offset + dot(s.terms, values)
            for name, s in self.substitutions.items()
        }

    def ray(self, direction: Vector) -> dict[str, Fraction]:
        """Return a direction in the columns as a direction in the user's variables."""
        return {name: dot(s.terms, direction) for name, s in self.substitutions.items()}
