# Buy oil (p) over four months at changing prices, with a tank (t) to store it in.
min 0.75p1 + 0.72p2 + 0.92p3 + 0.90p4
subject to
  p1 + t1 = 5000 + t2
  p2 + t2 = 8000 + t3
  p3 + t3 = 9000 + t4
  p4 + t4 >= 6000
  t1 = 2000
  t2 <= 4000
  t3 <= 4000
  t4 <= 4000
