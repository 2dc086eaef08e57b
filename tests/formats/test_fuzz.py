import random

from tests.formats.fuzz import mutated, read_every_way


def test_only_input_errors_come_out():
    rng = random.Random(0)
    taken = [read_every_way(mutated(rng)) for _ in range(1500)]
    assert 100 < sum(map(bool, taken)) < 1400  # both good and bad texts were tried
