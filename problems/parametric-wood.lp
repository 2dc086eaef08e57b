# The supply of wood moves with t.
# Try: lpsolve parametric parametric-wood.lp
maximize 3x + 2y
subject to
  wood: x + y <= 30 + 2t
  labour: 2x + y <= 50
  x <= 20
