"""What each format prints, and what it cannot hold."""

import csv
import gzip
import json
import re
import shutil
import subprocess
from pathlib import Path

import openpyxl
import pytest

import sdpoly
from sdpoly.counting import forecast
from sdpoly.engines.formula import named
from sdpoly.formats import xlsx
from sdpoly.request import Request


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("coeffs 4 -f list", "1, 2, 6, 19\n"),
        ("coeffs 5 --from 4 --by duplex -f terms", "19\n61\n2\n"),
        ("coeffs 3 -f polynomial", "q + 2*q^2 + 6*q^3\n"),
        ("coeffs 6 --from 6 --by duplex -f polynomial", "196*q^6 + 20*q^6*w\n"),
        ("coeffs 2 --by width -f polynomial", "q*x + q^2*x + q^2*x^2\n"),
        ("coeffs 6 --from 5 --weight -31 -f polynomial", "-q^5 - 424*q^6\n"),
        ("coeffs 4 --duplex 1 -f polynomial", "0\n"),
        ("series den 2 -f polynomial", "1 - 5*q + 7*q^2\n"),
        ("series a 2 -f polynomial", "q*t + q^2*t + q^2*t^2\n"),
        ("coeffs 3 --from 2 -f b-file --offset 0", "0 2\n1 6\n"),
        ("coeffs 2 --by width -f bfile --offset 5", "5 1\n6 1\n7 1\n"),
        ("coeffs 5 --from 4 --by duplex --grid", "area,k=0,k=1\n4,19,\n5,61,2\n"),
        ("coeffs 2 --by width --grid -f tsv", "area\tk=1\tk=2\n1\t1\t\n2\t1\t1\n"),
        (
            "coeffs 5 --by width --grid --size half-perimeter --lattice hex",
            "half_perimeter,k=1,k=2\n3,1,\n4,,\n5,1,2\n",
        ),
        ("term 6 --size half-perimeter", "124\n"),
        (
            "gf --weight 0 -f latex",
            "\\frac{q - 3q^{2} + 3q^{3} - q^{4}}{1 - 5q + 7q^{2} - 4q^{3}}\n",
        ),
    ],
)
def test_each_format_prints_its_text(cli, line, expected):
    assert cli(line) == (0, expected, "")


TEXTS = {
    "coeffs 5 --from 5 --weight -40 -f latex": r"""
\begin{tabular}{rr}
\hline
area & count \\
\hline
5 & $-$19 \\
\hline
\end{tabular}
""",
    "coeffs 5 --from 5 --by duplex -f table --no-header": """
   5       0     61
   5       1      2
""",
    "models cheesy1 cheesy2 -n 6 --from 6 -f json": """
{"format_version":1,"lattice":"square","degree":6,"coefficients":[
{"area":6,"cheesy1":"205","cheesy2":"206"}
]}
""",
    "models column-convex -f table -q": """
column-convex  1, 2, 6, 19, 61, 196, 629, 2017, 6466, 20727  A001169
    Every column has one component.
""",
    "series DEN 1 -f json": """
{"format_version":1,"model":"simplex-duplex","lattice":"square","series":"DEN","degree":1,"coefficients":[
{"q":0,"w":0,"coefficient":"1"},
{"q":1,"w":0,"coefficient":"-5"}
]}
""",
    "asymptotics --poles 1 --digits 2 -f json": """
{"format_version":1,"model":"simplex-duplex","lattice":"square","weight":"1","certified":true,"poles":[
{"pole_re":"0.28","pole_im":"0.00","modulus":"0.28","amplitude_re":"0.12","amplitude_im":"0.00"}
]}
""",
    "asymptotics --ratios 2 --digits 2 -f jsonl": """
{"area":2,"ratio":"2.00","amplitude":"0.16"}
""",
    "show 2 -f json -q": """
{"format_version":1,"model":"simplex-duplex","lattice":"square","area":2,"total":"2","polyominoes":[
[[0,0],[1,0]],
[[0,0],[0,1]]
]}
""",
    "show 1 -f tikz -q": r"""
\begin{tikzpicture}[x=3.50mm, y=3.50mm, line join=round]
  \draw[fill=black!8] (-0.500,-0.500) -- (0.500,-0.500) -- (0.500,0.500) -- (-0.500,0.500) -- cycle;
  \path (current bounding box.north east) ++(1,1);
\end{tikzpicture}\hfil\penalty0\hfilneg
""",
}


@pytest.mark.parametrize("line", TEXTS)
def test_a_whole_document(cli, line):
    assert cli(line) == (0, TEXTS[line][1:], "")


@pytest.mark.parametrize(("lattice", "cell"), [("square", "██|▒▒"), ("hex", r"/\.\.|/##")])
@pytest.mark.parametrize("width", [12, 31])
def test_a_wide_shape_is_drawn_in_parts(cli, monkeypatch, lattice, cell, width):
    monkeypatch.setenv("COLUMNS", str(width))
    out = cli(f"show 60 --random 1 --seed 3 --lattice {lattice}").out
    assert max(map(len, out.splitlines())) <= width
    (cells,) = sdpoly.random_polyominoes(60, seed=3, lattice=lattice)
    joins = [int(first) - 1 for first in re.findall(r"columns (\d+)", out)[1:]]
    assert joins
    assert len(re.findall(cell, out)) == 60 + sum(x in joins for x, _ in cells)


@pytest.mark.parametrize(
    ("line", "start"),
    [
        ("coeffs -o a.tex", b"\\begin{tabular}"),
        ("term 5 -o a.tex", b"\\begin{tabular}"),
        ("show 3 -o a.tex", b"\\begin{tikzpicture}"),
        ("asymptotics --weight 0 -o a.xlsx", b"PK"),
        ("coeffs -o a.list", b"area,count"),
        ("coeffs -o a.json.gz", b'{"format'),
        ("coeffs -f table -o a.gz", b"area  "),
        ("show 3 -o a.svg.gz", b"<svg"),
    ],
)
def test_the_extension_picks_the_format(cli, line, start):
    assert cli(line).code == 0
    data = Path(line.split()[-1]).read_bytes()
    assert (gzip.decompress(data) if line.endswith(".gz") else data).startswith(start)


def test_a_bfile_past_the_oeiss_limit_gets_a_hint(cli):
    assert cli("coeffs 1830 --from 1800 -f bfile").err == ""
    assert "index 1831 " in cli("coeffs 1840 --from 1800 -f bfile").err
    assert "index 31 " in cli("coeffs 1840 --from 1800 -f bfile --offset 0").err


def test_a_sheet_has_counts_as_text(cli):
    cli("coeffs 40 -o a.xlsx")
    (sheet,) = openpyxl.load_workbook("a.xlsx")
    assert [(cell.value, cell.number_format) for cell in sheet[41]] == [
        (40, "General"),
        (str(sdpoly.term(40)), "@"),
    ]


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("coeffs 60100", "32,767 digits"),
        ("term 60100", "32,767 digits"),
        ("coeffs 300 --weight 1e500", "32,767 digits"),
        ("coeffs 1048576 --mod 7", "1,048,576 rows"),
        ("coeffs 2910 --by duplex --mod 7", "1,048,576 rows"),
        ("series A 320", "1,048,576 rows"),
    ],
)
def test_too_much_for_a_sheet_is_refused_before_the_work(cli, monkeypatch, line, words):
    monkeypatch.delattr("sdpoly.cli.running.Run.working")
    assert cli(f"{line} -o a.xlsx").refused(words)


def test_what_the_forecast_missed_is_refused_and_not_cut(cli, monkeypatch):
    monkeypatch.setattr(xlsx, "MOST_CHARACTERS", 20)
    assert cli("coeffs 40 -o a.xlsx").refused("20 digits")
    assert not list(Path().iterdir())


def test_the_forecast_errs_low():
    assert 0.99 < forecast.digits(Request(20_000)) / (20_000 * 0.546792) < 1.0005
    for name in ("G", "C1", "NUM", "mu", "alpha", "A-alpha", "A-mu", "A-iota", "A"):
        assert named.least_terms(name, 70) <= len(sdpoly.paper_series(name, 70)), name


def test_the_memory_estimate_counts_the_workbook(cli):
    assert cli("coeffs 9 --memory 60M -o a.csv").code == 0
    assert cli("coeffs 9 --memory 60M -o a.xlsx").refused("about 76")


@pytest.mark.parametrize("lattice", ["square", "hex"])
def test_the_list_of_models(cli, lattice):
    rows = list(csv.DictReader(cli(f"models --lattice {lattice}").out.splitlines()))
    assert json.loads(cli(f"models --lattice {lattice} -f json").out)["models"] == rows
    assert (next(iter(rows[0])), len({row["terms"] for row in rows})) == ("model", 11)
    for row in rows:
        terms = cli(f"coeffs 10 -f list --lattice {lattice} --model", row["model"]).out
        assert (row["terms"], row["definition"][-1]) == (terms.strip(), ".")
    entry = {row["model"]: row["oeis"] for row in rows}["column-duplex"]
    assert entry == {"square": "A001170", "hex": "A068091"}[lattice]
    assert max(map(len, cli("models -f table").out.splitlines())) <= 80


def compiled(cli, line):
    cli(f"{line} -o part.tex")
    package = r"\usepackage{tikz}" if line.startswith("show") else ""
    body = r"\pagestyle{empty}\begin{document}\input{part}\end{document}"
    Path("a.tex").write_text(rf"\documentclass{{article}}{package}{body}")
    done = subprocess.run(["pdflatex", "-halt-on-error", "a.tex"], capture_output=True, text=True)
    assert (done.returncode, "Overfull" in done.stdout) == (0, False), done.stdout
    return subprocess.check_output(["pdftotext", "-raw", "a.pdf", "-"], text=True)


@pytest.mark.slow
@pytest.mark.skipif(
    not shutil.which("pdflatex") or not shutil.which("pdftotext"), reason="no LaTeX"
)
@pytest.mark.parametrize(
    "line",
    [
        "coeffs 320 --weight -9",
        "coeffs 3460 --from 3450",
        "coeffs 100 --from 98 --size half-perimeter --by width",
        "term 10000",
        "asymptotics --digits 200",
        "asymptotics --digits 3000",
        *(f"asymptotics --ratios 60 --digits {d}" for d in (26, 28, 40, 43, 2000)),
        "asymptotics --ratios 60 --digits 24 --model cheesy1",
        "coeffs 90 --by duplex --grid",
        "models",
        "models --lattice hex",
        "models --degree 100",
        "models --degree 8",
        "show 7 --lattice hex",
    ],
)
def test_every_digit_is_in_the_pdf(cli, line):
    digits = re.sub(r"\D", "", compiled(cli, line))
    for number in re.findall(r"[0-9.]{3,}", "" if line.startswith("show") else cli(line).out):
        assert number.replace(".", "") in digits
