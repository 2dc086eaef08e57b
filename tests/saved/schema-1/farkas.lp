# Infeasible: a combination of the two rows is a contradiction (Farkas's lemma).
max 3x1 + 4x2 - x3 + 2x4
subject to
  3x1 - 2x2 - 6x3 + 7x4 = 6
  2x1 - x2 - 2x3 + 4x4 = 2
