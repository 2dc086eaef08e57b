import sys
from fractions import Fraction

import numpy as np
import pytest
import scipy.optimize
import scipy.sparse

from lpsolve import verify
from lpsolve.interop.scipy import linprog
from tests.support import process


def random_arguments(seed):
    rng = np.random.default_rng(seed)
    n, inequalities, equations = rng.integers(1, 6), rng.integers(0, 5), rng.integers(0, 3)
    integrality = rng.integers(0, 2, n) * (seed % 3 == 0)
    choices = [(-2, 3), (0, 4.5), (0, None), (0, None), (None, 1), (None, None)]
    return {
        "c": rng.integers(-5, 6, n) / 2,
        "A_ub": rng.integers(-3, 6, (inequalities, n)) / 10,
        "b_ub": rng.integers(-2, 9, inequalities) / 5,
        "A_eq": scipy.sparse.csr_array(rng.integers(-2, 3, (equations, n))),
        "b_eq": rng.integers(-2, 3, equations).tolist(),
        "bounds": [choices[rng.integers(2 if integrality.any() else 6)] for _ in range(n)],
        "integrality": integrality,
    }


def test_the_same_status_and_optimum_as_scipy():
    statuses = set()
    for seed in range(300):
        arguments = random_arguments(seed)
        ours, theirs = (
            linprog(**arguments),
            scipy.optimize.linprog(**arguments),
        )
        assert (ours.status, ours.success) == (theirs.status, theirs.success), seed
        assert ours.fun == (pytest.approx(theirs.fun, abs=1e-5) if ours.success else None), seed
        statuses.add(ours.status)
    assert statuses == {0, 2, 3}


def test_the_fields_are_scipys_with_fractions_in_them():
    arguments = [-1, -2, 1], [[1, 1, 0]], [4], [[3, -1, 0]], [1], [(0, None), (None, 1), (0.5, 2)]
    ours, theirs = linprog(*arguments), scipy.optimize.linprog(*arguments)
    assert list(ours.x) == [Fraction(2, 3), 1, Fraction(1, 2)] and type(ours["fun"]) is Fraction
    for name in "x", "slack", "con":
        assert ours[name].astype(float) == pytest.approx(theirs[name])
    for name in "lower", "upper", "eqlin", "ineqlin":
        for part in "residual", "marginals":
            assert ours[name][part].astype(float) == pytest.approx(theirs[name][part])
    assert theirs.keys() - ours.keys() <= {"crossover_nit"}
    assert verify(ours.problem, ours.exact)


@pytest.mark.parametrize(
    "matrix",
    [
        [[0.1]],
        [[Fraction(1, 10)]],
        np.array([[0.1]], np.float32),
        [np.array([0.1], np.float32)],
        scipy.sparse.csc_matrix([[0.1]]),
        scipy.sparse.coo_array(([0.03, 0.07], ([0, 0], [0, 0]))),
    ],
)
def test_a_float_is_its_shortest_decimal(matrix):
    assert linprog([-1], matrix, [1]).fun == -10


def test_large_integers_beside_floats_stay_exact():
    assert linprog([-1, 0.5], bounds=[(0, 10**30 + 1), (0, 0.5)]).fun == -(10**30) - 1


@pytest.mark.parametrize(
    "bounds",
    [
        (1, 2),
        [(1, 2)],
        [[1, 2], [1, np.inf]],
        np.array([[1, 2], [1, 2]]),
        scipy.optimize.Bounds(1, 2),
    ],
)
def test_forms_of_bounds(bounds):
    assert linprog([1, 1], bounds=bounds).fun == 2


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ({"c": [np.nan, 1]}, "c must not hold NaN"),
        ({"c": []}, "at least one"),
        ({"c": [[1, 2], [3, 4]]}, "one dimension"),
        ({"A_ub": [[1, np.nan]], "b_ub": [1]}, "A_ub must not hold NaN"),
        ({"A_ub": [[1, None]], "b_ub": [1]}, "A_ub must not hold"),
        ({"A_ub": [[1, 1]], "b_ub": [np.inf]}, "b_ub must not hold"),
        ({"A_ub": [[1, 1, 1]], "b_ub": [1]}, "2 columns"),
        ({"A_ub": [1, 1], "b_ub": [1]}, "two dimensions"),
        ({"A_eq": [[1, 1], [1]], "b_eq": [1, 1]}, "differ in length"),
        ({"A_eq": [[1, 1]]}, "1 rows, but b_eq has 0"),
        ({"b_ub": [1]}, "0 rows"),
        ({"bounds": [(0, 1)] * 3}, "shape"),
        ({"bounds": (0, np.nan)}, "NaN"),
        ({"integrality": [1, 1, 1]}, "entries"),
        ({"integrality": 2}, "semi-continuous"),
    ],
)
def test_bad_arguments(arguments, complaint):
    with pytest.raises(ValueError, match=complaint):
        linprog(**{"c": [1, 1], **arguments})


def test_a_time_limit_is_status_1():
    assert linprog([-1], [[1]], [1], options={"time_limit": 0}).status == 1


def test_scipy_is_not_needed():
    script = (
        "import sys; sys.modules['scipy'] = None; import lpsolve.interop.scipy as s; "
        "print(s.linprog([-1], [[3]], [1]).fun)"
    )
    assert process(sys.executable, "-c", script).stdout == "-1/3\n"
