"""Compare the terms of a file with recomputed counts, the smallest sizes first."""

from bisect import bisect_right
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

from sdpoly import counting
from sdpoly.errors import InputError, LimitError, Option
from sdpoly.verify import zeros
from sdpoly.verify.expected import ExpectedCounts, shifted
from sdpoly.verify.options import FileOptions
from sdpoly.verify.terms import Contents, StandIn, Term

STAGE_RATIO = 8  # of each stage's last index to the one before, so the early stages cost little
MOST_SINGLE_TERMS = 100  # that are computed one by one, and not as part of the whole sequence


@dataclass(frozen=True)
class Comparison:
    """What the comparison found. It stops after the first stage that has a wrong term."""

    contents: Contents
    options: FileOptions
    expected: ExpectedCounts
    terms: list[Term]  # all of the file's, each with its index
    reached: list[Term]  # those that were compared, with the zeros that a series leaves out
    wrong: list[Term]
    is_finished: bool  # no term was left for a later stage

    @property
    def counted(self) -> list[Term]:
        """The terms that were compared, apart from any for size 0."""
        return [term for term in self.reached if not term.is_empty_polyomino]


def compare(contents: Contents, options: FileOptions, expected: ExpectedCounts) -> Comparison:
    """Recompute the counts for a file's terms, and return which of the terms differ."""
    subject, shift = expected.subject, expected.shift(options)
    if shift and contents.sizes and options.offset is not None:
        raise InputError("it says that its indices are sizes; leave out ", Option("offset"))
    terms = shifted(contents.terms, shift)
    if contents.series:
        terms = zeros.with_every_size(terms, expected, contents.series, options)
    counted = [term for term in terms if not term.is_empty_polyomino]
    if not counted:
        raise InputError("there are no terms in it, apart from one for size 0")

    last = max(term.at for term in terms)
    bound, reached, wrong = 0, list[Term](), list[Term]()
    for bound in _stages(expected, counted):
        reached = [term for term in terms if term.at <= bound]
        if contents.series and subject.by:
            reached = zeros.with_every_entry(reached, expected, contents.series)
        wrong = [x for x in reached if not x.is_empty_polyomino and not expected.agrees(x)]
        if wrong:
            break
    if not wrong and bound < last:
        wrong = [*filter(expected.is_too_short, counted)][:1]
    if not wrong:
        contents = _with_stand_ins_judged(contents, expected, shift, last)
    return Comparison(contents, options, expected, terms, reached, wrong, bound >= last)


def _stages(expected: ExpectedCounts, terms: list[Term]) -> Iterator[int]:
    """Compute in stages, and yield the last index of each. An early mismatch then comes quickly."""
    indices = sorted({term.at for term in terms})
    last = max(terms, key=lambda term: term.at)
    bound = last.at  # the index whose count is being worked towards
    try:
        if quick := expected.quick_among(indices):
            expected.reach(bound := quick[-1])
            yield bound
        if not (later := indices[len(quick) :]):
            return
        bound = last.at
        # If they are computed singly, `expected` does that when it is asked for each. The stages
        # are the same either way, so that no verdict depends on a predicted time.
        is_singly = _are_better_alone(expected, later, last)
        if not is_singly:  # do not work for long towards a refusal
            counting.cost(expected.subject.up_to(expected.degree_for(last.at)))
        if any(map(expected.is_too_short, terms)):
            return
        bounds = [last.at]
        while earlier := bisect_right(later, bounds[-1] // STAGE_RATIO):
            bounds.append(later[earlier - 1])
        for bound in reversed(bounds):
            if not is_singly:
                expected.reach(bound)
            yield bound
    except LimitError as error:
        line = next(term.line for term in terms if term.at == bound)
        raise LimitError.at_line(line, error.words) from None


def _are_better_alone(expected: ExpectedCounts, sizes: list[int], last: Term) -> bool:
    """Tell whether these few counts are quicker to compute singly than as a whole sequence."""
    subject = expected.subject
    if subject.by or len(sizes) > MOST_SINGLE_TERMS:
        return False
    singly = len(sizes) * counting.cost(subject.up_to(last.at, "term")).seconds
    with suppress(LimitError):
        return singly < counting.cost(subject.up_to(last.at)).seconds
    return True


def _with_stand_ins_judged(
    contents: Contents, expected: ExpectedCounts, shift: int, last: int
) -> Contents:
    """Refuse a word such as nan where a count belongs, and mark any other word as unchecked."""

    def hides_a_count(stand_in: StandIn) -> bool:
        if stand_in.at is None or not 0 <= stand_in.at + shift <= last:
            return True
        size, k = expected.place(Term(0, zeros.ZERO, stand_in.at + shift, stand_in.k))
        k = (k or 0) + stand_in.step
        return k < 0 or bool(expected.entry(size, k))

    hiding = [*filter(hides_a_count, contents.stand_ins)]
    for stand_in in hiding:
        if stand_in.is_failure:
            raise stand_in.refusal()
    lines = contents.unchecked.lines | {stand_in.line for stand_in in hiding}
    return replace(contents, unchecked=contents.unchecked._replace(lines=lines))
