# Send 4 units from s to t at the least cost, over arcs with capacities.
minimize 2sa + 5sb + ab + 6at + 3bt
subject to
  s: sa + sb = 4
  a: sa = ab + at
  b: sb + ab = bt
  sa <= 3
  ab <= 2
  bt <= 3
