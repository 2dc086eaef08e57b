# Three variables, so the report draws a polytope.
# Try: lpsolve report three-products.lp
max x1 + 6x2 + 13x3
subject to
  x1 <= 200
  x2 <= 300
  x1 + x2 + x3 <= 400
  x2 + 3x3 <= 600
