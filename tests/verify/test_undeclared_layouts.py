"""Files that declare little or nothing, and that the counts read."""

import json
import re
from pathlib import Path

import pytest

import sdpoly
from sdpoly import counting
from tests.verify.layouts import DUPLEX, PADDED, A, each, entries, grid, terms
from tests.verify.workbooks import edited, workbook

BY = {"by": "duplex"}
SERIES = each("{c}*q^{n}", " + ")
KINDS = {
    "a log": each("2026-01-02 10:11:12,345 INFO n={n} found {c} in 0.5 s"),
    "a log with progress": each("starting {n}\nsize {n}: {c}"),
    "timed": each("{n} {c}") + "\n0.12user 0.01system 0:00.13elapsed 99%CPU",
    "under a header, timed": "n count\n" + each("{n} {c}") + "\n\nreal\t0m1.2s\n0.3 seconds",
    "a time alone": f"[{terms()}]\n0.012",
    "records": each("n = {n}\ncount = {c}"),
    "pairs down a column": each("{n}\n{c}"),
    "counts first": each("[{c}, {n}]", ", "),
    "names with digits": each("a{n} = {c}"),
    "powers as keys": each("q^{n}: {c}"),
    "a title on the line": f"Table 3. {terms()}",
    "and": f"{terms(', ', A[1:-1])} and {A[-1]}",
    "julia": f"BigInt[{terms()}]",
    "julia printed": "9-element Vector{BigInt}:\n " + terms("\n "),
    "matlab": f"Columns 1 through 5:\n{terms('  ', A[1:6])}\nColumns 6 to 9:\n{terms(' ', A[6:])}",
    "c": each("  {c}ULL, /* {n} */"),
    "sympy wrapped": f"[{terms()}]".replace("2693", "26 ↪\n\n↪ 93"),
    "r's list": each("[[{n}]]\n[1] {c}"),
    "a frame with no names": "   0  1\n" + each("{i}  {n}  {c}"),
    "a series from 0": each("{i}    {c}") + "\ndtype: int64",
    "pandas's json": '{"n":{'
    + each('"{i}":{n}', ",")
    + '},"count":{'
    + each('"{i}":{c}', ",")
    + "}}",
    "pandas's split": '{"columns":["n","count"],"data":[' + each("[{n},{c}]", ",") + "]}",
    "json with other names": f'{{"terms": 9, "data": [{terms()}]}}',
    "unknown names": "n,shapes,ms\n" + each("{n},{c},700"),
    "term and value": "term,value\n" + each("{n},{c}"),
    "jira": "|| n || count ||\n" + each("| {n} | `{c}` |"),
    "side by side": "n count n count\n1 1 6 216\n2 2 7 758\n3 6 8 2693\n4 19 9 9608\n5 63",
    "semicolons and thousands": terms("; ", [f"{count:,}" for count in A[1:]]),
    "an OEIS page": f"A000000 Shapes.\n{terms()}\nOFFSET\n1,2",
    "magma": SERIES.replace("q", "$.1") + " + O($.1^10)",
    "displayed": "\\(\\displaystyle " + each("{c} q^{{{n}}}", " + ") + "\\)",
    "factored": "q*(" + each("{c}*q^{i}", " + ") + " + O(q^9))",
    "maxima": SERIES + "$\n12.5",
}
TRIANGLES = {
    "bars": (grid("{n} | {row}", " "), BY),
    "under k": ("n\\k | 0 1 2\n" + grid("{n} | {row}", " "), {}),
    "totals last": (grid("Row {n}: {row} ({total})", ", "), BY),
    "totals first": (grid("{n} {total} [{row}]", ", "), BY),
    "each size once": ("area duplex\n4 0 19\n5 0 61\n  1 2\n6 0 196\n  1 20", {}),
    "labelled": (entries("n={n}, k={k}: {c}"), {}),
    "in q and y": ("(2*q^5 + O(q^6))*y + (q + 2*q^2 + 6*q^3 + 19*q^4 + 61*q^5 + O(q^6))", {}),
    "polynomials": ("[1, 2, 6, 19, 2*y + 61]", {}),
    "polynomials by size": ("5 2*y + 61\n6 20*y + 196", {}),
    "dictionaries": ("{4: {0: 19}, 5: {0: 61, 1: 2}, 6: {0: 196, 1: 20}}", BY),
    "a frame": (
        "    0  1  2\n" + "\n".join(f"{i} {terms(' ', x)}" for i, x in enumerate(PADDED[1:])),
        BY,
    ),
    "blank cells": ("5,,2\n6,196,20\n7,629,,1", BY),
}


def unmarked(text):
    return re.sub("[«»]", "", text)


@pytest.mark.parametrize("name", KINDS)
def test_sequences(check, name):
    text = unmarked(KINDS[name])
    assert check(text).message.startswith("9 terms agree (simplex-duplex, square, area 1 to 9)")
    for right in ("216", "608"):
        assert not passes(check, text.replace(right, "217"))


@pytest.mark.parametrize("name", TRIANGLES)
def test_triangles(check, name):
    text, options = TRIANGLES[name]
    assert check(unmarked(text), **options).ok
    assert not passes(check, re.sub("61|629", "62", unmarked(text)), **options)


def passes(check, text, **options):
    try:
        return check(text, **options).ok
    except sdpoly.InputError:
        return False


def test_the_verdict_says_how_the_counts_had_it_read(cli, verify):
    phrase = "rows: area from the 1st number, count from the 3rd"
    text = unmarked(each("{n} 0.5 {c}"))
    assert verify(text).out.endswith(f"; read as {phrase}; not checked: column 2\n")
    assert json.loads(verify(text, "-f json").out)["read_as"] == phrase
    for form in ("csv", "json", "bfile", "list", "polynomial", "table --by duplex --no-header"):
        written, by = cli(f"coeffs 9 -f {form}").out, "--by duplex" * ("--by" in form)
        assert verify(written, by).out.endswith("area 1 to 9)\n")
        assert json.loads(verify(written, f"{by} -f json").out)["read_as"]


@pytest.mark.parametrize("form", ["table", "latex", "csv"])
def test_one_column_of_a_grid(cli, verify, form):
    written = cli(f"coeffs 30 --grid --by duplex -f {form}").out
    options = "--column k=1 --duplex 1 --degree 30"
    assert verify(written, options).out.startswith("26 terms agree")
    assert "the file has 129" in verify(re.sub(r"\b128\b", "129", written), options).out


def test_an_entry(verify):
    entry = "%S A000000 1,2,6,\n%T A000000 19,63,\n%U A000000 216,758\n%F A000000 a(8) = 7."
    result = verify(entry, "--strict")
    assert (result.code, result.out[:7]) == (0, "7 terms")
    assert "formula and example lines were not read" in result.err
    for text in (
        entry,
        entry.replace("%S", "%S A000000 1\n%V").replace("%T", "%W").replace("%U", "%X"),
    ):
        assert "the file has 759" in verify(text.replace("758", "759")).out


def test_a_workbook_that_understates_its_size(verify):
    data = workbook([["n", "count"], [5, 63], [6, 217]])
    short = edited(data, b'ref="A1:B3"', b'ref="A1:B2"')
    assert short != edited(data, b"", b"")
    assert "the file has 217" in verify(short).out


def test_the_totals_of_a_grid_under_a_modulus(verify):
    assert sum(count % 10 for count in DUPLEX[7]) > 10
    assert verify("n,k=0,k=1,k=2,total\n7,9,8,1,8", "--mod 10").code == 0


def test_judging_computes_nothing_far_out(cli, verify, monkeypatch):
    rows, degrees, sequence = cli("coeffs 3003 --from 3000 -f bfile").out, [], counting.sequence
    monkeypatch.setattr(counting, "sequence", lambda r: degrees.append(r.degree) or sequence(r))
    result = verify("".join(f"4000 {row} 4\n" for row in rows.splitlines()))
    assert result.out.startswith("4 terms agree (simplex-duplex, square, area 3000 to 3003)")
    assert [degree for degree in degrees if degree > 50] == [3003]


@pytest.mark.parametrize(("label", "code"), [(4, 0), (217, 1)])
def test_only_a_size_in_step_may_stand_alone_in_a_grid(cli, label, code):
    Path("a").write_text(f"half_perimeter,k=1,k=2\n3,1,\n{label},,\n5,1,2\n6,0,2\n")
    assert cli("verify a --strict --by width --lattice hex").code == code
