# The cheapest arcs whose loss cuts t off from s: the dual of max-flow.lp.
# a and b are 1 on the side of s; an arc is 1 if it leads from that side to the other.
minimize 7sa + 2sb + ab + 3at + 6bt
subject to
  arc_sa: sa >= 1 - a
  arc_sb: sb >= 1 - b
  arc_ab: ab >= a - b
  arc_at: at >= a
  arc_bt: bt >= b
