"""Choose among the readings of a file by their first counts.

The judge only chooses. Whether the file passes is decided by `comparison`, on all of its terms.
"""

from collections.abc import Iterable
from contextlib import suppress
from math import log2
from typing import NamedTuple, NoReturn

from sdpoly.errors import InputError, LimitError, Option
from sdpoly.verify.expected import Computed, ExpectedCounts, shifted, subject_of
from sdpoly.verify.free.evidence import ENOUGH_BITS, Evidence, weigh
from sdpoly.verify.free.guessed import GuessedCounts
from sdpoly.verify.free.reading.page import NUMBER, SEVERAL, Page, Piece
from sdpoly.verify.free.reading.spellings import are_consecutive
from sdpoly.verify.free.reading.tables import TERMS_JUDGED, Reading
from sdpoly.verify.terms import Rank, Term

INDICES_JUDGED = 32  # past the first one of a reading
SETTLED_SIZE = 12  # by which the ratio of successive counts is within a few percent of its limit
LIKELY_BITS = 4  # of evidence, for a count that is too far out to know, and has the right length
CLOSE, FAR_OFF = 0.1, 0.5  # errors in that length, by which a count is likely, and unlikely
SLACK_BITS = 20  # added to the expected length, since a short count may be a few bits off


class Trial(NamedTuple):
    """A reading, with what its first terms show."""

    reading: Reading
    evidence: Evidence
    unknown: int  # terms that are too far out to judge
    counts: list[Piece]  # of the sample
    pieces: set[int]  # where all the numbers are that the sample uses
    is_modular: bool = False

    @property
    def fits(self) -> bool:
        return not self.evidence.wrong and self.evidence.right + self.unknown > 0

    @property
    def merit(self) -> tuple[int, ...]:
        right, wrong, bits, _ = self.evidence
        return bits + right - 2 * wrong, len(self.counts), self.reading.rank, len(self.pieces)


class Judge:
    """Tries readings of one page against the right counts."""

    def __init__(self, page: Page, computed: Computed) -> None:
        self._page, self._computed = page, computed
        self._counted = page.options.counted | {"method": "auto"}

    def choose(self, readings: Iterable[Reading]) -> Reading | None:
        """Return the reading that is meant, or None if there is none. Refuse the file in doubt."""
        trials = self._tried(readings)
        if not trials:
            return None
        best = _best(trials)
        if best.fits:
            self._refuse_a_slip(best, trials)
            self._refuse_a_fragment(best)
        else:
            self._refuse_a_guess(best, trials)
        self._refuse_twins(best, trials)
        return best.reading

    def refuse_others(self, readings: Iterable[Reading]) -> None:
        """Refuse the file if a title or a footer beside declared data has wrong counts."""
        for trial in map(self._trial, readings):
            if (_says_counts(trial) or _resembles_counts(trial)) and not trial.fits:
                self._page.fail(trial.counts[0].start, SEVERAL)

    def fits_a_grid(self, readings: Iterable[Reading]) -> bool:
        """Tell whether some reading makes the lines right as the rows of a triangle."""
        grids = (x for x in readings if x.lowest is not None)
        trials = (self._trial(x) for x in grids if max(map(len, x.table.rows)) > len(x.roles) + 1)
        return any(x.fits and x.evidence.bits >= ENOUGH_BITS for x in trials)

    def _tried(self, readings: Iterable[Reading]) -> list[Trial]:
        """Try each reading, but stop at a plain one that uses every line and is right."""
        trials = []
        for reading in readings:
            trials.append(trial := self._trial(reading))
            is_whole = len(reading.table.rows) == len(self._page.lines) > TERMS_JUDGED
            is_borne_out = trial.evidence.bits >= ENOUGH_BITS or trial.unknown
            if reading.rank == Rank.PLAIN and is_whole and trial.fits and is_borne_out:
                break
        # One that has only padding says nothing either way.
        return [x for x in trials if x.evidence.right + x.evidence.wrong + x.unknown]

    def _trial(self, reading: Reading) -> Trial:
        """Compare a reading's first terms with the right counts, or with their likely lengths."""
        contents, entries = reading.sample(self._page)
        counts = [entry.value for entry in entries]
        used = (x for entry in entries for x in entry if isinstance(x, Piece))
        pieces = {at for piece in used for at in _places(self._page, piece)}
        try:
            expected = GuessedCounts(subject_of(contents, self._counted), contents, self._computed)
            terms = shifted(contents.terms, expected.shift(self._page.options))
        except InputError:  # it has no terms, or the options rule it out
            return Trial(reading, Evidence(wrong=len(entries)), 0, counts, pieces)
        reach = _reach(expected, terms)
        right, wrong, bits, near = weigh([x for x in terms if x.at <= reach], expected, contents)
        errors = {x.at: _error_in_length(x, expected) for x in terms if x.at > reach}
        unknown = [*errors.values()].count(None) + all(x.is_empty_polyomino for x in terms)
        likely = sum(x is not None and x < CLOSE for x in errors.values())
        unlikely = sum(x is not None and x > FAR_OFF for x in errors.values())
        unknown += sum(x is not None for x in errors.values()) - likely - unlikely
        wrong += unlikely + len(entries) - len(terms)
        evidence = Evidence(right + likely, wrong, bits + LIKELY_BITS * likely, near + likely)
        return Trial(reading, evidence, unknown, counts, pieces, bool(expected.subject.modulus))

    def _refuse_a_slip(self, best: Trial, trials: list[Trial]) -> None:
        """Refuse the best reading if the file may be another layout with a wrong count in it."""
        is_earlier = True
        for trial in trials:
            is_earlier = is_earlier and trial is not best
            right, wrong, bits, _ = trial.evidence
            if not wrong or trial.pieces.isdisjoint(best.pieces):
                continue
            # But for one count, it would have as many right ones as `best`.
            is_slip = wrong == 1 and right > 0 and right + 1 >= best.evidence.right
            is_slip = is_slip and best.evidence.bits < bits + ENOUGH_BITS
            is_rival = trial.reading.rank >= Rank.USUAL and _is_likelier(trial, best, is_earlier)
            if (is_slip and is_rival) or _has_further_counts(trial, best):
                self._doubt(best, f"it may be {best.reading.name}, or else {trial.reading.name}")

    def _refuse_a_fragment(self, best: Trial) -> None:
        """Refuse a count or two among the many numbers of a line, which may be right by chance."""
        if len(best.counts) > 2 or best.reading.table.is_keyed or best.reading.table.header:
            return
        text = self._page.text
        start, end = text.rfind("\n", 0, min(best.pieces)), text.find("\n", max(best.pieces))
        if len(NUMBER.findall(text, start + 1, end)) > 2 * len(best.pieces) + 1:
            self._doubt(best, f"as {best.reading.name}, most of the line would not be read")

    def _refuse_a_guess(self, best: Trial, trials: list[Trial]) -> None:
        """Refuse to call counts wrong while another reading of them makes them right."""
        if best.evidence.confirms:
            return
        for trial in trials:
            if trial.fits and trial.evidence.bits and not trial.pieces.isdisjoint(best.pieces):
                self._doubt(best, f"it may be {trial.reading.name}, but is too short to tell")
        if best.reading.rank == Rank.UNUSUAL and not best.evidence.right:
            self._doubt(best, f"no count is right if it is {best.reading.name}")

    def _refuse_twins(self, best: Trial, trials: list[Trial]) -> None:
        """Refuse the file if other numbers in it could be the user's counts too."""
        if best.reading.table.header and best.reading.rank >= Rank.USUAL:
            trials = [x for x in trials if x.reading.table is not best.reading.table]
        table = best.reading.table  # all of a list is its own, and not only the terms judged
        own = best.pieces | {x.start for x in table.rows[0] if table.is_run}
        for trial in trials:
            if any(at in own for x in trial.counts for at in _places(self._page, x)):
                continue
            is_beside = trial.reading.table is best.reading.table
            if is_beside and _resembles_counts(trial):
                fault = "two columns could each be the counts; pick one with "
                self._page.fail(trial.counts[0].start, fault, Option("column", "NAME"))
            is_checked = trial.fits and len(trial.counts) < TERMS_JUDGED and not trial.unknown
            is_as_long = len(trial.counts) >= max(3, len(best.counts))
            is_list = is_as_long and trial.reading.table.is_run
            is_data = is_list or _says_counts(trial) or _resembles_counts(trial)
            if is_data and not is_beside and not is_checked:
                self._page.fail(max(trial.counts[0].start, best.counts[0].start), SEVERAL)

    def _doubt(self, trial: Trial, why: str) -> NoReturn:
        advice = self._page.options.advice
        self._page.fail(trial.counts[0].start, f"the layout is in doubt: {why}; ", advice)


def _reach(expected: ExpectedCounts, terms: list[Term]) -> int:
    """Compute the counts for the first terms that are quick, and return the last index, or -1."""
    indices = sorted({term.at for term in terms})
    quick = expected.quick_among([at for at in indices if at <= indices[0] + INDICES_JUDGED])
    if quick:
        with suppress(LimitError):  # the comparison will report it, if this reading is chosen
            expected.reach(quick[-1])
            return quick[-1]
    return -1


def _has_further_counts(trial: Trial, best: Trial) -> bool:
    """Tell whether `trial` finds counts between those of `best`, as in a table of two halves."""
    end = max(best.pieces)
    passes_over = any(x.start < end and x.start not in best.pieces for x in trial.counts)
    has_far_more = trial.evidence.bits >= best.evidence.bits + ENOUGH_BITS
    return passes_over and has_far_more and trial.evidence.confirms


def _is_likelier(trial: Trial, best: Trial, is_earlier: bool) -> bool:
    """Tell whether `trial` would have been chosen over `best`, had all its counts been right."""
    # Its form speaks more for it: the list 1, 3 is likelier than a row for size 1.
    if (trial.reading.rank, is_earlier) > (best.reading.rank, False):
        return True
    # It checks a total too, as in 3: 6 (total 0).
    has_more = trial.reading.has_total and len(trial.counts) > len(best.counts)
    if has_more and (best.reading.table.is_run or trial.reading.table.is_summed):
        return True
    # It is confirmed, and explains every number that `best` does, and more.
    return trial.evidence.confirms and not best.evidence.confirms and best.pieces < trial.pieces


def _best(trials: list[Trial]) -> Trial:
    """Pick the trial that is right, or else one too far out to judge, or else the plainest."""
    fitting = [x for x in trials if x.fits and x.evidence.right]
    confirmed = [x for x in trials if x.evidence.confirms]
    if usual := [x for x in fitting if x.reading.rank >= Rank.USUAL]:
        fitting = [*usual, *(x for x in confirmed if x.fits)]
        return max(fitting, key=_strength)
    if confirmed:
        return max(confirmed, key=lambda x: x.merit)
    plain = [x for x in trials if x.reading.rank == Rank.PLAIN]
    least = Rank.USUAL if plain else Rank.UNUSUAL
    far = [x for x in trials if x.fits and x.unknown and x.reading.rank >= least]
    if far and not any(x.evidence.right for x in plain):
        return max(far, key=lambda x: x.reading.rank)
    return max(plain or trials, key=_nearness)


def _strength(trial: Trial) -> tuple[int, ...]:
    """Rank a trial that fits. A plain form is worth as much as one right count of 2."""
    rank = trial.reading.rank
    return trial.evidence.bits + (rank >= Rank.PLAIN), rank, len(trial.counts)


def _places(page: Page, piece: Piece) -> list[int]:
    """List where the piece and each of its parts start, since 2,693 may be read as two numbers."""
    parts = () if piece.text.isdigit() else NUMBER.finditer(page.text, piece.start, piece.end)
    return [piece.start, *(part.start(1) for part in parts)]


def _nearness(trial: Trial) -> tuple[int, ...]:
    """Rank a trial by its right counts alone, or else the shortest reading would win."""
    return trial.evidence.bits + trial.evidence.right, trial.reading.rank, len(trial.pieces)


def _says_counts(trial: Trial) -> bool:
    """Tell whether the words of the rows say that they hold counts, as in a(5) = 63."""
    table, roles = trial.reading.table, trial.reading.roles
    return table.is_keyed and roles[:1] == ["area"] and None not in roles[:2]


def _resembles_counts(trial: Trial) -> bool:
    """Tell whether most of the counts are near the right ones, or at least four are right."""
    right, wrong, bits, near = trial.evidence
    texts = sorted((piece.text for piece in trial.counts), key=lambda text: (len(text), text))
    if len(texts) < 2 or (len(texts) > 2 and are_consecutive(texts)):
        return False
    if trial.is_modular:  # small residues are often right by chance
        return bits >= ENOUGH_BITS and right > 2 * wrong
    is_telling = len(texts) > 2 or len(texts[-1]) > 1
    return (is_telling and 2 * near > right + wrong) or (bits >= ENOUGH_BITS and right > 3)


def _error_in_length(term: Term, expected: ExpectedCounts) -> float | None:
    """Return the relative error in a count's length, judged by the growth of the counts.

    Return None unless such counts grow steadily.
    """
    subject = expected.subject
    is_steady = subject.size == "area" and subject.weight > 0 and not subject.duplex
    if subject.by or subject.modulus or not is_steady:
        return None
    expected.reach(SETTLED_SIZE)
    before, last = (log2(int(expected.row(n)[0])) for n in (SETTLED_SIZE - 3, SETTLED_SIZE))
    likely_length = last + (term.at - SETTLED_SIZE) * (last - before) / 3
    length = term.value.digits.bit_length() + term.value.exponent * log2(10)
    return float(abs(length - likely_length) / (likely_length + SLACK_BITS))
