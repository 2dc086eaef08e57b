# Two products, with limits on demand and on the total.
max x1 + 6x2
subject to
  x1 <= 200
  x2 <= 300
  x1 + x2 <= 400
  x1 >= 0
  x2 >= 0
