"""Random small problems, rich in the awkward cases."""

from fractions import Fraction

from hypothesis import strategies as st

from lpsolve import Constraint, Problem, Variable

small = st.sampled_from([0, 0, 1, -1, 1, 2, -2, 3, -3, 5, Fraction(1, 2), Fraction(-2, 3)])
widths = st.sampled_from([0, 1, 2, 4, Fraction(7, 2), Fraction(1, 3)])


@st.composite
def limits(draw, around, kinds):
    """Limits that `around` meets, often tightly, so that degeneracy is common."""
    low, high = around - draw(widths), around + draw(widths)
    return {
        "lower": (low, None),
        "upper": (None, high),
        "both": (low, high),
        "fixed": (around, around),
        "free": (None, None),
        "sign": (0, None) if around >= 0 else (None, 0),
        "crossed": (high + 1, low),
    }[draw(st.sampled_from(kinds))]


@st.composite
def problems(draw, size=5, integers=False, boxed=False, feasible=False):
    names = [f"x{j}" for j in range(1, draw(st.integers(1, size)) + 1)]
    point = {name: draw(small) for name in names}
    kinds = (
        ["both"] if boxed else ["sign"] * 4 + ["lower", "upper", "both", "both", "fixed", "free"]
    )
    rare = [] if feasible or draw(st.integers(0, 19)) < 19 else ["crossed"]
    variables = [
        Variable(
            name, *draw(limits(point[name], kinds + rare)), integers and draw(st.integers(0, 3)) < 3
        )
        for name in names
    ]
    rows = []
    for i in range(draw(st.integers(0, size))):
        terms = {name: draw(small) for name in names}
        if len(rows) > 1 and draw(st.integers(0, 4)) == 4:  # rank-deficient
            terms = {
                n: rows[0].coefficients.get(n, 0) + rows[1].coefficients.get(n, 0) for n in names
            }
        around = sum(a * point[name] for name, a in terms.items())
        if not feasible and draw(st.integers(0, 5)) == 5:
            around += 3 * draw(small)
        senses = ["upper"] * 4 + ["lower"] * 3 + ["fixed", "fixed", "both", "free"] + rare
        rows.append(Constraint(f"r{i + 1}", terms, *draw(limits(around, senses))))
    objective = {name: draw(small) for name in names}
    return Problem(draw(st.sampled_from(["max", "min"])), objective, rows, variables, draw(small))


@st.composite
def knapsacks(draw):
    """Harder than the general strategy's, so that there is a tree."""
    names = ["a", "b", "c", "d"]
    numbers = st.integers(-4, 17)
    variables = [
        Variable(n, draw(st.integers(-1, 0)), 3, n != "d" or draw(st.booleans())) for n in names
    ]
    rows = [
        Constraint(f"r{i}", {n: draw(numbers) for n in names}, upper=draw(st.integers(9, 40)))
        for i in range(3)
    ]
    return Problem("max", {n: draw(numbers) for n in names}, rows, variables)
