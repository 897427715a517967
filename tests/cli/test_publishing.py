"""From a count to a published page: constants for the OEIS, and tables that compare the models."""

import json
import re
import shutil
import subprocess
from functools import cache
from pathlib import Path

import openpyxl
import pytest
from gmpy2 import mpq

from sdpoly.asymptotics import decimals
from sdpoly.asymptotics.intervals import Precision, Undecided
from sdpoly.asymptotics.proof import pole
from sdpoly.asymptotics.question import Question
from sdpoly.formats.report import WRITERS, Report
from tests.shell import ENV, linux, shell

REMEMBERED = cache(pole.Dominant.constants)


@pytest.fixture(autouse=True)
def prove_once(monkeypatch):
    """These tests write the same few constants in many forms."""
    monkeypatch.setattr(pole.Dominant, "constants", REMEMBERED)


@pytest.mark.parametrize(
    ("options", "out"),
    [
        ("growth --digits 5", "3.52202\n"),
        ("growth --digits 5 -f list", "3, 5, 2, 2, 0, 1\n"),
        ("growth --digits 0 -f list", "3\n"),
        ("growth --digits 2 -f bfile", "1 3\n2 5\n3 2\n"),
        ("pole --digits 3 -f bfile", "0 2\n1 8\n2 3\n"),  # 0.2839
        ("duplex-mean --digits 4 -f bfile", "0 0\n1 6\n2 4\n3 9\n"),  # 0.064997
        ("duplex-mean --digits 1 -f list", "0\n"),
        ("growth --digits 0 --weight 2000 -f bfile", "2 1\n3 0\n"),
        ("growth --digits 5 cheesy2 --prove -f list", "3, 4, 3, 2, 4, 0\n"),  # 3.4324058
        ("amplitude --digits 2 -f csv", "quantity,value\namplitude,0.12\ncertified,true\n"),
    ],
)
def test_one_constant(cli, options, out):
    assert cli(f"asymptotics --constant {options}")[:2] == (0, out)


def test_digits_are_refused_where_the_proof_fails(cli, monkeypatch):
    monkeypatch.setattr("sdpoly.asymptotics.proof.discs.search", lambda *_: None)
    refusal = cli("asymptotics --constant amplitude --weight 77 -f bfile")
    assert refusal.refused("no proof", "--weight nearer to 1")
    assert "--prove" not in refusal.err


def test_the_offset_is_given_and_the_name_of_a_b_file_is_understood(cli):
    assert "offset for the OEIS is 0" in cli("asymptotics --constant pole -f list").err
    assert cli("asymptotics --constant pole --digits 1 -o b123456.txt").code == 0
    assert Path("b123456.txt").read_text() == "0 2\n"


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("--constant growth --model cheesy1 -f list", "give --prove"),
        ("--constant duplex_mean --model cheesy1 -f list", "only be estimated"),
        ("--constant pole --digits 0 -f list", "raise --digits"),
        ("--constant growth --ratios 5", "exclude one another"),
        ("--constant growth cheesy1 cheesy2", "for one model"),
        ("--ratios 5 cheesy1 cheesy2", "for one model"),
        ("-f bfile", "give --constant"),
        ("cheesy1 --model cheesy2", "name them all bare"),
        ("cheesy1 20", "--digits 20"),
    ],
)
def test_what_is_refused(cli, line, words):
    assert cli(f"asymptotics {line}").refused(words)


@pytest.mark.parametrize(("side", "cut"), [(-1, "0.1249"), (1, "0.1250")])
def test_a_digit_just_beside_a_boundary(side, cut):
    iv = Precision(400)
    x = iv.enclose(mpq(1, 8) + side * mpq(1, 10**50))
    assert decimals.Places(4, "x").write(x=x, y=x) == {"x": cut, "y": "0.1250"}
    with pytest.raises(Undecided):
        decimals.settled_below(x + iv.between(-mpq(1, 10**40), mpq(1, 10**40)), 4)


def test_a_constant_just_beside_a_boundary(cli):
    """Two weights put the growth within 10⁻²⁰ of 3.5, one on each side."""
    for step, digits in ((0, "3, 4, 9, 9\n"), (1, "3, 5, 0, 0\n")):
        line = (
            f"asymptotics --constant growth --digits 3 --weight {90595526997451836893 + step}e-20"
        )
        assert (cli(line).out, cli(f"{line} -f list").out) == ("3.500\n", digits)


ROWS = [
    ("model", "growth", "amplitude", "pole", "certified"),
    ("column-convex", "3.863", "0.188", "0.259", "true"),
    ("cheesy1", "4.115", "0.144", "0.243", "false"),
]


def test_several_models(cli):
    line = "asymptotics Column-Convex cheesy1 column-convex --lattice hex --digits 3"
    code, out, err = cli(line)
    assert (code, out.split(), "are estimates" in err) == (0, [*map(",".join, ROWS)], True)
    assert [tuple(x.split()) for x in cli(f"{line} -f table").out.splitlines()[2:]] == ROWS[1:]
    assert " & ".join(ROWS[2]) in cli(f"{line} -f latex").out
    document = json.loads(cli(f"{line} -f json").out)
    assert (document["lattice"], document["weight"]) == ("hex", "1")
    assert document["models"][1] == {**dict(zip(ROWS[0], ROWS[2], strict=True)), "certified": False}
    assert [*map(json.loads, cli(f"{line} -f jsonl").out.splitlines())] == document["models"]
    cli(f"{line} -o a.xlsx")
    assert list(openpyxl.load_workbook("a.xlsx").active.values) == ROWS
    assert cli(f"{line} --prove --no-header").out.count("true") == 2


def test_one_model_that_is_too_large_is_refused_before_any_is_computed(cli, monkeypatch):
    monkeypatch.delattr(Question, "constants")
    line = "asymptotics simplex-duplex column-duplex --prove --digits 500 --memory 200M"
    assert cli(line).refused("column-duplex: the proof needs")


def test_what_was_proved_is_said(cli):
    assert re.search(r"O\(1/0\.3[0-9]+\^n\)", cli("asymptotics -f table").err)
    line = "asymptotics --model cheesy1 --prove --digits 2 -f table"
    assert "O(c^n), for some c less than growth" in cli(line).err


def test_models_from(cli):
    assert (
        cli("models cheesy1 cheesy2 -n 6 --from 5").out
        == "area,cheesy1,cheesy2\n5,62,62\n6,205,206\n"
    )
    assert cli("models -n 6 --from 7").refused("--from is past the degree")
    assert cli("models --from 7").refused("give --degree")
    assert json.loads(cli("models cheesy1 -n 9 --lattice hex -f json").out)["lattice"] == "hex"
    assert cli("models cheesy-blocks3 --lattice hex").out.endswith("A167013\n")


@pytest.mark.parametrize(
    ("line", "same", "flag"),
    [
        ("term 6 --model cheesy1 --model=cheesy2", "term 6 --model cheesy2", "--model"),
        ("coeffs 5 --by width -q --by duplex", "coeffs 5 --by duplex", "--by"),
        ("coeffs -n3 --degree 4", "coeffs 4", "--degree"),
        ("coeffs -qn 3 -n 2", "coeffs 2", "--degree"),
        ("coeffs -n 10 -n 1e1", "coeffs 10", None),
        ("term 6 --model cheesy1 --model Cheesy1", "term 6 --model cheesy1", None),
        ("coeffs 4 --mod 7 --mod 7 --time --time", "coeffs 4 --mod 7", None),
    ],
)
def test_an_option_that_is_dropped_gets_a_warning(cli, line, same, flag):
    code, out, err = cli(line)
    assert (code, out) == (0, cli(same).out)
    assert re.findall(r"warning: (\S+) is given more than once", err) == [flag] * bool(flag)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("coeffs --model Board-Pile", "the model column-convex; give that name"),
        ("models board-pair-pile", "the model column-duplex"),
        ("coeffs --model A167012", "cheesy-blocks2; give that name, with --lattice hex"),
        ("models --model cheesy1", "names bare"),
        ("gf cheesy1", "give --model cheesy1"),
        ("coeffs --model horizontally-convex", "the counts of column-convex; give that name"),
    ],
)
def test_another_name_for_a_model_gets_advice(cli, line, words):
    assert cli(line).refused(words)


def test_a_recurrence_uses_no_term_before_the_first(cli):
    out = cli("gf --model cheesy-blocks1 --lattice hex -f recurrence").out
    assert out.endswith("a(n-6) for n >= 7\n")


FOUR = "column-convex simplex-duplex simplex-duplex2 column-duplex"  # 343 of 345 points


def test_a_table_that_just_fits_is_whole_and_parts_do_not_touch(cli):
    assert cli(f"models {FOUR} -n 12 -f latex").out.count("\\begin{tabular}") == 1
    parts = cli(f"models {FOUR} cheesy1 -n 12 -f latex").out
    assert (parts.count("\\begin{tabular}"), parts.count("\\medskip")) == (2, 1)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="LaTeX is not installed")
def test_the_tables_of_a_paper_fit_the_page(cli):
    cli(f"models {FOUR} -n 12 -o a.tex")
    cli("models -n 12 --from 8 -o b.tex")
    cli("asymptotics simplex-duplex column-convex -o c.tex")
    cli("asymptotics simplex-duplex column-convex --digits 80 -o d.tex")
    Path("e.tex").write_text(f"\\[{cli('gf --duplex 2 -f latex').out}\\]")
    inputs = "\n\n".join(f"\\input{{{name}}}" for name in "abcde")
    Path("p.tex").write_text(
        f"\\documentclass{{article}}\\begin{{document}}{inputs}\\end{{document}}"
    )
    log = subprocess.check_output(["pdflatex", "-interaction=nonstopmode", "p"], text=True)
    assert ("Output written" in log, "Overfull" in log) == (True, False), log


@pytest.mark.parametrize("columns", ["0", "1", "10", "25", "40", "-5"])
@pytest.mark.sampled(4)
def test_no_width_loses_anything(cli, monkeypatch, columns):
    lines = ("models", "coeffs 9", "coeffs 9 --by duplex --grid", "asymptotics column-convex")
    right = [set(re.findall(r"[\w.-]+", cli(f"{line} -f table").out)) for line in lines]
    monkeypatch.setenv("COLUMNS", columns)
    found = [set(re.findall(r"[\w.-]+", cli(f"{line} -f table").out)) for line in lines]
    assert right[:3] == found[:3]
    folded = "".join(cli(f"{lines[3]} -f table").out.split())
    assert all(word in folded for word in right[3])
    assert {"amplitude", "column-convex"} <= found[3]


def test_a_field_is_quoted_if_it_needs_to_be():
    lines = WRITERS["csv"](Report({}, ("a", "b"), lambda: [('x "y"', "1,2")]), True)
    assert "".join(lines) == 'a,b\n"x ""y""","1,2"\n'


@linux
def test_a_python_without_ctypes(tmp_path, monkeypatch):
    (tmp_path / "_ctypes.py").write_text("raise ImportError")
    monkeypatch.setitem(ENV, "PYTHONPATH", f"{tmp_path}:{ENV['PYTHONPATH']}")
    assert shell("ulimit -v 2000000; sdpoly term 5", tmp_path) == (0, "63\n", "")
