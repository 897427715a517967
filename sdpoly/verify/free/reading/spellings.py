"""Read a whole number as a spreadsheet, a programming language or a person may have spelt it."""

import re
from collections.abc import Iterable

from gmpy2 import mpz

from sdpoly.request import LARGEST_SIZE
from sdpoly.verify.terms import Count

PAD = "\u2060"  # fills the place of markup inside a number, as in 2\\,693

# What a program prints where it has no number: nan, -inf, None, <NA>, n/a, ****, #### and so on.
FAILURE = re.compile(
    r"(?<![\w.*#/])(?:[-+]?(?i:nan|inf(?:inity)?|∞)|(?i:none|null|nil|undefined|overflow|n/a)"
    r"|NA|<NA>|NaT|missing|nothing|Indeterminate|ComplexInfinity|\*{3,}|#{3,}|\?{2,})(?![\w*#/(])"
)

_SPACES = str.maketrans("\u2019\u00a0\u2009\u202f\u3000", "'    ", PAD)
# 63, 63L, 63ULL, 63n, 63., 63.0 or 63,00. In 63.000 the point may part thousands.
_WHOLE = re.compile(r"([+-]?[0-9]+)(?:[uU]?[lL]{0,2}|n|\.|[.,](?:0{1,2}|0{4,}))")
# 432,701 or 4,32,701 as in India, with any of five separators, and perhaps zero decimals.
_GROUPED = re.compile(
    r"([+-]?[1-9][0-9]{0,2}([,.' _])(?:(?:[0-9]{3}\2)*|(?:[0-9]{2}\2)+)[0-9]{3})(?:(?!\2)[.,]0+)?"
)
# 2.16E+02, 216.d0, 2.16*^2 or 2.16*10^2. A negative exponent is taken only if it is 0.
_SCIENTIFIC = re.compile(
    r"([+-]?[0-9]+)(?:[.,]([0-9]*))? ?(?:[eE]|(?<=\.)[dD]|\*\^|\*10\^)(?:\+|-(?=0+$))?([0-9]{1,12})"
)


def spelt_count(text: str) -> Count | None:
    """Return the whole number that the text spells, or None if it spells none."""
    if text.isascii() and text.isdigit():
        return Count(mpz(text))
    text = text.translate(_SPACES).strip().removeprefix("=").strip("\"'`")
    while len(text) > 2 and text[0] == "*" == text[-1]:  # Markdown's **63**
        text = text[1:-1]
    text = text.strip("`").strip()
    if whole := _WHOLE.fullmatch(text):
        return Count(mpz(whole[1].lstrip("+")))
    if grouped := _GROUPED.fullmatch(text):
        return Count(mpz(grouped[1].replace(grouped[2], "").lstrip("+")))
    if scientific := _SCIENTIFIC.fullmatch(text):
        places = scientific[2] or ""
        digits, exponent = mpz(scientific[1].lstrip("+") + places), int(scientific[3]) - len(places)
        if exponent >= 0:
            return Count(digits, exponent, text)
        if digits % mpz(10) ** -exponent == 0:
            return Count(digits // mpz(10) ** -exponent, 0, text)
    return None


def whole(text: str) -> int | None:
    """Return the number that the text spells, or None unless an index could be that number."""
    count = spelt_count(text) if len(text) < 50 else None
    if count is None or count.exponent > len(str(LARGEST_SIZE)):
        return None
    number = int(count.digits * 10**count.exponent)
    return number if 0 <= number <= LARGEST_SIZE else None


def are_consecutive(texts: Iterable[str]) -> bool:
    """Tell whether the texts are whole numbers, each 1 more than the one before."""
    values = map(whole, texts)
    first = next(values, None)
    return first is not None and all(x == value for x, value in enumerate(values, first + 1))
