"""A series as PARI/GP, Sage, SymPy, Maple, Mathematica or LaTeX has it. Nothing is evaluated."""

import re
from typing import NamedTuple, NoReturn

from gmpy2 import mpz

from sdpoly.formats.reading.page import Cell, Page
from sdpoly.formats.reading.terms import Count, Term, quoted

_NAME = r"[^\W\d]\w*"
_TOKEN = re.compile(
    rf"\.\.\.|[0-9]+(?:\u2009[0-9]{{3}})*(?:\.[0-9]+|\.(?!\.))?(?:(?:[eE]|\*\^)\+?[0-9]+)?|{_NAME}|\*\*|\S"
)
# Numbers, signs and variables, up to a power or an O-term. A word is no variable.
_OPERAND = r"\d+(?!\d)|(?<![^\W\d])[^\W\d](?![^\W\d])|\b[^\W\d]{2,20}(?=\s*[+*)])"
_OPENER = re.compile(
    rf"(?:(?:series|Poly)\s*\()?(?:[-+*/()]|\s+(?!\s)|{_OPERAND}){{0,200}}?"
    r"(?:[^\W\d]\w{0,20}\s*(?:\^|\*\*)\s*[({]?\s*[0-9]|\b(?:O|Order)\s*[(\[])"
)
_WITH_NO_POWER = re.compile(r"[-+*\d ]*[a-z](?:\s*[-+*][-+*\d\s]*[a-z])*(?:\s*[-+][\d\s]*|\s*)\Z")
_ROW = re.compile(r"^\W{0,40}[0-9]+[\"']?[,;|\s]{1,40}[\"']?[0-9]", re.MULTILINE)
_RAISED = re.compile(r"[ \d]+[^\w\n]{0,9}\d?[^\w\n]?\n[^^\n]*[-+] \d*[ *]?[a-z](?:  +[-+]|\n)")


class Monomial(NamedTuple):
    at: int
    coefficient: Count
    powers: dict[str, int]


def last_row(text: str) -> int:
    """Where the last line starts that has two numbers side by side, as no sum has."""
    return max((row.start() for row in _ROW.finditer(text)), default=-1)


def opens(text: str, at: int, last_row: int) -> bool:
    """A title may have a power in it, but then rows follow."""
    if text.startswith("SeriesData", at) or _RAISED.match(text, at, at + 400):
        return True
    return at > last_row and bool(
        _OPENER.match(text, at) or _WITH_NO_POWER.match(text, at, at + 400)
    )


def ends(line: str) -> bool:
    """Whether a line after the first is words, or a new label."""
    return bool(re.match(r"\s*(?:[^\W\d]{2,}[ :]+\w|[^\W\d][\w.()]{0,20} *:?= )", line))


def read(page: Page, start: int, end: int) -> None:
    if _RAISED.match(page.text, start, start + 400):
        page.fail(
            start,
            "these are exponents, raised above the next line; print the series on one level, with"
            " Maple's lprint, Mathematica's InputForm or SymPy's print",
        )
    parser, contents = Parser(page, start, end), page.contents
    monomials = parser.whole()
    size, second = _variables(page, monomials, parser.order, start)
    for at, coefficient, powers in monomials:
        k = powers.get(second or "", 0) if second or page.asked.by else None
        contents.terms.append(Term(page.line(at), coefficient, powers.get(size, 0), k))
    contents.is_series = True
    contents.order, contents.order_is_total = parser.order.get(size), len(parser.order) > 1
    if (size, second) == ("q", "x") and not page.asked.by:
        contents.settings["by"] = "width"


def _variables(
    page: Page, monomials: list[Monomial], order: dict[str, int], at: int
) -> tuple[str, str | None]:
    """The size, and the second index of a triangle, which is never more than the size."""
    names = sorted({name for m in monomials for name in m.powers}, key=lambda name: name != "q")
    if len({*names, *order}) > 2:
        page.fail(at, "the series has more than two variables; keep two, as in 2*q^5*w")
    if len(order) < 2:
        names += order.keys() - {*names}
    if len(names) < 2:
        return [*names, *order, "q"][0], None
    for size, second in (names, names[::-1]):
        is_larger = all(m.powers.get(size, 0) >= m.powers.get(second, 0) for m in monomials)
        if size in order if len(order) == 1 else size == "q" or is_larger:
            return size, second
    page.fail(at, f"neither {quoted(names[0])} nor {quoted(names[1])} can be the size; call that q")


class Parser:
    """Sums of products of a number, powers of names, and at most one bracket."""

    def __init__(self, page: Page, start: int, end: int) -> None:
        self._page, self._end = page, Cell("", end - 1, end)
        self._tokens = (Cell(x[0], *x.span()) for x in _TOKEN.finditer(page.text, start, end))
        self._token = next(self._tokens)
        self.order: dict[str, int] = {}  # of the O-term, by its variables

    def whole(self) -> list[Monomial]:
        if self._take("SeriesData"):
            found = self._series_data()
        elif self._take("series", "Poly"):  # Maple's and SymPy's, which end in their settings
            self._expect("(")
            found = self._sum(0)
            self._expect(",")
            while not self._take(")"):
                if self._token.text in "+-*^(":
                    self._fail()
                if (token := self._pop()).text.isdigit() and self.order:
                    self._page.use(token)  # the order again
        else:
            found = self._sum(0)
        self._take(";", ":", ".", ",")
        self._expect("")
        return found

    def _series_data(self) -> list[Monomial]:
        """Mathematica's SeriesData[q, 0, {coefficients}, first power, order, 1]."""
        self._expect("[")
        name = self._pop().text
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
            self._times(m, Monomial(m.at, Count(mpz(1)), {name: power}))
            for power, coefficient in enumerate(coefficients, first)
            for m in coefficient
        ]

    def _sum(self, depth: int) -> list[Monomial]:
        self._page.require_depth(depth, self._token.start)
        found: dict[frozenset[tuple[str, int]], Monomial] = {}
        while True:
            for m in self._product(depth):
                if found.setdefault(frozenset(x for x in m.powers.items() if x[1]), m) is not m:
                    self._page.fail(m.at, "a power comes twice; collect the terms")
                self._page.hold(4, len(found))
            if self._token.text not in ("+", "-"):
                return [*found.values()]

    def _product(self, depth: int) -> list[Monomial]:
        sign = 1
        while self._token.text in ("+", "-"):
            sign *= -1 if self._pop().text == "-" else 1
        if not depth and self._take("O", "Order"):
            return self._o_term()
        if self._take("...", "…"):
            return []
        factor, bracket, has_number = Monomial(self._token.start, Count(mpz(sign)), {}), None, False
        while True:
            text, at, _ = self._token
            if text[:1].isdigit() and not has_number:
                count, has_number = self._page.count(self._pop()), True
                factor = self._times(Monomial(at, count, {}), factor)
            elif text.isidentifier() and text not in factor.powers:
                self._pop()
                factor = self._times(factor, Monomial(at, Count(mpz(1)), {text: self._exponent()}))
            elif bracket is None and self._take("("):
                bracket = self._sum(depth + 1)
                self._expect(")")
            else:
                self._fail()
            is_beside = self._token.text.isidentifier() or self._token.text == "("  # with no *
            if not self._take("*") and not is_beside:
                break
        if bracket is None:
            return [factor]
        # Each term gets its own copy of the factor's digits. A cell takes about 200 bytes.
        self._page.hold(len(bracket) * factor.coefficient.digits.bit_length() / 1600)
        return [self._times(m, factor) for m in bracket]

    def _o_term(self) -> list[Monomial]:
        """O(q^5), O[q]^5, or Sage's O(q, w)^5."""
        if self.order or not self._take("(", "["):
            self._fail()
        names, inside = [self._pop().text], self._exponent()
        if self._take(","):
            names.append(self._pop().text)
        if not all(name.isidentifier() for name in names) or not self._take(")", "]"):
            self._fail()
        self.order = dict.fromkeys(names, inside * self._exponent())
        return []

    def _exponent(self) -> int:
        if not self._take("^", "**"):
            return 1
        closing = ")" if self._take("(") else "}" if self._take("{") else None
        found = self._index()
        if closing:
            self._expect(closing)
        return found

    def _times(self, a: Monomial, b: Monomial) -> Monomial:
        """At the place of the first."""
        x, y = a.coefficient, b.coefficient
        powers = {v: a.powers.get(v, 0) + b.powers.get(v, 0) for v in a.powers | b.powers}
        if len(powers) > 2:
            self._page.fail(a.at, "a term has more than two variables; keep two, as in 2*q^5*w")
        spelling = x.spelling if y.digits == 1 else None
        return Monomial(a.at, Count(x.digits * y.digits, x.exponent + y.exponent, spelling), powers)

    def _index(self) -> int:
        if not self._token.text[:1].isdigit():
            self._fail()
        return self._page.index(self._pop())

    def _pop(self) -> Cell:
        token, self._token = self._token, next(self._tokens, self._end)
        return token

    def _take(self, *texts: str) -> bool:
        if found := self._token.text in texts:
            self._page.use(self._pop())
        return found

    def _expect(self, *texts: str) -> None:
        for text in texts:
            if not self._take(text):
                self._fail()

    def _fail(self) -> NoReturn:
        text, at, _ = self._token
        if not text:
            self._page.fail(at, "the series stops short; is the file whole?")
        advice = "expand it, with whole coefficients, as in q + 2*q^2"
        self._page.fail(at, f"{quoted(text)} is out of place in a series; {advice}")
