# Infeasible, and so is its dual.
# Try: lpsolve dual both-infeasible.lp | lpsolve
max 2x - y
subject to
  x - y <= 1
  -x + y <= -2
