# Give three jobs to the workers a, b and c, one each. a2 is 1 if a does job 2.
# Every vertex is whole, so no variable needs to be declared an integer.
minimize 9a1 + 2a2 + 7a3 + 6b1 + 4b2 + 3b3 + 5c1 + 8c2 + c3
subject to
  a: a1 + a2 + a3 = 1
  b: b1 + b2 + b3 = 1
  c: c1 + c2 + c3 = 1
  job1: a1 + b1 + c1 = 1
  job2: a2 + b2 + c2 = 1
  job3: a3 + b3 + c3 = 1
