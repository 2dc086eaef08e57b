# The second pivot changes the basis and leaves the point where it is.
maximize x1 + x2 + x3
subject to
  x1 + x2 <= 8
  -x2 + x3 <= 0
