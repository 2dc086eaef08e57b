"""Rational reconstruction from doubles: guess the exact vector behind an approximate one.

Many optima have a short common denominator D, and guessing it is far cheaper than factoring the
basis. The search starts from D = 1. While some entry of `D * values` is further from an integer
than rounding errors explain, D is multiplied by the denominator of that distance, which its
continued fraction gives. It fails once D times the rounding error is no longer small.

Gleixner and Steffy reconstruct LP solutions by continued fractions too; the error model here is our
own. `Fraction.limit_denominator` does not serve, since it bounds the denominator, not the error.

References
----------
A. Gleixner and D. E. Steffy, "Linear programming using limited-precision oracles", Mathematical
Programming 183, 2020.
"""

import numpy as np

from lpsolve.engines.revised.lp import RationalVector
from lpsolve.engines.revised.matrix import Array

# The error that is assumed of a solve in doubles.
_RELATIVE_ERROR = 2.0**-43  # against the largest value
_MIN_ERROR = 1e-10
_MAX_SCALED_ERROR = 0.01  # past this, being near an integer is no evidence


def guess_rational_vector(values: Array) -> RationalVector | None:
    """Guess integers over one short denominator that match an array of doubles.

    Return None if none fit. A guess may be wrong, so the caller must check it exactly.

    >>> guess = guess_rational_vector(np.array([0.5, 0.0, 1 / 3]))
    >>> guess.numerators, guess.denominator
    ({0: 3, 2: 2}, 6)
    """
    indices = np.flatnonzero(values)
    nonzero = values[indices]
    error = max(np.abs(nonzero).max(initial=0.0) * _RELATIVE_ERROR, _MIN_ERROR)
    denominator = 1
    while error * denominator < _MAX_SCALED_ERROR:  # false for NaN too
        scaled = nonzero * denominator
        nearest = np.rint(scaled)
        worst_distance = np.abs(scaled - nearest).max(initial=0.0)
        if worst_distance <= error * denominator:
            numerators = zip(indices.tolist(), nearest.astype(np.int64).tolist(), strict=True)
            return RationalVector(
                {j: numerator for j, numerator in numerators if numerator}, denominator
            )
        denominator *= _convergent_denominator(float(worst_distance), error * denominator)
    return None


def _convergent_denominator(value: float, error: float) -> int:
    """Return the denominator of the value's first convergent within the error, but at least 2."""
    above, below = value.as_integer_ratio()  # the terms of the complete quotient
    previous, denominator = 0, 1
    while abs(value * denominator - round(value * denominator)) > error * denominator:
        above, below = below, above % below
        previous, denominator = denominator, above // below * denominator + previous
    return max(denominator, 2)
