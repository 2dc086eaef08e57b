"""Standard form (maximise, non-negative variables, one side a row), and the way back."""

from fractions import Fraction
from typing import Literal, NamedTuple

from lpsolve.model import (
    Problem,
    Variable,
    Vector,
    claim_name,
    direction,
    dot,
    fixed,
    scaled,
)
from lpsolve.rational import ONE, ZERO

Relation = Literal["<=", ">=", "="]


class Substitution(NamedTuple):
    """A user's variable is `offset + terms . columns`."""

    offset: Fraction
    terms: Vector


class StandardRow(NamedTuple):
    source: str  # the row, or for a bound the variable, that it comes from
    is_bound: bool
    coefficients: Vector
    relation: Relation
    rhs: Fraction


class StandardForm:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.names = {variable.name for variable in problem.variables}
        self.substitutions = {v.name: self._substitution(v) for v in problem.variables}
        self.columns = [name for s in self.substitutions.values() for name in s.terms]
        cost, shift = self.substitute(problem.objective)
        self.cost = scaled(cost, direction(problem))
        self.constant = (problem.constant + shift) * direction(problem)
        self.rows: list[StandardRow] = []
        # The lower sides of ranges go last, so that slack k belongs to the user's row k.
        lower_sides: list[StandardRow] = []
        for row in problem.constraints:
            if fixed(row) and row.upper is not None:
                self.rows.append(self.row(row.name, row.coefficients, "=", row.upper))
                continue
            if row.upper is not None:
                self.rows.append(self.row(row.name, row.coefficients, "<=", row.upper))
            if row.lower is not None:
                lower = self.row(row.name, row.coefficients, ">=", row.lower)
                (self.rows if row.upper is None else lower_sides).append(lower)
        self.rows += lower_sides
        for v in problem.variables:
            if v.lower is not None and v.upper is not None:
                self.rows.append(self.row(v.name, {v.name: ONE}, "<=", v.upper, is_bound=True))
        self.slacks = [
            None if row.relation == "=" else claim_name(f"s{k}", self.names)
            for k, row in enumerate(self.rows, 1)
        ]

    def _substitution(self, variable: Variable) -> Substitution:
        name = variable.name
        if variable.lower == 0:
            return Substitution(ZERO, {name: ONE})
        if variable.lower is not None:
            return Substitution(variable.lower, {claim_name(f"{name}'", self.names): ONE})
        if variable.upper is not None:
            return Substitution(variable.upper, {claim_name(f"{name}'", self.names): -ONE})
        plus, minus = (claim_name(f"{name}_{part}", self.names) for part in ("pos", "neg"))
        return Substitution(ZERO, {plus: ONE, minus: -ONE})

    def substitute(self, coefficients: Vector) -> tuple[Vector, Fraction]:
        """A sum in the user's variables, as a sum in columns plus a constant."""
        terms, constant = {}, ZERO
        for name, a in coefficients.items():
            offset, columns = self.substitutions[name]
            constant += a * offset if offset else 0
            terms.update(scaled(columns, a))
        return terms, constant

    def row(
        self,
        source: str,
        coefficients: Vector,
        relation: Relation,
        rhs: Fraction,
        is_bound: bool = False,
    ) -> StandardRow:
        terms, shift = self.substitute(coefficients)
        return StandardRow(source, is_bound, terms, relation, rhs - shift)

    def point(self, values: Vector) -> dict[str, Fraction]:
        return {name: s.offset + dot(s.terms, values) for name, s in self.substitutions.items()}

    def ray(self, values: Vector) -> dict[str, Fraction]:
        return {name: dot(s.terms, values) for name, s in self.substitutions.items()}
