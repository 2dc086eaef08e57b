"""The tableau engine: the simplex method as textbooks teach it, with every step as data.

It keeps the whole tableau, so it suits small problems, and it is the engine behind traces and the
tutor. The modules, in the order in which a problem passes through them:

standard
    Restates the problem as a maximisation over non-negative variables, and maps points back.
integer_pivoting
    The numbers of a tableau, as integers over the basis's determinant.
tableau
    One tableau: the first one, a pivot, an added row, and the prices and basis inverse.
start
    The tableau for a basis that the user names.
rules
    The ratio tests, and the pivot that Bland's or Dantzig's rule chooses.
simplex
    The primal and dual simplex methods, and the ways to find a first feasible basis.
steps
    The events that a run reports to its observer, and the public `Step`.
engine
    The solver's entry point, which turns the final tableau into a `Result`.
"""
