"""No file with a count that is changed, spoiled or dropped passes, and none gives a traceback."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import sdpoly
from sdpoly.models.statistics import STATISTICS
from sdpoly.request import Subject
from tests.depth import examples
from tests.verify.forms import SEQUENCES, TRIANGLES

SPOILS = [".{}", "–{}", "-{}", "<{}", "{}k", "{} thousand", "{}.5", "{}?", "{}e1", "{}/7"]
SPOILS += ["nan", "*****", "#DIV/0!", "#N/A", "?", "-"]
changes = st.integers(-300, 300).filter(bool)


def damaged(draw, count, may_drop):
    """Draw another text for a count."""
    changed = changes.map(lambda change: str(int(count) + change))
    spoiled = st.sampled_from(SPOILS).map(lambda spoil: spoil.format(count))
    return draw(st.one_of(changed, spoiled, *[st.just("")] * may_drop))


@pytest.mark.parametrize("form", SEQUENCES)
@given(st.data(), st.integers(5, 12), st.sampled_from([None, 1000]))
def test_a_sequence_with_one_bad_count_never_passes(outcome, form, data, degree, modulus):
    a = [str(x) for x in sdpoly.coefficients(degree, modulus=modulus)[1:]]
    assert outcome(SEQUENCES[form](a), modulus=modulus) == "agree"
    i = data.draw(st.integers(0, degree - 1))
    a[i] = damaged(data.draw, a[i], may_drop=i < degree - 1)
    assert outcome(SEQUENCES[form](a), modulus=modulus) != "agree"


@pytest.mark.parametrize("form", SEQUENCES)
def test_no_spoiled_last_count_passes(outcome, form):
    texts = (SEQUENCES[form](["1", "2", "6", "19", x.format(63)]) for x in SPOILS)
    assert [text for text in texts if outcome(text) == "agree"] == []


@pytest.mark.parametrize("form", TRIANGLES)
@given(st.data(), st.integers(6, 8), st.sampled_from([*STATISTICS]))
def test_a_triangle_with_one_bad_count_never_passes(outcome, form, data, degree, by):
    first = Subject(by=by).first_entry
    rows = [[str(x) for x in row[first:]] for row in sdpoly.triangle(degree, by=by)[1:]]
    assert outcome(TRIANGLES[form](rows, first), by=by) == "agree"
    places = [(n, k) for n, row in enumerate(rows) for k, x in enumerate(row) if x != "0"]
    n, k = data.draw(st.sampled_from(places))
    rows[n][k] = damaged(data.draw, rows[n][k], may_drop=(n, k) != places[-1])
    assert outcome(TRIANGLES[form](rows, first), by=by) != "agree"


@pytest.mark.parametrize("form", SEQUENCES)
@given(st.integers(0, 8))
def test_a_lost_line_never_passes(outcome, form, lost):
    lines = SEQUENCES[form]([str(x) for x in sdpoly.coefficients(9)[1:]]).splitlines(True)
    places = [i for i, line in enumerate(lines) if "19" in line or "63" in line or "758" in line]
    del lines[places[lost % len(places)]]
    assert outcome("".join(lines)) != "agree"


def test_the_reader_imports_nothing_that_counts():
    root = Path(sdpoly.__file__).parent
    for file in [*root.glob("verify/reader/*.py"), root / "verify/options.py"]:
        nodes = ast.walk(ast.parse(file.read_text(encoding="utf-8")))
        named = [ast.unparse(x) for x in nodes if isinstance(x, ast.Import | ast.ImportFrom)]
        assert not [x for x in named if any(y in x for y in ("counting", "engines", "comparison"))]
    program = "import sys, sdpoly.verify.reader.forms; print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", program], cwd=root.parent, text=True)
    assert "sdpoly.verify.reader.tables" in modules
    assert "sdpoly.counting" not in modules and "sdpoly.engines" not in modules


MARKS = [
    *"0123456789 \n\t,;|&\"'#%[](){}+-*^.:=eqwkO\\$",
    "\\\n",
    "...",
    "n,count\n",
    "k=0",
    "9" * 30,
]
OPTIONS = st.fixed_dictionaries(
    {},
    optional={
        "by": st.sampled_from(["duplex", "width"]),
        "start": st.integers(0, 3),
        "degree": st.integers(3, 9),
        "offset": st.integers(0, 2),
        "modulus": st.just(7),
        "column": st.sampled_from(["2", "count", "9"]),
        "grid": st.booleans(),
        "allow_gaps": st.booleans(),
        "input_format": st.sampled_from(["csv", "json", "list", "terms", "polynomial", "oeis"]),
    },
)
RIGHT = {name: write(["1", "2", "6", "19", "63"]) for name, write in SEQUENCES.items()}
RIGHT |= {
    f"{name} by k": x([["1"], ["1", "1"], ["1", "4", "1"]], 1) for name, x in TRIANGLES.items()
}
EDITS = st.lists(st.tuples(st.floats(0, 1), st.integers(0, 9), st.sampled_from(MARKS)), max_size=6)


@pytest.mark.slow
@pytest.mark.parametrize("form", RIGHT)
@examples(3)
@given(EDITS, st.one_of(st.just({}), OPTIONS))
def test_a_mangled_file_gets_a_verdict_or_one_line(outcome, form, edits, options):
    text = RIGHT[form]
    for place, length, mark in edits:
        at = int(place * len(text))
        text = text[:at] + mark + text[at + length :]
    assert outcome(text, **options)
