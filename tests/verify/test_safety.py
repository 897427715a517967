"""What must hold however the counts choose a layout, over generated files."""

import random
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

import sdpoly
from tests.depth import examples
from tests.verify.generated import (
    FOOTERS,
    TITLES,
    A,
    files,
    outcome,
    plain,
)
from tests.verify.layouts import LAYOUTS


@examples(6)
@given(files(), st.data())
def test_a_changed_count_never_passes(check, file, data):
    text, options = file
    counts = list(re.finditer("⟦([0-9]+)⟧", text))
    for count in (counts[0], counts[-1], data.draw(st.sampled_from(counts))):
        right = int(count[1])
        wrong = data.draw(st.sampled_from(sorted({0, 1, 2, right + 1, 10 * right} - {right})))
        changed = text[: count.start()] + str(wrong) + text[count.end() :]
        # With three counts or fewer, the changed file may be another right one, as 2 2 is.
        assert outcome(check, changed, **options) != "agree" or len(counts) < 4, plain(changed)


@examples(8)
@given(files())
def test_a_right_file_is_never_wrong_and_strict_misses_no_number(check, file):
    text, options = file
    found = outcome(check, text, **options)
    assert found in ("agree", "unreadable") or text.count("⟦") < 3, plain(text)
    if text.count("⟦") > 4:
        assert found == "agree", plain(text)
    if "‹" in text and text.count("⟦") > 2:
        assert outcome(check, text, strict=True, **options) != "agree", plain(text)


WRONG, RIGHT = [5, 50, 500, 5000, 50000, 500000], A[1:7]


@given(
    st.sampled_from(
        [
            ("n,count,reference\n", "{n},{wrong},{right}", {}),
            ("x reference count\n", "{n} {right} {wrong}", {}),
            ("# n reference a(n)\n", "{n} {right} {wrong}", {}),
            ("", "n={n} reference={right} count={wrong}", {}),
            ("", '{{"n": {n}, "count": {wrong}, "reference": {right}}}', {}),
            ("", "{n} {right} {wrong}", {"column": 3}),
            ("", "x={n} y={wrong} z={right}", {"column": "y"}),
            ("count,n\n", "{n},{right}", {}),
            ("", "{n} {wrong}", {}),
            ("", "{wrong},", {}),
            ("", "a({n}) = {wrong}", {}),
        ]
    ),
    st.sampled_from(TITLES),
    st.sampled_from(FOOTERS),
)
def test_the_counts_overrule_nothing(check, layout, title, footer):
    header, form, options = layout
    rows = (form.format(n=n + 1, wrong=WRONG[n], right=RIGHT[n]) for n in range(5))
    assert outcome(check, title + header + "\n".join(rows) + footer, **options) == "wrong"


@pytest.mark.parametrize(
    ("content", "options", "code", "words"),
    [
        ("N=1: 1\nN=2: 2\nN=3: 7\nN=4: 19", "", 1, "area 3: the file has 7"),
        ("n=4 count=20 threads=1\nn=5 count=63 threads=1", "", 1, "area 4: the file has 20"),
        ("1, 2, 6, 19,\n(* a *) 63, 217 (* b *)", "--strict", 1, "the file has 217"),
        ("$1, 2, 6$\nand the next is \\textcolor{red}{217}", "--strict", 1, "not checked: line 2"),
        ("$1, 2, 6$ and \\approx217 \\ldots", "--strict", 1, "not checked: line 1"),
        ("# n k=0 k=1 k=2 total\n5 61 2 0 63\n7 629 128 1 758", "--strict", 0, "6 terms agree"),
        ("1.0*x^1 + 2.0*x^2 + 6.0*x^3", "--strict", 0, "3 terms agree"),
        ("$a(n)$\n|n|share|count|\n|5|3%|64|", "", 1, "the file has 64"),
        (",n,count\n1 (old),1,1\n2 (old),2,2", "--strict", 1, "not checked: column 1"),
        ("n,count,run,check\n5,63,run # 2,64", "--strict", 1, "not checked"),
        ("1 1 # C:\\\n2 3", "", 1, "the file has 3"),
        ("[1]\n[2]\n[6]\n[19]\n[2, 2]", "--by duplex", 2, "in doubt"),
        ("1: 0 (total 1)\n2: 2 (total 2)", "--by duplex", 2, "in doubt"),
        ("1 1 1\n2 2 2\n3 6 6\n4 20 19\n5 64 63", "", 2, "pick one with --column"),
        ("n,mine,theirs\n5,64,63\n6,217,216\n7,759,758", "", 2, "pick one with --column"),
        ("1 1 1\n2 2 2\n3 6 6\n4 19 19\n5 64 63", "--column 2", 1, "the file has 64"),
        ("got: 5, 7, 9\nexpected: 1, 2, 6", "", 2, "a second sequence"),
        ("a(n) = 1, 2, 7\nG = q + 2*q^2 + 6*q^3", "", 2, "a second sequence"),
        ("a(5) = 64\n1, 2, 6, 19", "", 2, "a second sequence"),
        ("1, 2, 6, 19\nmore terms:\n63, 217", "", 2, "put # before the line"),
        ("1 2\n2 2\n3 6\n4 19\n5 61 2", "--by duplex", 1, "the file has 2"),
        ("1: 1 (total 1)\n2: 2 (total 2)\n3: 6 (total 0)", "--by duplex", 2, "doubt"),
        ("There is 2 of area 1\nThere are 2 of area 2\nThere are 6 of area 3", "", 2, "doubt"),
        ("It is 1 at 1\nare 2 at 2\nare 6 at 3\nare 19 at 4\nare 0 at 5", "", 1, "has 0"),
        ("Table 2: up to 60 cells\nOrder 1: 1\nOrder 2: 2\nOrder 3: 6", "", 0, "3 terms agree"),
        ("8: 2017, 659, 17 (total 0)", "--by duplex", 1, "the file has 0"),
        ("Range: [1, 40]\n608 269 946", "--from 9 --mod 1000", 0, "3 terms agree"),
        ("x reference count\n5 63 64\nDone in 2.5 s", "", 1, "the file has 64"),
        ("2 2 3\n6", "--by duplex", 2, "it may be pairs"),
        ("1 0\n2 2", "", 2, "too short to tell"),
        ("1,1,0\n2,2,1\n3,2,6", "", 2, "--column"),
        ("1 1 1\n2 2 2\n3 6 7\n4 19 19\n5 63 63", "", 2, "--column"),
        ("4 19\n5 61, 0", "--by duplex", 1, "the file has 0"),
        ("5 61\n6 196\n7 629\n8 2017 0", "--by duplex", 1, "the file has 0"),
        ("1 1 1\n2 2 3", "", 2, "doubt"),
        ("[0, 2, 6, 19, 63, 216]", "", 1, "wrong"),
        ("{1: [7], 2: [2], 3: [6]}", "--by duplex", 1, "the file has 7"),
        ("1: [1]\n2: [7]", "--by duplex", 1, "the file has 7"),
        ("5 | 61 2\n6 | 196 20", "", 2, "give --by duplex"),
        ("x=4 y=20 t=1\nx=5 y=63 t=1", "", 2, "area from the 1st number, count from the 2nd"),
        ("1 1 9\n2 2 9", "", 2, "under the header area,count"),
        ("_[1]=q+2q2+6q3+19q4+63q5", "", 2, "line 1"),
    ],
    ids=lambda value: repr(value)[:24] if isinstance(value, str) else "",
)
def test_known_traps(verify, content, options, code, words):
    result = verify(content, options)
    assert (result.code, words in result.out + result.err) == (code, True), result


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(8))
def test_fuzz(check, seed):
    """Pieces of every layout, spliced at random. `check` ends a run that asks for too much."""
    source, texts = random.Random(seed), [x.text for x in LAYOUTS.values()]
    for _ in range(1500):
        pieces = re.findall(r"[0-9]+|[A-Za-z]+|.", source.choice(texts), re.DOTALL)
        for _ in range(source.randint(1, 5)):
            other, at = source.choice(texts), source.randrange(len(pieces) + 1)
            start = source.randrange(len(other))
            new = other[start : start + source.choice([0, 1, 1, 2, 9, 99])]
            pieces[at : at + source.choice([0, 1, 3, 99])] = [new]
        options = source.choice(
            [{}, {}, {"by": "duplex"}, {"by": "width"}, {"column": 2}, {"modulus": 7, "start": 5}]
        )
        try:
            message = check("".join(pieces), **options).message
        except sdpoly.InputError as error:
            message = str(error)
        assert message.isprintable(), pieces
