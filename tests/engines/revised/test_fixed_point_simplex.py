"""The dense tableau must find the right basis itself, with no other method to fall back on."""

from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import lpsolve
from lpsolve.data.model import to_sparse
from lpsolve.data.result import crossed_limits
from lpsolve.engines.revised import basis_finder, engine, fixed_point_simplex, precision_boosting
from lpsolve.engines.revised.fixed_point_simplex import FixedPointSimplex
from lpsolve.engines.revised.lp import LP, Basis
from lpsolve.engines.revised.result_conversion import to_result
from tests.benchmarks import generate
from tests.benchmarks.long_numbers import delsarte, delsarte_dual, hilbert, minimax, moments
from tests.strategies import problems


def by_the_tableau_alone(problem, start=None):
    """The proven result, and the number of pivots."""
    lp = LP.from_problem(problem)
    simplex = FixedPointSimplex(lp, start or lp.slack_basis(), bits=256)
    claim = simplex.run()
    verdict = precision_boosting._prove_exactly(lp, claim, simplex.phase_one_weights())
    return to_result(problem, to_sparse(problem), lp, verdict), simplex.pivots


@pytest.fixture
def no_other_simplex(monkeypatch):
    monkeypatch.setattr(precision_boosting, "Simplex", None)


@given(problems(size=6), st.randoms())
def test_any_start_leads_to_the_right_verdict(problem, rng):
    lp = LP.from_problem(problem)
    assume(crossed_limits(problem) is None and fixed_point_simplex.is_applicable(lp))
    variables = range(lp.n + lp.m)
    basic = tuple(sorted(rng.sample(variables, lp.m)))
    at_upper = frozenset(j for j in variables if j not in basic and rng.random() < 0.3)
    found, _ = by_the_tableau_alone(problem, Basis(basic, at_upper))
    expected = lpsolve.solve(problem, "tableau")
    assert (found.status, found.objective) == (expected.status, expected.objective)


@pytest.mark.parametrize(
    ("n", "d", "q", "size"),
    [(23, 7, 2, 2**12), (11, 5, 3, 3**6), (127, 3, 2, 2**120)],
    ids=["binary Golay", "ternary Golay", "Hamming"],
)
def test_perfect_codes_meet_delsartes_bound(n, d, q, size):
    lp = LP.from_problem(delsarte(n, d, q))
    verdict = engine.LPSolver()._solve_by_own_simplex(lp, lp.slack_basis())
    assert 1 - lp.cost_of(verdict.point) == size


@pytest.mark.parametrize(
    ("make", "sizes", "max_pivots"),
    [(delsarte, (150, 30), 350), (minimax, (40, 200), 450), (moments, (40, 400), 300)],
)
def test_polynomial_rows_take_few_pivots(make, sizes, max_pivots):
    result, pivots = by_the_tableau_alone(make(*sizes))
    assert result.status == "optimal" and pivots < max_pivots


def test_delsartes_bound_equals_its_dual(no_other_simplex):
    primal, dual = (lpsolve.solve(make(200, 40)) for make in (delsarte, delsarte_dual))
    assert primal.verified and dual.verified and primal.objective == dual.objective


def test_the_precision_rises_until_it_suffices(no_other_simplex):
    problem = hilbert(40)
    lp = LP.from_problem(problem)
    assert FixedPointSimplex(lp, lp.slack_basis(), bits=256).run() is None
    assert lpsolve.solve(problem, "revised").objective == sum(problem.objective.values())


@pytest.mark.parametrize(("gap", "status"), [(1, "infeasible"), (0, "optimal")])
def test_a_tiny_gap_beyond_the_optimum_decides(gap, status, no_other_simplex):
    problem = delsarte(60, 12)
    least = lpsolve.solve(problem).objective + Fraction(gap, 10**100)
    rows = [*problem.constraints, lpsolve.Constraint("more", problem.objective, lower=least)]
    assert lpsolve.solve(replace(problem, constraints=rows), "revised").status == status


def test_violations_in_different_units_prove_infeasibility():
    problem = lpsolve.parse("max x st 1000000x >= 3000000, 2x <= -2, 3x <= -3, x >= 0")
    result, _ = by_the_tableau_alone(problem)
    assert result.status == "infeasible"


def test_a_sparse_problem_gets_no_tableau():
    assert not list(fixed_point_simplex.precisions(LP.from_problem(generate.packing(200))))


def test_a_false_claim_of_infeasibility_still_leads_to_the_tableau(no_other_simplex, monkeypatch):
    problem = minimax(10, 60)
    expected = lpsolve.solve(problem).objective
    claim = basis_finder.Candidate("infeasible", None)
    monkeypatch.setattr(basis_finder.BasisFinder, "suggest", lambda *_: claim)
    assert lpsolve.solve(problem).objective == expected
