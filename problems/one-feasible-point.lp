# The feasible region is the single point (1, 0).
max -a + b
subject to
  2a + b >= 2
  a + b <= 1
