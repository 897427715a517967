"""Read numbers exactly, as people type them on a command line."""

import re

from gmpy2 import mpq, mpz

MOST_DIGITS = 100_000

# These are compiled when first used, since most runs are given only plain digits.
_DIGITS = r"[0-9]+(?:_[0-9]+)*"  # 320 or 10_000
_DECIMAL = rf"({_DIGITS}(?:\.[0-9]*)?|\.[0-9]+)(?:[eE]([+-]?[0-9]+))?"  # 0.5 or 1e4
_POWER = rf"((?:{_DIGITS}\^)+{_DIGITS})([+-]{_DIGITS})?"  # 2^2^3 or 10^9+7


def rational(text: str) -> mpq:
    """Read 12, 10_000, 1e4, 0.5, 10^9+7 or 1/2, with an optional sign.

    Raises ValueError if it is none of these, and OverflowError if it has more than MOST_DIGITS
    digits. That is seen from the exponent, before any power is taken.
    """
    top, slash, bottom = text.strip().partition("/")
    divisor = _unsigned(bottom) if slash else 1
    if not divisor:
        raise ValueError(text)
    sign = -1 if top.startswith("-") else 1
    return _unsigned(top[1:] if top.startswith(("+", "-")) else top, sign) / divisor


def whole(text: str) -> int:
    """Read a whole number as `rational` does, or raise ValueError if it is a fraction."""
    value = rational(text)
    if value.denominator != 1 or "/" in text:
        raise ValueError(text)
    return int(value.numerator)


def _unsigned(text: str, sign: int = 1) -> mpq:
    if text.isascii() and text.isdigit():
        return mpq(sign * _integer(text))
    if power := re.fullmatch(_POWER, text.replace("**", "^")):
        *bases, value = map(_integer, power[1].split("^"))
        for base in reversed(bases):
            if (base.bit_length() - 1) * value > MOST_DIGITS * 10 // 3:
                raise OverflowError(text)
            value = base**value
        return mpq(sign * value + _integer(power[2] or "0"))  # as in -2^4+1
    decimal = re.fullmatch(_DECIMAL, text)
    if not decimal or (exponent := _integer(decimal[2] or "0")) < -MOST_DIGITS:
        raise ValueError(text)
    if max(exponent, len(decimal[1].replace(".", ""))) > MOST_DIGITS:
        raise OverflowError(text)
    from decimal import Decimal  # which reads any number of digits, as Fraction does not

    return sign * mpq(Decimal(text))


def _integer(digits: str) -> int:
    if len(digits) > MOST_DIGITS:
        raise OverflowError(digits)
    return int(mpz(digits.replace("_", "").lstrip("+")))  # int() alone stops at 4,300 digits
