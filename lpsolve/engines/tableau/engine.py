"""The solver's entry to the tableau engine: size a problem's tableau, and solve on it."""

from lpsolve.data.model import (
    Problem,
    is_fixed,
    objective_sign,
    scaled,
    shape,
    variables_and_rows,
)
from lpsolve.data.rational import ZERO
from lpsolve.data.result import (
    Infeasibility,
    NamedBasis,
    Optimality,
    Result,
    Unboundedness,
    amended,
    crossed_limits,
)
from lpsolve.engines.tableau.simplex import Outcome, Simplex, TableauOptions
from lpsolve.engines.tableau.standard import StandardForm
from lpsolve.engines.tableau.tableau import Tableau

# The largest standard form, not counting slack columns, whose tableau a person could still read.
MAX_ROWS, MAX_COLUMNS = 40, 80


def solve(problem: Problem, options: TableauOptions) -> Result:
    """Solve a linear program by the simplex method.

    Parameters
    ----------
    problem : Problem
        The problem. Integrality is ignored.
    options : TableauOptions
        The method, the pivot rule and the other options.

    Returns
    -------
    Result
        The verdict and its certificate in the user's names, not yet checked. Its `stats` has the
        number of pivots.

    Raises
    ------
    InputError
        If the options do not go together, or give a basis that cannot be used.
    PivotLimitReached
        If the run passes its limit on pivots.
    LimitReached
        If the time limit passes.

    Examples
    --------
    >>> from lpsolve import parse
    >>> solve(parse("min x subject to 2x >= 3"), TableauOptions(method="dual"))
    <Result: optimal, objective 3/2>
    """
    if infeasible := crossed_limits(problem):
        return amended(infeasible, stats={"pivots": 0})
    simplex = Simplex(problem, options)
    outcome = simplex.solve()
    return amended(_as_result(problem, simplex.form, outcome), stats={"pivots": simplex.pivots})


def _as_result(problem: Problem, form: StandardForm, outcome: Outcome) -> Result:
    """State an outcome in the user's variables and objective sense, with a number for each row."""
    status, tableau, proof = outcome
    if status == "infeasible":
        multipliers = {row.name: proof.get(row.name, ZERO) for row in problem.constraints}
        return Result(status, problem.sense, certificate=Infeasibility(multipliers))
    point = form.point(tableau.values())
    if status == "unbounded":
        return Result(status, problem.sense, variables=point, certificate=Unboundedness(proof))
    sign = objective_sign(problem)
    duals = scaled({row.name: proof.get(row.name, ZERO) for row in problem.constraints}, sign)
    basis = _model_basis(form, tableau)
    return Result(
        status, problem.sense, sign * tableau.value, point, Optimality(duals), _basis=basis
    )


def _model_basis(form: StandardForm, tableau: Tableau) -> NamedBasis:
    """Translate a tableau's basis to the user's variables and rows.

    One of those is basic unless the tableau holds it at a limit. A variable is held if none of
    its columns is basic, or if the slack of its upper bound is not. A row is held if one of its
    slacks is nonbasic, or if it is an equation that was not dropped as redundant.
    """
    basic_columns = {tableau.columns[j] for j in tableau.basis}
    basic_variables = {
        name for name, s in form.substitutions.items() if not basic_columns.isdisjoint(s.terms)
    }
    basic_rows = {row.name for row in form.problem.constraints}
    for equation, slack in zip(tableau.equations, form.slacks, strict=True):
        # Only an equation that was dropped leaves its unit column empty.
        if slack in basic_columns or tableau.integers.is_zero_column(equation.unit):
            continue
        if equation.row.is_bound:
            basic_variables.discard(equation.row.source)
        else:
            basic_rows.discard(equation.row.source)
    return NamedBasis(frozenset(basic_variables), frozenset(basic_rows))


def size(problem: Problem) -> tuple[int, int]:
    """Count the rows of the standard form and its columns without slacks, and do not build it."""
    two_sided = sum(
        item.lower is not None and item.upper is not None for item in variables_and_rows(problem)
    )
    equations = sum(is_fixed(row) for row in problem.constraints)
    free = sum(v.lower is None and v.upper is None for v in problem.variables)
    # A second limit adds a row, except in an equation. A free variable has two columns.
    return len(problem.constraints) + two_sided - equations, len(problem.variables) + free


def is_classroom_size(problem: Problem) -> bool:
    """Return whether the problem's tableau is small enough to follow step by step."""
    # This test comes first, since the exact count would build the rows of a large sparse problem.
    rows, variables = shape(problem)
    if rows > MAX_ROWS or variables > MAX_COLUMNS:
        return False
    rows, columns = size(problem)
    return rows <= MAX_ROWS and columns <= MAX_COLUMNS


def entries(problem: Problem) -> int:
    """Estimate how many numbers one tableau holds, with one slack or artificial column a row."""
    rows, columns = size(problem)
    return (rows + 1) * (rows + columns + 1)


def pivots_within(problem: Problem, max_entries: int, max_pivots: int) -> int:
    """Return how many pivots compute at most `max_entries` tableau entries, up to `max_pivots`."""
    return min(max_pivots, max_entries // entries(problem))
