"""What each status claims, and the certificate that proves it."""

from lpsolve.data.errors import CertificateError
from lpsolve.data.model import Problem
from lpsolve.data.result import Infeasibility, IntegerProof, Optimality, Result, Unboundedness
from lpsolve.proof import tree
from lpsolve.proof.arithmetic import Exact, Tick, as_exact, for_message
from lpsolve.proof.system import ZERO_ROW, Memory, System, limits_cross, require


def check(problem: Problem, result: Result, tick: Tick, memory: Memory | None = None) -> None:
    """Raise CertificateError unless the certificate proves all that the result states."""
    require(result.sense == problem.sense, f"the model's sense is {problem.sense}")
    system = System(problem, tick, memory)
    if result.status == "limit":
        _check_limit(system, result)
        return
    require(result.bound is None, "only a result at a limit has a bound")
    require(result.bound_certificate is None, "only a result at a limit has a bound certificate")
    if result.status != "optimal":
        require(result.objective is None, "only an optimum has an objective")
    if result.status == "infeasible":
        require(result.variables is None, "an infeasible problem has no point")
    _check_verdict(system, result)


def _check_verdict(system: System, result: Result) -> None:
    match result.status, result.certificate:
        case "optimal", Optimality(duals):
            value = require_solution(system, result)
            bound = system.upper_bound(system.objective, duals, system.sign)
            if bound != value:
                raise CertificateError(
                    f"the duals bound the objective by {_in_users_terms(system, bound)}, "
                    f"not by {_in_users_terms(system, value)}"
                )
        case "optimal", IntegerProof() as proof:
            tree.check(system, proof, best=require_solution(system, result))
        case "infeasible", IntegerProof() as proof:
            tree.check(system, proof, best=None)
        case "infeasible", Infeasibility(multipliers, crossed=None):
            bound = system.upper_bound(ZERO_ROW, multipliers)
            require(bound < 0, "the rows do not add up to a contradiction")
        case "infeasible", Infeasibility(crossed=("variable", name)):
            j = system.column_of(name)
            require(limits_cross(system.lower[j], system.upper[j]), f"no limits cross at '{name}'")
        case "infeasible", Infeasibility(crossed=("constraint", name)):
            row = system.rows.get(name)
            crossed = row is not None and limits_cross(row.lower, row.upper)
            require(crossed, f"no limits cross at '{name}'")
        case "unbounded", Unboundedness(ray):
            system.require_feasible(result.variables or {}, "the point")
            gain = system.require_feasible(ray, "the ray", ray=True)
            require(gain > 0, "the objective does not improve along the ray")
        case _:
            raise CertificateError(f"no certificate here proves the status '{result.status}'")


def require_solution(system: System, result: Result) -> Exact:
    """Require a feasible point with the stated objective. Return `system.objective` there."""
    if result.variables is None or result.objective is None:
        raise CertificateError("the result lacks its point or its objective")
    value = system.require_feasible(result.variables, "the point")
    claimed = as_exact(result.objective)
    if value != system.sign * (claimed - system.constant):
        actual = _in_users_terms(system, value)
        raise CertificateError(
            f"the objective at the point is {actual}, not {for_message(claimed)}"
        )
    return value


def _check_limit(system: System, result: Result) -> None:
    """Check the bound of a search that stopped early, and its best solution if it has one."""
    if result.bound is None or result.bound_certificate is None:
        raise CertificateError("no certificate here proves the status 'limit'")
    require(result.certificate is None, "a result at a limit has no verdict to certify")
    if result.variables is not None or result.objective is not None:
        require_solution(system, result)
    claimed = system.sign * (as_exact(result.bound) - system.constant)
    tree.check(system, result.bound_certificate, best=claimed)


def _in_users_terms(system: System, value: Exact) -> str:
    """Return a value of `system.objective` as text, with the model's own sign and constant."""
    return for_message(system.sign * value + system.constant)
