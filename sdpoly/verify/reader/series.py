"""Read a sum of terms in one or two variables, such as q + 2*q^2 + (2*w + 61)*q^5 + O(q^6)."""

import re
from collections.abc import Iterator
from typing import NamedTuple, NoReturn

from sdpoly.errors import InputError
from sdpoly.models.statistics import DUPLEX, STATISTICS
from sdpoly.verify.options import FileOptions
from sdpoly.verify.reader import limits, numbers
from sdpoly.verify.reader.brackets import DEEPEST
from sdpoly.verify.reader.lines import Line
from sdpoly.verify.reader.lists import Cell
from sdpoly.verify.terms import Reading, quoted

# How a series starts: perhaps some arithmetic, and then a variable, as in `1 + 2*q^` or a lone `q`.
OPENING = re.compile(
    r"[-+(\s]*(?:[0-9.]+\s*[-+*][-+(\s]*)*(?:[A-Za-z]\s*(?:[-+*^)]|;?$)|[0-9]+ ?[a-z]\^|O\()"
)
_TOKEN = re.compile(rf"\.\.\.|{numbers.UNSIGNED}|\*\*|[A-Za-z]+|\S")  # 63, **, a word, or one mark
_POWER, _ELLIPSIS = ("^", "**"), ("...", "…")


class Monomial(NamedTuple):
    """A coefficient as it is written, and the power of each variable."""

    line: int
    sign: int
    digits: str
    powers: tuple[tuple[str, int], ...]


class Parser:
    """A reader of the grammar in which a sum has products, and a product may have one sum."""

    def __init__(self, lines: list[Line]) -> None:
        self._tokens = (Cell(n, x[0]) for n, text in lines for x in _TOKEN.finditer(text))
        self._end = Cell(lines[-1].number, "")
        self._next = next(self._tokens, self._end)
        self.variables: list[str] = []
        self.order: tuple[list[str], int] | None = None  # the O-term's variables and power

    def series(self) -> list[Monomial]:
        found = list(self._sum(0))
        self._takes(";")
        if self._next.text:
            self._fail()
        return found

    def _sum(self, depth: int) -> Iterator[Monomial]:
        while True:
            sign = 1
            while (mark := self._next.text) in ("+", "-") and self._takes(mark):
                sign *= -1 if mark == "-" else 1
            if not depth and self._takes(*_ELLIPSIS):
                return
            if not depth and not self.order and self._takes("O"):
                self._order()
            else:
                yield from self._product(sign, depth)
            if self._next.text not in ("+", "-"):
                return

    def _product(self, sign: int, depth: int) -> Iterator[Monomial]:
        line, digits, powers = self._next.line, "", dict[str, int]()
        bracket: list[Monomial] = []
        while True:
            if not (digits or bracket) and numbers.is_number(self._next.text):
                digits = self._advance().text
            elif not (digits or bracket) and depth < DEEPEST and self._takes("("):
                bracket = list(self._sum(depth + 1))
                self._expect(")")
            else:
                variable = self._variable()
                powers[variable] = powers.get(variable, 0) + self._power()
            if not self._takes("*") and not self._next.text.isalpha():  # 2q^2 needs no star
                break
        for inner in bracket or [Monomial(line, 1, digits or "1", ())]:
            yield Monomial(
                inner.line, sign * inner.sign, inner.digits, (*inner.powers, *powers.items())
            )

    def _order(self) -> None:
        """Read the rest of O(q^7), or of Sage's O(q, w)^7."""
        self._expect("(")
        variables = [self._variable()]
        power = self._power()
        if self._takes(","):
            variables.append(self._variable())
        self._expect(")")
        self.order = variables, power * self._power()

    def _variable(self) -> str:
        letter = self._next.text
        is_new = letter not in self.variables
        if len(letter) != 1 or not letter.isalpha() or (is_new and len(self.variables) == 2):
            self._fail()
        self.variables += [letter] * is_new
        return self._advance().text

    def _power(self) -> int:
        return numbers.index(*self._advance()) if self._takes(*_POWER) else 1

    def _advance(self) -> Cell:
        token, self._next = self._next, next(self._tokens, self._end)
        return token

    def _takes(self, *texts: str) -> bool:
        return self._next.text in texts and bool(self._advance())

    def _expect(self, text: str) -> None:
        if not self._takes(text):
            self._fail()

    def _fail(self) -> NoReturn:
        line, text = self._next
        fault = f"{quoted(text)} is out of place in a series" if text else "the series is cut short"
        raise InputError.at_line(line, f"{fault}; write each term as 63*q^5, or as 2*q^5*w")


def read(lines: list[Line], options: FileOptions) -> Reading:
    """Read a series, which covers every size from the first to its O-term or its highest power."""
    limits.require_rows(sum(line.text.count("+") for line in lines))
    parser = Parser(lines)
    monomials = parser.series()
    q, other = _variables(parser, options, lines[0].number)
    if other and not options.subject.by:
        by = next((x for x in STATISTICS.values() if x.letter == other.lower()), DUPLEX)
        options = options.stating(lines[0].number, by=by.name)
    terms = []
    for line, sign, digits, powers in monomials:
        n, k = (sum(power for x, power in powers if x == letter) for letter in (q, other))
        term = numbers.term(line, digits, n, k if options.subject.by else None)
        terms.append(term if sign > 0 else term._replace(value=-term.value))
    if not parser.variables and len(terms) == 1 and not terms[0].value:  # the polynomial 0
        terms = [terms[0]._replace(n=options.first or 1)]
    variables, order = parser.order or ([], 0)
    sizes = range(options.first, max([order, *(term.n + 1 for term in terms)]))
    read_as = f"a series in {' and '.join(filter(None, [q, other]))}"
    total = order if len(variables) > 1 else None
    return Reading(options.subject, terms, read_as, sizes, is_series=True, total_order=total)


def _variables(parser: Parser, options: FileOptions, line: int) -> tuple[str, str]:
    """Return the variable that marks the size, and the other, which is "" if there is none."""
    found = parser.variables or ["q"]
    if len(found) == 1:
        return found[0], ""
    letter = options.subject.statistic.letter
    sizes = [x for x in found if x in "qQ"] or (parser.order[0] if parser.order else [])
    sizes = sizes or [x for x in found if letter in found and x != letter]
    if not sizes:
        raise InputError.at_line(line, "either variable could mark the size; call that one q")
    return sizes[0], next(x for x in found if x != sizes[0])
