"""The core's own numbers. Every number that it is given is first taken apart into two integers."""

import sys
from collections.abc import Callable, Sequence
from decimal import Context
from fractions import Fraction
from math import lcm
from operator import index
from typing import Any, TypeAlias

from lpsolve.data.errors import CertificateError

Exact: TypeAlias = Any  # an int or a Fraction, or GMP's kind of either
Ratio: TypeAlias = tuple[int, int]  # a numerator and a positive denominator
Tick: TypeAlias = Callable[[], None]  # called often, so that the caller can stop a long check
LONG_BITS = 2000  # from this length GMP repays its import; this affects only speed


def as_ratio(value: Any) -> Ratio:
    """Return a rational's terms as Python's integers. NumPy's, inside a Fraction, can overflow."""
    numerator, denominator = index(value.numerator), index(value.denominator)
    if denominator <= 0:
        raise CertificateError("a number has no positive denominator")
    return numerator, denominator


def as_exact(value: Any) -> Exact:
    """Return the core's own copy of a rational. None, an infinite limit, stays None."""
    return None if value is None else quotient(*as_ratio(value))


def _gmp(bits: int) -> Any:
    """Return gmpy2 if it is loaded, or is worth loading for numbers this long; else None."""
    if bits < LONG_BITS:  # pragma: no mutate
        return sys.modules.get("gmpy2")  # pragma: no mutate
    try:
        import gmpy2
    except ImportError:
        return None
    return gmpy2


def quotient(numerator: Exact, denominator: Exact) -> Exact:
    """Divide exactly by an integer."""
    if denominator == 1:  # pragma: no mutate
        return numerator
    gmp = _gmp(denominator.bit_length())
    return gmp.mpq(numerator) / denominator if gmp else Fraction(numerator, denominator)


def over_one_denominator(ratios: Sequence[Ratio], tick: Tick) -> tuple[list[Exact], Exact]:
    """Return numerators over one positive denominator, so that sums of them need no gcd.

    If that denominator would be far too long, return the rationals themselves, over 1.
    """
    denominators = sorted({q for _, q in ratios}, reverse=True)  # pragma: no mutate
    if denominators == [1]:  # pragma: no mutate
        return [p for p, _ in ratios], 1
    longest = max(denominators, default=1).bit_length()  # pragma: no mutate
    gmp = _gmp(longest) if longest >= LONG_BITS else None  # pragma: no mutate
    common = 1
    for q in denominators:
        tick()
        if common % q:
            common = gmp.lcm(common, q) if gmp else lcm(common, q)
        if common.bit_length() > 8 * longest + LONG_BITS:  # pragma: no mutate
            return [quotient(*ratio) for ratio in ratios], 1
    factors = {q: common // q for q in denominators}
    return [p * factors[q] for p, q in ratios], common


def for_message(value: Exact) -> str:
    """Return the number as text, rounded if it is long."""
    numerator, denominator = as_ratio(value)
    if max(abs(numerator), denominator) < 10**20:
        return str(value)
    return f"about {Context(prec=10).divide(numerator, denominator)}"
