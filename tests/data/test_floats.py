from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from lpsolve import Constraint, InputError, Problem, Variable
from lpsolve.interop.scipy import linprog
from lpsolve.interop.sympy import lpmax


def read(value, floats):
    return Variable("x", None, value, floats=floats).upper


@pytest.mark.parametrize(
    ("value", "simplest"),
    [
        (0.1, "1/10"),
        (-1 / 3, "-1/3"),
        (17 / 293, "17/293"),
        (1e-7, "1e-7"),
        (0.123456789, "0.123456789"),
        (1e22, "1e22"),
        (5e-324, "5e-324"),
        (np.float32(1 / 3), "1/3"),
        (np.float32(0.1), "1/10"),
        (np.float64(2 / 7), "2/7"),
        ("0.3333333333333333", "0.3333333333333333"),
    ],
)
def test_the_simplest_meaning(value, simplest):
    assert read(value, "simplest") == Fraction(simplest)


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_every_meaning_rounds_back_to_the_float(value):
    assert read(value, "binary") == Fraction(value)
    assert read(value, "decimal") == Fraction(repr(value))
    assert float(read(value, "simplest")) == value


@given(st.integers(-99_999, 99_999), st.integers(1, 99_999))
def test_short_fractions_are_recovered(top, bottom):
    assert read(top / bottom, "simplest") == Fraction(top, bottom)


def test_every_way_in_takes_floats():
    third, x = Fraction(1, 3), sympy.Symbol("x")
    assert Constraint("r", {"x": 1 / 3}, 1 / 3, floats="simplest") == Constraint(
        "r", {"x": third}, third
    )
    assert Problem("max", {"x": 1 / 3}, floats="simplest").objective == {"x": third}
    assert linprog([1], bounds=(1 / 3, 1), floats="simplest").fun == third
    assert lpmax(x, [x <= 1 / 3], floats="simplest")[0] == sympy.Rational(1, 3)
    with pytest.raises(InputError, match="floats must be"):
        Variable("x", floats="nearest")


@pytest.mark.parametrize("floats", ["decimal", "binary", "simplest"])
@pytest.mark.parametrize("whole", [0, -7, 2**52 - 1])
def test_a_whole_number_is_the_same_in_every_type(whole, floats):
    terms = {"int": whole, "float": float(whole), "numpy": np.int64(whole), "one": 1}
    row = Constraint("r", terms, floats=floats)
    assert row.coefficients == {name: value for name, value in terms.items() if value}
    assert {type(a.numerator) for a in row.coefficients.values()} == {int}


def test_a_long_whole_float_is_still_its_shortest_decimal():
    assert Constraint("r", {"x": 1e23}).coefficients == {"x": 10**23}
