# The shortest path from s to t, as the flow of one unit. sa is the arc from s to a.
# The duals are distances, up to a constant.
minimize 2sa + 5sb + ab + 6at + 3bt
subject to
  s: sa + sb = 1
  a: sa = ab + at
  b: sb + ab = bt
  t: at + bt = 1
