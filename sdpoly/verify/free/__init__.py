"""Check a file whose format the user has not named, by working out its layout.

`check` is the only way in. `reading` proposes layouts, `judge` chooses one by the `evidence` of its
first counts, `guessed` finds where its terms start, and `doubts` has the last word.
docs/internals/reader.md has the rules.
"""

from sdpoly.errors import InputError, LimitError, Option
from sdpoly.results import Verdict
from sdpoly.verify import containers
from sdpoly.verify.comparison import compare
from sdpoly.verify.expected import Computed, subject_of
from sdpoly.verify.free import doubts, reading
from sdpoly.verify.free.guessed import GuessedCounts
from sdpoly.verify.free.judge import Judge
from sdpoly.verify.free.reading.page import Page
from sdpoly.verify.free.reading.tables import TERMS_JUDGED
from sdpoly.verify.options import FileOptions
from sdpoly.verify.terms import Rank
from sdpoly.verify.verdicts import verdict

MOST_RETRIED_CHARACTERS = 10**5  # in the first lines, which are read again as a triangle's


def check(data: bytes, options: FileOptions) -> Verdict:
    """Read a file in the layout that its names or its first counts show, and return the verdict."""
    page = Page(containers.any_text(data), options)
    computed = Computed()
    judge = Judge(page, computed)
    try:
        found = reading.read(page, judge.choose)
        contents = reading.finish(page, found)
        if found.is_declared:
            judge.refuse_others(reading.propose(page, reading.outside(page, found.extent)))
        expected = GuessedCounts(subject_of(contents, options.counted), contents, computed)
        comparison = compare(contents, options, expected)
        doubts.refuse_a_lost_sign(comparison, page, found)
        result = verdict(comparison, doubts.sure_diagnosis(comparison))
    except LimitError:
        raise
    except InputError:
        _refuse_a_triangle(page, computed)
        raise
    if result.outcome == "wrong" and contents.rank < Rank.DECLARED:
        _refuse_a_triangle(page, computed)
    return result


def _refuse_a_triangle(page: Page, computed: Computed) -> None:
    """Advise --by if the file's first rows are right as a triangle's.

    They are then not called wrong. Nor do they pass, because only the user says what is counted.
    """
    options, lines = page.options, page.lines[:TERMS_JUDGED]
    text = "\n".join(line.text for line in lines)
    if options.by or options.column or options.is_sequence or len(text) > MOST_RETRIED_CHARACTERS:
        return
    for as_triangle in options.as_triangles():
        other, by = Page(text, as_triangle), as_triangle.by
        if Judge(other, computed).fits_a_grid(reading.propose(other, other.lines)):
            page.fail(lines[0].start, "its rows are those of a triangle; give ", Option("by", by))
