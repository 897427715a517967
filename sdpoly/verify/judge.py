"""Let the first counts choose among the readings of a file. docs/internals/reader.md has the rules.

The judge only chooses. Whether the file passes is decided by `comparison`, on all of its terms.
"""

from collections.abc import Iterable
from math import log2
from typing import Any, NamedTuple, NoReturn

from sdpoly.errors import InputError
from sdpoly.verify.evidence import ADVICE, ENOUGH, Evidence, weighed
from sdpoly.verify.expected import Counts, ExpectedCounts, Span, is_empty_polyomino, requested
from sdpoly.verify.reading.page import NUMBER, SEVERAL, Cell, Page
from sdpoly.verify.reading.tables import SAMPLE, Reading
from sdpoly.verify.terms import Rank, Term, are_consecutive

INSTANT = 0.05  # seconds that the counts for a sample may take
SETTLED = 12  # the ratio of successive counts is within a few percent of its limit by this size
LIKELY = 4  # bits of evidence, for a count that is too far out to know, and has the right length
CLOSE, FAR_OFF = 0.1, 0.5  # errors in that length, by which a count is likely, and unlikely


class Trial(NamedTuple):
    reading: Reading
    evidence: Evidence
    unknown: int  # terms that are too far out to judge
    counts: list[Cell]  # of the sample
    cells: set[int]  # where all the numbers are that the sample uses
    is_modular: bool = False

    @property
    def fits(self) -> bool:
        return not self.evidence.wrong and self.evidence.right + self.unknown > 0

    @property
    def merit(self) -> tuple[int, ...]:
        right, wrong, bits, _ = self.evidence
        return bits + right - 2 * wrong, len(self.counts), self.reading.rank, len(self.cells)


class Judge:
    def __init__(self, page: Page, options: dict[str, Any], span: Span, counts: Counts) -> None:
        self._page, self._span, self._counts = page, span, counts
        self._options = options | {"method": "auto"}

    def chosen(self, readings: Iterable[Reading]) -> Reading | None:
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
        """Beside declared data, a title or a footer may have counts too. They must not be wrong."""
        for trial in map(self._trial, readings):
            if (_says_counts(trial) or _resembles_counts(trial)) and not trial.fits:
                self._page.fail(trial.counts[0].start, SEVERAL)

    def fits_a_grid(self, readings: Iterable[Reading]) -> bool:
        grids = (x for x in readings if x.lowest is not None)
        trials = (self._trial(x) for x in grids if max(map(len, x.table.rows)) > len(x.roles) + 1)
        return any(x.fits and x.evidence.bits >= ENOUGH for x in trials)

    def _tried(self, readings: Iterable[Reading]) -> list[Trial]:
        """All, unless one is plain, has every line of the file, and is borne out."""
        trials = []
        for reading in readings:
            trials.append(trial := self._trial(reading))
            is_whole = len(reading.table.rows) == len(self._page.lines) > SAMPLE
            is_borne_out = trial.evidence.bits >= ENOUGH or trial.unknown
            if reading.rank == Rank.PLAIN and is_whole and trial.fits and is_borne_out:
                break
        # One that has only padding says nothing either way.
        return [x for x in trials if x.evidence.right + x.evidence.wrong + x.unknown]

    def _trial(self, reading: Reading) -> Trial:
        contents, entries = reading.sample(self._page)
        counts = [entry.value for entry in entries]
        used = (x for entry in entries for x in entry if isinstance(x, Cell))
        cells = {at for cell in used for at in _places(self._page, cell)}
        try:
            expected = ExpectedCounts(requested(contents, self._options), contents, self._counts)
            terms = expected.placed(contents.terms, self._span, [])
        except InputError:  # it has no terms, or the options rule it out
            return Trial(reading, Evidence(wrong=len(entries)), 0, counts, cells)
        reach = self._reach(expected, terms)
        right, wrong, bits, near = weighed([x for x in terms if x.at <= reach], expected, contents)
        errors = {x.at: _error_in_length(x, expected) for x in terms if x.at > reach}
        unknown = [*errors.values()].count(None) + all(map(is_empty_polyomino, terms))
        likely = sum(x is not None and x < CLOSE for x in errors.values())
        unlikely = sum(x is not None and x > FAR_OFF for x in errors.values())
        unknown += sum(x is not None for x in errors.values()) - likely - unlikely
        wrong += unlikely + len(entries) - len(terms)
        evidence = Evidence(right + likely, wrong, bits + LIKELY * likely, near + likely)
        return Trial(reading, evidence, unknown, counts, cells, bool(expected.request.modulus))

    def _reach(self, expected: ExpectedCounts, terms: list[Term]) -> int:
        """Compute as far as takes no time, and return the last index that is then known."""
        first = min(term.at for term in terms)
        for window in (SAMPLE // 2, SAMPLE // 4, SAMPLE // 8, 4):
            reach = max(term.at for term in terms if term.at <= first + window)
            if expected.seconds(reach) < INSTANT:
                expected.reach(reach)
                return reach
        return -1

    def _refuse_a_slip(self, best: Trial, trials: list[Trial]) -> None:
        """The reading that fits may be what one wrong count has made of a likelier one."""
        is_earlier = True
        for trial in trials:
            is_earlier &= trial is not best
            right, wrong, bits, _ = trial.evidence
            rank, own = trial.reading.rank, best.reading.rank
            is_likelier = rank > own or (rank == own and is_earlier)
            has_more = trial.reading.has_total and len(trial.counts) > len(best.counts)
            is_likelier |= has_more and (best.reading.table.is_run or trial.reading.table.is_summed)
            explains_more = trial.evidence.confirms and best.cells < trial.cells
            is_likelier |= explains_more and not best.evidence.confirms
            is_rival = rank >= Rank.USUAL and not trial.cells.isdisjoint(best.cells)
            is_slip = wrong == 1 and right >= max(1, best.evidence.right - 1)
            if is_rival and is_likelier and is_slip and best.evidence.bits < bits + ENOUGH:
                self._doubt(best, f"it may be {best.reading.name}, or else {trial.reading.name}")

    def _refuse_a_fragment(self, best: Trial) -> None:
        """A count or two may be right by chance, among the many numbers of a line."""
        if len(best.counts) > 2 or best.reading.table.is_keyed or best.reading.table.header:
            return
        text = self._page.text
        start, end = text.rfind("\n", 0, min(best.cells)), text.find("\n", max(best.cells))
        if len(NUMBER.findall(text, start + 1, end)) > 2 * len(best.cells) + 1:
            self._doubt(best, f"as {best.reading.name}, most of the line would not be read")

    def _refuse_a_guess(self, best: Trial, trials: list[Trial]) -> None:
        """Counts are not called wrong while another reading makes them right."""
        if best.evidence.confirms:
            return
        for trial in trials:
            if trial.fits and trial.evidence.bits and not trial.cells.isdisjoint(best.cells):
                self._doubt(best, f"it may be {trial.reading.name}, but is too short to tell")
        if best.reading.rank == Rank.UNUSUAL and not best.evidence.right:
            self._doubt(best, f"no count is right if it is {best.reading.name}")

    def _refuse_twins(self, best: Trial, trials: list[Trial]) -> None:
        """Other numbers that could be the counts may be the user's own."""
        if best.reading.table.header and best.reading.rank >= Rank.USUAL:
            trials = [x for x in trials if x.reading.table is not best.reading.table]
        for trial in trials:
            if any(at in best.cells for x in trial.counts for at in _places(self._page, x)):
                continue
            is_beside = trial.reading.table is best.reading.table
            if is_beside and _resembles_counts(trial):
                fault = "two columns could each be the counts; pick one with --column"
                self._page.fail(trial.counts[0].start, fault)
            is_checked = trial.fits and len(trial.counts) < SAMPLE and not trial.unknown
            is_as_long = len(trial.counts) >= max(3, len(best.counts))
            is_list = is_as_long and trial.reading.table.is_run
            is_data = is_list or _says_counts(trial) or _resembles_counts(trial)
            if is_data and not is_beside and not is_checked:
                self._page.fail(max(trial.counts[0].start, best.counts[0].start), SEVERAL)

    def _doubt(self, trial: Trial, why: str) -> NoReturn:
        self._page.fail(trial.counts[0].start, f"the layout is in doubt: {why}; {ADVICE}")


def _best(trials: list[Trial]) -> Trial:
    """One that the counts bear out; or one that is too far out to judge; or else the plainest."""
    fitting = [x for x in trials if x.fits and x.evidence.right]
    confirmed = [x for x in trials if x.evidence.confirms]
    if usual := [x for x in fitting if x.reading.rank >= Rank.USUAL]:
        fitting = [*usual, *(x for x in confirmed if x.fits)]
        return max(fitting, key=lambda x: (x.evidence.bits, x.reading.rank, len(x.counts)))
    if confirmed:
        return max(confirmed, key=lambda x: x.merit)
    plain = [x for x in trials if x.reading.rank == Rank.PLAIN]
    least = Rank.USUAL if plain else Rank.UNUSUAL
    far = [x for x in trials if x.fits and x.unknown and x.reading.rank >= least]
    if far and not any(x.evidence.right for x in plain):
        return max(far, key=lambda x: x.reading.rank)
    return max(plain or trials, key=_nearness)


def _places(page: Page, cell: Cell) -> list[int]:
    """Where it starts, and where each of its parts does, since 2,693 may be read as two numbers."""
    parts = () if cell.text.isdigit() else NUMBER.finditer(page.text, cell.start, cell.end)
    return [cell.start, *(part.start(1) for part in parts)]


def _nearness(trial: Trial) -> tuple[int, ...]:
    """Wrong counts are not held against it, or the shortest reading would win."""
    return trial.evidence.bits + trial.evidence.right, trial.reading.rank, len(trial.cells)


def _says_counts(trial: Trial) -> bool:
    """As a(5) = 63 does."""
    table, roles = trial.reading.table, trial.reading.roles
    return table.is_keyed and roles[:1] == ["area"] and None not in roles[:2]


def _resembles_counts(trial: Trial) -> bool:
    """Most are near the right ones, or the first four are right."""
    right, wrong, bits, near = trial.evidence
    texts = sorted((cell.text for cell in trial.counts), key=lambda text: (len(text), text))
    if len(texts) < 2 or (len(texts) > 2 and are_consecutive(texts)):
        return False
    if trial.is_modular:  # small residues are often right by chance
        return bits >= ENOUGH and right > 2 * wrong
    is_telling = len(texts) > 2 or len(texts[-1]) > 1
    return (is_telling and 2 * near > right + wrong) or (bits >= ENOUGH and right > 3)


def _error_in_length(term: Term, expected: ExpectedCounts) -> float | None:
    """As a share of the expected length. None, unless such counts grow steadily."""
    request = expected.request
    is_steady = request.size == "area" and request.weight > 0 and not request.duplex
    if request.by or request.modulus or not is_steady:
        return None
    expected.reach(SETTLED)
    before, last = (log2(int(expected.row(n)[0])) for n in (SETTLED - 3, SETTLED))
    likely_length = last + (term.at - SETTLED) * (last - before) / 3
    length = term.value.digits.bit_length() + term.value.exponent * log2(10)
    return float(
        abs(length - likely_length) / (likely_length + 20)
    )  # a short count may be a few bits off
