"""A file agrees however people, Windows and spreadsheets save it."""

import gzip
import io
from pathlib import Path

import openpyxl
import pytest

SAVINGS = {
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "utf-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16, big end first": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "gzip": lambda text: gzip.compress(text.encode()),
    "empty lines": lambda text: ("\n" + text.replace("\n", " \n\n")).encode(),
    "no last line end": lambda text: text.rstrip().encode(),
    "capitals": lambda text: text.upper().encode(),
}


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("options", ["-f csv", "--by width", "-f json", "-f bfile", "-f list"])
def test_text(cli, verify, saving, options):
    text = cli(f"coeffs 9 {options}").out
    assert verify(SAVINGS[saving](text), "--strict --degree 9").code == 0


@pytest.mark.parametrize("count", ["2693.0", "2.693e3", "2,693", "2 693", "2\xa0693", "2693,00"])
def test_a_count_as_a_spreadsheet_spells_it(verify, count):
    text = f"Größen;;\n;;\nn;Anzahl;\n7;758;\n8;{count};\n"
    assert verify(text.encode("cp1252"), "--strict").out.startswith("2 terms agree")


def book(**sheets):
    made = openpyxl.Workbook()
    made.remove(made.active)
    for name, rows in sheets.items():
        sheet = made.create_sheet(name)
        for row in rows:
            sheet.append(row)
    made.save(saved := io.BytesIO())
    return saved.getvalue()


COUNTS = [["My counts"], [], [None, "n", "count"], [None, 5, 63], [None, 6, "216"]]


def test_a_sheet_of_notes_is_set_aside(verify):
    data = book(notes=[["Run on the 3rd"], ["version", 2]], counts=COUNTS)
    assert verify(data).out.endswith("not checked: sheet 'notes'\n")
    assert (verify(data).code, verify(data, "--strict").code) == (0, 1)


def test_two_sheets_of_counts_are_refused(verify):
    assert verify(book(a=COUNTS, b=[[1, 1], [2, "x"]])).refused("'a' and 'b'", "save each")
    assert verify(book(a=COUNTS, b=[[1], [3]])).refused("'a' and 'b'")
    assert verify(book(a=COUNTS)).code == 0


def test_a_formula_that_never_ran_is_no_blank(verify):
    assert verify(book(a=[[1], [2], ["=2*3"]])).refused("line 3", "'=2*3'")


def test_a_sheet_that_has_rounded_a_count(verify):
    assert verify(book(a=[[40, 888857099245936393315.0]])).out.startswith("rounded at line 1")


def test_a_grid_in_a_workbook(cli):
    cli("coeffs 4 --by width --grid -o g.xlsx")
    assert cli("verify g.xlsx").out.startswith("10 terms agree (simplex-duplex, square, by width")


@pytest.mark.parametrize(
    ("data", "words"),
    [
        ("1 1\n".encode("utf-32"), "save it as CSV in UTF-8"),
        ("1 1\n".encode("utf-16-le"), "save it as CSV in UTF-8"),
        (gzip.compress(b"1 1\n2 2\n")[:-5], "damaged or cut short"),
        (b"PK\x03\x04 and no more", "damaged workbook"),
        (b"n=5 \x9663\nn=6 \x96216\n", "not a whole number"),  # a dash in a legacy code page
        (b"", "no terms"),
    ],
    ids=range(6),
)
def test_what_is_no_text_is_refused(verify, data, words):
    assert verify(data).refused(words)


def test_several_files_get_a_line_each(cli):
    Path("a").write_text("1, 2, 6")
    Path("b").write_text("1, 2, 7")
    code, out, _ = cli("verify a b missing")
    assert (code, [line[:8] for line in out.splitlines()]) == (
        2,
        ["a: 3 ter", "b: wrong", "missing:"],
    )
