# Four products, two machines, and skilled (ys) and unskilled (yu) hours to hire.
# Try: lpsolve production.lp --sensitivity
max 300x1 + 260x2 + 220x3 + 180x4 - 8ys - 6yu
subject to
  machine1: 11x1 + 7x2 + 6x3 + 5x4 <= 700
  machine2: 4x1 + 6x2 + 5x3 + 4x4 <= 500
  skilled: 8x1 + 5x2 + 5x3 + 6x4 <= ys
  unskilled: 7x1 + 8x2 + 7x3 + 4x4 <= yu
  ys <= 600
  yu <= 650
