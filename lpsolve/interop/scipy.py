"""`scipy.optimize.linprog`, exactly. SciPy itself is not needed."""

from collections.abc import Mapping
from fractions import Fraction
from math import inf
from typing import Any

import numpy as np

from lpsolve.errors import InputError
from lpsolve.model import Constraint, Limit, Problem, Variable, combination, dot
from lpsolve.rational import ZERO, exact
from lpsolve.result import Result
from lpsolve.solver import solve

__all__ = ["linprog"]

_OUTCOMES = {
    "optimal": (0, "Optimization terminated successfully; the optimum is proven."),
    "limit": (1, "A limit was reached before a verdict."),
    "infeasible": (2, "The problem is infeasible; that is proven."),
    "unbounded": (3, "The problem is unbounded; that is proven."),
}


class OptimizeResult(dict[str, Any]):
    """A dict whose keys are also attributes, as SciPy's is."""

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(name) from None

    def __repr__(self) -> str:
        return "\n".join(
            f"{key:>14}: {value!r}".replace("\n", "\n" + " " * 16)
            for key, value in self.items()
            if key != "problem"
        )


def linprog(
    c: Any,
    A_ub: Any = None,
    b_ub: Any = None,
    A_eq: Any = None,
    b_eq: Any = None,
    bounds: Any = (0, None),
    method: str = "highs",
    callback: None = None,
    options: Mapping[str, Any] | None = None,
    x0: Any = None,
    integrality: Any = None,
) -> OptimizeResult:
    """Minimise `c @ x` subject to `A_ub @ x <= b_ub`, `A_eq @ x == b_eq` and the bounds.

    A float means its shortest decimal: 0.1 is 1/10. `method` and `x0` change nothing, and of the
    options only `time_limit` and `mip_max_nodes` do. The field `exact` holds the Result, with its
    certificate, and `problem` the Problem.

    >>> linprog([-1, -1], A_ub=[[3, 0.1]], b_ub=[1], bounds=(0, 1)).fun
    Fraction(-13, 10)
    """
    if callback is not None:
        raise InputError("callbacks are not supported")
    costs = _vector(c, "c")
    if not costs:
        raise InputError("c must hold at least one number")
    names = [f"x{j}" for j in range(len(costs))]
    upper = [
        Constraint(f"ub{i}", a, upper=b) for i, (a, b) in enumerate(_rows(A_ub, b_ub, names, "ub"))
    ]
    equal = [
        Constraint(f"eq{i}", a, b, b) for i, (a, b) in enumerate(_rows(A_eq, b_eq, names, "eq"))
    ]
    kinds = zip(names, _bounds(bounds, len(names)), _integers(integrality, len(names)), strict=True)
    variables = [Variable(name, low, high, integer) for name, (low, high), integer in kinds]
    problem = Problem("min", dict(zip(names, costs, strict=True)), upper + equal, variables)
    options = options or {}
    result = solve(
        problem, time_limit=options.get("time_limit"), node_limit=options.get("mip_max_nodes")
    )
    return _fields(problem, result, len(upper))


def _array(given: Any, name: str) -> Any:
    """Lists become object arrays, so that NumPy rounds nothing in them."""
    given = given.toarray() if hasattr(given, "toarray") else given
    if hasattr(given, "__array__"):
        return np.asarray(given)
    if isinstance(
        given, list | tuple
    ):  # float32 rows must keep their type, for their shortest decimals
        given = [list(row) if isinstance(row, np.ndarray) and row.ndim else row for row in given]
    try:
        array = np.array(given, dtype=object)
    except ValueError:
        array = None
    if array is None or any(isinstance(entry, list | tuple) for entry in array.flat):
        raise InputError(f"the rows of {name} differ in length")
    return array


def _number(value: Any, name: str) -> Fraction:
    if value is None or value != value or value in (inf, -inf):
        raise InputError(f"{name} must not hold NaN, infinity or None")
    try:
        return exact(int(value) if isinstance(value, np.bool_) else value)
    except InputError as fault:
        raise InputError(f"in {name}: {fault.message}") from None


def _vector(given: Any, name: str) -> list[Fraction]:
    array = _array([] if given is None else given, name)
    if sum(length > 1 for length in array.shape) > 1:
        raise InputError(f"{name} must have one dimension, but its shape is {array.shape}")
    return [_number(value, name) for value in array.flat]


def _rows(
    matrix: Any, rhs: Any, names: list[str], kind: str
) -> list[tuple[dict[str, Fraction], Fraction]]:
    name, sides = f"A_{kind}", _vector(rhs, f"b_{kind}")
    sparse = hasattr(matrix, "tocoo")
    matrix = matrix.tocoo() if sparse else _array([] if matrix is None else matrix, name)
    shape = (0, len(names)) if matrix.shape == (0,) else matrix.shape
    if len(shape) != 2 or shape[1] != len(names):
        raise InputError(
            f"{name} must have two dimensions and {len(names)} columns, as c has, "
            f"but its shape is {shape}"
        )
    if shape[0] != len(sides):
        raise InputError(f"{name} has {shape[0]} rows, but b_{kind} has {len(sides)} entries")
    places = (matrix.row, matrix.col) if sparse else np.nonzero(matrix != 0)
    rows: list[dict[str, Fraction]] = [{} for _ in sides]
    for i, j, value in zip(*places, matrix.data if sparse else matrix[places], strict=True):
        a, earlier = (
            _number(value, name),
            rows[i].get(names[j]),
        )  # a sparse matrix may repeat a place
        rows[i][names[j]] = a if earlier is None else earlier + a
    return list(zip(rows, sides, strict=True))


def _bounds(given: Any, size: int) -> list[tuple[Limit, Limit]]:
    if hasattr(given, "lb"):  # scipy.optimize.Bounds
        given = list(zip(*np.broadcast_arrays(np.ravel(given.lb), np.ravel(given.ub)), strict=True))
    array = _array((0, None) if given is None else given, "bounds")
    if not array.size:
        array = np.array([0, None])
    if array.shape != (size, 2) and array.size != 2:
        raise InputError(
            f"bounds must be one (min, max) pair, or {size} of them, but its shape is {array.shape}"
        )

    def limit(value: Any, infinity: float) -> Limit:
        if value is None or value == infinity:
            return None
        if value != value or value == -infinity:
            raise InputError(
                "bounds must not hold NaN, a minimum of inf or a maximum of -inf; "
                "None means no bound"
            )
        return _number(value, "bounds")

    pairs = [(limit(low, -inf), limit(high, inf)) for low, high in array.reshape(-1, 2)]
    return pairs * (size // len(pairs))


def _integers(given: Any, size: int) -> list[bool]:
    kinds = _vector(0 if given is None else given, "integrality")
    if len(kinds) not in (1, size):
        raise InputError(f"integrality must have 1 or {size} entries, but has {len(kinds)}")
    if not set(kinds) <= {0, 1}:
        raise InputError(
            "integrality must be 0 or 1; semi-continuous variables (2 and 3) are not supported"
        )
    return [kind == 1 for kind in kinds] * (size // len(kinds))


def _fields(problem: Problem, result: Result, inequalities: int) -> OptimizeResult:
    status, message = _OUTCOMES[result.status]
    x = result.variables if result.objective is not None else None
    duals = result.duals
    reduced = None
    if duals is not None:
        reduced = combination(
            [
                (1, problem.objective),
                *((-duals[r.name], r.coefficients) for r in problem.constraints),
            ]
        )

    def array(values: Any) -> Any:
        return np.array(list(values), dtype=object)

    def of_rows(rows: tuple[Constraint, ...]) -> OptimizeResult:
        return OptimizeResult(
            residual=None
            if x is None
            else array((r.upper or ZERO) - dot(r.coefficients, x) for r in rows),
            marginals=None if duals is None else array(duals[r.name] for r in rows),
        )

    def of_bounds(side: str, sign: int) -> OptimizeResult:
        limits = {v.name: getattr(v, side) for v in problem.variables}
        return OptimizeResult(
            residual=None
            if x is None
            else array(inf if b is None else sign * (x[n] - b) for n, b in limits.items()),
            marginals=None
            if reduced is None
            else array(sign * max(sign * reduced.get(n, ZERO), ZERO) for n in limits),
        )

    ineqlin, eqlin = (
        of_rows(problem.constraints[:inequalities]),
        of_rows(problem.constraints[inequalities:]),
    )
    fun, bound = result.objective, result.objective if status == 0 else result.bound
    gap = (
        None
        if fun is None or bound is None
        else (fun - bound) / abs(fun)
        if fun
        else inf
        if bound
        else ZERO
    )
    return OptimizeResult(
        message=message,
        success=status == 0,
        status=status,
        fun=fun,
        x=None if x is None else array(x.values()),
        nit=result.stats["pivots"],
        slack=ineqlin.residual,
        con=eqlin.residual,
        lower=of_bounds("lower", 1),
        upper=of_bounds("upper", -1),
        eqlin=eqlin,
        ineqlin=ineqlin,
        mip_node_count=result.stats.get("nodes", 0),
        mip_dual_bound=bound,
        mip_gap=gap,
        exact=result,
        problem=problem,
    )
