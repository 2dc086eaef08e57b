# One Gomory cut leads from (8/3, 4/3) to the integer optimum.
# Try: lpsolve one-cut.lp --trace --cuts-only
max 2x1 + 5x2
subject to
  x1 + 4x2 <= 8
  x1 + x2 <= 4
  x1, x2 integer
