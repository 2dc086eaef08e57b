"""Warm starts: turn the optimum of one problem into a starting basis for a changed problem.

`warm_start_basis(earlier, sparse)` matches variables and rows by name, so the change may add,
remove or reorder them.
"""

from collections.abc import Mapping
from fractions import Fraction

from lpsolve.data.result import Result
from lpsolve.data.sparse import NO_LIMIT_INDEX, SparseProblem
from lpsolve.engines.revised.lp import Basis


def warm_start_basis(earlier: Result, sparse: SparseProblem) -> Basis | None:
    """Return the basis of an earlier result, in the numbering of a problem's `LP`.

    Parameters
    ----------
    earlier : Result
        The result of a similar problem. If it has no basis, as after loading it from a file, one is
        inferred from its point and its duals.
    sparse : SparseProblem
        The problem to solve. Its new rows become basic, and its new variables nonbasic.

    Returns
    -------
    Basis or None
        None if `earlier` lacks a point or duals. The basis may be singular, or have too many or too
        few basic variables; HiGHS repairs that.
    """
    point, duals = earlier.variables, earlier.duals
    if point is None or duals is None:
        return None
    if earlier._basis is None:
        basic_variables = _variables_off_their_bounds(point, sparse)
        basic_rows = frozenset(name for name, dual in duals.items() if not dual)
    else:
        basic_variables, basic_rows = earlier._basis
    basic, at_upper = [], []
    for j, (name, upper) in enumerate(zip(sparse.names, sparse.upper, strict=True)):
        if name in basic_variables:
            basic.append(j)
        elif upper != NO_LIMIT_INDEX and point.get(name) == sparse.values[upper]:
            at_upper.append(j)
    sign = 1 if earlier.sense == "max" else -1
    for j, name in enumerate(sparse.row_names, start=len(sparse.names)):
        if name in basic_rows or name not in duals:
            basic.append(j)
        elif duals[name].numerator * sign > 0:  # raising the row's limit would help
            at_upper.append(j)
    return Basis(tuple(basic), frozenset(at_upper))


def _variables_off_their_bounds(
    point: Mapping[str, Fraction], sparse: SparseProblem
) -> frozenset[str]:
    """Return the names of the variables that have a value in the point, at neither bound."""
    values = sparse.values
    return frozenset(
        name
        for name, lower, upper in zip(sparse.names, sparse.lower, sparse.upper, strict=True)
        if name in point and point[name] not in (values[lower], values[upper])
    )
