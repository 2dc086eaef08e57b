"""The verdict must not depend on what HiGHS says."""

import os
import random
import threading
from fractions import Fraction
from math import prod

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lpsolve
from lpsolve.engines.revised import basic_solution, basis_finder, precision_boosting
from lpsolve.engines.revised.basic_solution import FloatEstimate
from lpsolve.engines.revised.float_reconstruction import guess_rational_vector
from lpsolve.engines.revised.lowest_terms import to_fractions
from lpsolve.engines.revised.lp import LP, Basis
from tests.benchmarks import generate
from tests.oracles import scipy_answer
from tests.strategies import problems


def lying(patch, seed):
    """Make the guide give any opinion with any set of columns, singular or not, or none."""
    rng = random.Random(seed)

    def nonsense(self, *_):
        lp = self._lp
        columns = range(lp.n + lp.m)
        basic = tuple(sorted(rng.sample(columns, lp.m)))
        basis = Basis(basic, frozenset(j for j in columns if j not in basic and rng.random() < 0.3))
        opinion = rng.choice(["optimal", "infeasible", "unbounded", "unknown"])
        estimate = FloatEstimate(
            *(np.array(rng.choices([0, 1, 0.5, -2], k=k), float) for k in (lp.n, lp.m))
        )
        return basis_finder.Candidate(
            opinion, rng.choice([basis, basis, None]), rng.choice([estimate, None])
        )

    patch.setattr(basis_finder.BasisFinder, "suggest", nonsense)
    patch.setattr(basis_finder.BasisFinder, "refine", nonsense)


@given(problems(size=6), st.integers(), st.booleans())
def test_the_verdict_survives_a_lying_guide(problem, seed, long_floats):
    expected = lpsolve.solve(problem, "tableau")
    with pytest.MonkeyPatch.context() as patch:
        lying(patch, seed)
        patch.setattr(precision_boosting, "_EXACT_ONLY_MAX_ROWS", -1 if long_floats else 100)
        found = lpsolve.solve(problem, "revised")
    assert (found.status, found.objective) == (expected.status, expected.objective)


def test_our_own_pivots_solve_a_larger_problem(monkeypatch):
    problem = generate.barely(60, gap=-1)
    monkeypatch.setattr(
        basis_finder.BasisFinder, "suggest", lambda *_: basis_finder.Candidate("unknown", None)
    )
    result = lpsolve.solve(problem, "revised")
    assert float(result.objective) == pytest.approx(scipy_answer(problem)[1])
    assert result.stats["pivots"] > 60


@pytest.mark.parametrize(("gap", "status"), [(1, "infeasible"), (0, "optimal"), (-1, "optimal")])
def test_a_gap_of_1e_30_decides(gap, status):
    assert lpsolve.solve(generate.barely(60, Fraction(gap, 10**30)), "revised").status == status


@pytest.mark.parametrize("kind", ["scaled", "wild"])
def test_forty_orders_of_magnitude(kind):
    small = generate.spread(12, kind)
    assert lpsolve.solve(small, "revised").objective == lpsolve.solve(small, "tableau").objective
    assert lpsolve.solve(generate.spread(50, kind), "revised").status == "optimal"


def test_a_false_claim_of_unboundedness_costs_few_pivots():
    result = lpsolve.solve(generate.packing(100), "revised")
    assert result.status == "optimal" and result.stats["pivots"] < 300


def test_refinement_sees_what_doubles_cannot():
    names = [f"x{j}" for j in range(30)]
    costs = {name: 1 + Fraction((7 * j) % 30, 10**40) for j, name in enumerate(names)}
    result = lpsolve.solve(
        lpsolve.Problem("max", costs, [lpsolve.Constraint("r", dict.fromkeys(names, 1), upper=1)]),
        "revised",
    )
    assert result.objective == 1 + Fraction(29, 10**40)
    assert result.stats["pivots"] == 0


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("wide", [0, 10**6], ids=["sifting", "simplex"])
@given(problems(size=6))
def test_every_method_and_the_race_agree_with_the_tableau(threads, wide, problem):
    expected, before = lpsolve.solve(problem, "tableau"), threading.active_count()
    with pytest.MonkeyPatch.context() as patch:
        for name, value in {
            "_RACE_MIN_SIZE": -1,
            "_INTERIOR_POINT_MIN_SIZE": -1,
            "_SIFTING_MIN_COLUMNS_PER_ROW": wide,
            "_SIFTING_MIN_COLUMNS": 0,
            "_SIFTING_HEAD_START_SECONDS": 0,
        }.items():
            patch.setattr(basis_finder, name, value)
        found = lpsolve.solve(problem, "revised", threads=threads)
    assert (found.status, found.objective) == (expected.status, expected.objective)
    assert threading.active_count() == before


def test_a_wide_problem_with_short_fractions_needs_no_factoring(monkeypatch):
    problem = generate.transportation(50_000)
    monkeypatch.setattr(basic_solution, "BlockSolver", None)
    first, again = (lpsolve.solve(problem, threads=1) for _ in range(2))
    assert first.verified and first == again


@given(st.lists(st.integers(-(10**5), 10**5), min_size=1), st.integers(1, 300))
def test_short_fractions_are_reconstructed(tops, bottom):
    values, shared = guess_rational_vector(np.array(tops) / bottom)
    assert [Fraction(values.get(j, 0), shared) for j in range(len(tops))] == [
        Fraction(top, bottom) for top in tops
    ]


def test_long_fractions_are_reduced_in_batches():
    rng, factors = random.Random(0), [3**700, 7**500, 2**90, 11, 13**300]
    bottom = prod(factors)
    values = [
        Fraction(
            rng.randint(-99, 99) * prod(rng.sample(factors, rng.randint(0, 5))), rng.choice([1, 17])
        )
        for _ in range(100)
    ]
    ratios = [value.as_integer_ratio() for value in to_fractions(values, bottom)]
    assert ratios == [(value / bottom).as_integer_ratio() for value in values]


def test_one_core_is_respected(monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0}, raising=False)
    monkeypatch.setattr(basis_finder.BasisFinder, "_race", None)
    assert lpsolve.solve(generate.transportation(50_000)).verified


def test_a_row_of_unrelated_denominators_stays_short():
    weights = {f"x{k}": Fraction(1, 10**6 + k) for k in range(3000)}
    rows = [lpsolve.Constraint("r", weights, upper=1), lpsolve.Constraint("s", {"x0": 1}, lower=1)]
    problem = lpsolve.Problem("max", {name: w * w for name, w in weights.items()}, rows)
    assert LP.from_problem(problem).row_scale == [1, 1]
    assert lpsolve.solve(problem).objective == Fraction(1, 10**6)
