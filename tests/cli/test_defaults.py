"""No default gives a wrong, cut or lost result."""

import json
import os
import re
import subprocess
import warnings
from pathlib import Path

import openpyxl
import pytest

import sdpoly
from sdpoly import counting
from sdpoly.asymptotics.estimates import estimate
from tests.shell import ENV, SDPOLY, linux, read_until, shell


def test_a_listing_is_whole(cli):
    assert len(sdpoly.polyominoes(6)) == len(json.loads(cli("show 6 -f json").out)["polyominoes"])
    assert len(re.findall("██|▒▒", cli("show 6").out)) == 216 * 6


def test_only_a_terminal_stops_at_100():
    terminal, other_end = pytest.importorskip("pty").openpty()
    command = [*SDPOLY, "show", "6", "-f", "json"]
    with subprocess.Popen(command, env=ENV, stdout=other_end, stderr=other_end):
        assert b"100 shown of 216" in read_until(terminal, rb"in all")


def test_a_long_listing_streams(tmp_path):
    assert shell("sdpoly show 14 -f json | head -n 3 | wc -l", tmp_path)[1].strip() == "3"


@pytest.mark.parametrize("options", ["15", "300 --model column-duplex", "200 --duplex 9"])
def test_a_listing_that_would_not_end_is_refused_at_once(cli, monkeypatch, options):
    monkeypatch.delattr(counting, "numbering")
    assert cli(f"show {options}").refused("too many to list", "--limit L")


def test_a_limit_lists_the_first_of_too_many(cli):
    with pytest.raises(sdpoly.LimitError, match="limit=L"):
        sdpoly.polyominoes(30)
    assert len(sdpoly.polyominoes(30, limit=2)) == 2
    assert len(sdpoly.polyominoes(23, duplex=6)) == sdpoly.term(23, duplex=6) > 0


@pytest.mark.parametrize("form", ["json", "svg", "tikz"])
def test_a_sample_says_so_and_gives_its_seed(cli, form):
    out = cli(f"show 9 --random 2 -q -f {form}").out
    seed = re.search(r"sample.*seed\W+(\d+)", out)[1]
    assert cli(f"show 9 --random 2 -f {form} --seed {seed}").out == out
    assert "sample" not in cli(f"show 3 -f {form}").out


@pytest.mark.parametrize(
    "line",
    [
        *(f"coeffs -o a.{x}" for x in ("pdf", "XLS", "md", "npy", "ods.gz", "svg")),
        *("term 5 -o a.xls", "models -o a.html", "series G -o b1.txt", "asymptotics -o a.pdf"),
        *("gf --duplex 1 -o a.csv", "show 3 -o a.png", "show 3 -o a.xlsx"),
    ],
)
def test_a_name_that_promises_another_format_is_refused_and_the_advice_works(cli, line):
    result = cli(line)
    assert (result.refused("writes no", "--format"), os.listdir()) == (True, [])
    assert cli(line, "-f", re.search(r"--format (\w+)", result.err)[1]).code == 0


def test_a_name_like_a_bfiles_gets_one(cli):
    for name in ("b-file.txt", "bfile.txt", "b001170.txt"):
        assert (cli("coeffs 2 -o", name), Path(name).read_text()) == ((0, "", ""), "1 1\n2 2\n")


@pytest.mark.parametrize("form", ["table", "csv", "tsv", "json", "jsonl", "latex", "bfile"])
def test_a_term_has_the_formats_of_a_table(cli, form):
    options = f"9 --mod 1000 --lattice hex -f {form}"
    assert cli(f"term {options}") == cli(f"coeffs {options} --from 9")


def test_a_terms_file_has_what_its_name_says(cli):
    cli("term 5 -o t.json"), cli("term 5 -o t.xlsx"), cli("term 5 -o t.txt")
    assert json.loads(Path("t.json").read_text())["coefficients"] == [{"area": 5, "count": "63"}]
    assert [*openpyxl.load_workbook("t.xlsx").active.values] == [("area", "count"), (5, "63")]
    assert Path("t.txt").read_text() == "63\n"


@linux
def test_memory_does_not_lift_a_ulimit(tmp_path):
    script = "ulimit -v 300000; sdpoly coeffs 100 --by half-perimeter --memory 8G"
    code, _, err = shell(script, tmp_path)
    assert (code, "ulimit -v leaves" in err) == (2, True)


def test_a_large_weight_is_proved_unasked():
    assert sdpoly.growth_constants(3, weight="1e8").certified


def test_a_bare_estimate_is_warned_of_even_in_a_quiet_run(cli):
    code, out, err = cli("asymptotics cheesy1 --constant growth --digits 3 -q")
    assert (code, out, err.startswith("warning: growth is an estimate")) == (0, "3.360\n", True)
    assert cli("asymptotics --constant growth -q").err == ""


def test_python_warns_of_an_estimate_that_is_short_or_has_no_label(monkeypatch):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        sdpoly.ratios(5, 3), sdpoly.growth_constants(3, model="cheesy1")
    with pytest.warns(sdpoly.EstimateWarning, match="are estimates") as caught:
        sdpoly.ratios(5, 3, model="cheesy1")
    assert caught[0].filename == __file__
    monkeypatch.setattr(estimate, "refine", lambda attempt, *_: attempt(48).found)
    with pytest.warns(sdpoly.EstimateWarning, match="of the 90 places"):
        sdpoly.growth_constants(90, model="simplex-multiplex")
    with pytest.warns(sdpoly.EstimateWarning, match="of the 90 places"):
        sdpoly.mean_and_variance("width", 90, model="cheesy1")


@pytest.mark.parametrize("line", ["coeffs 3", "term 3", "show 3", "verify -", "series G 3", ""])
def test_no_message_has_a_control_code(cli, line):
    result = cli(line, "--\x1b[31m\x9b" if line == "verify -" else "\x1b[31m\x9b")
    assert result.refused(r"\x1b") and result.err[:-1].isprintable()


def test_a_refusal_says_how_long_the_largest_size_takes(cli):
    line = "coeffs 30 --by half-perimeter --model column-duplex"
    assert cli(line).refused("fits is 18, which would take about 3 hours")


@pytest.mark.parametrize("place", ["sdpoly.cli.main.import_module", "sdpoly.counting.sequence"])
def test_a_file_of_the_program_that_is_cut_short_is_no_interrupt(cli, monkeypatch, place):
    def damaged(*_):
        raise EOFError("marshal data too short")

    monkeypatch.setattr(place, damaged)
    assert cli("coeffs 3").refused("marshal data too short", code=1)


@pytest.mark.parametrize("lattice", ["square", "hex"])
def test_the_list_of_models_fits_a_small_terminal(cli, lattice):
    lines = cli(f"models -f table --lattice {lattice}").out.splitlines()
    assert (len(lines) < 38, max(map(len, lines)) <= 80) == (True, True)


@pytest.mark.parametrize(
    ("line", "engine"),
    [
        ("coeffs 9", "formula"),
        ("term 9 --method columns", "columns"),
        ("coeffs 20 --by half-perimeter", "transfer"),
        ("gf --model cheesy1", "columns"),
        ("asymptotics --digits 2", "formula"),
        ("series G 5", "formula"),
    ],
)
def test_time_names_the_engine(cli, line, engine):
    assert cli(f"{line} --time -q").err.endswith(f"; engine: {engine}\n")
