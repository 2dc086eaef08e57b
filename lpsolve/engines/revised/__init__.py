"""The revised engine: floating point proposes a basis, and exact arithmetic tests and repairs it.

Call `engine.solve(problem)`. The modules, in the order of the data flow:

Control
    `engine`: the entry points, and the order in which the methods below are tried.

The problem
    `lp`: the exact computational form, and the types for bases, vectors and verdicts.
    `matrix`: sparse vectors and matrices of exact numbers.
    `warm_start`: a starting basis from an earlier result.
    `scaling`: the scaled copy in doubles.

Proposing a basis in doubles
    `basis_finder`: chooses one of HiGHS's methods, or races two.
    `highs_methods`: HiGHS's simplex and interior-point methods.
    `sifting`: HiGHS on a growing subset of the columns, for very wide LPs.
    `highs`: the wrapper around HiGHS itself.
    `dense_simplex`: a dense tableau in HiGHS's place, for small LPs that no scaling helps.

Solving a basis exactly
    `basic_solution`: the basic solution, and the tests for each verdict.
    `float_reconstruction`: guesses that solution from doubles, to save a factorisation.
    `block_solver`: exact linear solves, block by block.
    `block_triangular`: finds the blocks.
    `lu`: sparse LU, for most blocks and for `simplex`.
    `numeric_lifting`: repeated solves in doubles, for dense blocks with short entries.
    `dixon`: p-adic lifting, for the blocks on which LU is too expensive.
    `modular`: the inverse modulo a prime, and base-p digits, for lifting.
    `modular_reconstruction`: fractions from residues, which ends the lifting.

When the basis is not optimal
    `refinement`: iterative refinement, which magnifies its errors for HiGHS to remove.
    `auxiliary`: the LPs that prove infeasibility and unboundedness.
    `precision_boosting`: the last resort, which runs the next two in ever longer numbers.
    `simplex`: our own simplex method, in long floats or rationals.
    `fixed_point_simplex`: the same method on a dense tableau, for dense ill-conditioned LPs.
    `packed_matrix`: that tableau's long fixed-point numbers.

Solving again, after a change of costs or limits
    `reoptimisation`: the entry point, which keeps what has not changed.
    `changes`: finds what has.
    `loaded_lp`: the LP that stays in HiGHS.
    `solution_update`: carries the exact solution over to the new basis.
    `local_solve`: solves for the few values that change.

The answer
    `uniqueness`: whether any other basis is optimal too.
    `result_conversion`: the verdict in the user's names and units.
    `lowest_terms`: reduces its fractions.
"""
