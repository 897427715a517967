"""Read one number of a file exactly, in any of the usual spellings."""

import re

from gmpy2 import mpz

from sdpoly.errors import InputError
from sdpoly.request import LARGEST_SIZE
from sdpoly.verify.terms import Term, quoted

SHORT = 18  # digits, up to which an int takes less memory than an mpz

# A number among other text: 63, 63.0, .5 or 6.3e1.
UNSIGNED = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
# 2,693 or 2 693. A legacy code page's no-break space has been replaced by U+FFFD.
_GROUPED = r"[1-9][0-9]{0,2}(?:[, '_\xa0\u2009\u202f\ufffd][0-9]{3})+"
# A whole field: any of those, or 63,0. A longer exponent could make a short file fill the memory.
_FIELD = re.compile(
    rf"([-+]?)(?=\.?[0-9])({_GROUPED}|[0-9]*)(?:[.,]([0-9]*))?(?:[eE]([-+]?0*[0-9]{{1,3}}))?"
)
_DIGIT = re.compile(r"\d")  # in any script, so that no line with one is taken for a title


def has_digit(text: str) -> bool:
    return _DIGIT.search(text) is not None


def is_number(field: str) -> bool:
    return _FIELD.fullmatch(field) is not None


def whole(field: str) -> tuple[int | mpz, int] | None:
    """Return a whole number, with how many last digits its spelling omits, or else None.

    >>> whole("2,693"), whole("4.33e5"), whole("0.5")
    ((mpz(2693), 0), (mpz(433000), 3), None)
    """
    if field.isascii() and field.isdigit():
        return int(field) if len(field) <= SHORT else mpz(field), 0
    if not (found := _FIELD.fullmatch(field)):
        return None
    sign, before, after, exponent = found.groups("")
    digits = mpz("".join(filter(str.isdigit, before)) + after) * (-1 if sign == "-" else 1)
    power = int(mpz(exponent.lstrip("+") or "0")) - len(after)
    if power >= 0:
        return digits * mpz(10) ** power, power
    value, fraction = divmod(digits, mpz(10) ** -power)
    return None if fraction else (value, 0)


def term(line: int, field: str, n: int, k: int | None = None) -> Term:
    """Return the term whose count is in this field, or raise InputError."""
    if (found := whole(field)) is None:
        fault = f"{quoted(field)} is not a whole number" if field else "a count is left blank"
        raise InputError.at_line(line, f"{fault}; write the count there in plain digits")
    return Term(line, n, k, *found)


def index(line: int, field: str, offset: int = 0) -> int:
    """Return the size, or the k, that is in this field, or raise InputError."""
    found = whole(field)
    if found is None or not 0 <= found[0] <= LARGEST_SIZE + offset:
        raise InputError.at_line(
            line,
            f"{quoted(field)} stands for an index, which must be a whole number from 0 to 10^18;"
            " mend the line, or start it with # if it is no row",
        )
    return int(found[0])
