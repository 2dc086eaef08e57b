"""Exact solves, judged by multiplying back."""

import random

import pytest
from gmpy2 import mpq

from lpsolve.engines.revised import modular
from lpsolve.engines.revised.block_solver import BlockSolver
from lpsolve.engines.revised.block_triangular import SingularMatrix
from lpsolve.engines.revised.dixon import DixonSolver
from lpsolve.engines.revised.numeric_lifting import NumericSolver


def transposed(rows):
    columns = {}
    for i, row in rows.items():
        for j, a in row.items():
            columns.setdefault(j, {})[i] = a
    return columns


def matrix(rng, blocks, size, digits):
    """Block triangular, with its rows shuffled."""
    rows = []
    for k in range(blocks * size):
        end = (k // size + 1) * size
        places = {k, *(rng.randrange(end - size, end) for _ in range(6)), rng.randrange(end)}
        rows.append({j: rng.choice((-1, 1)) * rng.randint(1, 10**digits) for j in places})
    rng.shuffle(rows)
    return dict(enumerate(rows))


def assert_solves(rows, solution, rhs):
    values, denominator = solution
    for i, row in rows.items():
        assert sum(a * values.get(j, 0) for j, a in row.items()) == rhs.get(i, 0) * denominator


@pytest.mark.parametrize(
    ("blocks", "size", "digits"), [(1, 1, 3), (40, 1, 30), (8, 10, 9), (2, 90, 6), (1, 50, 60)]
)
def test_block_solves(blocks, size, digits):
    rng = random.Random(size)
    rows = matrix(rng, blocks, size, digits)
    solver = BlockSolver(rows)
    for rhs in {0: 1}, {i: mpq(rng.randint(-(10**50), 10**50), rng.randint(1, 99)) for i in rows}:
        assert_solves(rows, solver.solve(rhs), rhs)
        assert_solves(transposed(rows), solver.solve(rhs, transposed=True), rhs)


@pytest.mark.parametrize("seed", range(25))
def test_lifting(seed):
    rng = random.Random(seed)
    rows = matrix(rng, 1, rng.randint(1, 12), rng.choice((2, 8, 40)))
    solver = DixonSolver(rows, transposed(rows))
    for flip in False, True, False:
        rhs = {i: mpq(rng.randint(-9, 9) * 10 ** rng.choice((0, 200))) for i in rows}
        assert_solves(transposed(rows) if flip else rows, solver.solve(rhs, flip), rhs)


def test_lifting_moves_on_from_an_unlucky_prime():
    rows = {0: {0: modular.largest_primes(2, 1)[0] + 1, 1: 1}, 1: {0: 1, 1: 1}}
    assert_solves(rows, DixonSolver(rows, transposed(rows)).solve({0: mpq(1)}, False), {0: 1})


@pytest.mark.parametrize(
    "rows", [{0: {0: 1}, 1: {0: 2}}, {0: {0: 1, 1: 2}, 1: {0: 2, 1: 4}}, {0: {}}]
)
def test_singular_matrices(rows):
    with pytest.raises(SingularMatrix):
        BlockSolver(rows)


def dense(rng, size, digits):
    entries = (
        [rng.randint(-(10**digits), 10**digits) or 1 for _ in range(size)] for _ in range(size)
    )
    return {3 * i: dict(enumerate(row, start=50)) for i, row in enumerate(entries)}


@pytest.mark.parametrize("seed", range(25))
def test_numeric_lifting(seed):
    rng = random.Random(seed)
    rows = dense(rng, rng.randint(8, 40), rng.choice((1, 2, 10)))
    solver = NumericSolver.of(rows)
    for flip in False, True, False:
        equations = transposed(rows) if flip else rows
        long = 10 ** rng.choice((0, 200))
        rhs = {i: mpq(rng.randint(-9, 9) * long, rng.randint(1, 9)) for i in equations}
        assert_solves(equations, solver.solve(rhs, flip), rhs)


def test_numeric_lifting_finds_a_whole_solution():
    rows = dense(random.Random(0), 12, 2)
    rhs = {i: 7 * row[53] for i, row in rows.items()}
    assert NumericSolver.of(rows).solve(rhs, transposed=False) == ({53: 7}, 1)


@pytest.mark.parametrize("gap", [0, 1])
def test_numeric_lifting_leaves_a_nearly_singular_block_to_the_other_methods(gap):
    rows = dense(random.Random(0), 10, 10)
    rows[3] = {**rows[0], 50: rows[0][50] + gap}
    assert NumericSolver.of(rows) is None
    if gap:
        assert_solves(rows, BlockSolver(rows).solve({0: 1}), {0: 1})


def test_numeric_lifting_returns_nothing_from_a_wrong_inverse():
    solver = NumericSolver.of(dense(random.Random(0), 10, 2))
    solver._inverse /= 100
    with pytest.raises(SingularMatrix):
        solver.solve({0: 1}, transposed=False)


def test_a_long_right_hand_side_is_left_to_the_other_methods(monkeypatch):
    rows = dense(random.Random(0), 10, 2)
    monkeypatch.setattr(NumericSolver, "solve", None)
    rhs = {i: 10**5000 + i for i in rows}
    assert_solves(rows, BlockSolver(rows).solve(rhs), rhs)
