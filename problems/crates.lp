# A knapsack with either-or conditions: load crates of six kinds, up to a weight.
# Kind 3 may go only with kind 4, and y chooses which pair must reach four crates.
max 60x1 + 70x2 + 40x3 + 70x4 + 20x5 + 90x6
subject to
  30x1 + 20x2 + 30x3 + 90x4 + 30x5 + 70x6 <= 1000
  x3 <= 10x4
  x1 + x2 >= 4y
  x5 + x6 >= 4 - 4y
  x1 <= 10
  x2 <= 10
  x3 <= 10
  x4 <= 10
  x5 <= 10
  x6 <= 10
  integer x1, x2, x3, x4, x5, x6
  binary y
