"""Put the outcome of a comparison into words."""

from gmpy2 import mpz

from sdpoly.request import Subject
from sdpoly.results import Verdict
from sdpoly.verify import coverage
from sdpoly.verify.comparison import Comparison
from sdpoly.verify.diagnosis import Diagnosis, places_checked
from sdpoly.verify.terms import TOTAL, Rank

RESIDUES = "check the sizes, or if the counts are residues, give --mod"


def verdict(comparison: Comparison, found: Diagnosis) -> Verdict:
    """Return the outcome of a comparison, with a message of one line."""
    contents = comparison.contents
    unchecked = contents.unchecked.names()
    if comparison.wrong:
        counted = (x for x in comparison.terms if x.k != TOTAL and not x.is_empty_polyomino)
        terms, line = len({(x.at, x.k) for x in counted}), comparison.wrong[0].line
        message = _mistake(comparison, found)
    else:
        terms, line = len(set(places_checked(comparison))), None
        message = _agreement(comparison, found, terms)
    if contents.is_announced:
        message += f"; read as {contents.read_as}"
    if unchecked and not comparison.wrong:
        message += f"; not checked: {', '.join(unchecked)}"
    fails_strict = comparison.options.strict and unchecked and found.outcome == "agree"
    return Verdict(
        outcome="unchecked" if fails_strict else found.outcome,
        message=f"unchecked: not all of it was read; {message}" if fails_strict else message,
        terms=terms,
        line=line,
        notes=tuple(_notes(comparison)),
        unchecked=unchecked,
        read_as=contents.read_as,
    )


def _agreement(comparison: Comparison, found: Diagnosis, terms: int) -> str:
    places, subject = places_checked(comparison), comparison.expected.subject
    agree = "1 term agrees" if terms == 1 else f"{terms} terms agree"
    sizes = f"{subject.size} {min(places)[0]} to {max(places)[0]}"
    message = f"{agree} ({_described(subject)}, {sizes})"
    if found.missing:
        return f"incomplete: {found.missing}; {message}"
    return message + coverage.gaps_and_repeats(places, comparison.expected)


def _mistake(comparison: Comparison, found: Diagnosis) -> str:
    contents, expected, term = comparison.contents, comparison.expected, comparison.wrong[0]
    subject, counted, (n, k) = expected.subject, comparison.counted, expected.place(term)
    where = f"line {term.line}, {subject.size} {n}"
    if k is not None:
        where += ", total" if k == TOTAL else f", {subject.by} {k}"
    if expected.is_too_short(term):
        fault = f"the file has {term.value}, which is far too short for that size"
        return f"wrong at {where}: {fault} (checked as {_described(subject)}); {RESIDUES}"
    values = f"{where}: the file has {term.value}, and the right value is {expected.value(term)!s}"
    among = str(len(counted)) if comparison.is_finished else f"the first {len(counted)}"
    tally = f"{len(comparison.wrong)} of {among} terms differ; checked as {_described(subject)}"

    if found.outcome == "shifted":
        which = "the" if comparison.is_finished else among
        mend = found.hint or _how_to_shift(comparison, found.shift)
        far = "one index" if abs(found.shift) == 1 else f"{abs(found.shift)} indices"
        return f"shifted by {far}: {which} terms are right, but misplaced; {mend}. At {values}"
    if found.outcome == "rounded":
        return f"rounded at {values} ({tally}); store counts as text, not as numbers"
    is_unnamed = contents.rank < Rank.DECLARED and not contents.is_announced
    if is_unnamed and len(comparison.wrong) > 1 and not found.hint and contents.read_as != "a list":
        tally += f"; it has no header, and was read as {contents.read_as}"
    hint = found.hint
    if term is counted[0] and (expected.is_flattened or not contents.has_indices):
        hint = hint or _unread_line(comparison)
        if not hint:
            tally += "; if the terms start later, give --from"
    return f"wrong at {values} ({tally})" + (f"; {hint}" if hint else "")


def _how_to_shift(comparison: Comparison, shift: int) -> str:
    contents, expected, options = comparison.contents, comparison.expected, comparison.options
    size = expected.place(comparison.reached[0], shift)[0]
    if contents.is_list and not expected.is_flattened:
        return _unread_line(comparison) or f"give --from {size}"
    mend = f"every index is 1 too {'low' if shift > 0 else 'high'}"
    usual = 1 if expected.is_flattened else max(options.start or 0, expected.subject.first)
    offset = (usual if options.offset is None else options.offset) - shift
    if options.offset is not None and offset == usual and not options.start:
        return f"{mend}, unless you leave out --offset"
    if contents.has_indices and offset >= 0 and not contents.names_sizes:
        return f"{mend}, unless you give --offset {mpz(offset)!s}"
    return mend


def _unread_line(comparison: Comparison) -> str:
    """Name a line that was not read. It may have the first terms, which --from would pass over."""
    lines = comparison.contents.unchecked.names_of_lines()
    if not lines:
        return ""
    return f"{lines[0]} was not read; start it with its terms, or with # if it has none"


def _notes(comparison: Comparison) -> list[str]:
    """List what a user should know of the reading, such as an option that was of no use."""
    contents, expected, options = comparison.contents, comparison.expected, comparison.options
    notes = [*contents.notes]
    if options.offset is not None and not contents.has_indices:
        notes.append("it is no b-file, so --offset was not used; --from sets the first size")
    has_sizes = contents.has_indices and not expected.is_flattened and options.offset is None
    if options.start is not None and has_sizes and not options.degree:
        notes.append("it has its own indices, so --from was not used")
    notes += expected.notes
    if comparison.wrong:
        return notes
    empty = {term.line for term in comparison.terms if term.is_empty_polyomino}
    notes += [f"line {line} is for size 0, and was not counted" for line in sorted(empty)]
    modulus = expected.subject.modulus
    if modulus and any(abs(term.value.digits) >= modulus for term in comparison.counted):
        notes.append("some terms are past the modulus, and only their residues were checked")
    return notes


def _described(subject: Subject) -> str:
    """Say what is counted, as in "simplex-duplex, square, modulo 7"."""
    words = [subject.model, subject.lattice]
    if subject.weight != 1:
        words.append(f"weight {mpz(subject.weight)!s}")
    if subject.duplex is not None:
        words.append(f"duplex {mpz(subject.duplex)!s}")
    if subject.modulus:
        words.append(f"modulo {mpz(subject.modulus)!s}")
    if subject.by:
        words.append(f"by {subject.by}")
    return ", ".join(words)
