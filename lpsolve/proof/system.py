"""The two computations on which every proof rests: testing a point, and bounding a sum.

The bound is weak duality. For a target t and any multipliers y, t.x = y.(Ax) + (t - yA).x. The
rows' sides limit each term of the first sum, and the variables' bounds each term of the second.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import compress, pairwise, repeat
from operator import is_not, mul
from typing import Any, NamedTuple

from lpsolve.data.errors import CertificateError
from lpsolve.data.model import Limit, Problem, Variable, Vector
from lpsolve.data.sparse import SparseProblem
from lpsolve.proof.arithmetic import Exact, Tick, as_exact, as_ratio, over_one_denominator, quotient

FEW_TERMS = 500  # a longer sum is taken in halves; this affects only speed


def require(condition: bool, complaint: str) -> None:
    """Reject the certificate unless the condition holds."""
    if not condition:
        raise CertificateError(complaint)


def _require_known(vector: Vector, known: Mapping[str, object], kind: str) -> None:
    if not vector.keys() <= known.keys():
        name = next(name for name in vector if name not in known)
        raise CertificateError(f"the model has no {kind} named '{name}'")


def limits_cross(lower: Exact, upper: Exact) -> bool:
    """Return whether no number lies between these limits."""
    return lower is not None and upper is not None and lower > upper


class Row(NamedTuple):
    """`lower <= sum(entry * x[column]) / denominator <= upper`, with a positive denominator."""

    columns: Sequence[int]
    entries: Sequence[Exact]
    denominator: Exact
    lower: Exact = None
    upper: Exact = None


ZERO_ROW = Row((), (), 1)


class Variables(NamedTuple):
    """The variables' names, the column of each name, the integer columns, and the bounds."""

    names: list[str]
    column_of: dict[str, int]
    integers: set[int]
    lower: list[Exact]
    upper: list[Exact]


def _number_columns(
    names: list[str], integers: list[int], lower: list[Exact], upper: list[Exact]
) -> Variables:
    column_of = {name: j for j, name in enumerate(names)}
    require(len(column_of) == len(names), "the model repeats a name")
    return Variables(names, column_of, set(integers), lower, upper)


class DualBound(NamedTuple):
    """An upper bound on t.x, and t - yA by column, both as numerators over `denominator`."""

    numerator: Exact
    reduced_costs: defaultdict[int, Exact]
    denominator: Exact


class Memory:
    """What the core read from a problem's fields, which saves reading a changed copy in full.

    Each part is kept with its source, and serves again only if the source is still the same.
    """

    def __init__(self) -> None:
        self.source_variables: Sequence[Variable] = ()  # these cannot change, so need no copy
        self.variables = Variables([], {}, set(), [], [])
        self.source_rows: dict[str, tuple[Vector, Limit, Limit]] = {}
        self.rows: dict[str, Row] = {}


class System:
    """The rows and bounds of a problem, in the core's own numbers. An infinite limit is None.

    `objective` is the objective times `sign`, which makes it one to maximise, without `constant`.
    """

    def __init__(self, problem: Problem, tick: Tick, memory: Memory | None = None) -> None:
        self.tick = tick
        self.sign = 1 if problem.sense == "max" else -1
        self.constant = as_exact(problem.constant)
        self.rows: dict[str, Row] = {}
        # The core does not call the engines' `to_sparse`: a fault there would mislead both alike.
        if problem._sparse is None:
            costs, denominator = self._read_fields(problem, memory or Memory())
        else:
            costs, denominator = self._read_arrays(problem._sparse)
        columns = list(compress(range(len(costs)), costs))
        self.objective = Row(columns, [self.sign * c for c in costs if c], denominator)

    def _read_fields(self, problem: Problem, memory: Memory) -> tuple[list[Exact], Exact]:
        """Take the variables and rows of a problem that has them by name. Return its costs."""
        given, earlier = problem.variables, memory.source_variables
        if len(given) != len(earlier) or any(map(is_not, given, earlier)):
            variables = _number_columns(
                [variable.name for variable in given],
                [j for j, variable in enumerate(given) if variable.integer],
                [as_exact(variable.lower) for variable in given],
                [as_exact(variable.upper) for variable in given],
            )
            if variables.names != memory.variables.names:
                memory.source_rows = {}  # the rows refer to the variables by column
            memory.source_variables, memory.variables = given, variables
        self._take_variables(memory.variables)
        source_rows = {}
        for row in problem.constraints:
            source = memory.source_rows.get(row.name)
            if source == (row.coefficients, row.lower, row.upper):
                self.rows[row.name] = memory.rows[row.name]
            else:
                source = dict(row.coefficients), row.lower, row.upper
                self.rows[row.name] = self.row_of(*source)
            source_rows[row.name] = source
        memory.source_rows, memory.rows = source_rows, dict(self.rows)  # a proof adds its cuts
        require(len(self.rows) == len(problem.constraints), "the model repeats a name")
        _require_known(problem.objective, self._column_of, "variable")
        return self._by_column(problem.objective)

    def _read_arrays(self, sparse: SparseProblem) -> tuple[list[Exact], Exact]:
        """Take the variables and rows of a problem that was read in bulk. Return its costs."""
        limits = {*sparse.lower, *sparse.upper, *sparse.row_lower, *sparse.row_upper}
        values = {index: as_exact(sparse.values[index]) for index in limits}
        lower, upper = ([values[k] for k in bounds] for bounds in (sparse.lower, sparse.upper))
        self._take_variables(_number_columns(sparse.names, sparse.integers, lower, upper))
        starts, columns, indices = sparse.matrix
        entries, denominator = self._numerators(sparse.values, indices)
        for i, (start, stop) in enumerate(pairwise(starts)):
            sides = values[sparse.row_lower[i]], values[sparse.row_upper[i]]
            row = Row(columns[start:stop], entries[start:stop], denominator, *sides)
            self.rows[sparse.row_names[i]] = row
        require(len(self.rows) == len(sparse.row_names), "the model repeats a name")
        return self._numerators(sparse.values, sparse.cost)

    def _take_variables(self, variables: Variables) -> None:
        self.names, self._column_of, self.integers, lower, upper = variables
        self.lower, self.upper = list(lower), list(upper)  # copies, since a proof tightens them

    def _numerators(self, values: Any, keys: Sequence[int]) -> tuple[list[Exact], Exact]:
        """Return each `values[key]` as a numerator, and their one denominator. Keys may repeat."""
        distinct = set(keys)
        ratios = [as_ratio(values[key]) for key in distinct]
        numerators, denominator = over_one_denominator(ratios, self.tick)
        return list(map(dict(zip(distinct, numerators)).__getitem__, keys)), denominator

    def _by_column(self, vector: Vector) -> tuple[list[Exact], Exact]:
        """Return a numerator for each variable, 0 if the vector has none, and their denominator."""
        values = list(map(vector.get, self.names, repeat(0)))
        # A long vector repeats a few objects. `values` keeps them alive, so their ids stay theirs.
        identities = list(map(id, values))
        return self._numerators(dict(zip(identities, values)), identities)

    def column_of(self, name: str) -> int:
        """Return the column of a variable, which must exist."""
        if name not in self._column_of:
            raise CertificateError(f"the model has no variable named '{name}'")
        return self._column_of[name]

    def row_of(self, coefficients: Vector, lower: Limit = None, upper: Limit = None) -> Row:
        """Return a row that is stated by the names of its variables."""
        _require_known(coefficients, self._column_of, "variable")
        ratios = list(map(as_ratio, coefficients.values()))
        entries, denominator = over_one_denominator(ratios, self.tick)
        columns = list(map(self._column_of.__getitem__, coefficients))
        return Row(columns, entries, denominator, as_exact(lower), as_exact(upper))

    def require_feasible(self, point: Vector, what: str, *, ray: bool = False) -> Exact:
        """Require a feasible point, or a ray that keeps points feasible. Return `objective . x`."""
        _require_known(point, self._column_of, "variable")
        if len(point) < len(self.names):
            name = min(self._column_of.keys() - point.keys())
            raise CertificateError(f"{what} gives no value for '{name}'")
        x, denominator = self._by_column(point)
        # Limits are scaled as x is. A ray must meet them with every finite limit set to zero.
        scale = 0 if ray else denominator
        for name, value, lower, upper in zip(self.names, x, self.lower, self.upper):
            if lower is not None and value < lower * scale:
                raise CertificateError(f"{what} breaks the lower bound of '{name}'")
            if upper is not None and value > upper * scale:
                raise CertificateError(f"{what} breaks the upper bound of '{name}'")
        for j in self.integers:
            if x[j] % denominator != 0:
                raise CertificateError(f"'{self.names[j]}' is not a whole number in {what}")
        for name, (columns, entries, row_denominator, lower, upper) in self.rows.items():
            activity = self._dot(columns, entries, x)
            if lower is not None and activity < lower * (scale * row_denominator):
                raise CertificateError(f"{what} breaks the lower side of row '{name}'")
            if upper is not None and activity > upper * (scale * row_denominator):
                raise CertificateError(f"{what} breaks the upper side of row '{name}'")
        columns, costs, cost_denominator, _, _ = self.objective
        return quotient(self._dot(columns, costs, x), denominator * cost_denominator)

    def _dot(self, columns: Sequence[int], entries: Sequence[Exact], x: list[Exact]) -> Exact:
        """Return the sum of `entry * x[column]`. `map` runs this, the hottest loop, in C."""
        self.tick()
        terms = map(mul, entries, map(x.__getitem__, columns))
        if len(columns) < FEW_TERMS:  # pragma: no mutate
            return sum(terms)
        return self._sum(list(terms))

    def _sum(self, terms: list[Exact]) -> Exact:
        """Add in halves: with unrelated denominators, one running sum takes far too long."""
        if len(terms) < FEW_TERMS:  # pragma: no mutate
            return sum(terms)
        self.tick()
        return self._sum(terms[::2]) + self._sum(terms[1::2])

    def upper_bound(self, target: Row, multipliers: Vector, sign: int = 1) -> Exact:
        """Return `dual_bound` as one number."""
        bound = self.dual_bound(target, multipliers, sign)
        return quotient(bound.numerator, bound.denominator)

    def dual_bound(self, target: Row, multipliers: Vector, sign: int = 1) -> DualBound:
        """Return the upper bound on `target . x` that y = `sign * multipliers` proves."""
        _require_known(multipliers, self.rows, "row")
        multipliers = {name: y for name, y in multipliers.items() if y}
        target_weight, weights, denominator = self._weights(target, multipliers)
        reduced_costs = defaultdict[int, Exact](int)
        for j, a in zip(target.columns, target.entries):
            reduced_costs[j] = target_weight * a
        terms = []
        for name, weight in zip(multipliers, weights):
            columns, entries, row_denominator, lower, upper = self.rows[name]
            y = sign * weight
            side = upper if y > 0 else lower
            if side is None:
                raise CertificateError(f"the multiplier of row '{name}' has the wrong sign")
            self.tick()
            terms.append(y * row_denominator * side)
            for j, a in zip(columns, entries):
                reduced_costs[j] -= y * a
        terms += self._largest_terms(reduced_costs)
        return DualBound(self._sum(terms), reduced_costs, denominator)

    def _weights(self, target: Row, multipliers: Vector) -> tuple[Exact, list[Exact], Exact]:
        """Return the factors for the target's and each row's entries, and their one denominator."""
        ratios = [(1, target.denominator)]
        for name, y in multipliers.items():
            numerator, denominator = as_ratio(y)
            ratios.append((numerator, denominator * self.rows[name].denominator))
        weights, denominator = over_one_denominator(ratios, self.tick)
        return weights[0], weights[1:], denominator

    def _largest_terms(self, reduced_costs: dict[int, Exact]) -> list[Exact]:
        """Return the largest value of each `reduced_cost * x[j]` within its bounds, if not zero."""
        terms = []
        for j, reduced_cost in reduced_costs.items():
            if reduced_cost > 0:
                end, bound = "upper", self.upper[j]
            elif reduced_cost < 0:
                end, bound = "lower", self.lower[j]
            else:
                continue
            if bound is None:
                raise CertificateError(
                    f"the combined rows leave a term in '{self.names[j]}', which has no {end} bound"
                )
            if bound != 0:
                terms.append(reduced_cost * bound)
        return terms

    def tighten(self, j: int, lower: Exact = None, upper: Exact = None) -> None:
        """Give a variable these bounds, where they are tighter than its own."""
        if lower is not None:
            self.lower[j] = lower if self.lower[j] is None else max(self.lower[j], lower)
        if upper is not None:
            self.upper[j] = upper if self.upper[j] is None else min(self.upper[j], upper)

    def fold_fixed_variables(self) -> None:
        """For speed, sum the terms of fixed variables into one more variable that is fixed at 1.

        The variables that are fixed now must stay fixed for as long as the system is used.
        """
        bounds = enumerate(zip(self.lower, self.upper))
        fixed = {j: lower for j, (lower, upper) in bounds if lower is not None and lower == upper}
        new_column = len(self.lower)
        self.lower.append(1)
        self.upper.append(1)

        def folded(row: Row) -> Row:
            self.tick()
            terms = dict(zip(row.columns, row.entries))
            fixed_terms = [terms.pop(j) * fixed[j] for j in row.columns if j in fixed]
            if fixed_terms:
                terms[new_column] = self._sum(fixed_terms)
            return row._replace(columns=list(terms), entries=list(terms.values()))

        self.objective = folded(self.objective)
        self.rows = {name: folded(row) for name, row in self.rows.items()}
