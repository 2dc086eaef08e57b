# The dual of three-resources.lp. Its variables are that problem's duals.
minimize 30y1 + 24y2 + 36y3
subject to
  y1 + 2y2 + 4y3 >= 3
  y1 + 2y2 + y3 >= 1
  3y1 + 5y2 + 2y3 >= 2
