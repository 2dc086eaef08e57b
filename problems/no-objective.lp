# With no objective, the question is whether any point is feasible.
subject to
  a + b = 3
  a - b = 1
