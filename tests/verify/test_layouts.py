"""A right file passes with every term counted, and one changed digit never does."""

import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.depth import examples
from tests.verify.tables import CASES, EXTRAS, TITLES, TRIANGLE, A, holds


@pytest.mark.parametrize(
    ("line", "code", "words"),
    [
        ("timings-wrong.txt", 1, "area 5: the file has 64, and the right value is 63"),
        ("dataframe-wrong.txt", 1, "area 1: the file has 5, and the right value is 1"),
        ("timings-right.txt", 0, "11 terms agree"),
        ("repeated.txt", 0, "4 terms agree"),
        ("repeated.txt", 0, "area 4 is missing, and 3 comes twice"),
        ("repeated.txt --degree 5", 1, "area 4 is missing"),
        ("quoted-break.csv", 0, "2 terms agree"),
        ("bracket-in-a-string.json", 0, "1 term agrees"),
        (
            "perimeter.csv --model column-convex",
            0,
            "4 terms agree (column-convex, square, half-perimeter 2 to 5)",
        ),
        ("coloured.txt", 0, "5 terms agree"),
        ("entry.seq", 0, "7 terms agree"),
        ("stripped.txt", 0, "6 terms agree"),
        ("pairs.txt", 0, "4 terms agree"),
        ("series.txt", 0, "4 terms agree"),
        ("offset.txt --model column-convex --size half-perimeter --offset 1", 0, "5 terms agree"),
        ("offset.txt --model column-convex --size half-perimeter", 1, "--offset 1"),
        ("pointer.txt", 2, "Git LFS pointer"),
    ],
)
def test_known_cases(cli, line, code, words):
    name, *options = line.split()
    result = cli("verify", CASES / name, *options)
    assert (result.code, words in result.out + result.err) == (code, True), result


pytestmark = pytest.mark.usefixtures("verify")  # which remembers the counts


@st.composite
def tables(draw):
    """The counts, and a function that lays out any counts in their places."""
    first, length = draw(st.integers(1, 20)), draw(st.integers(1, 20))
    sizes = range(first, first + length)
    if draw(st.booleans()):
        rows = [(n, k, c) for n in sizes for k, c in enumerate(TRIANGLE[n])]
        known = {draw(st.sampled_from(["duplex", "k"])): [k for _, k, _ in rows]}
    else:
        rows, known = [(n, A[n]) for n in sizes], {}
    known[draw(st.sampled_from(["area", "n", "Size"]))] = [row[0] for row in rows]
    for name in draw(st.lists(st.sampled_from(sorted(EXTRAS)), unique=True, max_size=3)):
        known[name] = [EXTRAS[name](i) for i in range(len(rows))]
    count = draw(st.sampled_from(["count", "a(n)", "Total"]))
    names = draw(st.permutations([*known, count]))
    separator = draw(st.sampled_from(",;\t| "))
    quoting = draw(st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]))
    index = draw(st.sampled_from([None, "", "index"] if separator != " " else [None, "index"]))
    title, newline = draw(st.sampled_from(TITLES)), draw(st.sampled_from(["\n", "\r\n"]))

    def lay_out(counts):
        columns = {**known, count: counts, index: range(len(rows))}
        header = names if index is None else [index, *names]
        out = io.StringIO()
        writer = csv.writer(out, delimiter=separator, quoting=quoting, lineterminator=newline)
        writer.writerows([header, *zip(*(columns[name] for name in header), strict=True)])
        return (title + out.getvalue()).encode()

    return [str(row[-1]) for row in rows], lay_out


@st.composite
def printed_frames(draw):
    """Aligned columns after an index with no name, as pandas and R print them."""
    first, base = draw(st.integers(1, 20)), draw(st.sampled_from([0, 1, 7]))
    sizes = range(first, first + draw(st.integers(1, 20)))
    extras = draw(st.lists(st.sampled_from(sorted(set(EXTRAS) - {"remark"})), unique=True))
    names = draw(st.permutations(["n", "count", *extras]))

    def lay_out(counts):
        columns = {name: [EXTRAS[name](i) for i in range(len(sizes))] for name in extras}
        columns |= {"n": sizes, "count": counts}
        rows = [("", *names), *zip(range(base, 99), *map(columns.get, names), strict=False)]
        return "\n".join("  ".join(f"{x:>24}" for x in row) for row in rows).encode()

    return [str(A[n]) for n in sizes], lay_out


@examples(3)
@given(st.one_of(tables(), printed_frames()), st.data())
def test_one_changed_digit_never_passes(tmp_path, table, data):
    holds(*table, data, tmp_path / "terms")


@given(
    st.sampled_from(["cells number of shapes", "n count of shapes seconds", "number of shapes"]),
    st.integers(0, 1),
    st.integers(2, 9),
    st.data(),
)
def test_a_name_of_several_words_hides_no_index(tmp_path, header, base, length, data):
    def lay_out(counts):
        timing = " 0.5" * header.endswith("seconds")
        rows = (f"{base + i} {i + 1} {count}{timing}" for i, count in enumerate(counts))
        return "\n".join([header, *rows]).encode()

    holds([str(count) for count in A[1 : length + 1]], lay_out, data, tmp_path / "terms")


@pytest.mark.parametrize(
    "content",
    [
        "5 64 0\n6 217 0\n",
        "5 1 0\n6 2 0\n7 3 0\n",
        "5,0,61\n5,2,0\n",
        "größe anzahl sekunden\n5 64 0.00\n6 217 0.00\n",
        "1 1 1\n2 2 2\n3 6 6\n4 20 19\n5 63 63\n",
        "n number of fixed shapes\n1 1 1\n2 2 9\n",
        "n count all shapes\n1 1 1\n2 2 9\n",
        "5,64,bad run\narea,count,note\n6,216,good run\n",
        '{"area":5,"count":"64","value":"63"}',
    ],
)
def test_a_guess_is_refused(verify, content):
    assert verify(content).refused("line")


def test_an_index_is_not_taken_for_the_size(verify):
    assert "area 2: the file has 9" in verify("cells number of shapes\n1 1 1\n2 2 9\n").out


def test_zero_residues_alone_do_not_make_a_triangle(verify):
    assert verify("5 1 0\n6 0 0\n", "--mod 2").refused("--by duplex")


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("5,0,61\n5,2,0\n", "--by duplex"),
        ("area,duplex,count\n5,0,61\n5,2,0\n", ""),
        ("# n count seconds\n5 63 0\n6 216 0\n", ""),
        ("n count time (s)\n5 63 0\n6 216 0\n", ""),
        ("n count wall time\n5 63 0\n6 216 0\n", ""),
        ("n\tcount\tseconds\n5 63 0\n6 216 0\n", ""),
        ("n, count, seconds\n5 63 0\n6 216 0\n", ""),
        ("Counts by area\n5 0 61\n5 1 2\n", ""),
        ("area count\n1 5 63\n2 12 432701\n", ""),
        ("n count errors\n5,63,0\n6,216,0\n", ""),
        ("# area count\n5, 63\n6, 216\n", ""),
        ("Counts computed\n5 63\n6 216\n", ""),
        ('run,area,count\n"#1",5,63\n"#2",6,216\n', ""),
        ('area,count,note\n5,63,6" wide\n6,216,"open\n', ""),
        ('[{"area":5,"count":63,"x":"]]\\"["}\n,\n{"#":"#","area":6,"count":216}]', ""),
    ],
)
def test_what_is_named_is_no_guess(verify, content, options):
    assert verify(content, options).out.startswith("2 terms agree")
