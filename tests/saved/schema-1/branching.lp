# Two cuts do not finish this one, so the trace shows a branching tree.
# Try: lpsolve report branching.lp
maximize 8x + 6y
subject to
  -4x + 5y <= 18
  7x + 6y <= 38
  x, y integer
