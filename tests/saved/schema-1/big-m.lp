# A solver with tolerances takes y = 3e-12 for zero, and claims 3. The optimum is 0.
max x - 5y
st
  x <= 1e12 y
  x <= 3
  y binary
