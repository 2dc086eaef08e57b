# Three commodities on a directed triangle a, b, c whose arcs carry 1 each. Commodity k
# goes two thirds of the way round; fk_ab is its flow from a to b. The best is fractional.
maximize f1_bc + f2_ca + f3_ab
subject to
  through_b: f1_ab = f1_bc
  through_c: f2_bc = f2_ca
  through_a: f3_ca = f3_ab
  arc_ab: f1_ab + f3_ab <= 1
  arc_bc: f1_bc + f2_bc <= 1
  arc_ca: f2_ca + f3_ca <= 1
