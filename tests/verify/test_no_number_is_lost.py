"""Every number outside a comment is checked, or is the layout's own, or is named as not checked."""

import io
import re

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import sdpoly
from sdpoly.verify import containers
from tests.depth import depths, examples
from tests.shell import shell
from tests.verify.layouts import LAYOUTS, LISTS, SUMS, A, Layout
from tests.verify.tables import CASES
from tests.verify.workbooks import edited, workbook


@pytest.mark.parametrize("name", LAYOUTS)
@depths("step", 4, 1)
@pytest.mark.sampled(2)
def test_the_rule(check, name, step):
    layout = LAYOUTS[name]
    right = check(layout.text, **layout.options)
    assert (right.outcome, right.unchecked) == ("agree", list(layout.unchecked)), right
    assert check(layout.text, strict=True, **layout.options).ok == (not layout.unchecked)
    for text, line in [*layout.changed()][::-step]:
        try:
            verdict = check(text, strict=True, **layout.options)
        except sdpoly.InputError:
            continue
        assert not verdict.ok, text
        if verdict.outcome == "unchecked":
            assert verdict.message.endswith(f"; not checked: {', '.join(verdict.unchecked)}")
            assert f"line {line}" in verdict.unchecked or "column" in verdict.unchecked[0], text


@pytest.mark.parametrize(
    ("line", "code", "words"),
    [
        ("grid-wrong-cell.md", 1, "area 6, duplex 1: the file has 29, and the right value is 20"),
        ("grid-wrong-cell.md --by duplex", 1, "area 6, duplex 1: the file has 29"),
        ("labelled-list.txt", 1, "area 4: the file has 20, and the right value is 19"),
        ("unsaved-formulas.xlsx --model column-convex", 2, "rows 6 to 13 are formulas with no"),
        ("two-counts.csv", 0, "; not checked: column 'computed'\n"),
        ("two-counts.csv --strict", 1, "; not checked: column 'computed'\n"),
        ("two-counts.csv --strict -f json", 1, '"outcome":"unchecked"'),
        ("two-counts.csv -f json", 0, '"unchecked":["column \'computed\'"]'),
        ("two-counts.csv --column computed", 1, "the file has 64"),
        ("two-counts.csv --column 3", 1, "the file has 64"),
        ("two-counts.csv --column 4", 2, "they are 'n', 'a(n)', 'computed'"),
        ("nested-from-zero.txt --by duplex", 0, "area 1 to 6)"),
        ("nested-from-zero.txt", 2, "--by duplex"),
        ("padded-matrix.txt --by duplex", 0, "area 1 to 6); read as the rows of a triangle"),
        ("triangle-from-zero.seq --model column-convex --by width", 0, "area 1 to 4)\n"),
        ("gp-matrix.txt", 0, "3 terms agree"),
        ("perimeter-index.txt --model column-convex --size half-perimeter", 2, "whole perimeters"),
        ("maple-wrapped.txt --strict", 0, "9 terms agree"),
        ("maple-backslash.txt --strict", 0, "5 terms agree"),
        ("mathematica-continued.txt --strict", 0, "8 terms agree"),
        ("sage-total-degree.txt --strict", 0, "area 1 to 6)\n"),
        ("gp-prompt.txt --strict", 0, "5 terms agree"),
        ("gp-prompt.txt --column 2", 2, "leave out --column"),
        ("gf-label.txt --strict", 0, "5 terms agree"),
        ("colon-rows.txt --strict", 0, "5 terms agree"),
        ("sideways.md --strict", 0, "5 terms agree"),
        ("dictionary.txt --strict", 0, "4 terms agree"),
        ("latex-series.txt --strict", 0, "4 terms agree"),
        ("raised-exponents.txt", 2, "Maple's lprint, Mathematica's InputForm"),
    ],
)
def test_known_cases(cli, line, code, words):
    name, *options = line.split()
    result = cli("verify", CASES / name, *options)
    assert (result.code, words in result.out + result.err) == (code, True), result


@pytest.mark.parametrize(
    ("content", "options", "code", "words"),
    [
        ("area,count\n5,6.39E+01", "", 2, "not a whole number"),
        ("area,count\n5,63E+02", "--mod 1000", 1, "has 63E+02"),
        ("area,count\n6,2.16E+02\n12,4327E+02", "--mod 100", 1, "area 12"),
        ("q + 2*q^2 - +6*q^3", "", 1, "has -6"),
        ("q + 2*q^2 + 6e3*(q^3)", "", 1, "has 6e3"),
        ("q + 2*q^2 + (6e3*q^3)", "", 1, "has 6e3"),
        ('{"area":5,"Count":"64","count":"63"}', "", 2, "same key twice"),
        ("n,k=0,k=1,Total\n6,196,20,217", "", 1, "area 6, total: the file has 217"),
        ("n,k=0,k=1,Total\n6,6,0,6", "--mod 10", 0, "2 terms agree"),
        ("n,k,count,total\n6,0,196,215", "", 1, "total"),
        ("area,duplex,count\n0,1,1\n1,0,1", "", 1, "area 0, duplex 1"),
        ("q + 2*q^2 + 6*q^3 + 19*q^4 + 61*q^5 + 196*q^6 + O(q, w)^7", "--by duplex", 1, "has 0"),
        ("Mod(1, 7)*q + Mod(2, 7)*q^2", "--mod 5", 2, "its modulus is '7'"),
        ("[Mod(1, 7),\nMod(2, 5)]", "", 2, "line 2: its modulus"),
        ("a = [1, 2, 7]\nb = [1, 2, 6]", "", 2, "line 2: a second sequence"),
        ("a(n) = 1, 2, 7\nb(n) = 1, 2, 6", "", 2, "line 2: a second sequence"),
        ("G = q + 3*q^2\nH = q + 2*q^2", "", 2, "line 2: a second sequence"),
        ("1 1\n2 2\n6 3\n19 4", "", 0, "count from the 1st number, area from the 2nd"),
        ("1 1\n2 2\n6 3", "", 2, "too short to tell"),
        ("1 2\n6 19\n63 216", "", 0, "6 terms agree"),
        ("[1, 2, 6]\n[19, 63, 217]", "", 1, "area 6: the file has 217"),
        ("area,duplex,count\n,0,1\n2,0,2", "", 2, "line 2: a field is empty"),
        ('{"area": 1, "count": 1, 6}', "", 2, "only some items have a key"),
        ("1 0\n3 0\n7 0\n20 0", "--by duplex", 1, "it has no header, and was read as"),
        ("    2      3\nOut[1]= q + 2 q  + 6 q", "", 2, "lprint"),
        ("       2      3    ⎛ 4⎞\nq + 2⋅q  + 6⋅q  + O⎝q ⎠", "", 2, "lprint"),
        ("Run 1\n" * 9 + "1, 2, 6", "", 0, "not checked: lines 1 to 9\n"),
        ("Run 1\n1, 2, 6", "--degree 4", 1, "not checked: line 1\n"),
    ],
    ids=lambda value: repr(value)[:24] if isinstance(value, str) else "",
)
def test_verdicts(verify, content, options, code, words):
    result = verify(content, options)
    assert (result.code, words in result.out + result.err) == (code, True), result


@pytest.mark.parametrize("content", ["The first is 7 and\n2, 6, 19", "7 is first\n63, 216, 758"])
def test_no_advice_passes_over_a_number(verify, content):
    code, out, _ = verify(content)
    assert (code, "--from" in out, "line 1 was not read" in out) == (1, False, True), out


@pytest.mark.parametrize("name", [*SUMS, "residues", "labelled", "input form", "numpy", "gp"])
def test_a_line_break_between_any_two_tokens(check, name):
    layout = LAYOUTS[name]
    text, right = layout.text, check(layout.text, **layout.options)
    start = max(text.rfind("= "), text.rfind(";\n"), text.rfind("}\n")) + 1
    breaks = [x.start() for x in re.finditer(r"\\?[A-Za-z]+|[0-9]+|\.+|\\\\|\S", text)]
    for at in (x for x in breaks if x > start and not re.search(r"\n\?|\\end", text[:x])):
        broken = f"{text[:at]}\n{text[at:]}"
        assert check(broken, strict=True, **layout.options).message == right.message, broken


@given(
    st.sampled_from([SUMS["plain"], SUMS["series data"], LISTS["bare"], LISTS["gmpy2"]]),
    st.sampled_from(["", "G = ", "G.f. = ", "%1 = ", "Out[1]//InputForm= ", "a(n) := "]),
    st.integers(1, 60),
    st.booleans(),
)
def test_any_label_and_any_width(check, marked, label, width, has_backslashes):
    text = Layout(marked).text
    if has_backslashes:
        pieces = re.findall(rf".{{{width},}}?(?<![A-Za-z]{{2}})|.+", text)
        text = "\\\n".join(pieces)
    else:
        text = "\n".join(re.findall(rf".{{{width},}}? |.+", text))
    assert check(label + text, strict=True).message.startswith("9 terms agree"), text


@pytest.mark.parametrize("options", ["", "--by duplex --from 90", "--weight -9"])
def test_a_table_that_is_folded(cli, verify, monkeypatch, options):
    monkeypatch.setenv("COLUMNS", "30")
    written = cli(f"coeffs 92 -f table {options}").out
    assert max(map(len, written.splitlines())) == 30
    assert verify(written, f"--strict --degree 92 {options}").code == 0
    assert verify(written[:-2] + "\n", options).code == 1


def test_what_the_functions_return(check):
    for options in ({}, {"lattice": "hex", "size": "half-perimeter"}, {"modulus": 2}):
        assert check(str(sdpoly.coefficients(12, **options)), degree=12, strict=True, **options)
        for by in ("duplex", "width"):
            rows = sdpoly.triangle(12, by=by, **options)
            assert check(str(rows), degree=12, strict=True, by=by, **options), (rows, options)
    assert check(str(sdpoly.paper_series("G", 12)), degree=12, strict=True)


def test_workbooks(verify, monkeypatch):
    rows = [["n", "count", "ratio"], [5, 63, None], [6, 216, "=B3/B2"]]
    assert verify(workbook(rows)).out.endswith("not checked: column 'ratio'\n")
    assert verify(workbook([[5, 63], [6, "=B1+153"]])).refused("line 2", "no saved value")
    saved = edited(workbook([[5, 63], [6, "=B1+153"]]), b"</f><v />", b"</f><v>216</v>")
    assert verify(edited(saved, b"</f><v></v>", b"</f><v>216</v>")).out.startswith("2 terms agree")
    strict = b"http://purl.oclc.org/ooxml/spreadsheetml/main"
    usual = b"http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    assert verify(edited(workbook(rows), usual, strict)).refused("Strict OOXML")

    book = openpyxl.load_workbook(io.BytesIO(workbook([[1, 7]], [[5, 63], [6, 216]])))
    book.worksheets[0].sheet_state, book.active = "hidden", 1
    for row in range(1, 50):
        book.worksheets[1].cell(row, 9).number_format = "0.00"
    book.save(buffer := io.BytesIO())
    monkeypatch.setattr(containers, "MOST_ROWS", 30)
    assert verify(buffer.getvalue(), "--strict").out.startswith("2 terms agree")


def test_terms_are_counted_and_not_separators(verify, monkeypatch):
    monkeypatch.setattr(containers, "MOST_ROWS", 30)
    assert verify("\n" * 99 + (" " * 999).join(map(str, A[1:]))).code == 0
    for content in ("1|" * 99, "{1}" * 99, " + ".join(f"q^{n}" for n in range(99)), "x\n" * 999):
        assert verify(content).refused("limit of 30")
    assert verify(f"{'7' * 199_999}*(q + q^2)").refused("limit of 30")


HOSTILE = {
    "text above": lambda: "The count for area n, with a remark or 2\n" * 20_000 + "1, 2, 6",
    "powers above": lambda: "G = q^2 (or so)\n" * 20_000 + "1 1\n2 2",
    "a long factor": lambda: f"{'7' * 10**5}*({'+'.join(f'q^{n}' for n in range(10**5))})",
    "a wide header": lambda: (
        f"n,count,{','.join(f'c{i}' for i in range(20_000))}\n" + "1,1\n" * 20_000
    ),
    "a wide grid": lambda: f"n,{','.join(f'k={i}' for i in range(20_000))}\n" + "1,1\n" * 20_000,
    "wide and sideways": lambda: f"n,{','.join(map(str, range(20_000)))}\n" + "a1,1\n" * 20_000,
    "minus": lambda: "q-" * 5_000_000,
    "bars": lambda: "1|" * 5_000_000,
    "braces": lambda: "{1}" * 3_300_000,
    "quotes": lambda: 'a","b\n' * 20_000,
    "open quotes": lambda: ',"a' * 1_000_000,
    "spaces": lambda: "a" + " " * 5_000_000 + "b\n1" + " " * 5_000_000 + "x",
    "digits": lambda: "1" * 5_000_000 + "x",
}


@pytest.mark.slow
@pytest.mark.parametrize("name", HOSTILE)
def test_hostile_files_end_clearly(tmp_path, name):
    (tmp_path / "terms").write_text(HOSTILE[name]())
    code, out, err = shell("ulimit -v 2000000; sdpoly verify -q terms", tmp_path)
    assert (code in (0, 1, 2), (out + err).count("\n"), "memory ran" in err) == (True, 1, False), (
        err
    )


PIECES = re.compile(r"[0-9]+|[A-Za-z]+|.", re.DOTALL)


@examples(4)
@given(st.sampled_from(sorted(LAYOUTS)), st.data())
def test_a_damaged_layout_gives_a_verdict_or_one_line(check, name, data):
    pieces = PIECES.findall(LAYOUTS[name].text)
    others = PIECES.findall(LAYOUTS[data.draw(st.sampled_from(sorted(LAYOUTS)))].text)
    for _ in range(data.draw(st.integers(1, 4))):
        at = data.draw(st.integers(0, len(pieces)))
        new = data.draw(st.lists(st.sampled_from([*others, "\n", '"']), max_size=2))
        pieces[at : at + data.draw(st.sampled_from([0, 1, 3, 999]))] = new
    by = data.draw(st.sampled_from([None, "duplex", "width"]))
    try:
        message = check("".join(pieces), by=by).message
    except sdpoly.InputError as error:
        message = str(error)
    assert message.isprintable()


def test_the_options_need_a_file(cli):
    assert cli("verify --strict").refused("FILE")
