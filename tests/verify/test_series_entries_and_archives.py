"""Terms as algebra systems, the OEIS and archives hold them."""

import gzip
import io
import zipfile
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import sdpoly
from sdpoly.verify import containers
from tests.depth import examples
from tests.verify.tables import TRIANGLE, A, holds
from tests.verify.workbooks import workbook

pytestmark = pytest.mark.usefixtures("verify")  # which remembers the counts


def summed(monomial, counts, separator=" + "):
    return separator.join(monomial.format(c=c, n=n) for n, c in enumerate(counts, 1))


LAYOUTS = {
    "pari": lambda a: f"%3 = {summed('{c}*x^{n}', a)} + O(x^{len(a) + 1})",
    "sage": lambda a: " + ".join(summed("{c}*t^{n}", a).split(" + ")[::-1]),
    "sage symbolic": lambda a: f"{summed('({c})*q^{n}', a)} + Order(q^{len(a) + 1})",
    "sympy": lambda a: f"{summed('{c}*z**{n}', a)} + O(z**{len(a) + 1})",
    "sympy poly": lambda a: f"Poly({summed('{c}*q**{n}', a)}, q, domain='ZZ')",
    "maple": lambda a: (
        f"G := series({summed('{c}*q^{n}', a, '+')}+O(q^{len(a) + 1}),q,{len(a) + 1});"
    ),
    "mathematica": lambda a: (
        "Out[2]= " + summed("{c} q^{n}", a, " + \n ") + f" + O[q]^{len(a) + 1}"
    ),
    "series data": lambda a: f"SeriesData[q, 0, {{{', '.join(a)}}}, 1, {len(a) + 1}, 1]",
    "titled": lambda a: f"My series\nG(q) = {summed('{c}q^{n}', a)} + ...",
    "entry": lambda a: (
        f"%I A000000\n%S A000000 1,{','.join(a[:3])},\n%T A000000 {','.join(a[3:])}"
        "\n%N A000000 2 by 3\n%O A000000 0,3\n"
    ),
    "stripped": lambda a: f"# OEIS\nA000000 ,{','.join(a)},\n",
    "pairs": lambda a: "{" + summed("{{{n}, {c}}}", a, ",\n") + "}",
    "tuples": lambda a: "[" + summed("({n}, {c})", a, ", ") + "]",
    "coloured": lambda a: summed("\x1b[1;32m{n}\x1b[0m \x1b[35m{c}\x1b[m", a, "\n"),
    "gzip": lambda a: gzip.compress(summed("{n},{c}", a, "\n").encode("utf-16")),
    "xlsx": lambda a: workbook(
        [["Results"], [], ["n", "count", "ms"], *([n, c, 0] for n, c in enumerate(a, 1))], []
    ),
}


@pytest.mark.parametrize("name", LAYOUTS)
@examples(0.25)
@given(st.integers(2, 30), st.data())
@pytest.mark.sampled(3)
def test_one_changed_digit_never_passes(tmp_path, name, length, data):
    def lay_out(counts):
        content = LAYOUTS[name](counts)
        return content if isinstance(content, bytes) else content.encode()

    holds([str(c) for c in A[1 : length + 1]], lay_out, data, tmp_path / "terms")


@given(st.integers(5, 20), st.sampled_from(["({})*q^{}", "x**{1}*({0})", "({}) z^{}"]), st.data())
def test_a_changed_digit_in_a_series_of_two_variables_never_passes(tmp_path, degree, form, data):
    def lay_out(counts):
        counts = iter(counts)
        rows = (
            " + ".join(f"{next(counts)}*y^{k}" for k in range(len(row)))
            for row in TRIANGLE[1 : degree + 1]
        )
        return " + ".join(form.format(row, n) for n, row in enumerate(rows, 1)).encode()

    holds(
        [str(c) for row in TRIANGLE[1 : degree + 1] for c in row], lay_out, data, tmp_path / "terms"
    )


@examples(0.5)
@given(st.integers(2, 12), st.data())
def test_a_changed_digit_by_perimeter_never_passes(tmp_path, degree, data):
    def lay_out(counts):
        return (
            "perimeter,count\n" + "".join(f"{2 * n},{c}\n" for n, c in enumerate(counts, 2))
        ).encode()

    counts = sdpoly.coefficients(degree, size="half-perimeter")[2:]
    holds([*map(str, counts)], lay_out, data, tmp_path / "terms")


@pytest.mark.parametrize(
    "name", ["a.xlsx", "a.csv.gz", "b1.txt.gz", "a.xlsx.gz", "a -f polynomial"]
)
@pytest.mark.parametrize(
    "options",
    [
        "",
        "--from 9",
        "--by duplex",
        "--by width",
        "--by duplex --mod 2",
        "--mod 2",
        "--weight -40",
        "--duplex 2",
        "--by width --size half-perimeter --lattice hex",
    ],
)
@pytest.mark.sampled(5)
def test_what_coeffs_writes(cli, name, options):
    terms = len(cli(f"coeffs 14 --no-header {options}").out.splitlines())
    assert cli(f"coeffs 14 {options} -o {name}").code == 0
    code, out, _ = cli(f"verify {name.split()[0]} --degree 14 {options}")
    assert (code, int(out.split()[0])) == (0, terms)


@pytest.mark.parametrize(
    ("content", "options", "code", "words"),
    [
        ("q", "", 0, "1 term agrees"),
        ("1 + q + 2q² + 6q³", "", 0, "3 terms agree"),
        ("q*x + q^2*x + q^2*x^2", "", 0, "by width"),
        ("2*q^5*w + (61*q^5 + 19*q^4 + 6*q^3 + 2*q^2 + q)", "", 0, "6 terms agree"),
        ("q + 2*q^2 + 19*q^4", "", 1, "area 3: the file has 0"),
        ("q + 2*q^2 + O(q^4)", "", 1, "area 3: the file has 0"),
        ("6*q^3 + 19*q^4", "", 1, "--from"),
        ("6*q^3 + 19*q^4", "--from 3", 0, "2 terms agree"),
        ("q + 2*q^2 + 6*q^3 + 19*q^4 + 2*w*q^5", "", 1, "duplex 0: the file has 0"),
        ("q + 2*q^2 + q^2*w^5", "", 1, "duplex 5"),
        ("q^5000 + q^5001 + q^5002", "", 1, "area 1: the file has 0"),
        ("7, 1, 2", "--by duplex --from 0", 1, "area 0"),
        ("q - 2*q^2", "", 1, "has -2"),
        ("q + 2*q^2", "--degree 4", 1, "incomplete"),
        ("q + q^2 + q^2", "", 2, "twice"),
        ("q + 2*q^2\nq + 2*q^2", "", 2, "line 2"),
        ("q + 2*q^2 +", "", 2, "stops short"),
        ("q/(1-2*q^1)", "", 2, "'/'"),
        ("(q + 2*q^2)*(1 + q)", "", 2, "expand"),
        ("q^2 + __import__('os').system('touch ran')", "", 2, "line 1"),
        ("q^9^9^9", "", 2, "'^'"),
        ("q + q^999999999999", "", 2, "too many"),
        ("(" * 50 + "q^2" + ")" * 50, "", 2, "limit of 8"),
        ("Coefficients of q^1 and on\n1\n2\n6", "", 0, "3 terms agree"),
        ("n count power\n1 1 q^1\n2 2 q^2", "", 0, "2 terms agree"),
        ("%S A000001 1,2\n%S A000002 1,3", "", 2, "second sequence"),
        ("%S A000001 1,2,\n7,19", "", 2, "line 2"),
        ("A000001 ,1,2,\nA000002 ,1,3,", "", 2, "second sequence"),
        ("perimeter,count\n5,1", "", 2, "odd"),
        ("area,perimeter,count\n1,4,1", "", 0, "area 1 to 1"),
        ('{"perimeter":6,"count":2}', "", 0, "half-perimeter 3 to 3"),
        ("1 1\n2 2", "--from 2", 0, "--from was not used"),
        ("1, 2, 6", "--offset 2", 0, "--offset was not used"),
        ("0 6\n1 19", "--offset 0 --from 3", 0, "area 3 to 4"),
        ("0 0\n9 1", "--offset 9", 2, "before the first"),
        (gzip.compress(b"1,2,6")[:-5], "", 2, "cut short"),
        (workbook([[1, 1]], [[2, 3]]), "", 2, "several sheets"),
        (workbook([["area", "count"], [40, float(A[40])]]), "", 1, "rounded"),
        (workbook([[1, 1]])[:-30], "", 2, "damaged"),
    ],
    ids=lambda value: repr(value)[:24] if isinstance(value, str) else "",
)
def test_verdicts(verify, content, options, code, words):
    result = verify(content, options)
    assert (result.code, words in result.out + result.err) == (code, True), result
    assert not Path("ran").exists()


def test_limits_apply_to_what_is_unpacked(verify, monkeypatch):
    monkeypatch.setattr(containers, "MOST_BYTES", 50_000)
    assert verify(gzip.compress(b"1" * 10**6)).refused("limit of")
    buffer = io.BytesIO(workbook([[1, 1]]))
    with zipfile.ZipFile(buffer, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", b" " * 10**6)
    assert verify(buffer.getvalue()).refused("limit of")
