"""Hold a power series in x over the integers, or the integers modulo M, known up to O(x^order).

A series is one packed integer (see `slots`) and a `height` that bounds its coefficients. Every
operation derives the height of its result from those of its operands, by the triangle inequality,
and makes room *before* it computes. So no slot overflows, whatever the caller does.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from operator import add, sub

from gmpy2 import mpz, t_mod_2exp

from sdpoly.series import slots
from sdpoly.series.slots import Integer

# Spare bits to have after making room, so that the next few operations need not.
HEADROOM = 12


class Series:
    """A truncated series. Its coefficients never change, though the way they are packed may.

    >>> f = Series.of([1, 2], order=4)
    >>> (f * 10 - f.shifted(2)).coefficients()
    [mpz(10), mpz(20), mpz(-1), mpz(-2)]
    """

    __slots__ = ("height", "modulus", "order", "tight", "value", "width")

    def __init__(
        self, value: mpz, width: int, height: Integer, order: int, modulus: Integer | None
    ) -> None:
        # Only value mod 2^(width·order) means anything. Cutting costs a copy, so let it overhang.
        if value.bit_length() > width * (order + order // 16 + 1):
            value = t_mod_2exp(value, width * order)
        self.value, self.width, self.height = value, width, height
        self.order, self.modulus = order, modulus
        self.tight = False

    @classmethod
    def of(
        cls,
        coefficients: Sequence[Integer],
        order: int,
        modulus: Integer | None = None,
        width: int = 0,
    ) -> Series:
        """Make a series from its coefficients, in slots of at least this width."""
        coefficients = coefficients[:order]
        height = max(max(coefficients, default=0), -min(coefficients, default=0))
        width = max(width, slots.width_for(height))
        return cls(slots.pack(coefficients, width), width, height, order, modulus)

    @property
    def length(self) -> int:
        """An index from which every coefficient is zero."""
        return min(self.order, (self.value.bit_length() + 1) // self.width + 1)

    def coefficients(self) -> list[mpz]:
        """Return all `order` coefficients. Under a modulus M, they are in 0..M-1."""
        return self.polynomial() + [mpz(0)] * (self.order - self.length)

    def polynomial(self) -> list[mpz]:
        """Return the first `length` coefficients, which leaves out only zeros."""
        found = slots.unpack(self.value, self.width, self.length)
        modulus = mpz(self.modulus or 0)
        return [c % modulus for c in found] if modulus else found

    def tighten(self) -> None:
        """Lower the bound `height`, by measuring the coefficients or by reducing them."""
        if self.tight:
            return
        if self.modulus and self.height > self.modulus:
            self.value = slots.reduce(self.value, self.width, self.length, self.modulus)
            self.height = self.modulus
        else:
            self.height = min(self.height, slots.measure(self.value, self.width, self.length))
        self.tight = True

    def packed(self, width: int) -> mpz:
        """Return the series as one integer, in slots of a width that holds each coefficient."""
        if width == self.width:
            return self.value
        return slots.deal(self.value, self.width, self.length, self.height, width)[0]

    def widened(self, width: int) -> Series:
        """Return the same series in slots of at least this width, to save repacking later."""
        width = max(width, self.width)
        return Series(self.packed(width), width, self.height, self.order, self.modulus)

    def truncated(self, order: int) -> Series:
        return self._like(self.value, min(order, self.order))

    def shifted(self, places: int) -> Series:
        """Multiply the series by x^places."""
        value = self.value << (places * self.width)
        return Series(value, self.width, self.height, self.order + places, self.modulus)

    def divided(self, k: int) -> Series:
        """Divide the series by 1 - x^k, by multiplying it by (1 + x^k)(1 + x^2k)(1 + x^4k)⋯."""
        found = self
        while k < self.order:
            found, k = found + found.truncated(self.order - k).shifted(k), 2 * k
        return found

    def reflected(self) -> Series:
        """Return f(-x), where this series is f(x)."""
        even = slots.even_slots(self.value, self.width, self.length)
        return self._like(2 * even - self.value, self.order)

    def sections(self, k: int) -> list[Series]:
        """Return the k series fᵢ with f(x) = Σ xⁱ·fᵢ(x^k), where this series is f(x)."""
        self.tighten()
        hands = slots.deal(self.value, self.width, self.length, self.height, self.width, k)
        found = [self._like(hand, (self.order - i + k - 1) // k) for i, hand in enumerate(hands)]
        for section in found:
            section.tight = True
        return found

    def __neg__(self) -> Series:
        return self._like(-self.value, self.order)

    def __add__(self, other: Series) -> Series:
        return self._combine(add, other)

    def __sub__(self, other: Series) -> Series:
        return self._combine(sub, other)

    def __mul__(self, scalar: Integer) -> Series:
        """Multiply the series by an integer. The product of two series is in `products`."""
        if scalar == 1:
            return self
        height = self.height * abs(scalar)
        if slots.width_for(height) > self.width:
            height = _make_room(lambda: self.height * abs(scalar), self)
        return Series(self.value * scalar, self.width, height, self.order, self.modulus)

    def _combine(self, operation: Callable[[mpz, mpz], mpz], other: Series) -> Series:
        height = self.height + other.height
        if self.width != other.width or slots.width_for(height) > self.width:
            height = _make_room(lambda: self.height + other.height, self, other)
        value = operation(self.value, other.value)
        order = self.order if self.order < other.order else other.order  # `min` costs a call
        return Series(value, self.width, height, order, self.modulus)

    def _like(self, value: mpz, order: int) -> Series:
        return Series(value, self.width, self.height, order, self.modulus)


def _make_room(height: Callable[[], Integer], *operands: Series) -> Integer:
    """Give the operands one width that also holds a result of `height()`, and return that."""
    width = max(operands[0].width, operands[-1].width)
    if slots.width_for(height()) > width:
        for series in operands:
            series.tighten()
        needed = slots.width_for(height()) + HEADROOM
        if needed > width:
            width = needed + needed // 8
    for series in operands:
        if series.width != width:
            series.value, series.width = series.packed(width), width
    return height()
