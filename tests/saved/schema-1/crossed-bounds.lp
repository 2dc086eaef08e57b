# The bounds of y cross, so no row is needed to prove infeasibility.
min x
subject to
  x + y >= 1
bounds
  x >= 0
  3 <= y <= 2
