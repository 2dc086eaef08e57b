# One variable of each sign: non-positive, non-negative and free.
max -2x1 - x2
subject to
  x1 + 3x2 + 2x3 >= 5
  -x1 + 4x2 + 2x3 <= 7
  x1 <= 0
  x2 >= 0
  x3 free
