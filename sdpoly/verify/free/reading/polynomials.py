"""Read a series as an algebra system or LaTeX prints it, evaluating nothing."""

import re
from bisect import bisect_left
from itertools import islice
from typing import NamedTuple, NoReturn

from gmpy2 import mpz

from sdpoly.models.statistics import HALF_PERIMETER, WIDTH, Statistic
from sdpoly.verify.free.reading.found import Found
from sdpoly.verify.free.reading.page import Page, Piece, is_command
from sdpoly.verify.terms import Contents, Count, SeriesEnd, Term, quoted, shortened

SHORT = 40  # lines; a file with no power in it and more than these has no series

_POWER = re.compile(r"\^|\*\*|O(?:rder)?\s*[(\[]|SeriesData")  # the ^ of q^2, or the start of O(q)
_NAME = r"[^\W\d]\w*"
_TOKEN = re.compile(  # ..., 2\,693, 63.0, 6e3, q, ** or any one sign
    r"\.\.\.|[0-9]+(?:\u2009\u2060*[0-9]{3})*(?:\.[0-9]+|\.(?!\.))?(?:(?:[eE]|\*\^)\+?[0-9]+)?"
    rf"|{_NAME}|\*\*|\S"
)
# The start of 1.0 + q + 2*q^2, up to a power or an O-term. A word is no variable.
_OPERAND = r"\d+(?:\.\d*)?(?!\d)|(?<![^\W\d])[^\W\d](?![^\W\d])|\b[^\W\d]{2,20}(?=\s*[+*)])"
_OPENER = re.compile(
    rf"(?:(?:series|Poly)\s*\()?(?:[-+*/()]|\s+(?!\s)|{_OPERAND}){{0,200}}?"
    r"(?:[^\W\d]\w{0,20}\s*(?:\^|\*\*)\s*[({]?\s*[0-9]|\b(?:O|Order)\s*[(\[])|SeriesData"
)
_WITH_NO_POWER = re.compile(  # q, or 1 + q*w, and nothing after it
    r"[-+*\d ]*[a-z](?:\s*[-+*][-+*\d\s]*[a-z])*(?:\s*[-+][\d\s]*|\s*)\Z"
)
_JOINED = re.compile(r"(?:\d-[a-z]|[a-z]-\d+)(?![\w*+-])")  # 63-x or x-63, which `beside` names
_LABEL = re.compile(r":?=|(?<!\d):|:(?!\d)|<-|^\s*(?:Out|\?|>+)")  # the end of G = or of G.f.:
_ROW = re.compile(  # a line that starts 5 63 or [1, 2, as no sum does
    r"^[^\w\n]{0,40}[0-9]+[\"']?[,;|\s]{1,40}[\"']?[0-9]", re.MULTILINE
)
_POWER_AS_KEY = re.compile(r" *[a-z]\^[01][: ]\s*\d+ *$")  # the first row of q^1: 1
_LIST = re.compile(r"(?<![\w^.])\d+, *\d+, *\d+")  # 1, 2, 6
_RAISED = re.compile(  # a line of exponents, over one such as q + 2 q  + 6 q
    r"^ [ \d]{0,400}\d[^\w\n]{0,9}\d?[^\w\n]?\n[^^\n]{0,400}[-+] \d*[ *]?[a-z](?: +[-+]|\n)",
    re.MULTILINE,
)
# A line that ends a series: words, a new label such as H =, or a time such as 12.3.
_PROSE = re.compile(
    r"\s*(?:[^\W\d]{2,}[\s:]+\w|[^\W\d][\w.()]{0,20} *:?= |\d*\.\d*[1-9]\d*\s*\w*$)"
)
# An item of [1, 2, 6, 19, 2*y + 61], or a line such as 5: 2*y + 61.
_ITEM = re.compile(r"(?:(?<![^\n])\s*(?P<size>\d+)(?: *[:|]| (?= *[\w(])))?(?P<sum>[^,\n]+)")
# Text with no name in it but one letter, such as that list.
_ITEMS = re.compile(r"[-+*^\d\s,:|()]*(?P<y>[a-z])(?:[-+*^\d\s,:|()]|(?P=y))*")


class Monomial(NamedTuple):
    at: int
    coefficient: Count
    powers: dict[str, int]
    is_order: bool = False  # it is an O-term


def read(page: Page) -> Found | None:
    """Return the terms of the page's series, or None if its only powers are in a title."""
    if raised := _RAISED.search(page.text):
        page.fail(
            raised.start(),
            "these are exponents, raised above the next line; print the series on one level, with"
            " Maple's lprint, Mathematica's InputForm or SymPy's print",
        )
    if page.text.strip() == "0" and page.options.degree:  # the polynomial whose terms are all 0
        return _read_series(page, 0, len(page.text))
    if found := _read_rows(page):
        return found
    if page.lines and _POWER_AS_KEY.match(page.lines[0].text):
        return None
    rows = _ROW.search(page.text)
    if rows and "SeriesData" not in page.text:
        return None
    answers = any(not is_command(line) and re.search(r"\d", line.text) for line in page.lines)
    for line in page.lines if _POWER.search(page.text) else page.lines[:SHORT]:
        start = opening(page, line) if not (answers and is_command(line)) else None
        if start is None:
            continue
        later = (
            x for x in page.lines if x.start > start and (is_command(x) or _PROSE.match(x.text))
        )
        end = next(later, Piece("", len(page.text), 0)).start
        is_data = page.text.startswith("SeriesData", start)
        if is_data or not (rows or _LIST.search(page.text, line.end)):
            return _read_series(page, start, end)
        if rows or not _LIST.search(page.text, start, line.end):
            break
    return None


def opening(page: Page, line: Piece) -> int | None:
    """Return the place where a sum starts on the line, perhaps after a label, or None."""
    labels = islice(_LABEL.finditer(line.text[:200]), 4)
    for after in [0, *(label.end() for label in labels)]:
        start = line.end - len(line.text[after:].lstrip())
        rest = page.text[start : line.end].strip()
        below = page.text[line.end : line.end + 200].lstrip()
        goes_on = below.startswith(("+", "-", "*")) or (rest == "1" and below[:1].isalpha())
        if not rest or (rest.isdigit() and not goes_on):  # N = 40 is no first factor
            continue
        if _OPENER.match(page.text, start):
            return start
        is_alone = not rest.isdigit() and not page.lines[0].text.strip().isdigit()
        is_sum = _WITH_NO_POWER.match(page.text, start, start + 400) and not _JOINED.search(rest)
        if is_alone and is_sum:
            return start
    return None


def _read_series(page: Page, start: int, end: int) -> Found:
    parser = Parser(page, start, end)
    monomials = parser.whole()
    size, second = _variables(page, monomials, parser.order, start)
    terms = []
    for at, coefficient, powers, _ in monomials:
        k = powers.get(second or "", 0) if second or page.options.by else None
        terms.append(Term(page.line(at), coefficient, powers.get(size, 0), k))

    order, elided, places = parser.order.get(size), [], [m.at for m in monomials]
    for at in parser.ellipses if terms else ():
        before = bisect_left(places, at)
        sizes = sorted(term.at for term in terms[max(0, before - 1) : before + 1])
        if before == 0:
            elided.append(range(sizes[0] + 1))
        elif before == len(terms):
            elided.append(range(sizes[0], order or 0))
        else:
            elided.append(range(sizes[0], sizes[1] + 1))
    by = _statistic_of(second, terms) if size == "q" and not page.options.by else None
    contents = Contents(
        terms,
        read_as=f"a series in {' and '.join(shortened(x) for x in (size, second) if x)}",
        settings={"by": by.name} if by else {},
        series=SeriesEnd(order, order_is_total=len(parser.order) > 1, elided=elided),
        is_announced=page.text.strip() == "0",  # which could be a list that was cut short
    )
    return Found(contents, [_place_of(page, m) for m in monomials], range(start, end))


def _statistic_of(letter: str | None, terms: list[Term]) -> Statistic | None:
    """Return the statistic that the second variable of a series in q names, if it does so.

    People write y for the duplex columns too, but only a half-perimeter can pass the area.
    """
    if letter == HALF_PERIMETER.letter and any(x.value.digits and x.at < (x.k or 0) for x in terms):
        return HALF_PERIMETER
    return WIDTH if letter == WIDTH.letter else None


def _place_of(page: Page, monomial: Monomial) -> Piece:
    digits = _TOKEN.match(page.text, monomial.at)
    return Piece(digits[0], *digits.span()) if digits else Piece("", monomial.at, monomial.at)


def _read_rows(page: Page) -> Found | None:
    """Read a polynomial for each size, whose coefficients are the counts by k, or return None."""
    answers = [line for line in page.lines if not is_command(line)]
    start = answers[0].start + answers[0].text.startswith("Out") * 3 if answers else 0
    text = page.text[start : answers[-1].end if answers else 0]
    inside = text.rstrip().strip(" \t\n~")
    is_list = inside[:1] + inside[-1:] in ("[]", "{}")
    start += text.index(inside) + is_list
    end = start + len(inside) - 2 * is_list
    found = _ITEMS.fullmatch(page.text, start, end)
    if not found or "+" not in inside:
        return None
    # In brackets, only a comma ends an item.
    text = found[0].replace("\n", " ") if is_list else found[0]
    items = [x for x in _ITEM.finditer(text) if x["sum"].strip()]
    has_sizes = not is_list and all(x["size"] for x in items)
    is_broken = any(x["sum"].strip()[0] in "+*^" or x["sum"].strip()[-1] in "+-*^" for x in items)
    if len(items) < 2 or is_broken or not (is_list or has_sizes or items[0][0].strip() == "1"):
        return None
    terms, counts = [], []
    for place, item in enumerate(items):
        a, b = (start + x for x in item.span("sum" if has_sizes else 0))
        at = page.index(Piece(item["size"], start + item.start("size"), a)) if has_sizes else place
        for m in Parser(page, a, b).whole():
            k = m.powers.get(found["y"], 0)
            terms.append(Term(page.line(m.at), m.coefficient, at, k))
            counts.append(_place_of(page, m))
    contents = Contents(terms, read_as="a polynomial for each size", is_list=not has_sizes)
    return Found(contents, counts, range(start, end))


def _variables(
    page: Page, monomials: list[Monomial], order: dict[str, int], at: int
) -> tuple[str, str | None]:
    """Return the variable for the size, and the one for k, which never has the higher power."""
    names = sorted({name for m in monomials for name in m.powers}, key=lambda x: (x != "q", x))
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
    """A parser of sums of products, each of a number, powers of names, and at most one bracket."""

    def __init__(self, page: Page, start: int, end: int) -> None:
        self._page, self._end = page, Piece("", end - 1, end)
        self._tokens = (Piece(x[0], *x.span()) for x in _TOKEN.finditer(page.text, start, end))
        self._token = next(self._tokens, self._end)
        self.order: dict[str, int] = {}  # of the O-term, by its variables
        self._bounded: list[str] = []  # those variables
        self.ellipses: list[int] = []  # where dots stand for terms that are left out

    def whole(self) -> list[Monomial]:
        """Parse all of the text, and return its terms. The O-term goes into `order`."""
        if self._take("SeriesData"):
            found = self._series_data()
        elif self._take("series", "Poly"):  # Maple's and SymPy's, which end in their settings
            self._expect("(")
            found = self._sum(0)
            self._expect(",")
            while not self._take(")"):
                if self._token.text in "+-*^(":
                    self._fail()
                if (token := self._pop()).text.isdigit() and self._bounded:
                    self._page.use(token)  # the order again
        else:
            found = self._sum(0)
        self._take(";", ":", ".", ",")
        self._expect("")
        for m in found:
            if m.is_order:  # PARI/GP has one for each power of the other variable
                self.order = {
                    x: min(self.order.get(x, e), e)
                    for x, e in m.powers.items()
                    if x in self._bounded
                }
        return [m for m in found if not m.is_order]

    def _series_data(self) -> list[Monomial]:
        """Parse Mathematica's SeriesData[q, 0, {coefficients}, first power, order, 1]."""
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
        found: dict[tuple[object, ...], Monomial] = {}
        while True:
            for m in self._product(depth):
                powers = sorted(x for x in m.powers.items() if x[1])
                if found.setdefault((m.is_order, *powers), m) is not m:
                    self._page.fail(m.at, "a power comes twice; collect the terms")
                self._page.hold(4, len(found))
            if self._token.text not in ("+", "-"):
                return [*found.values()]

    def _product(self, depth: int) -> list[Monomial]:
        sign = 1
        while self._token.text in ("+", "-"):
            sign *= -1 if self._pop().text == "-" else 1
        if self._take("O", "Order"):
            return self._o_term()
        if self._token.text in ("...", "…"):
            self.ellipses.append(self._pop().start)
            return []
        factor, bracket, has_number = Monomial(self._token.start, Count(mpz(sign)), {}), None, False
        while True:
            text, at = self._token[:2]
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
        # Each term gets its own copy of the factor's digits. A piece takes about 200 bytes.
        self._page.hold(len(bracket) * factor.coefficient.digits.bit_length() / 1600)
        return [self._times(m, factor) for m in bracket]

    def _o_term(self) -> list[Monomial]:
        """Parse O(q^5), O[q]^5, or Sage's O(q, w)^5."""
        at = self._token.start
        if not self._take("(", "["):
            self._fail()
        names, inside = [self._pop().text], self._exponent()
        if self._take(","):
            names.append(self._pop().text)
        if not all(name.isidentifier() for name in names) or not self._take(")", "]"):
            self._fail()
        if self._bounded not in ([], names):
            self._page.fail(at, "its O-terms are in different variables; keep those of the size")
        self._bounded = names
        return [Monomial(at, Count(mpz(1)), dict.fromkeys(names, inside * self._exponent()), True)]

    def _exponent(self) -> int:
        if not self._take("^", "**"):
            return 1
        closing = ")" if self._take("(") else "}" if self._take("{") else None
        found = self._index()
        if closing:
            self._expect(closing)
        return found

    def _times(self, a: Monomial, b: Monomial) -> Monomial:
        """Return the product of two monomials, at the place of the first."""
        x, y = a.coefficient, b.coefficient
        powers = {v: a.powers.get(v, 0) + b.powers.get(v, 0) for v in a.powers | b.powers}
        if len(powers) > 2:
            self._page.fail(a.at, "a term has more than two variables; keep two, as in 2*q^5*w")
        spelling = x.spelling if y.digits == 1 else None
        product = Count(x.digits * y.digits, x.exponent + y.exponent, spelling)
        return Monomial(a.at, product, powers, a.is_order)

    def _index(self) -> int:
        if not self._token.text[:1].isdigit():
            self._fail()
        return self._page.index(self._pop())

    def _pop(self) -> Piece:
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
        text, at = self._token[:2]
        if not text:
            self._page.fail(at, "the series stops short; is the file whole?")
        advice = "expand it, with whole coefficients, as in q + 2*q^2"
        self._page.fail(at, f"{quoted(text)} is out of place in a series; {advice}")
