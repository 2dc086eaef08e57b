# The cheapest perfect matching of two triangles, abc and pqr, joined by two edges.
# The relaxation takes half of every triangle edge, for 3; a matching must cross over.
minimize ab + bc + ac + pq + qr + pr + 4ap + 6cr
subject to
  a: ab + ac + ap = 1
  b: ab + bc = 1
  c: bc + ac + cr = 1
  p: pq + pr + ap = 1
  q: pq + qr = 1
  r: qr + pr + cr = 1
  all binary
