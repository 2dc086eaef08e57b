"""Find the costs and limits in which two problems with the same matrix differ.

`dataclasses.replace` shares the parts that it does not change. So objects are compared by identity
first, which runs in C, and an equal number in a new object counts as a change.
"""

from collections.abc import Sequence
from itertools import compress, count
from operator import is_not
from typing import NamedTuple

from lpsolve.data.model import Problem


class Changes(NamedTuple):
    """What may differ between two problems, besides their sense and constant.

    Attributes
    ----------
    costs : list of str
        The variables whose costs changed.
    bounds, sides : list of int
        The positions of the variables and of the rows whose limits changed.
    """

    costs: list[str]
    bounds: list[int]
    sides: list[int]


def changes_between(old: Problem, new: Problem) -> Changes | None:
    """Return the changes, or None if the problems differ in their names or their matrices.

    Examples
    --------
    >>> from dataclasses import replace
    >>> from lpsolve import parse
    >>> old = parse("max x + y subject to x + y <= 4")
    >>> changes_between(old, replace(old, objective={"x": old.objective["x"]}))
    Changes(costs=['y'], bounds=[], sides=[])
    """
    if old._sparse is not None or new._sparse is not None:
        return None  # copying a problem builds its fields, so neither is a copy of the other
    if len(old.variables) != len(new.variables) or len(old.constraints) != len(new.constraints):
        return None
    bounds = _replaced(old.variables, new.variables)
    if any(old.variables[j].name != new.variables[j].name for j in bounds):
        return None
    sides = _replaced(old.constraints, new.constraints)
    for before, after in ((old.constraints[i], new.constraints[i]) for i in sides):
        if before.name != after.name or before.coefficients != after.coefficients:
            return None
    old_costs, new_costs = old.objective, new.objective
    costs = list(
        compress(old_costs, map(is_not, old_costs.values(), map(new_costs.get, old_costs)))
    )
    # With every old cost in place and no more of them, no name can be new.
    if costs or len(new_costs) != len(old_costs):
        costs += [name for name in new_costs if name not in old_costs]
    return Changes(costs, bounds, sides)


def _replaced(old: Sequence[object], new: Sequence[object]) -> list[int]:
    """Return the positions that hold another object."""
    return list(compress(count(), map(is_not, old, new)))
