# The origin is not feasible, so the primal method needs a phase 1.
# The dual method does not: lpsolve phase-one.lp --trace --method dual
min 2x + 3y
subject to
  2x + y >= 20
  x + y >= 18
  -x + y >= 8
