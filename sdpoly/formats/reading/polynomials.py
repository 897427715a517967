"""A series as PARI/GP, Sage, SymPy, Maple or Mathematica print it. Nothing is evaluated."""

import re
from collections.abc import Iterator
from typing import NamedTuple, NoReturn

from gmpy2 import mpz

from sdpoly.errors import InputError, LimitError
from sdpoly.formats.reading import terms
from sdpoly.formats.reading.terms import Contents, Count, Term, quoted
from sdpoly.formats.reading.text import MOST_DEPTH, Line

_NAME = r"[^\W\d][\w]*"
_TOKEN = re.compile(rf"[0-9]+(?:\.[0-9]*)?(?:(?:[eE]|\*\^)\+?[0-9]+)?|{_NAME}|\*\*|\S")
_PROMPT = re.compile(r"\s*(?:[\w%]{1,20}(?:[\[(][\w, ]{1,20}[\])])?(?://\w+)?\s*(?::?=|:)\s*){0,2}")
_POWER = re.compile(r"[^\W\d] ?(?:\^|\*\*) ?\(?[0-9]|\bO[(\[]|SeriesData")
_SHORT = re.compile(r"(?:[0-9]+ ?[-+] ?)?-?(?:[0-9]+\*)?[a-z](?:\*[a-z])?(?: ?[-+] ?[0-9]+)?")
_ROW = re.compile(r"\W*[0-9]+[\"']?[,;|\t ]+[\"']?-?[0-9]")
_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_PLAIN = str.maketrans(_SUPERSCRIPTS + "−·×", "0123456789-**")


class Monomial(NamedTuple):
    line: int
    coefficient: Count
    powers: dict[str, int]


def read(lines: list[Line], triangle: bool) -> Contents | None:
    """None if the lines are no series."""
    lines = [Line(number, _plain(text)) for number, text in lines]
    if not _is_series(lines):
        return None
    contents = Contents()
    while (
        len(lines) > 1
        and "+" not in lines[0].text
        and re.search(r"[^\W\d]{2}:? +[^\W\d]|^\s*[?>]|:\s*$", lines[0].text)
    ):
        contents.skip_title(*lines.pop(0))
    lines[0] = Line(lines[0].number, _PROMPT.sub("", lines[0].text, count=1))
    parser = Parser(lines)
    monomials = parser.whole()
    size, second = _variables(monomials, parser.order)

    seen = set()
    for line, coefficient, powers in monomials:
        place = powers.get(size, 0), powers.get(second or "", 0) if second or triangle else None
        if place in seen:
            raise InputError(f"line {line}: a power comes twice; collect the terms")
        seen.add(place)
        contents.terms.append(Term(line, coefficient, *place))
    contents.is_series = True
    contents.order = parser.order[size] if parser.order else None
    if (size, second) == ("q", "x") and not triangle:
        contents.settings["by"] = "width"
    return contents


def _plain(text: str) -> str:
    return (
        text if text.isascii() else re.sub(f"([{_SUPERSCRIPTS}]+)", r"^\1", text).translate(_PLAIN)
    )


def _is_series(lines: list[Line]) -> bool:
    """A title may have a power in it, but then rows or bare numbers follow."""
    if len(lines) == 1 and _SHORT.fullmatch(_PROMPT.sub("", lines[0].text, count=1).strip()):
        return True
    powers = [i for i, line in enumerate(lines) if _POWER.search(line.text)]
    if not powers or any("SeriesData" in line.text for line in lines[:3]):
        return bool(powers)
    after = lines[powers[-1] + 1 :]
    ends_as_a_sum = not after or bool(
        re.search(r"[-+*]\s*$", lines[powers[-1]].text) or re.match(r"\s*[-+]", after[0].text)
    )
    return ends_as_a_sum and not any(_ROW.match(line.text) for line in lines)


def _variables(monomials: list[Monomial], order: dict[str, int]) -> tuple[str, str | None]:
    """The size, and the second index of a triangle, which is never more than the size."""
    names = sorted(
        {name for m in monomials for name in m.powers} | order.keys(), key=lambda name: name != "q"
    )
    if len(names) > 2 or len(order) > 1:
        raise InputError("it has too many variables; a series may have two, and an O-term in one")
    if len(names) < 2:
        return [*names, "q"][0], None
    for size, second in (names, names[::-1]):
        is_larger = all(m.powers.get(size, 0) >= m.powers.get(second, 0) for m in monomials)
        if size in order or (not order and (size == "q" or is_larger)):
            return size, second
    raise InputError(
        f"neither {quoted(names[0])} nor {quoted(names[1])} can be the size; call that q"
    )


class Parser:
    """Sums of products of numbers, powers of names, and at most one bracket."""

    def __init__(self, lines: list[Line]) -> None:
        self._tokens = _tokens(lines)
        self._line, self._next = next(self._tokens)
        self._last_line = self._line
        self.order: dict[str, int] = {}  # of the O-term, by its variable

    def whole(self) -> list[Monomial]:
        if self._take("SeriesData"):
            found = self._series_data()
        elif self._take("series", "Poly"):  # Maple's and SymPy's, which end in their variables
            self._expect("(")
            found = self._sum(0)
            while self._next not in (")", ""):
                if self._pop() in "+-*^(":
                    self._fail()
            self._expect(")")
        else:
            found = self._sum(0)
        self._take(";", ":")
        self._expect("")
        return found

    def _series_data(self) -> list[Monomial]:
        """Mathematica's SeriesData[q, 0, {coefficients}, first power, order, 1]."""
        self._expect("[")
        name = self._pop()
        self._expect(",", "0", ",", "{")
        coefficients = [self._sum(1)]
        while self._take(","):
            coefficients.append(self._sum(1))
        self._expect("}", ",")
        first = self._index()
        self._expect(",")
        self.order[name] = self._index()
        self._expect(",", "1", "]")
        return [
            _times(m, Monomial(m.line, Count(mpz(1)), {name: power}))
            for power, coefficient in enumerate(coefficients, first)
            for m in coefficient
        ]

    def _sum(self, depth: int) -> list[Monomial]:
        if depth > MOST_DEPTH:
            raise LimitError(f"line {self._line} nests brackets past the limit of {MOST_DEPTH}")
        found = self._product(depth)
        while self._next in ("+", "-"):
            found += self._product(depth)
        return found

    def _product(self, depth: int) -> list[Monomial]:
        sign = 1
        while self._next in ("+", "-"):
            sign *= -1 if self._pop() == "-" else 1
        if not depth and self._take("O", "Order"):
            self._o_term()
            return []
        if self._take("…"):
            return []
        factor, bracket, has_number = Monomial(self._line, Count(mpz(sign)), {}), None, False
        while True:
            if self._next[:1].isdigit() and not has_number:
                count, has_number = terms.count(self._next, self._line), True
                factor = _times(Monomial(self._line, count, {}), factor)
                self._pop()
            elif self._next.isidentifier():
                name = self._pop()
                factor = _times(
                    factor, Monomial(self._line, Count(mpz(1)), {name: self._exponent()})
                )
            elif bracket is None and self._take("("):
                bracket = self._sum(depth + 1)
                self._expect(")")
            else:
                self._fail()
            # Mathematica leaves out the *. A new line, though, may be a new series.
            is_beside = self._next.isidentifier() or self._next == "("
            if not self._take("*") and not (
                is_beside and (self._line == self._last_line or not factor.powers)
            ):
                return [factor] if bracket is None else [_times(m, factor) for m in bracket]

    def _o_term(self) -> None:
        """O(q^5), or O[q]^5."""
        if self.order or not self._take("(", "["):
            self._fail()
        name = self._pop()
        inside = self._exponent()
        if not name.isidentifier() or not self._take(")", "]"):
            self._fail()
        self.order[name] = inside * self._exponent()

    def _exponent(self) -> int:
        if not self._take("^", "**"):
            return 1
        if not self._take("("):
            return self._index()
        found = self._index()
        self._expect(")")
        return found

    def _index(self) -> int:
        if not self._next.isdigit():
            self._fail()
        return terms.index(self._pop(), self._last_line)

    def _pop(self) -> str:
        token, self._last_line = self._next, self._line
        self._line, self._next = next(self._tokens, (self._line, ""))
        return token

    def _take(self, *tokens: str) -> bool:
        return self._next in tokens and self._pop() is not None

    def _expect(self, *tokens: str) -> None:
        for token in tokens:
            if not self._take(token):
                self._fail()

    def _fail(self) -> NoReturn:
        if not self._next:
            raise InputError(f"line {self._line}: the series stops short; is the file whole?")
        raise InputError(
            f"line {self._line}: {quoted(self._next)} is out of place in a series;"
            " expand it, with whole coefficients"
        )


def _tokens(lines: list[Line]) -> Iterator[tuple[int, str]]:
    for number, text in lines:
        yield from ((number, token[0]) for token in _TOKEN.finditer(text.replace("...", "…")))
    yield lines[-1].number, ""


def _times(a: Monomial, b: Monomial) -> Monomial:
    """On the line of the first."""
    x, y = a.coefficient, b.coefficient
    powers = {name: a.powers.get(name, 0) + b.powers.get(name, 0) for name in a.powers | b.powers}
    if len(powers) > 2:
        raise InputError(f"line {a.line}: a term has more than two variables; keep two")
    spelling = x.spelling if y.digits == 1 else None
    return Monomial(a.line, Count(x.digits * y.digits, x.exponent + y.exponent, spelling), powers)
