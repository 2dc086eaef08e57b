# Beale's example. Dantzig's rule cycles on it for ever; Bland's does not.
# Try: lpsolve beale-cycling.lp --trace --rule dantzig
min -3/4 x1 + 150 x2 - 1/50 x3 + 6 x4
subject to
  1/4 x1 - 60 x2 - 1/25 x3 + 9 x4 <= 0
  1/2 x1 - 90 x2 - 1/50 x3 + 3 x4 <= 0
  x3 <= 1
