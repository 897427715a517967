"""A term, and the numbers in it as a spreadsheet or a person may have spelt them."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from gmpy2 import mpz

from sdpoly.errors import InputError

_SPELLINGS = str.maketrans(
    {"\u2212": "-", "\u2019": "'", "\u00a0": " ", "\u2009": " ", "\u202f": " ", "\u3000": " "}
    | {chr(0xFF10 + digit): str(digit) for digit in range(10)}
)
_WHOLE = re.compile(r"([+-]?[0-9]+)(?:L|\.|[.,](?:0{1,2}|0{4,}))?")
# Groups of three, or of two and then one of three as in India; and perhaps zero decimals.
_GROUPED = re.compile(
    r"([+-]?[1-9][0-9]{0,2}([,.' _])(?:(?:[0-9]{3}\2)*|(?:[0-9]{2}\2)+)[0-9]{3})(?:(?!\2)[.,]0+)?"
)
_SCIENTIFIC = re.compile(r"([+-]?[0-9]+)(?:[.,]([0-9]*))? ?(?:[eE]|\*\^|\*10\^)\+?([0-9]{1,12})")


class Count(NamedTuple):
    """digits·10^exponent. The exponent is 0 unless the file had scientific notation."""

    digits: mpz
    exponent: int = 0
    spelling: str | None = None  # kept for scientific notation only

    def __str__(self) -> str:
        return self.spelling or str(self.digits) + (f"e{self.exponent}" if self.exponent else "")


class Term(NamedTuple):
    line: int
    value: Count
    place: int | None = None  # None in a bare list
    k: int | None = None  # the second index, in a triangle

    @property
    def at(self) -> int:
        """The place, once it is settled."""
        assert self.place is not None
        return self.place


@dataclass
class Contents:
    terms: list[Term] = field(default_factory=list)
    settings: dict[str, int | str] = field(default_factory=dict)  # under a Request's names
    notes: list[str] = field(default_factory=list)
    unnamed_triangle: bool = False  # three columns, and nothing that says what they are
    is_series: bool = False  # then a missing power is a zero
    order: int | None = None  # of its O-term

    def skip_title(self, line: int, text: str) -> None:
        self.notes.append(f"line {line} was read as a title: {quoted(text)}")


def quoted(text: str) -> str:
    """Safe to print: short, and with control characters spelt out."""
    text = text.strip()
    return repr(text if len(text) <= 40 else text[:37] + "...")


def spelt_count(text: str) -> Count | None:
    """None if the text is not a whole number in any spelling."""
    if text.isascii() and text.isdigit():
        return Count(mpz(text))
    text = text.translate(_SPELLINGS).strip().lstrip("=").strip("\"'").strip()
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


def count(text: str, line: int) -> Count:
    if re.fullmatch(r"\W*[0-9]{1,3}\.000\W*", text[:20]):
        raise InputError(
            f"line {line}: {quoted(text)} may have three decimals or a thousands separator;"
            " save the numbers as plain digits"
        )
    found = spelt_count(text)
    if found is not None:
        return found
    if not text.strip():
        raise InputError(f"line {line}: a field is empty; fill it in, or delete the row")
    if text.strip().lower() in ("inf", "infinity", "#num!") or text.startswith("##"):
        raise InputError(f"line {line}: {quoted(text)} has overflowed; store the counts as text")
    raise InputError(
        f"line {line}: {quoted(text)} is not a whole number; mend it, or put # before the line"
    )


def halved(perimeter: int, line: int) -> int:
    if perimeter % 2:
        raise InputError(
            f"line {line}: no perimeter is odd; if it is half of one, call it half_perimeter"
        )
    return perimeter // 2


def index(text: str, line: int) -> int:
    digits, exponent, _ = count(text, line)
    if digits < 0:
        raise InputError(
            f"line {line}: the index {quoted(text)} is negative; indices start at 0 or 1"
        )
    if exponent + digits.num_digits() > 18:
        raise InputError(
            f"line {line}: the index {quoted(text)} is absurdly large; are the columns swapped?"
        )
    return int(digits * 10**exponent)
