"""Reduce numerators over one common denominator to `Fraction`s in lowest terms.

`to_fractions` is called once for each vector of the output. On hard problems, a gcd for every entry
would cost as much as the solve. So with a long denominator D the entries go in batches, by::

    gcd(a, D) = gcd(a, G),    where G = gcd(product of the batch's nonzero entries mod D, D)

G is usually short, so the batch needs few long gcds. That measured 1.6 to 3 times as fast as one
`gmpy2.mpq` for each entry, with denominators of 2,300 to 40,000 bits. The batching is our own.
"""

from collections.abc import Iterator
from fractions import Fraction

from gmpy2 import divexact, gcd, mpz

from lpsolve.data.rational import BigNumber, from_coprime, quotient
from lpsolve.runtime.progress import tick

_BATCHING_MIN_BITS = 2000  # above this length, a gcd costs many multiplications
_BATCH_SIZE = 24


def to_fractions(values: list[BigNumber], denominator: BigNumber) -> list[Fraction]:
    """Return each value, an integer or a rational, divided by the positive integer `denominator`.

    >>> to_fractions([2, 3, 0], 6)
    [Fraction(1, 3), Fraction(1, 2), Fraction(0, 1)]
    """
    if denominator.bit_length() > _BATCHING_MIN_BITS:
        fractions: list[Fraction] = []
        for start in range(0, len(values), _BATCH_SIZE):
            fractions += _reduce_batch(values[start : start + _BATCH_SIZE], mpz(denominator))
        return fractions
    reduced: dict[BigNumber, Fraction] = {}  # large, easy problems repeat a few values
    for value in values:
        if value not in reduced:
            tick()
            reduced[value] = quotient(value, denominator)
    return [reduced[value] for value in values]


def _reduce_batch(values: list[BigNumber], denominator: BigNumber) -> Iterator[Fraction]:
    """Yield each value over the denominator, in lowest terms.

    Neighbouring values tend to come from one block of the basis, and so to share a long factor with
    the denominator. Dividing that out first is what leaves G short.
    """
    tick()
    numerators = [mpz(value.numerator) for value in values]
    common_factor = gcd(denominator, *numerators)
    numerators = [divexact(numerator, common_factor) for numerator in numerators]
    denominator = divexact(denominator, common_factor)
    product = mpz(1)
    for numerator in numerators:
        if numerator:
            product = product * numerator % denominator
    remaining_factors = gcd(product, denominator)  # G
    for numerator, value in zip(numerators, values, strict=True):
        factor = gcd(numerator, remaining_factors)
        yield from_coprime(
            divexact(numerator, factor), divexact(denominator, factor) * value.denominator
        )
