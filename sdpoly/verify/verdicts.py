"""Put the outcome of a comparison into words."""

from gmpy2 import mpz

from sdpoly.request import Subject
from sdpoly.results import Outcome, Verdict
from sdpoly.verify import advice
from sdpoly.verify.comparison import Comparison, Gap
from sdpoly.verify.options import FileOptions
from sdpoly.verify.terms import TOTAL, Reading, Term

MOST_NAMED = 5  # places or parts in a message; the rest are only counted


def verdict(
    reading: Reading, found: Comparison, options: FileOptions, read: advice.Reader
) -> Verdict:
    """Return the outcome of a comparison, with a message of one line."""
    unchecked = list(reading.set_aside)
    if found.wrong:
        outcome, message = _mistake(reading, found, options, read)
        terms = len({(x.n, x.k) for x in reading.terms if _is_counted(x) or reading.flattening})
        return Verdict(outcome, message, terms, found.wrong[0].line, (), unchecked, reading.read_as)

    terms = len({(term.n, term.k) for term in found.reached if _is_counted(term)})
    outcome, message = "agree", _agreement(reading, found, terms)
    if unchecked:
        message += f"; not checked: {_listed(unchecked)}"
    if found.missing:
        outcome, message = (
            "incomplete",
            f"incomplete: {_missing(reading, found.missing)}; {message}",
        )
    elif reading.rivals:
        fault = f"{reading.rivals[0]} could be the counts too, so choose with --column"
        outcome, message = "unchecked", f"unchecked: {fault}; {message}"
    elif unchecked and options.strict:
        outcome, message = "unchecked", f"unchecked: not all of it was read; {message}"
    notes = _notes(reading, found, options)
    return Verdict(outcome, message, terms, None, notes, unchecked, reading.read_as)


def _is_counted(term: Term) -> bool:
    return term.n > 0 and term.k != TOTAL


def _agreement(reading: Reading, found: Comparison, terms: int) -> str:
    subject, counted = reading.subject, [term for term in found.reached if term.n]
    if not counted:
        return f"no term was checked ({_described(subject)})"
    last = counted[-1]
    sizes = f"{subject.size} {counted[0].n} to {last.n}"
    if reading.flattening and (last.k or 0) < len(found.counts.row(last.n)) - 1:
        sizes += f", the last row as far as {subject.by} {last.k}"
    agree = "1 term agrees" if terms == 1 else f"{terms} terms agree"
    later = "" if found.is_finished else ", and the later ones were not checked"
    return f"{agree} ({_described(subject)}, {sizes}){later}"


def _missing(reading: Reading, gaps: list[Gap]) -> str:
    """Return a clause such as "area 4 and 7 to 9 are missing"."""
    subject = reading.subject
    names = [
        f"{sizes[0]} to {sizes[-1]}" if sizes[1:] else _place(subject, sizes[0], k)
        for sizes, k in gaps[: MOST_NAMED + 1]
    ]
    verb = "are" if gaps[1:] or gaps[0].sizes[1:] else "is"
    return f"{subject.size} {_listed(names, len(gaps))} {verb} missing"


def _mistake(
    reading: Reading, found: Comparison, options: FileOptions, read: advice.Reader
) -> tuple[Outcome, str]:
    """Return which kind of mistake the file has, and the message for it."""
    subject, (term, *others) = found.counts.subject, found.wrong
    where = f"line {term.line}, {subject.size} {term.n}"
    if term.k is not None:
        where += ", total" if term.k == TOTAL else f", {subject.by} {term.k}"
    if found.is_too_short:
        fault = f"the file has {mpz(term.value)!s}, which is far too short for that size"
        mend = "check the sizes, or if the counts are residues, give --mod"
        return "wrong", f"wrong at {where}: {fault} (checked as {_described(subject)}); {mend}"

    right = found.counts.at(term.n, term.k)
    values = f"{where}: the file has {mpz(term.value)!s}, and the right value is {right!s}"
    first = "" if found.is_finished else "first "
    if shift := advice.shift_that_fits(reading, found):
        mend = _how_to_shift(reading, options, shift)
        fault = "the terms are right, but misplaced"
        return "shifted", f"shifted by one index: {fault}; {mend}. At {values}"
    among = f"the first {len(found.reached)}" if first else len(found.reached)
    tally = f"{len(found.wrong)} of {among} terms differ"
    if others:
        places = [_place(subject, x.n, x.k) for x in others[: MOST_NAMED + 1]]
        tally += f", also at {subject.size} {_listed(places, len(others))}"
    tally += f"; checked as {_described(subject)}"
    hint = advice.hint(reading, found, options, read)
    if not hint and not subject.modulus and advice.is_rounded(term, right):
        return "rounded", f"rounded at {values} ({tally}); store counts as text, not as numbers"
    if not hint and others and 2 * len(found.wrong) >= len(found.reached):
        hint = f"it was read as {reading.read_as}"
    if reading.is_list and term is found.reached[0] and options.start is None:
        tally += "; if the terms start later, give --from"
    return "wrong", f"wrong at {values} ({tally})" + (f"; {hint}" if hint else "")


def _how_to_shift(reading: Reading, options: FileOptions, shift: int) -> str:
    lowest, flattening = min(term.n for term in reading.terms), reading.flattening
    if reading.is_list and not flattening:
        return f"give --from {lowest + shift}"
    if reading.is_list:
        return "give --from 0" if shift < 0 else "put its first term in"
    mend = f"every index is 1 too {'low' if shift > 0 else 'high'}"
    usual = 1 if flattening else options.first
    offset = (usual if options.offset is None else options.offset) - shift
    if offset == usual and not options.start:
        return f"{mend}, unless you leave out --offset"
    if offset >= 0 and not reading.is_series:
        return f"{mend}, unless you give --offset {mpz(offset)!s}"
    return mend


def _notes(reading: Reading, found: Comparison, options: FileOptions) -> tuple[str, ...]:
    """List what a user should know of the reading, such as an option that was of no use."""
    notes = []
    if options.offset is not None and (reading.is_list or reading.is_series):
        notes.append("it has no indices, so --offset was not used; --from sets the first size")
    if found.reached and found.reached[0].n == 0:
        notes.append(f"line {found.reached[0].line} has a term for size 0, which was not counted")
    return tuple(notes)


def _place(subject: Subject, n: int, k: int | None) -> str:
    if k is None:
        return str(n)
    return f"{n} (total)" if k == TOTAL else f"{n} ({subject.by} {k})"


def _listed(names: list[str], total: int = 0) -> str:
    """Join the first few names, and count the rest of the total."""
    if (total := total or len(names)) > MOST_NAMED:
        names = [*names[:MOST_NAMED], f"{total - MOST_NAMED} more"]
    return names[0] if len(names) == 1 else f"{', '.join(names[:-1])} and {names[-1]}"


def _described(subject: Subject) -> str:
    """Say what is counted, as in "simplex-duplex, square, modulo 7"."""
    words = [subject.model, subject.lattice]
    for by, weight in subject.weights.given.items():
        words.append(f"{by.weight_column.replace('_', ' ')} {mpz(weight)!s}")
    if subject.duplex is not None:
        words.append(f"duplex {mpz(subject.duplex)!s}")
    if subject.modulus:
        words.append(f"modulo {mpz(subject.modulus)!s}")
    if subject.by:
        words.append(f"by {subject.by}")
    return ", ".join(words)
