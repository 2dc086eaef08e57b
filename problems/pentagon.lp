# Five sides, and two variables: a good one to draw.
# Try: lpsolve report pentagon.lp
max 2x1 + 5x2
subject to
  2x1 - x2 <= 4
  x1 + 2x2 <= 9
  -x1 + x2 <= 3
