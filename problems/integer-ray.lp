# Unbounded over the integers: the proof is an integer point and an integer ray.
max x + y
st
  2x - 3y = 1
  x, y integer
