"""Pack signed integers side by side into one big integer.

The list c packs to Σ cᵢ·2^(i·width): its polynomial at x = 2^width. That is a ring map, so one
GMP call adds or multiplies whole polynomials. The list can be read back as long as every
|cᵢ| < 2^(width-2), and each function below assumes so. What lies above the first `count` slots
is ignored. This is Kronecker's substitution: see J. von zur Gathen and J. Gerhard, Modern Computer
Algebra, section 8.4.

>>> unpack(pack([1, -2], 8) * pack([3, 1], 8), 8, 3)
[mpz(3), mpz(-5), mpz(-2)]
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import TypeAlias

import gmpy2
from gmpy2 import f_mod_2exp, mpz

Integer: TypeAlias = int | mpz


def width_for(height: Integer) -> int:
    """Return the bits in a slot for -height..height, with one for the sign and one for `reduce`."""
    bits: int = height.bit_length()
    return bits + 2


def repeat(digit: Integer, width: int, count: int) -> mpz:
    """Return the integer with the same digit, which is not negative, in each of `count` slots."""
    if width * count > 1 << 24:
        return _repeat(digit, width, count)
    # Series come in batches of about one length, and cutting is cheaper than making.
    return f_mod_2exp(_remembered(digit, width, 1 << count.bit_length()), width * count)


def _repeat(digit: Integer, width: int, count: int) -> mpz:
    value, filled = mpz(digit if count else 0), 1
    while filled < count:
        more = min(filled, count - filled)
        value |= value << (more * width)
        filled += more
    return value


_remembered = lru_cache(8)(_repeat)


def _lift(value: mpz, bias: Integer, width: int, count: int) -> mpz:
    """Add `bias` to each slot. Once none is negative, none borrows from its neighbour."""
    return f_mod_2exp(value + repeat(bias, width, count), width * count)


def pack(coefficients: Sequence[Integer], width: int) -> mpz:
    """Return the integer that has these coefficients in slots of this width."""
    bias = mpz(1) << (width - 2)
    return _lowered([c + bias for c in coefficients], bias, width)


def _lowered(lifted: list[mpz], bias: Integer, width: int) -> mpz:
    """Pack slots that have had `bias` added, and take it off again."""
    if not lifted:  # gmpy2 would divide by zero, which only some processors forgive
        return mpz(0)
    return gmpy2.pack(lifted, width) - repeat(bias, width, len(lifted))


def unpack(value: mpz, width: int, count: int) -> list[mpz]:
    """Return the coefficients in the first `count` slots of an integer."""
    bias = mpz(1) << (width - 2)  # leaves no slot zero, so gmpy2 drops none
    return [c - bias for c in gmpy2.unpack(_lift(value, bias, width, count), width)[:count]]


def deal(
    value: mpz, width: int, count: int, height: Integer, new_width: int, hands: int = 1
) -> list[mpz]:
    """Deal the slots out in turn to `hands` integers with slots of `new_width`."""
    bias = height + 1
    digits = gmpy2.unpack(_lift(value, bias, width, count), width)[:count]
    return [_lowered(digits[i::hands], bias, new_width) for i in range(hands)]


def interleave(even: mpz, odd: mpz, width: int, count: int) -> mpz:
    """Undo a deal to two hands."""
    bias, digits = mpz(1) << (width - 2), [mpz(0)] * count
    for i, hand in enumerate((even, odd)):
        length = len(digits[i::2])
        digits[i::2] = gmpy2.unpack(_lift(hand, bias, width, length), width)[:length]
    return _lowered(digits, bias, width)


def even_slots(value: mpz, width: int, count: int) -> mpz:
    """Return the same integer with zero in slots 1, 3, 5, …."""
    bias, pairs = mpz(1) << (width - 2), (count + 1) // 2
    mask = repeat(gmpy2.bit_mask(width), 2 * width, pairs)
    return (_lift(value, bias, width, count) & mask) - repeat(bias, 2 * width, pairs)


def measure(value: mpz, width: int, count: int) -> mpz:
    """Return the least 2^b with every slot in -2^b..2^b-1, found without unpacking."""
    # Below its top bit a lifted slot is in two's complement, where b is the highest place at
    # which two neighbouring bits differ. OR those places over all the slots.
    lifted = _lift(value, mpz(1) << (width - 1), width, count)
    changes = lifted ^ (lifted >> 1)
    while count > 1:
        count = (count + 1) // 2
        changes = (changes >> (count * width)) | f_mod_2exp(changes, count * width)
    return mpz(1) << f_mod_2exp(changes, width - 2).bit_length()


def reduce(value: mpz, width: int, count: int, modulus: Integer) -> mpz:
    """Bring each slot into -modulus..modulus-1, keeping its residue. Needs modulus < 2^(width-2).

    This is P. Barrett's reduction (CRYPTO '86), on all the slots at once. A slot that `_lift` has
    made positive is some v below 2^width, so ⌊v·⌊2^width/modulus⌋/2^width⌋ falls short of
    ⌊v/modulus⌋ by at most 1. The product needs two slots, so the even and the odd ones take turns.
    """
    multiple = ((mpz(1) << (width - 2)) // modulus + 1) * modulus
    lifted = _lift(value, multiple, width, count)
    inverse = (mpz(1) << width) // modulus
    even = repeat(gmpy2.bit_mask(width), 2 * width, (count + 1) // 2)
    quotients = (((lifted & even) * inverse) >> width) & even
    quotients |= (((lifted >> width) & even) * inverse) & (even << width)
    return lifted - (quotients + repeat(1, width, count)) * modulus
