# The shortest path from s to t in an undirected graph, by its cut model: choose edges
# so that every set of nodes that holds s and not t has a chosen edge leaving it.
minimize 2sa + 5sb + ab + 6at + 3bt
subject to
  around_s: sa + sb >= 1
  around_sa: sb + ab + at >= 1
  around_sb: sa + ab + bt >= 1
  around_sab: at + bt >= 1
  sa, sb, ab, at, bt binary
