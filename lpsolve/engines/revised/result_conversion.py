"""Convert the engine's `Verdict` to the user's `Result`.

`to_result` undoes what `LP.from_problem` did: indices become names, the scaling of the rows and of
the objective is taken out, a maximum gets its sign back, and every number is put in lowest terms.
"""

from fractions import Fraction

from gmpy2 import mpq

from lpsolve.data.model import Problem, objective_sign
from lpsolve.data.rational import ZERO, BigNumber, from_rational
from lpsolve.data.result import Infeasibility, NamedBasis, Optimality, Result, Unboundedness
from lpsolve.data.sparse import SparseProblem
from lpsolve.engines.revised.lowest_terms import to_fractions
from lpsolve.engines.revised.lp import LP, Basis, RationalVector, Verdict
from lpsolve.engines.revised.matrix import SparseVector
from lpsolve.runtime.progress import report_stage


def to_result(problem: Problem, sparse: SparseProblem, lp: LP, verdict: Verdict) -> Result:
    """Restate a verdict on a problem's `lp` in the problem's terms. `sparse` gives the names."""
    report_stage("reducing the fractions")
    n = lp.n

    def by_variable(vector: RationalVector) -> dict[str, Fraction]:
        structural = {j: value for j, value in vector.numerators.items() if j < n}
        return _by_name(sparse.names, structural, vector.denominator)

    def by_row(duals: RationalVector, factor: BigNumber) -> dict[str, Fraction]:
        """Return the multipliers of the rows as the user wrote them, times `factor`."""
        numerator, denominator = int(factor.numerator), int(factor.denominator)
        row_scale = lp.row_scale
        values = {i: dual * (numerator * row_scale[i]) for i, dual in duals.numerators.items()}
        return _by_name(sparse.row_names, values, duals.denominator * denominator)

    if verdict.status == "infeasible":
        farkas = Infeasibility(by_row(verdict.certificate, factor=-1))
        return Result("infeasible", problem.sense, certificate=farkas)
    point = by_variable(verdict.point)
    if verdict.status == "unbounded":
        ray = Unboundedness(by_variable(verdict.certificate))
        return Result("unbounded", problem.sense, variables=point, certificate=ray)
    cost_to_objective = mpq(-objective_sign(problem), lp.cost_scale)
    optimality = Optimality(by_row(verdict.certificate, factor=cost_to_objective))
    objective = from_rational(lp.cost_of(verdict.point) * cost_to_objective + mpq(problem.constant))
    basis = named_basis(sparse, verdict.basis)
    return Result("optimal", problem.sense, objective, point, optimality, _basis=basis)


def named_basis(sparse: SparseProblem, basis: Basis) -> NamedBasis:
    """Return the names of a basis's variables and rows."""
    n = len(sparse.names)
    return NamedBasis(
        frozenset(sparse.names[j] for j in basis.basic if j < n),
        frozenset(sparse.row_names[j - n] for j in basis.basic if j >= n),
    )


def _by_name(
    names: list[str], numerators: SparseVector, denominator: BigNumber
) -> dict[str, Fraction]:
    """Return `numerators / denominator` with an entry for every name, in the names' order."""
    named = dict.fromkeys(names, ZERO)
    fractions = to_fractions(list(numerators.values()), denominator)
    named.update(zip([names[j] for j in numerators], fractions, strict=True))
    return named
