# The Klee-Minty cube of dimension 3. Dantzig's rule visits all 8 vertices.
# Try: lpsolve report klee-minty.lp --rule dantzig
maximize 4x1 + 2x2 + x3
subject to
  x1 <= 5
  4x1 + x2 <= 25
  8x1 + 4x2 + x3 <= 125
