from fractions import Fraction
from itertools import pairwise

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import lpsolve
from tests.oracles import is_feasible, value
from tests.support import PROBLEMS, answer, prose, run

WOOD = PROBLEMS / "parametric-wood.lp"


@st.composite
def models(draw):
    """Text in which T stands for the parameter, or for a value of it."""
    numbers, in_costs = st.integers(-3, 4), draw(st.booleans())

    def affine(moves):
        return f"({draw(numbers)} + {draw(numbers) * moves} * T)"

    names = "xyz"[: draw(st.integers(1, 3))]
    lines = [
        draw(st.sampled_from(["max ", "min "]))
        + " + ".join(f"{affine(in_costs)} * {n}" for n in names)
        + f" + {affine(True)}",
        "st",
    ]
    for i in range(draw(st.integers(0, 4))):
        terms = " + ".join(f"{draw(numbers)} {n}" for n in names)
        lines.append(
            f"r{i}: {terms} {draw(st.sampled_from(['<=', '<=', '<=', '>=', '=']))} "
            f"{affine(not in_costs)}"
        )
    return "\n".join(
        [*lines, "bounds", draw(st.sampled_from(["x >= 0", "x free", "-1 <= x <= 2"]))]
    )


def holds(interval, t):
    low, high = interval["lower"], interval["upper"]
    return (
        low is None or Fraction(low) < t or (Fraction(low) == t and not interval["lower_open"])
    ) and (
        high is None or t < Fraction(high) or (Fraction(high) == t and not interval["upper_open"])
    )


def at(line, t):
    return Fraction(line["constant"]) + Fraction(line["slope"]) * t


@given(models())
def test_pieces_equal_direct_solves(model):
    found = answer("parametric", "-", text=model.replace("T", "t"))["parametric"]
    function = lpsolve.parametric(model.replace("T", "t"))
    points = [Fraction(-1000), *map(Fraction, found["breakpoints"]), Fraction(1000)]
    for t in [*points, *((a + b) / 2 for a, b in pairwise(points))]:
        problem = lpsolve.parse(model.replace("T", f"({t})"))
        direct = lpsolve.solve(problem)
        pieces = [piece for piece in found["pieces"] if holds(piece["interval"], t)]
        assert {piece["status"] for piece in pieces} == {direct.status}
        for piece in pieces if direct.status == "optimal" else ():
            point = {name: at(line, t) for name, line in piece["variables"].items()}
            assert is_feasible(problem, point)
            assert (
                at(piece["objective"], t)
                == value(problem.objective, point) + problem.constant
                == direct.objective
            )
        infinite = sympy.oo if problem.sense == "max" else -sympy.oo
        expected = {"optimal": direct.objective, "infeasible": sympy.nan, "unbounded": infinite}[
            direct.status
        ]
        assert function.subs("t", sympy.Rational(t)) == expected


def test_the_example():
    assert answer("parametric", WOOD, "--parameter", "t")["parametric"]["breakpoints"] == [
        "-15",
        "-5",
        "0",
        "10",
    ]
    told = prose(run("parametric", WOOD))
    assert (
        "For t < -15: infeasible" in told
        and "For 0 <= t <= 10: the maximum is 80 + 2t x = 20 - 2t" in told
    )
    assert isinstance(lpsolve.parametric(WOOD), sympy.Piecewise)
    assert lpsolve.parametric(WOOD, variable="y").subs("t", 5) == 30


def test_one_piece_is_still_a_piecewise():
    assert isinstance(lpsolve.parametric("max x + t st x <= 1"), sympy.Piecewise)


@pytest.mark.parametrize("objective", ["(1 + t)x", "x + t x", "x + t*x", "x(t + 1)", "2t x/2 + x"])
def test_ways_to_write_a_cost(objective):
    assert lpsolve.parametric(f"max {objective} st x <= 2").subs("t", 3) == 8


@pytest.mark.parametrize(
    ("model", "complaint"),
    [
        ("max t x st x <= t", "one or the other"),
        ("max x st t x <= 1", "not in a row's coefficients"),
        ("max x st x <= t * t", "not linear"),
        ("max x st x <= 1", "is not in the model"),
        ("max x st x <= t, x integer", "--relax"),
    ],
)
def test_refusals(model, complaint):
    assert complaint in run("parametric", "-", text=model, code=2).stderr


def test_names_are_never_evaluated():
    name = "__import__('sys').exit()"
    assert lpsolve.parametric(f'max x st x <= "{name}"', name).free_symbols == {sympy.Symbol(name)}
