# The largest flow from s to t. sa is the flow on the arc from s to a.
# The arcs whose capacity has the dual 1 form a minimum cut: see min-cut.lp.
maximize sa + sb
subject to
  a: sa = ab + at
  b: sb + ab = bt
  cap_sa: sa <= 7
  cap_sb: sb <= 2
  cap_ab: ab <= 1
  cap_at: at <= 3
  cap_bt: bt <= 6
