# Three products compete for three resources.
maximize 3x1 + x2 + 2x3
subject to
  x1 + x2 + 3x3 <= 30
  2x1 + 2x2 + 5x3 <= 24
  4x1 + x2 + 2x3 <= 36
  x1, x2, x3 >= 0
