"""Names, formats and exit codes: what scripts depend on."""

import json
import re
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest
from gmpy2 import mpz

import sdpoly
from sdpoly.cli.main import COMMANDS

HEAD = '{"format_version":1,"model":"simplex-duplex","lattice":"square",'


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("coeffs -n 6 --from 5", "area,count\n5,63\n6,216\n"),
        ("coeffs -n 5 --from 5 --by duplex", "area,duplex,count\n5,0,61\n5,1,2\n"),
        ("coeffs -n 5 --from 4 --duplex 1 -f tsv", "area\tcount\n4\t0\n5\t2\n"),
        ("coeffs -n 5 --from 5 --weight -100 --no-header", "5,-139\n"),
        ("coeffs -n 5 --from 5 --weight -100 --mod 10^2 --no-header", "5,61\n"),
        ("coeffs -n 3 --from 2 -f bfile", "2 2\n3 6\n"),
        ("coeffs -n 5 --by duplex -f bfile", "1 1\n2 2\n3 6\n4 19\n5 61\n6 2\n"),
        ("coeffs -n 2 -f jsonl", '{"area":1,"count":"1"}\n{"area":2,"count":"2"}\n'),
        ("coeffs -n 1 -f json", HEAD + '"degree":1,"coefficients":[\n{"area":1,"count":"1"}\n]}\n'),
        ("coeffs -n 4 --size half-perimeter --lattice hex", "half_perimeter,count\n3,1\n4,0\n"),
        ("coeffs -n 2 -f table", "area  count\n────  ─────\n   1      1\n   2      2\n"),
        ("term 8 --duplex 2", "17\n"),
        ("term 5 --duplex 2", "0\n"),  # these two deal a hand with no slots
        ("term 100 --mod 3", f"{sdpoly.term(100) % 3}\n"),
        ("term 7 --model column-duplex", "760\n"),
        ("series NUM -n 2", "q,w,coefficient\n1,0,1\n2,0,-3\n"),
        ("series A -n 2", "q,t,w,coefficient\n1,1,0,1\n2,1,0,1\n2,2,0,1\n"),
        ("series A-theta -n 2 -f table", "q  t  w  coefficient\n─  ─  ─  ───────────\n"),
        ("asymptotics --ratios 2 --digits 3 --weight 0", "area,ratio,amplitude\n2,2.000,0.195\n"),
        ("show --area 7 --duplex 2 -q", "▒▒██▒▒\n  ██\n▒▒██▒▒\n"),
        ("show --area 1 --lattice hex -q", " __\n/..\\\n\\__/\n"),
        ("--version", f"sdpoly {sdpoly.__version__}\n"),
    ],
)
def test_output(cli, line, expected):
    assert cli(line) == (0, expected, "")


def test_json_names_what_changes_the_values(cli):
    for options, named in (
        ("--weight -2 --mod 7", {"weight": "-2", "modulus": "7"}),
        ("--duplex 0 --size half-perimeter", {"duplex": 0, "size": "half-perimeter"}),
    ):
        assert named.items() <= json.loads(cli(f"coeffs -n 5 -f json {options}").out).items()


def test_asymptotics_in_json(cli):
    assert cli("asymptotics -f json --digits 3 --weight 0.5").out == HEAD + (
        '"weight":"1/2","certified":true,"growth":"3.391","amplitude":"0.137","pole":"0.295",'
        '"duplex_mean":"0.045","duplex_variance":"0.028"}\n'
    )


@pytest.mark.parametrize("form", ["table", "csv", "json", "jsonl"])
@pytest.mark.parametrize("ratios", ["", "--ratios 5"])
def test_an_estimate_says_so_in_every_format(cli, form, ratios):
    out = cli(f"asymptotics --model simplex-multiplex --digits 1 -q -f {form} {ratios}").out
    assert "estimate" in out or '"certified":false' in out


@pytest.mark.parametrize("typed", ["10", "1_0", "1e1", "10^1", "1.0e1", "2^3+2", "+10"])
def test_ways_to_type_a_number(cli, typed):
    assert cli("term", typed).out == "34269\n"


def test_a_long_decimal_is_read_exactly(cli):
    weight = "0." + "1234567891" * 4
    document = json.loads(cli(f"asymptotics --weight {weight} --digits 1 -f json").out)
    assert document["weight"] == f"{weight[2:]}/{10**40}"


@pytest.mark.parametrize(
    ("line", "words"),
    [
        *(
            (f"coeffs -n {bad}", "--degree takes a whole number")
            for bad in ("1.5", "-3", "ten", "0", "1e-9", "4/2")
        ),
        *(
            (f"coeffs -n {huge}", "the largest degree that fits is")
            for huge in ("1e9", "1e999999999", "10^10^10")
        ),
        ("term -3", "N takes"),
        ("term 1e12", "largest degree"),
        ("coeffs -n 1e12 --mod 7", "largest degree"),
        ("coeffs --weight 1e999999999", "100,000 digits"),
        ("coeffs --mod 1", "--mod takes"),
        ("coeffs -n 5 --from 6", "--from"),
        ("coeffs --by duplex --duplex 1", "exclude"),
        ("coeffs --model simplex-duplex2 --method formula", "use --method duplex2"),
        ("coeffs --size half-perimeter --method formula", "use --method transfer"),
        ("coeffs --model column-duplex --method transfer", "use --method columns"),
        ("coeffs -n 30 --method enumerate", "limit of 18"),
        ("coeffs -n 5000 --model simplex-multiplex --method transfer", "limit of 1500"),
        ("coeffs -n 1 --size half-perimeter", "half-perimeter 2"),
        ("coeffs --lattice triangle", "'square', 'hex'"),
        ("coeffs --bogus", "coeffs --help"),
        ("bogus", "No such command"),
        ("series", "NAME"),
        ("series A -n 1e6", "largest degree"),
        ("series G -o b1.txt", "--format"),
        ("asymptotics --digits 10001", "limited to 10000"),
        ("asymptotics --weight -1", "--weight takes"),
        ("asymptotics --weight 1/0", "--weight takes"),
        ("asymptotics --weight 1e99", "limited"),
        ("asymptotics --ratios 1e9", "largest degree"),
        ("coeffs -n 1e5 --model column-duplex", "the largest degree that fits is"),
        ("coeffs --by half-perimeter --method formula", "use --method transfer"),
        ("verify missing.csv", "missing.csv"),
        ("verify --lattice hex", "FILE"),
        ("show --area 1e5 --random 1", "largest area"),
        ("show --area 4 --duplex 1 --random 1", "no such polyomino"),
        ("show --area 4 --seed 1", "--random"),
        ("show --area 9 --random 1e15 -f svg", "memory"),
        ("show --area 3 --random 1e400 -f svg", "memory"),
        ("coeffs -n 30000 --memory 100M", "--memory leaves 100 MiB"),
        ("coeffs --memory lots", "such as 512M"),
        ("coeffs --memory 0", "such as 512M"),
        ("plot ratios -o ratios.gif", ".png"),
    ],
)
def test_refusals(cli, line, words):
    assert cli(line).refused(words)


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_every_help_page_has_an_example(cli, command):
    code, out, _ = cli(f"{command} -h")
    assert code == 0
    assert re.search(rf"Examples:\n +sdpoly {command}", out)


@pytest.mark.parametrize("form", ["table", "csv", "tsv", "json", "jsonl", "bfile"])
def test_past_pythons_limit_on_digits(cli, form):
    digits = str(mpz(sdpoly.term(40, weight=10**600)))
    assert len(digits) > 4300
    assert digits in cli(f"coeffs -n 40 --weight 1e600 -f {form}").out


@pytest.mark.parametrize("width", [5, 20, 40, 80])
@pytest.mark.parametrize("options", ["-n 200", "-n 60 --from 55 --by duplex", "-n 90 --weight -9"])
def test_a_table_drops_no_digit(cli, monkeypatch, width, options):
    plain = cli(f"coeffs {options} --no-header").out
    monkeypatch.setenv("COLUMNS", str(width))
    table = cli(f"coeffs {options} --no-header -f table").out
    assert re.sub(r"\s", "", table) == re.sub(r"[\s,]", "", plain)
    assert width < 25 or max(map(len, table.splitlines())) <= width


@pytest.mark.parametrize(
    ("name", "start"),
    [
        ("a.tsv", "area\t"),
        ("a.JSON", '{"format'),
        ("a.jsonl", '{"area'),
        ("b123456.txt", "1 1"),
        ("a.txt", "area,"),
    ],
)
def test_the_extension_picks_the_format(cli, name, start):
    assert cli("coeffs -o", name) == (0, "", "")
    assert Path(name).read_text().startswith(start)


def test_time_goes_to_standard_error(cli):
    _, out, err = cli("term 3 --time")
    assert (out, err.startswith("time:")) == ("6\n", True)


def test_a_listing_stops_and_says_how_many(cli, monkeypatch):
    _, out, err = cli("show --area 8 --limit 5 -f json")
    assert len(json.loads(out)["polyominoes"]) == 5
    assert "2693 in all" in err
    monkeypatch.setenv("COLUMNS", "40")
    drawn = cli("show --area 8 --duplex 2").out
    assert max(map(len, drawn.splitlines())) <= 40
    assert drawn.count("██") + drawn.count("▒▒") == 17 * 8


@pytest.mark.parametrize(("lattice", "corners"), [("square", 4), ("hex", 6)])
def test_an_svg_sheet_has_regular_cells_that_meet(cli, lattice, corners):
    assert cli(f"show --area 2 --lattice {lattice} -o sheet.svg").code == 0
    groups = ElementTree.parse("sheet.svg").findall("{*}g")
    assert len(groups) == corners // 2
    for group in groups:
        one, other = (
            [complex(*map(float, p.split(","))) for p in cell.get("points").split()]
            for cell in group
        )
        sides = [abs(one[i] - one[i - 1]) for i in range(len(one))]
        assert sides == pytest.approx([sides[0]] * corners, abs=0.03)
        assert sum(abs(a - b) < 0.03 for a in one for b in other) == 2


@pytest.mark.parametrize(
    ("line", "magic"),
    [
        ("duplex -n 9 -o p.png", b"\x89PNG"),
        ("duplex -n 600 --model column-convex -o p.png", b"\x89PNG"),  # the counts are past a float
        ("duplex -n 3 -o p.pdf", b"%PDF"),
        ("ratios -n 40 -o p.svg", b"<?xml"),
    ],
)
def test_plots(cli, line, magic):
    assert cli(f"plot {line}")[:2] == (0, "")
    assert Path(line.split()[-1]).read_bytes().startswith(magic)


def test_what_the_plots_show():
    from sdpoly.asymptotics import trends
    from sdpoly.request import Request

    shares, mean, _ = trends.distribution(Request(6))
    assert (shares, mean) == ([196 / 216, 20 / 216], 20 / 216)
    errors, _, _ = trends.ratio_errors(Request(400))
    assert list(errors) == list(range(2, 401))
    assert errors[400] / 400 == pytest.approx(-0.146, abs=0.01)  # log10(0.283928/0.397272)


def test_plot_without_matplotlib(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    monkeypatch.delitem(sys.modules, "sdpoly.formats.drawing.plots", raising=False)
    monkeypatch.delattr("sdpoly.formats.drawing.plots", raising=False)
    assert cli("plot ratios -o p.png").refused("install", "matplotlib")


@pytest.mark.parametrize("huge", ["1e400", "1e5000"])
@pytest.mark.parametrize(
    "line",
    [
        *(
            f"{command} --model {model} {option}"
            for command in ("coeffs -n 6 -f json", "term 6")
            for model in ("simplex-duplex", "simplex-multiplex", "column-duplex")
            for option in ("--duplex", "--weight", "--mod")
        ),
        "coeffs --from",
        "coeffs --threads",
        "coeffs --memory",
        "asymptotics --digits",
        "asymptotics --ratios",
        "show --area",
        "show --area 3 -f svg --limit",
        "show --area 3 -f json --duplex",
        "show --area 3 --random 1 --seed",
    ],
)
def test_a_number_past_a_float_is_an_answer_or_one_line(cli, line, huge):
    result = cli(line, huge)
    assert result.code == 0 or result.refused()


@pytest.mark.parametrize("command", ["coeffs", "term", "verify"])
def test_help_has_what_is_counted_before_the_format_and_the_machine(cli, command):
    options = cli(f"{command} -h").out.partition("What is counted:")[2]
    order = ["--model", "--mod M", "How it is written:", "--format", "How it is run:", "--memory"]
    places = [options.index(words) for words in order]
    assert places == sorted(places)
