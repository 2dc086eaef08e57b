# Two of the three equations say nothing new. Phase 1 finds and drops them.
max x + 2y + 7
subject to
  x + y = 4
  2x + 2y = 8
  3x + 3y = 12
  y <= 3
