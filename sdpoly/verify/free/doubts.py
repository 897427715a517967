"""Refuse a file, after its comparison, unless the counts bear out the way it was read."""

from sdpoly.errors import InputError, Option, Words
from sdpoly.verify.comparison import Comparison
from sdpoly.verify.diagnosis import Diagnosis, diagnose
from sdpoly.verify.free.evidence import ENOUGH_BITS, weigh
from sdpoly.verify.free.reading.found import Found
from sdpoly.verify.free.reading.page import Page
from sdpoly.verify.terms import Rank, Term, quoted, shortened


def sure_diagnosis(comparison: Comparison) -> Diagnosis:
    """Return the outcome of a comparison, or raise InputError if the layout is in doubt."""
    contents = comparison.contents
    if contents.is_unnamed_triangle:
        _refuse_unnamed_zeros(comparison)
    is_unusual = contents.rank == Rank.UNUSUAL and not comparison.wrong
    if is_unusual and weigh(comparison.reached, comparison.expected, contents).bits < ENOUGH_BITS:
        why = "it is right, but too short to tell; ", comparison.options.advice
        raise _doubt(comparison, comparison.counted[0], why)
    found = diagnose(comparison)
    if found.outcome == "wrong":
        _refuse_if_unsure(comparison, has_hint=bool(found.hint))
    return found


def refuse_a_lost_sign(comparison: Comparison, page: Page, found: Found) -> None:
    """Refuse to call a count wrong if it is right with the hyphen before it, as in Counts-139."""
    expected = comparison.expected
    for term in comparison.wrong[:1] if found.is_picked else ():
        for count, read in zip(found.counts, found.contents.terms, strict=True):
            is_same = (read.line, read.value) == (term.line, term.value)
            if is_same and page.text.endswith("-", 0, count.start):
                negated = term._replace(value=term.value._replace(digits=-term.value.digits))
                if not expected.is_too_short(term) and expected.agrees(negated):
                    fault = f"the hyphen before {quoted(count.text)} may be its minus sign"
                    page.fail(count.start, f"{fault}; if so, put a space before the hyphen")


def _refuse_unnamed_zeros(comparison: Comparison) -> None:
    """Refuse three unnamed columns if they are right as a triangle only thanks to zeros.

    Past the end of a row any zero is right, and a column of errors or times may be all zeros.
    """
    counted = comparison.counted
    zeros = [term for term in counted if not term.value.digits]
    suspect = [term for term in zeros if comparison.expected.is_padding(term)]
    if len(zeros) == len(counted) and not comparison.wrong:
        suspect += zeros
    if suspect:
        raise InputError.at_line(
            suspect[0].line,
            "nothing says what its 3 columns are; add a header that names area and count, or give ",
            Option("by", "duplex"),
            " if it is a triangle",
        )


def _refuse_if_unsure(comparison: Comparison, has_hint: bool) -> None:
    contents, expected, term = comparison.contents, comparison.expected, comparison.wrong[0]
    is_broken_up = contents.unchecked.marks and contents.unchecked.lines  # as in 1 2 x.6 19
    is_sure = (contents.rank >= Rank.PLAIN and not is_broken_up) or has_hint
    is_sure = is_sure or weigh(comparison.reached, expected, contents).confirms
    if is_sure and any(x.line not in contents.unsure_lines for x in comparison.wrong):
        return
    place = f"{expected.subject.size} {expected.place(term)[0]}"
    found = shortened(str(term.value))
    is_short = expected.is_too_short(term)
    right = "a far longer count" if is_short else shortened(str(expected.value(term)))
    advice = "put # before the line if it has no counts" if is_sure else comparison.options.advice
    raise _doubt(comparison, term, (f"{place} has {found}, and not {right}; ", advice))


def _doubt(comparison: Comparison, term: Term, why: Words) -> InputError:
    layout = comparison.contents.read_as
    return InputError.at_line(term.line, f"the layout is in doubt: as {layout}, ", why)
