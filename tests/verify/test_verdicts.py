"""The outcomes, what they say, and how much is computed to reach them."""

import json

import pytest

import sdpoly
from sdpoly import counting
from sdpoly.verify.reader import limits
from tests.shell import shell


def listed(counts):
    return ", ".join(map(str, counts))


def test_no_file_is_an_error_and_the_input_is_not_read(tmp_path):
    code, out, err = shell("echo 1,2,6,19,999 | sdpoly verify", tmp_path)
    assert (code, out, "- for standard input" in err, "sdpoly selftest" in err) == (
        2,
        "",
        True,
        True,
    )


def test_a_wrong_verdict_names_the_first_count_and_the_next_places(verify):
    code, out, _ = verify("n,count / 7,759 / 4,19 / 5,64 / 6,217", "-f json")
    assert (code, json.loads(out)) == (
        1,
        {
            "file": "terms",
            "outcome": "wrong",
            "terms": 4,
            "line": 4,
            "message": "wrong at line 4, area 5: the file has 64, and the right value is 63 (3 of 4"
            " terms differ, also at area 6 and 7; checked as simplex-duplex, square); it was read"
            " as a table, with n from column 'n', the counts from column 'count'",
            "unchecked": [],
            "read_as": "a table, with n from column 'n', the counts from column 'count'",
        },
    )


@pytest.mark.parametrize(
    ("text", "options", "start"),
    [
        ("n,k=0,k=1,total / 5,61,2,64", "", "wrong at line 2, area 5, total: the file has 64"),
        ("0 2 / 1 1 / 2 2", "", "wrong at line 1, area 0"),
        ("5 0 / 6 223", "--mod 7", "wrong at line 2, area 6: the file has 223"),
        ("1 1 / 900000 7", "--allow-gaps", "wrong at line 2, area 900000: the file has 7, which"),
        ("14 5407113 / 15 1.906406e7", "", "rounded at line 2"),
        ("39 252371524685786000000 / 40 888857099245936000000", "", "rounded at line 1"),
        ("14 5407113 / 15 19064060", "", "wrong at line 2"),
    ],
)
def test_kinds_of_mistake(verify, text, options, start):
    code, out, _ = verify(text, options)
    assert (code, out[: len(start)]) == (1, start)


@pytest.mark.parametrize(
    ("text", "options", "missing"),
    [
        ("1 1 / 2 2 / 3 6 / 6 216", "", "area 4 to 5 are"),
        ("1 1 / 2 0 / 4 1", "--mod 2 --degree 5", "area 5 is"),
        ("3 0 / 5 1", "--mod 2", "area 4 is"),
        ("n,count / 1, / 2,2", "", "area 1 is"),
        ("n,count / 1,1 / 2,", "", "area 2 is"),
        ("2 2 / 3 6", "--degree 3", "area 1 is"),
        ("2 2 / 3 6", "--from 1", "area 1 is"),
        ("n,k,count / 5,0,61 / 6,0,196 / 6,1,20", "", "area 5 (duplex 1) is"),
        ("n,k,count / 6,0,196", "", "area 6 (duplex 1) is"),
        ("[[1], [1, 1], []]", "--by width", "area 3 is"),
        ("1 1 / 3 1", "--by width", "area 2 (width 1) is"),
        ("1, 1, 1, 1", "--by width --degree 3", "area 3 (width 2) and 3 (width 3) are"),
        ("1, 1, 1, 1, 4, 1", "--by width --degree 40", "area 4 to 40 are"),
        ("q + 6*q^3", "", "area 2 is"),
        ("2*q^2", "", "area 1 is"),
        ("q + 2*q^2 + O(q^4)", "", "area 3 is"),
        ("q", "--mod 2 --degree 4", "area 2 to 4 are"),
        (
            '{"format_version":1,"degree":3,"coefficients":[{"area":2,"count":"2"}]}',
            "",
            "area 3 is",
        ),
    ],
)
def test_what_is_missing_is_named(verify, text, options, missing):
    code, out, _ = verify(text, options)
    assert (code, out.split(" missing")[0]) == (1, f"incomplete: {missing}")


def test_gaps_may_be_allowed_but_not_an_early_end(verify):
    assert verify("1 1 / 6 216", "--allow-gaps").code == 0
    assert verify("n,k,count / 6,1,20", "--allow-gaps").code == 0
    assert verify("1 1 / 6 217", "--allow-gaps").code == 1
    assert verify("1 1 / 6 216", "--allow-gaps --degree 7").out.startswith("incomplete")


def test_a_triangle_that_is_cut_within_a_row(cli, verify):
    lines = cli("coeffs 10 --by half-perimeter").out.splitlines()[:47]
    assert verify(" / ".join(lines)).out.startswith("incomplete: area 10 (half-perimeter 7)")
    flat = verify(listed(line.split(",")[2] for line in lines[1:]), "--by half-perimeter")
    assert flat.out.endswith("area 1 to 10, the last row as far as half-perimeter 2)\n")


@pytest.mark.parametrize("options", ["", "--mod 1000003"])
def test_a_hole_is_found_before_any_large_count(verify, monkeypatch, options):
    sequence, degrees = counting.sequence, []
    monkeypatch.setattr(counting, "sequence", lambda x: degrees.append(x.degree) or sequence(x))
    monkeypatch.delattr(counting, "term")
    assert verify("1 1 / 1000000 5", options).out.startswith("incomplete: area 2 to 999999")
    assert max(degrees) < 20_000


def test_a_few_large_sizes_are_computed_alone(verify):
    residue = sdpoly.term(10**12, weight=0, modulus=1000)
    options = "--weight 0 --mod 1000 --allow-gaps"
    assert verify(f"1 1 / 1000000000000 {residue}", options).code == 0
    assert verify(f"1 1 / 1000000000000 {residue ^ 1}", options).code == 1


def test_a_late_mistake_is_found_in_a_later_stage(verify):
    residues = sdpoly.coefficients(9000, modulus=1000)[1:]
    assert verify(listed(residues), "--mod 1000").code == 0
    residues[-1] ^= 1
    assert "area 9000" in verify(listed(residues), "--mod 1000").out


def test_a_long_flattened_triangle(verify):
    entries = [x for row in sdpoly.triangle(70, by="width") for x in row[1:]]
    assert verify(listed(entries), "--by width --degree 70").code == 0
    assert "area 70, width 70" in verify(listed([*entries[:-1], 2]), "--by width").out


@pytest.mark.parametrize(
    ("text", "options", "advice"),
    [
        ("1, 3, 11, 44, 186", "", "--lattice hex"),
        ("1, 2, 6, 19, 61, 196, 629", "", "--model column-convex"),
        ("1, 3, 11, 42, 162, 626", "", "--lattice hex --model column-convex"),
        ("1, 1, 1, 1, 4, 1, 1, 9", "", "--by width"),
        ("1, 2, 7, 28, 124", "", "--size half-perimeter"),
        ("1, 2, 6, 19, 63, 16, 58, 93", "", "--mod 100"),
        (
            listed((x + 2**63) % 2**64 - 2**63 for x in sdpoly.coefficients(40)),
            "",
            f"--mod {2**64}",
        ),
        ("2, 6, 19, 63", "", "--from 2"),
        ("1, 1, 2, 6", "", "--from 0"),
        ("0 1 / 1 2 / 2 6", "", "--offset 0"),
        ("2 1 / 3 2 / 4 6", "", "--offset 2"),
        ("0 1 / 1 1 / 2 1 / 3 1 / 4 4", "--by width", "--offset 0"),
    ],
    ids=range(12),
)
def test_advice_after_a_failure_works(verify, text, options, advice):
    code, out, _ = verify(text, options)
    assert (code, f"give {advice}" in out) == (1, True), out
    assert verify(text, f"{options} {advice}").code == 0


@pytest.mark.parametrize("by", ["duplex", "width"])
def test_a_grid_with_no_header_is_told_its_option(cli, verify, by):
    grid = cli(f"coeffs 9 --by {by} --grid --no-header").out
    assert "give --grid" in verify(grid, f"--by {by}").out
    assert verify(grid, f"--by {by} --grid").code == 0


def test_a_list_needs_its_zeros(verify):
    assert "a list needs its zeros" in verify("1, 2, 6, 1, 18, 8, 55", "--by half-perimeter").out


@pytest.mark.parametrize("text", ["1 / " * 12, "1, " * 12, "[" + "1," * 12 + "]", "q + " * 12])
def test_too_many_terms_are_refused(verify, monkeypatch, text):
    monkeypatch.setattr(limits, "MOST_ROWS", 10)
    assert verify(text).refused("limit of 10 rows or terms")


def test_too_many_bytes_are_refused_even_if_they_are_packed(verify, monkeypatch):
    import gzip

    monkeypatch.setattr(limits, "MOST_BYTES", 1000)
    assert verify(b" " * 2000).refused("larger than the limit")
    assert verify(gzip.compress(b" " * 2000)).refused("larger than the limit")


def test_a_file_that_will_not_fit_in_memory_is_refused(verify):
    assert verify("1 1 / " * 100_000, "--memory 80M").refused("reading it needs", "in parts")


@pytest.mark.parametrize(
    "text", ["[" * 5000, '{"a":' * 5000, "(" * 5000 + "q", "1 1e99999999 / 2 2"]
)
def test_what_would_exhaust_the_stack_or_the_memory_is_refused(verify, text):
    assert verify(text).refused("cannot check")


def test_a_size_that_is_out_of_reach_names_its_line(verify):
    assert verify("1 1 / 100000000000 1", "--mod 7 --allow-gaps").refused("line 2: ", "largest")
