# Unbounded. The proof is a feasible point and a ray from it.
max -x1 + x4
subject to
  -x1 - x2 + x3 = 2
  -2x1 + x2 + x4 = 1
