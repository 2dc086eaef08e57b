# x2 may be negative. The trace splits it into two non-negative parts.
max 12x1 + 26x2 + 20x3
subject to
  x1 + 2x2 + x3 >= -2
  4x1 + 6x2 + 5x3 <= 2
  2x1 - x2 - 3x3 = 13
  x1 >= 0, x2 free, x3 >= 0
