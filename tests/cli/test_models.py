"""Several models side by side."""

import re
from pathlib import Path

import pytest

import sdpoly
from sdpoly import counting

NAMES = ["cheesy1", "simplex-duplex2", "column-convex", "simplex-multiplex"]


def test_a_row_for_each_area(cli):
    rows = "area,cheesy1,column-convex\n1,1,1\n2,3,3\n3,11,11\n4,43,42\n"
    assert cli("models Cheesy1 column_convex --lattice hex --degree 4") == (0, rows, "")
    assert cli("models cheesy1 4 column-convex cheesy1 --lattice hex").out == rows


def test_with_no_name_they_are_those_of_the_list(cli):
    listed = [line.split(",")[0] for line in cli("models --no-header").out.splitlines()]
    assert cli("models -n 1").out.split()[0].split(",") == ["area", *listed]


def test_names_alone_shorten_the_list(cli):
    lines = cli("models cheesy7 column-convex --no-header").out.splitlines()
    assert [line.split(",")[0] for line in lines] == ["cheesy7", "column-convex"]


@pytest.mark.parametrize("form", ["table", "csv", "tsv", "json", "jsonl", "tex", "xlsx"])
@pytest.mark.sampled(3)
def test_verify_reads_each_column(cli, form):
    assert cli(f"models -n 50 -o a.{form}", *NAMES).code == 0
    for name in NAMES:
        code, out, _ = cli(f"verify a.{form} --column {name} --model {name} --degree 50")
        assert (code, out.split(" (")[0]) == (0, "50 terms agree")
    assert cli(f"verify a.{form} --column cheesy1 --model cheesy2").code == 1


@pytest.mark.parametrize("form", ["table", "tex"])
def test_verify_reads_long_counts_that_come_in_parts(cli, monkeypatch, form):
    monkeypatch.setenv("COLUMNS", "50")
    text = cli(f"models -n 150 -f {form.replace('tex', 'latex')}", *NAMES[:3]).out
    count = str(sdpoly.term(30, model=NAMES[1]))
    for content, code in ((text, 0), (text.replace(count, str(int(count) + 1)), 1)):
        Path("a").write_text(content, encoding="utf-8")
        assert cli(f"verify a --column {NAMES[1]} --model {NAMES[1]} --degree 150").code == code


def test_what_will_not_fit_is_refused_before_any_is_counted(cli, monkeypatch):
    monkeypatch.delattr(counting, "sequence")
    line = "models column-convex simplex-multiplex column-duplex -n 9000 --memory 1G"
    assert cli(line).refused("column-duplex: degree 9000 needs", "the largest degree")


def test_the_counts_that_wait_take_memory_too(cli, monkeypatch):
    monkeypatch.delattr(counting, "sequence")
    one, two = (
        int(re.search(r"fits is (\d+)", cli(f"models {names} -n 1e9 --memory 1G").err)[1])
        for names in ("cheesy1", "cheesy1 column-convex")
    )
    assert two < 0.9 * one


@pytest.mark.parametrize(
    ("line", "words"), [("cheesy", "takes a level"), ("5 -n 6", "twice"), ("0", "from 1")]
)
def test_refusals(cli, line, words):
    assert cli(f"models {line}").refused(words)
