"""Compare the terms of a file with recomputed counts, the smallest sizes first."""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from math import inf
from typing import NamedTuple

from gmpy2 import mpz

from sdpoly import counting
from sdpoly.errors import LimitError
from sdpoly.models.statistics import DUPLEX
from sdpoly.request import Subject, Task
from sdpoly.verify.options import FileOptions
from sdpoly.verify.terms import TOTAL, Flattening, Reading, Term

STAGE_RATIO = 8  # of each stage's last size to the one before, so the early stages cost little
QUICK_SECONDS = 0.2  # that the first stage may take
SMALL_SIZE = 7  # up to which even enumeration is quick
MOST_SINGLE_TERMS = 100  # that are computed one by one, and not as part of the whole sequence

Place = tuple[int, int | None]  # a size, and in a triangle a place in its row


class Counts:
    """The right counts, as far as they have been computed."""

    def __init__(self, subject: Subject) -> None:
        self.subject = subject
        self._found: list[mpz] | list[list[mpz]] = []
        self._single: dict[int, mpz] = {}

    @property
    def last(self) -> int:
        """The size up to which every count has been computed."""
        return len(self._found) - 1

    def reach(self, size: int) -> None:
        """Compute every count up to this size."""
        if size > self.last:
            count = counting.triangle if self.subject.by else counting.sequence
            self._found = count(self.subject.up_to(max(size, 1)))

    def row(self, size: int) -> list[mpz]:
        """Return the counts of one size. A sequence's is computed alone if it was not reached."""
        if size <= self.last:
            found = self._found[size]
            return found if isinstance(found, list) else [found]
        if size not in self._single:
            self._single[size] = counting.term(self.subject.up_to(size))
        return [self._single[size]]

    def at(self, size: int, k: int | None) -> mpz:
        row = self.row(size)
        if k == TOTAL:
            return self.subject.reduced([sum(row, mpz(0))])[0]
        return row[k or 0] if (k or 0) < len(row) else mpz(0)

    def agrees(self, term: Term) -> bool:
        """Tell whether a term is right. At size 0, G has 0, and the OEIS often has 1."""
        if term.n == 0:
            return term.value == 0 or (term.value == 1 and term.k in (None, 0, TOTAL))
        error, modulus = term.value - self.at(term.n, term.k), self.subject.modulus
        return not (error % modulus if modulus else error)

    def flattened(self, flattening: Flattening, last: int) -> list[Place]:
        """List the places of a triangle by rows, up to the size `last`. Size 0 has one."""
        first, lowest = flattening
        sizes = range(max(first, self.subject.first), last + 1)
        places: list[Place] = [(n, k) for n in sizes for k in range(lowest, len(self.row(n)))]
        return [(0, 0), *places] if first == 0 else places


class Gap(NamedTuple):
    """Some sizes that a file lacks, or one entry of a triangle."""

    sizes: range
    k: int | None = None


class Comparison(NamedTuple):
    """What the comparison found. It stops after the first stage that shows a fault."""

    counts: Counts
    reached: list[Term]  # those that were compared, each with its size, in order
    wrong: list[Term]
    missing: list[Gap]
    is_finished: bool  # no term was left for a later stage
    is_too_short: bool = False  # the wrong term is far too short, so its size was not computed


def compare(reading: Reading, options: FileOptions) -> Comparison:
    """Recompute the counts for a file's terms, and find those that are wrong or missing."""
    terms = sorted(reading.terms, key=lambda term: (term.n, term.k or 0))
    counts = Counts(reading.subject)
    try:
        by_stages = _flattened if reading.flattening else _by_size
        found = by_stages(reading._replace(terms=terms), options, counts)
        # A count that is past the modulus is no residue, so it must be right in full.
        modulus = reading.subject.modulus or inf
        if not found.wrong and (full := [x for x in found.reached if abs(x.value) >= modulus]):
            exact = Reading(replace(reading.subject, modulus=None), full, reading.read_as)
            if (again := compare(exact, FileOptions(allow_gaps=True))).wrong:
                return again
    except LimitError as error:
        raise error if error.line else LimitError.at_line(terms[-1].line, error.words) from None
    return found


def _by_size(reading: Reading, options: FileOptions, counts: Counts) -> Comparison:
    subject, terms = reading.subject, reading.terms
    present = sorted({term.n for term in terms})
    span, beyond = _span(reading, options)
    absent = [] if options.allow_gaps else _absent(span, present)
    last = max(present[-1], absent[-1][-1] if absent else 0)
    # Without any count, these show that the file must fail.
    sure = [Gap(run) for run in absent if _is_positive(subject)] + beyond
    short = next((term for term in terms if _is_too_short(term, subject)), None)

    for bound in _stages(counts, last, present, absent):
        reached = terms[: bisect_right(terms, bound, key=lambda term: term.n)]
        wrong = [term for term in reached if not counts.agrees(term)]
        missing = [] if options.allow_gaps else _missing(reading, reached, counts, span, bound)
        missing += [gap for gap in sure if gap not in missing]
        is_finished = len(reached) == len(terms)
        if short and short.n > bound and not wrong and not missing:
            return Comparison(counts, reached, [short], [], False, is_too_short=True)
        if wrong or missing:
            break
    return Comparison(counts, reached, wrong, missing, is_finished)


def _span(reading: Reading, options: FileOptions) -> tuple[range, list[Gap]]:
    """Return the sizes at which a count that is left out is 0, and any that are lacking after them.

    Only a series leaves out the zeros at its end. Any other file that stops early is cut short.
    """
    subject, terms, degree = reading.subject, reading.terms, options.degree or 0
    firsts = [terms[0].n, *reading.sizes[:1]]
    if options.degree or options.start is not None:
        firsts.append(options.first)
    first, stop = max(min(firsts), subject.first), max(terms[-1].n, degree, *reading.sizes[-1:]) + 1
    end = terms[-1].n + 1
    # On hexagons no polyomino has the half-perimeter 4, so a triangle has no row there.
    if reading.is_series or end >= stop or (subject.by and stop <= SMALL_SIZE):
        return range(first, stop), []
    is_demanded = degree >= end or not options.allow_gaps
    return range(first, end), [Gap(range(max(end, first), stop))] * is_demanded


def _absent(span: range, present: list[int]) -> list[range]:
    """List the runs of sizes in the span for which the file has no term."""
    ends = [span.start - 1, *(n for n in present if n in span), span.stop]
    return [range(a + 1, b) for a, b in pairwise(ends) if b > a + 1]


def _missing(
    reading: Reading, reached: list[Term], counts: Counts, span: range, bound: int
) -> list[Gap]:
    """List what the file leaves out though it is not 0, among the sizes up to the bound."""
    is_triangle = reading.subject.by is not None
    places = {(term.n, term.k) for term in reached} if is_triangle else set()
    present = sorted({term.n for term in reading.terms})

    def lacking(n: int) -> Iterator[int]:
        most = inf if reading.total_order is None else reading.total_order - n
        return (k for k, x in enumerate(counts.row(n)) if x and k < most and (n, k) not in places)

    gaps = []
    for run in _absent(span, present):
        sizes = range(run.start, min(run.stop, bound + 1))
        if any(next(lacking(n), None) is not None for n in sizes):
            gaps.append(Gap(run))
    if is_triangle:
        sizes_reached = (n for n in present if n in span and n <= bound)
        gaps += [Gap(range(n, n + 1), k) for n in sizes_reached for k in lacking(n)]
    return sorted(gaps, key=lambda gap: gap.sizes.start)


def _stages(counts: Counts, last: int, present: list[int], absent: list[range]) -> Iterator[int]:
    """Compute in stages, and yield the last size of each, so that an early fault comes quickly."""
    subject, bounds = counts.subject, [last]
    while bounds[-1] > SMALL_SIZE and _seconds(subject, bounds[-1]) > QUICK_SECONDS:
        bounds.append(max(bounds[-1] // STAGE_RATIO, SMALL_SIZE))
    counts.reach(quick := bounds.pop())
    yield quick
    if not bounds:
        return
    later = len(present) - bisect_right(present, quick) + sum(map(len, absent))
    are_few = not subject.by and later <= MOST_SINGLE_TERMS
    if are_few and later * _seconds(subject, last, "term") < _seconds(subject, last):
        yield from bounds[::-1]  # `counts` computes each when it is asked for it
        return
    if hole := next((max(run.start, quick + 1) for run in absent if run[-1] > quick), None):
        counts.reach(hole)
        yield hole
    counting.cost(subject.up_to(last))  # do not work for long towards a refusal
    for bound in reversed(bounds):
        counts.reach(bound)
        yield bound


def _seconds(subject: Subject, size: int, task: Task = "counts") -> float:
    try:
        return counting.cost(subject.up_to(size, task)).seconds
    except LimitError:
        return inf


def _is_positive(subject: Subject) -> bool:
    """Tell whether every bar graph is counted at least once, so that no size has the count 0.

    A bar graph is a row of columns that stand on one line. Every model has all 2ⁿ⁻¹ of area n.
    """
    is_whole = subject.size == "area" and not subject.modulus and not subject.duplex
    return is_whole and subject.w >= 0 and min(subject.weights.having(DUPLEX, 1)) >= 1


def _is_too_short(term: Term, subject: Subject) -> bool:
    """Tell whether a count is below the number of bar graphs of its area."""
    return term.k is None and term.value.bit_length() < term.n and _is_positive(subject)


def _flattened(reading: Reading, options: FileOptions, counts: Counts) -> Comparison:
    """Compare a flattened triangle, whose terms get their sizes only as the rows are computed."""
    terms, flattening = reading.terms, reading.flattening
    assert flattening
    taken = {term.n for term in terms}
    first = 0 if options.degree else min([terms[0].n, *reading.sizes[:1]])
    end = max([terms[-1].n, *reading.sizes[-1:]]) + 1
    degree = max(flattening.first, SMALL_SIZE)
    while True:
        counts.reach(degree)
        places = counts.flattened(flattening, degree)
        reached = [Term(x.line, *places[x.n], *x[3:]) for x in terms if x.n < len(places)]
        wrong = [term for term in reached if not counts.agrees(term)]
        holes = [] if options.allow_gaps else range(first, min(end, len(places)))
        lacking = [places[i] for i in holes if i not in taken and counts.at(*places[i])]
        if wrong or lacking or len(places) >= end:
            break
        degree = _likely_degree(counts, degree, end - len(places), flattening.lowest)
    missing = [Gap(range(n, n + 1), k) for n, k in lacking]
    if options.degree and len(places) >= end:
        last = places[end - 1][0]
        after = [(n, k) for n, k in places[end:] if n == last <= options.degree]
        missing += [Gap(range(n, n + 1), k) for n, k in after]
        later = range(last + 1, options.degree + 1)
        if later and (later[-1] > degree or any(n in later for n, _ in places[end:])):
            missing.append(Gap(later))
    return Comparison(counts, reached, wrong, missing, len(reached) == len(terms))


def _likely_degree(counts: Counts, degree: int, entries: int, lowest: int) -> int:
    """Estimate the size whose row ends so many entries later, from how the rows have lengthened."""
    length, earlier = len(counts.row(degree)), degree // 2
    pace = (length - len(counts.row(earlier))) / (degree - earlier)
    for further in range(1, STAGE_RATIO * degree):
        entries -= max(1, round(length + pace * further) - lowest)
        if entries <= 0:
            break
    return degree + further
