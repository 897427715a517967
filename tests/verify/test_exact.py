"""The exact reader passes a file that is saved in any listed way, and nothing else."""

import csv
import gzip
import json
import random
import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import sdpoly
from sdpoly.verify import INPUT_FORMATS, containers
from tests.depth import depths, examples


def test_a_b_file_with_an_offset(cli, verify):
    written = cli("coeffs 8 -f bfile --offset 0").out
    assert verify(written, "--input-format bfile --offset 0 --degree 8").code == 0
    assert verify(written, "--input-format bfile").code == 1


CSV = "area,count\n1,1\n2,2\n3,6\n"
RECORDS = [{"area": n, "count": str(count)} for n, count in [(1, 1), (2, 2), (3, 6)]]
ABOUT = {"format_version": 1, "model": "simplex-duplex", "lattice": "square", "degree": 3}


def document(records=RECORDS, indent=None, **changes):
    members = {**ABOUT, "coefficients": records, **changes}
    return json.dumps({key: x for key, x in members.items() if x is not None}, indent=indent)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        *(("csv", CSV.encode(x)) for x in ("utf-8-sig", "utf-16", "utf-16-le", "utf-32")),
        ("csv", gzip.compress(CSV.encode(), mtime=0)),
        ("csv", CSV.replace("\n", "\r\n")),
        ("csv", CSV.replace("\n", "\r")),
        ("csv", "\n  \n" + CSV.replace("\n", "\n\n").rstrip()),
        ("csv", ' AREA , "Count" \n 1, 1\n"2" ,"2"\n3," 6 "'),
        ("tsv", 'area\t count\n1 \t"1"\n2\t2\n3\t6'),
        ("bfile", "# Table of n, a(n) for n = 1..3\n1  1 \n # é\n 2 2\n3 6".encode("cp1252")),
        ("list", "\n1,2 , 6\n\n"),
        ("terms", ' 1\n"2"\n\n6 '),
        ("json", document(indent="\t")),
        ("json", document([{"count": int(x["count"]), "area": x["area"]} for x in RECORDS])),
        ("jsonl", "\n\n".join(map(json.dumps, RECORDS))),
    ],
    ids=lambda value: repr(value)[:24],
)
def test_the_ways_of_saving(verify, name, content):
    result = verify(content, f"--input-format {name} --degree 3")
    assert result.out.startswith("3 terms agree"), result


@pytest.mark.parametrize(
    ("name", "content", "line", "words"),
    [
        *(
            ("bfile", f"5 63\n6 {count}\n", 2, "is not a whole number")
            for count in ("216k", ".216", "–216", "+216", "216.0", "2_16", "２16", "2.16e2", "nan")
        ),
        ("bfile", "5 63\n6 - 216", 2, "should be 2 fields"),
        ("bfile", "5 63\n6 216 # ok", 2, "should be 2 fields"),
        ("bfile", "5 63\n6", 2, "should be 2 fields"),
        ("bfile", "5 63\n5 63", 2, "not 1 more"),
        ("bfile", "5 63\n7 758", 2, "not 1 more"),
        ("bfile", "0 0\n1 1", 1, "no term for this place"),
        ("bfile", "-1 0\n0 0", 1, "negative"),
        ("bfile", "1 1\n2 \x1b[1m2", 2, "\\x1b"),
        ("bfile", "1 1\n2 \x002", 2, "not text"),
        ("csv", "n,count\n1,1", 1, "the columns are 'n,count'"),
        ("csv", "area,count,seconds\n1,1,0", 1, "the columns are"),
        ("csv", "count,area\n1,1", 1, "the columns are"),
        ("csv", "# run 1\n" + CSV, 1, "the header must be the first line"),
        ("csv", CSV + "area,count\n", 5, "not a whole number"),
        ("csv", CSV + "4,\n", 5, "a field is empty"),
        ("csv", CSV + '4,"1\n9"\n', 5, "quotation mark"),
        ("csv", CSV + '4,"1"9\n', 5, "quotation mark"),
        ("csv", CSV + "4,1 9\n", 5, "not a whole number"),
        ("csv", "area,duplex,count\n5,1,2", 2, "out of order"),
        ("csv", "area,duplex,count\n3,0,6\n4,0,19\n4,0,19", 4, "out of order"),
        ("csv", "area,duplex,count\n4,0,19\n3,0,6", 3, "out of order"),
        ("csv", "area,duplex,count\n4,0,19\n4,1,0", 3, "no term for this place"),
        ("csv", "area,k=0,k=1\n5,,2", 2, "a field is empty"),
        ("csv", "area,k=0,k=2\n5,61,2", 1, "the columns are"),
        ("csv", "area,k=0,k=1\n4,19,\n6,196,20", 3, "not 1 more"),
        ("tsv", CSV, 1, "separated by commas, and tsv needs tabs"),
        ("list", "1, 2,\n6", 1, "trailing comma"),
        ("list", "1, 2\n6", 2, "one line"),
        ("list", "[1, 2, 6]", 1, "not a whole number"),
        ("terms", "1\n2, 6", 2, "should be 1 field"),
        ("jsonl", '{"area":1,"count":"1"}\n{"area":2,"count":2.0}', 2, "not a string or an"),
        ("jsonl", '{"area":1,"count":true}', 1, "not a string or an"),
        ("jsonl", '{"area":1,"count":NaN}', 1, "not a string or an"),
        ("jsonl", '{"area":"1","count":"1"}', 1, "not an integer"),
        ("jsonl", '{"area":1,"count":"7","count":"1"}', 1, "comes twice"),
        ("jsonl", '{"area":1,"count":"1","ms":3}', 1, "no key 'ms'"),
        ("jsonl", '{"area":1,"count":"1"}\n{"area":2}', 2, "not those of the first"),
        ("jsonl", '{"area":1,"count":"1"}\nnull', 2, "an object should be here"),
        ("jsonl", '{"area":1,"count":"1"} 2', 1, "not JSON"),
        ("json", "[" * 100_000, 1, "nest"),
        ("json", document(indent=1)[:-9], 17, "not JSON"),
        ("json", document(indent=1).replace('"6"', '"6k"'), 17, "not a whole number"),
        ("json", document(indent=1, note="x"), 20, "no key 'note'"),
        ("json", document([*RECORDS, 19]), 1, "an object should be here"),
        ("json", document(degree=2), 1, "past the document's degree"),
        ("json", document(degree=None), 1, "'degree' is missing"),
        ("json", document(format_version=2), 1, "update sdpoly"),
        ("json", document(model="Simplex-duplex"), 1, "there is no model"),
        ("json", document(size="half-perimeter"), 1, "its records have another"),
        ("json", document(weight="1.0"), 1, "not a whole number"),
        ("json", document(modulus="1", indent=1), 20, "at least 2"),
    ],
    ids=lambda value: repr(value)[:24],
)
def test_anything_else_is_refused_with_its_line(verify, name, content, line, words):
    result = verify(content, f"--input-format {name} -f json")
    found = json.loads(result.out)
    assert (result.code, found["line"], words in found["message"]) == (2, line, True), result


@pytest.mark.parametrize(
    ("name", "content", "options", "outcome"),
    [
        ("json", document(degree=6), "", "incomplete"),
        ("json", document(RECORDS[1:]), "--degree 3", "incomplete"),
        ("csv", "area,duplex,count\n5,0,61\n6,0,196\n6,1,20", "", "incomplete"),
        ("csv", "area,duplex,count\n4,0,19\n5,0,61", "", "incomplete"),
        ("csv", "area,duplex,count\n2,0,2\n4,0,19", "", "incomplete"),
        ("csv", "area,k=0\n1,1\n2,", "", "incomplete"),
        ("list", "1, 2, 6, 19", "--mod 10", "wrong"),  # a residue is from 0 to 9
        ("list", "0, 1, 2, 6", "", "shifted"),
        ("list", "1, 2, 0, 6, 0, 0", "--by duplex", "wrong"),
    ],
)
def test_nothing_is_made_to_fit(verify, name, content, options, outcome):
    result = verify(content, f"--input-format {name} -f json {options}")
    assert (result.code, json.loads(result.out)["outcome"]) == (1, outcome), result


def test_options_that_cannot_apply(cli, verify):
    assert verify(document(), "--input-format json --mod 7").refused("no modulus", "--mod")
    assert verify(CSV, "--input-format csv --by duplex").refused("not those of a triangle")
    assert verify(CSV, "--input-format csv --column 2").refused("leave out --column")
    assert all(verify("", f"--input-format {x}").refused("no terms") for x in INPUT_FORMATS)
    assert verify(b"PK\x03\x04", "--input-format csv").refused("save it as CSV")
    assert cli("verify --input-format csv").refused("FILE")
    Path("terms").write_text(CSV)
    assert sdpoly.verify_file("terms", input_format="CSV").read_as == "csv"
    with pytest.raises(sdpoly.InputError, match="no input format 'xlsx'"):
        sdpoly.verify_file("terms", input_format="xlsx")


def test_spaces_that_align_a_b_file_are_no_fields(verify, monkeypatch):
    monkeypatch.setattr(containers, "MOST_ROWS", 30)
    rows = [f"{n:3} {count:40}\n" for n, count in enumerate(sdpoly.coefficients(30))]
    assert verify("".join(rows[1:]), "--input-format bfile").out.startswith("30 terms agree")


def test_the_callers_limit_on_a_field_is_left_alone(tmp_path):
    (tmp_path / "counts").write_text(CSV + "".join(f"{n},0\n" for n in range(4, 30)))
    before, seen = csv.field_size_limit(54321), set()

    def check(_):
        seen.add(csv.field_size_limit())
        return sdpoly.verify_file(tmp_path / "counts", input_format="csv").outcome

    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(check, range(4))) == {"wrong"}
    assert seen | {csv.field_size_limit(before)} == {54321}


def test_a_long_count(cli, verify):
    count = cli("term 300000 --model column-convex").out.strip()
    for name in ("csv", "json"):
        records = document([{"area": 300_000, "count": 0}], model="column-convex", degree=300_000)
        content = f"300000,{count}" if name == "csv" else records.replace(": 0", f": {count}")
        assert verify(content, f"--input-format {name} --model column-convex").code == 0


@pytest.mark.parametrize("name", INPUT_FORMATS)
def test_the_limit_on_rows(cli, verify, monkeypatch, name):
    monkeypatch.setattr(containers, "MOST_ROWS", 30)
    assert verify(cli(f"coeffs 30 -f {name}").out, f"--input-format {name}").code == 0
    assert verify(cli(f"coeffs 31 -f {name}").out, f"--input-format {name}").refused("30 rows")


# One character changed. `saved_form` undoes the listed ways of saving, and shares no code with the
# reader: a changed file may pass only if it has the same saved form as the right one.

CHARACTERS = [*"0123456789 \t\n\r,;:.\"'-+eE#[]{}\\/_=kxA", *"\0\x0c\x1a\xa0\u2028\ufeff–−²٢２"]


def saved_form(text, name):
    text = text.removeprefix("\ufeff").replace("\r", "\n")
    if name in ("json", "jsonl"):
        values = map(json.loads, filter(str.strip, text.split("\n")) if name == "jsonl" else [text])
        # That is the same model, and `coeffs --model simplex-duplex1` writes it so.
        plain = json.dumps([*values], sort_keys=True).replace("simplex-duplex1", "simplex-duplex")
        return re.sub(r'"(-?[0-9]+)"', lambda x: str(int(x[1])), plain)
    lines = [line.strip(" ") for line in text.lower().split("\n")]
    lines = [line for line in lines if line and not (name == "bfile" and line[0] == "#")]
    rows = [re.split({"tsv": " *\t *", "bfile": " +"}.get(name, " *, *"), line) for line in lines]
    return [[int(x) if re.fullmatch("-?[0-9]+", x) else x for x in row] for row in rows]


def passes(check, text, **options):
    try:
        return check(text, degree=7, **options).ok
    except sdpoly.InputError as error:
        assert str(error).isprintable()
        return False


KINDS = [("", {}), ("--by duplex", {"by": "duplex"}), ("--weight=-70", {"weight": -70})]
KINDS += [("--by duplex --grid", {}), ("--by width --no-header", {"by": "width"})]


@pytest.mark.parametrize("name", INPUT_FORMATS)
@examples(2)
@given(st.sampled_from(KINDS), st.data())
def test_any_one_character_changed(cli, check, name, kind, data):
    flags, options = kind if name in ("csv", "tsv") or "grid" not in kind[0] else KINDS[0]
    right = cli(f"coeffs 7 -f {name} {flags}").out
    at = data.draw(st.integers(0, len(right)))
    new, cut = data.draw(st.sampled_from(["", *CHARACTERS])), data.draw(st.integers(0, 1))
    text = right[:at] + new + right[at + cut :]
    if passes(check, text, input_format=name, **options):
        assert saved_form(text, name) == saved_form(right, name), text


@pytest.mark.parametrize("name", INPUT_FORMATS)
@pytest.mark.sampled(3)
@depths("tries", 1, len(CHARACTERS) + 1)
def test_every_place_changed(cli, check, name, tries):
    source, right = random.Random(name), cli(f"coeffs 7 -f {name} --by duplex").out
    for at in range(len(right) + 1):
        for new in source.sample(["", *CHARACTERS], tries):
            for text in (right[:at] + new + right[at + cut :] for cut in (0, 1)):
                if passes(check, text, input_format=name, by="duplex"):
                    assert saved_form(text, name) == saved_form(right, name), text
