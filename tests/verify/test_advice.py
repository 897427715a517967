"""A refusal names its cause, and following its advice gives a true verdict."""

import re

import pytest

import sdpoly
from sdpoly import counting
from sdpoly.request import Subject
from sdpoly.verify.expected import Computed, ExpectedCounts, quick_size
from sdpoly.verify.terms import Contents, Count, Term


@pytest.mark.parametrize(
    ("name", "content", "cause", "pattern", "mended"),
    [
        ("csv", "1;1\n2;2\n", "separated by semicolons, and csv needs commas", ";", ","),
        ("csv", "area;count\n1;1\n", "separated by semicolons, and csv needs commas", ";", ","),
        ("csv", "area|count\n1|1\n", "separated by bars", r"\|", ","),
        ("tsv", "1 1\n2  2\n", "separated by spaces, and tsv needs tabs", " +", "\t"),
        ("bfile", "1\t1\n2\t2\n", "separated by tabs, and bfile needs spaces", "\t", " "),
        ("list", "1; 2; 6", "separated by semicolons", ";", ","),
        ("csv", "My run\narea,count\n1,1\n", "header must be the first line", "My run", ""),
        ("csv", "1,1,\n2,2,\n", "trailing comma", ",\n", "\n"),
        ("csv", "area,count\n1,1\n,,\n", "trailing comma", ",+\n", "\n"),
        ("list", "1, 2, 6,\n", "trailing comma", ",\n", "\n"),
        ("jsonl", '{"area":1,"count":"1",}', "trailing comma", ",}", "}"),
        ("list", "0, 1, 2, 6", "so delete the first", "0, ", ""),
    ],
)
def test_advice_on_the_text(verify, name, content, cause, pattern, mended):
    result = verify(content, f"--input-format {name}")
    assert (result.code > 0, cause in result.out + result.err) == (True, True), result
    assert verify(re.sub(pattern, mended, content), f"--input-format {name}").code == 0


@pytest.mark.parametrize(
    ("written", "options", "advice", "mended"),
    [
        ("--by width --no-header", "--input-format csv", "give --by width", "{} --by width"),
        ("-f jsonl", "--input-format csv", "give --input-format jsonl", "--input-format jsonl"),
        ("-f json", "--offset 0 --input-format json", "leave out --offset", "--input-format json"),
        ("-f json", "--offset 0", "leave out --offset", ""),
        ("-f bfile", "--offset 0", "leave out --offset", ""),
        ("-f bfile --offset 0", "--input-format bfile", "give --offset 0", "{} --offset 0"),
        ("-f list --from 2", "--input-format list", "give --from 2", "{} --from 2"),
    ],
)
def test_advice_on_the_options(cli, verify, written, options, advice, mended):
    content = cli(f"coeffs 6 {written}").out
    result = verify(content, options)
    assert (result.code > 0, advice in result.out + result.err) == (True, True), result
    assert verify(content, mended.format(options)).code == 0


def test_a_table_of_models(cli, verify):
    content = cli("models -n 6 -f json").out
    assert verify(content, "--input-format json").refused("a table of models", "--model")
    assert verify(content, "--model cheesy1").out.startswith("6 terms agree (cheesy1")


@pytest.mark.parametrize("options", ["", "--by duplex"])
def test_a_grid_needs_its_header(cli, verify, options):
    content, options = cli("coeffs 6 --by duplex --grid --no-header").out, f"{options} "
    result = verify(content, options + "--input-format csv")
    assert result.refused("a grid needs its header")
    header = result.err.split()[-1]
    assert verify(f"{header}\n{content}", options + "--input-format csv").code == 0


@pytest.mark.parametrize("reader", ["", "--input-format csv"])
def test_no_offset_is_advised_where_a_header_says_that_the_indices_are_sizes(verify, reader):
    result = verify("area,count\n0,1\n1,2\n2,6", reader)
    assert (result.code, "shifted" in result.out, "--offset" in result.out) == (1, True, False)


@pytest.mark.parametrize("options", ["--by width", "--by duplex --size half-perimeter"])
def test_a_triangle_in_doubt_is_advised_its_own_header(cli, verify, options):
    result = verify("1 1 1 9\n2 1 2 9\n2 2 5 9\n3 1 7 8", options)
    header = re.search(r"under the header (\S+),", result.err)[1]
    rows = cli(f"coeffs 6 --no-header {options}").out
    assert verify(f"{header}\n{rows}", options).code == 0


MATRIX = """1 211 0 0 193 0 0 0
1 1 0 0 0 0 0 0
1 4 1 0 0 0 0 0
1 148 8 1 0 117 0 0
1 16 224 12 1 124 0 0
1 25 85 68 16 1 0 0
1 36 190 260 121 219 1 0
1 49 169 777 604 190 24 1"""


@pytest.mark.parametrize(
    ("content", "options", "code"),
    [
        (MATRIX, "--by width", 2),
        ("area,width,count\n1,1,1\n197,50,1051", "--by width", 1),
        ("area,width,count\n197,1,0", "--by width", 1),
        ("1 1\n2 2\n3 6\n40000 19", "", 1),
    ],
)
def test_a_count_that_is_far_too_short_is_not_computed(verify, monkeypatch, content, options, code):
    def quick_only(request, compute):
        assert request.degree <= quick_size(request)
        return compute(request)

    for name in ("sequence", "triangle", "term"):
        compute = getattr(counting, name)
        monkeypatch.setattr(counting, name, lambda x, compute=compute: quick_only(x, compute))
    result = verify(content, options)
    assert (result.code, "far too short" in result.out) == (code, code == 1), result


@pytest.mark.parametrize("by", ["duplex", "width"])
def test_no_right_count_is_too_short(by):
    """Column-convex polyominoes on squares are the fewest, so their counts are the shortest."""
    subject = Subject(model="column-convex", by=by)
    n = quick_size(subject) + 1
    row = counting.triangle(subject.up_to(n))[n]
    terms = [Term(1, Count(count), n, k) for k, count in enumerate([*row, 0 * row[0]])]
    expected = ExpectedCounts(subject, Contents(terms), Computed())
    assert not any(map(expected.is_too_short, terms))


@pytest.mark.parametrize("options", ["--model cheesy1 --duplex 48", "--model cheesy1 --mod 7"])
def test_a_count_that_is_rightly_short_passes(cli, verify, options):
    assert verify(cli(f"coeffs 101 --from 101 {options}").out, options).code == 0


@pytest.mark.parametrize("reader", ["", "--input-format bfile"])
def test_the_place_in_a_flattened_triangle_is_no_size(cli, verify, reader):
    content = cli("coeffs 130 --by duplex -f bfile").out  # which is past the quick sizes
    assert verify(content, f"--by duplex {reader}").code == 0


def test_a_rounded_count_is_not_too_short(verify):
    count = str(sdpoly.term(1001))
    rounded = f"1001 {count[0]}.{count[1:5]}e{len(count) - 1}"
    assert verify(f"n,count\n{rounded.replace(' ', ',')}").out.startswith("rounded at line 2")


def test_no_format_is_advised_in_which_the_file_fails_too(verify):
    assert verify("1 1\n2 2\n3 x", "--input-format terms").refused("line 1: '1 1' is not")


@pytest.mark.parametrize(("start", "zeros"), [(1, "0, 0, "), (0, "1, 0, 0, "), (2, "0, ")])
def test_a_list_of_half_perimeters_from_below_one_cell(verify, start, zeros):
    options, counts = "--lattice hex --size half-perimeter", "1, 0, 3, 2, 12, 18"
    assert f"give --from {start}." in verify(zeros + counts, options).out
    assert verify(zeros + counts, f"{options} --from {start}").code == 0
    advice = "delete the first" + f" {3 - start}" * (start < 2)
    assert f"{advice}. At" in verify(zeros + counts, f"{options} --input-format list").out


@pytest.mark.parametrize("last", [50, 200])
def test_a_size_that_is_past_a_limit_is_named_with_its_own_line(cli, verify, last):
    content = "# counts\n" + cli(f"coeffs {last} -f bfile").out
    result = verify(content, "--model column-duplex --method enumerate")
    line, size = re.search(r"line (\d+): degree (\d+) is past", result.err).groups()
    assert int(line) == int(size) + 1
