"""Define the points beside which the proof looks for zeros of DEN. Any points are valid.

These are the points p in step 4 of docs/theory/proof.md.
"""

from fractions import Fraction
from math import ceil
from typing import NamedTuple

from gmpy2 import mpq


class Guess(NamedTuple):
    """A point that is near a zero of DEN. If it is not real, it stands for its conjugate too."""

    re: mpq
    im: mpq = mpq(0)
    likely_bits: int = 12  # that are right

    @property
    def norm(self) -> mpq:
        """The square of the modulus."""
        return self.re**2 + self.im**2


def tally(guesses: list[Guess]) -> int:
    """Count the zeros that these guesses stand for."""
    return sum(2 if guess.im else 1 for guess in guesses)


def spare_bits(weight: Fraction) -> int:
    """Return the bits to allow for cancellation in DEN, which grows with the weight."""
    return 128 + 2 * ceil(weight).bit_length()
