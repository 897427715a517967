"""`verify FILE`, and through it the reader."""

from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import sdpoly
from sdpoly import engines
from sdpoly.request import Subject
from sdpoly.verify import FileOptions, containers
from sdpoly.verify.free import reading
from sdpoly.verify.free.reading.page import Page
from tests.depth import examples
from tests.verify.saved import ROWS, SAVED, TERMS, A, joined, table

AGREE = "40 terms agree (simplex-duplex, square, area 1 to 40)\n"
FORMATS = [
    "csv",
    "tsv",
    "json",
    "jsonl",
    "bfile",
    "csv --no-header",
    "tsv --no-header",
    "list",
    "terms",
    "table",
    "table --no-header",
    "latex",
    "latex --no-header",
]


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize(
    "options",
    [
        "",
        "--from 14",
        "--by duplex",
        "--by duplex --from 6",
        "--by duplex --mod 3 --lattice hex",
        "--by width --model cheesy2",
        "--by width --from 3 --mod 5",
        "--by width --size half-perimeter --lattice hex",
        "--duplex 2",
        "--weight -40",
        "--mod 2",
        "--size half-perimeter",
        "--size half-perimeter --by duplex --model simplex-multiplex",
    ],
)
@pytest.mark.sampled(6)
def test_everything_that_coeffs_writes(cli, verify, form, options):
    terms = len(cli(f"coeffs -n 14 --no-header {options}").out.splitlines())
    written = cli(f"coeffs -n 14 -f {form} {options}").out
    code, out, _ = verify(written, "" if form == "json" else options)
    assert (code, int(out.split()[0])) == (0, terms)


@pytest.mark.parametrize("name", SAVED)
def test_as_people_save_them(verify, name):
    left = "; not checked: line 1" * (
        name in ("title", "title with a year", "title above a b-file")
    )
    if name == "pandas with no header":
        left = "; read as rows: area from the 2nd number, count from the 3rd"
    assert verify(SAVED[name])[:2] == (0, AGREE.replace("\n", f"{left}\n"))


@pytest.mark.parametrize("name", [name for name in SAVED if "2693" in str(SAVED[name])])
@pytest.mark.sampled(3)
def test_a_wrong_digit_is_found_in_each(verify, name):
    content = SAVED[name] if isinstance(SAVED[name], bytes) else SAVED[name].encode()
    code, out, _ = verify(content.replace(b"2693", b"2694", 1))
    assert code == 1
    assert "area 8: the file has 2694, and the right value is 2693" in out


def test_the_line_of_a_wrong_term(cli, verify):
    assert verify(table().replace(",758", ",759")).out.startswith("wrong at line 8, area 7:")
    document = cli("coeffs -n 9 -f json").out.replace("758", "759")
    assert verify(document).out.startswith("wrong at line 8, area 7:")
    flattened = cli("coeffs -n 9 -f bfile --by duplex").out.replace(" 128", " 127")
    assert verify(flattened, "--by duplex").out.startswith("wrong at line 10, area 7, duplex 1:")
    assert verify("0 5\n1 1\n2 2\n").out.startswith("wrong at line 1, area 0:")


def test_rows_of_a_triangle(verify):
    for content in ("{{1},{2},{6},{19},{61,2},{196,20}}", "1\n2\n6\n19\n61, 2\n196, 20"):
        assert verify(content, "--by duplex").out.startswith("8 terms agree")


@pytest.mark.parametrize(
    "spelt",
    [
        f"{A[50]:.5E}",
        f"{A[50]:.5E}".replace(".", ","),
        str(A[50])[:15].ljust(27, "0"),
        repr(float(A[50])),
        f"{float(A[50]):.0f}",
    ],
)
def test_rounded(verify, spelt):
    code, out, _ = verify(f"area;count\n1;1\n50;{spelt}\n")
    assert code == 1
    assert out.startswith(
        f"rounded at line 3, area 50: the file has {spelt}, and the right value is {A[50]}"
    )


@pytest.mark.parametrize("spelt", [A[50] + 1, A[50] - A[50] % 10, "2.7E+26", "1e999999999"])
def test_wrong_is_not_called_rounded(verify, spelt):
    assert verify(f"area,count\n50,{spelt}\n").out.startswith("wrong at")


def test_exact_scientific_notation_agrees(verify):
    assert verify("area,count\n6,2.16E+02\n5,6.3000e1\n").code == 0


@pytest.mark.parametrize(
    ("content", "advice"),
    [
        (table(rows=[(n + 1, c) for n, c in ROWS]), "too high"),
        (table("{} {}", "", [(n - 1, c) for n, c in ROWS]), "too low"),
        (joined(", ", TERMS[1:]), "--from 2"),
        (joined(", ", [1, *TERMS]), "--from 0"),
    ],
)
def test_shifted(verify, content, advice):
    code, out, _ = verify(content)
    assert (code, out.startswith("shifted"), advice in out) == (1, True, True)
    if advice.startswith("--"):
        assert verify(content, advice).code == 0
    assert not verify(content.replace(str(TERMS[-1]), "7")).out.startswith("shifted")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "no terms"),
        ("area,count\n# nothing\n", "no terms"),
        ("0 0\n", "no terms"),
        ("[]", "no terms"),
        ('{"coefficients":[]}', "no terms"),
        ("area,count\n1,1\n2,two\n", "line 3: 'two'"),
        ("area,count\n1,1\n#N/A,2\n3,6\n", "line 3: '#N/A'"),
        ("1 1\n2 #REF!\n3 6\n", "line 2: '#REF!'"),
        ("x,1\n2,2\n", "line 1: 'x'"),
        ("1 1\n2\n3 6\n", "line 2: a field is empty"),
        ("area,count\n1,1\ntwo,2\n", "line 3"),
        ("1,1\narea,count\n2,2\n", "line 2"),
        ("area,count\n1,1,7\n2,2\n", "line 2 has 3 fields"),
        ("area;count\n1;1.000\n", "thousands separator"),
        ("area,count\n1,1.5\n", "not a whole number"),
        ("area,count\n-1,1\n", "negative"),
        ("area,count,count\n1,1,2\n", "unclear"),
        ("1, 2, , 19", "missing"),
        ("1, 2, ..., 63", "gap"),
        ("{{1,1},{2,2,6}}", "in doubt"),
        ("[1, 2, 6", "cut short"),
        ('{"area":1,"count":"1","count":"2"}', "twice"),
        ('{"format_version":2,"coefficients":[]}', "update"),
        ('{"area":1,"count":null}', "line 1"),
        (b"PK\x03\x04", "workbook"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not text"),
        ("1000000000 5\n", "largest degree"),
        ("1e999999999 5\n", "absurd"),
        ("[" * 100_000, "limit of 8"),
        ("[" * 50 + "1" + "]" * 50, "limit of 8"),
        ('{"a":' * 100_000, "limit of 8"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_what_cannot_be_read(verify, content, cause):
    assert verify(content).refused("'terms'", cause)


def test_limits_on_size(verify, monkeypatch):
    monkeypatch.setattr(containers, "MOST_ROWS", 30)
    assert verify(table()).refused("30 rows")
    monkeypatch.setattr(containers, "MOST_BYTES", 100)
    assert verify(table()).refused("100 bytes")


def test_a_title_is_reported_and_stays_text(verify):
    result = verify("[bold red]My \x1b[2J counts[/]\n" + table())
    assert result.code == 0
    assert result.err == "note: line 1 was read as a title: '[bold red]My \\x1b[2J counts[/]'\n"


def test_a_document_names_its_own_model(cli, verify):
    document = cli("coeffs -n 9 -f json --lattice hex").out
    assert verify(document, "--lattice square").refused("leave out --lattice")


@pytest.mark.parametrize("form", ["json", "bfile", "csv"])
def test_terms_of_any_length(cli, verify, form):
    """Past the limits of Python's int and of its csv module."""
    written = cli(f"coeffs -n 8 --from 7 -f {form} --weight 1e2500").out
    assert len(written) > 10_000
    assert verify(written, "--weight 1e2500").code == 0
    assert verify(f'area,count\n8,"{"7" * 200_000}"').out.startswith("wrong at line 2")


def test_the_first_release_of_each_format_still_opens():
    files = sorted((Path(__file__).parents[1] / "data/format-1").iterdir())
    assert [sdpoly.verify_file(file).terms for file in files] == [12] * 6


@given(
    st.lists(st.tuples(st.integers(0, 10**6), st.integers()), min_size=1, max_size=9),
    st.sampled_from(",;\t "),
    st.sampled_from(["{}", '"{}"', '"{:,}"']),
    st.sampled_from(["\n", "\r\n"]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
)
def test_round_trips(rows, separator, spelling, newline, encoding):
    lines = [f"area{separator}count"] + [f"{n}{separator}{spelling.format(c)}" for n, c in rows]
    page = Page(containers.any_text(newline.join(lines).encode(encoding)), FileOptions())
    found = reading.read(page, choose=None)  # there is nothing to choose
    found = found.contents.terms
    assert [(term.at, term.value.digits) for term in found] == rows


PIECES = [
    *'0126,,;  \t\n\n\n"[]{}().#-e:\\|',
    *(
        "q",
        "w",
        "^",
        "*",
        " + ",
        "q^90",
        "O(q^",
        "%S A000001 ",
        "%O A000001 ",
        "width",
        "perimeter",
    ),
    "area",
    "count",
    "duplex",
    '"area":',
    '"count":',
    '"coefficients":',
]


@examples(8)
@given(
    st.one_of(
        st.binary(),
        st.text().map(str.encode),
        st.lists(st.sampled_from(PIECES), max_size=30).map(lambda xs: "".join(xs).encode()),
    ),
    st.booleans(),
)
def test_any_bytes_give_a_verdict_or_one_line(tmp_path, monkeypatch, data, by_duplex):
    # Little room, so that a large area in the noise is refused instead of computed.
    for _, engine in engines.able(Subject()):
        monkeypatch.setattr(
            engine, "limit", lambda request, own=engine.limit: 7 if own(request) else 40
        )
    (tmp_path / "noise").write_bytes(data)
    try:
        message = sdpoly.verify_file(tmp_path / "noise", by_duplex=by_duplex).message
    except sdpoly.InputError as error:
        message = str(error)
    assert message.isprintable()


def test_one_term_on_a_line_is_no_row_with_an_index(verify):
    assert verify("0,6,\n2", "--mod 7 --from 5").out.startswith("3 terms agree")


def test_exact_terms_under_a_modulus_get_a_note(verify):
    assert "only their residues" in verify("1, 2, 6, 19", "--mod 10").err
    assert verify("1, 2, 6, 9", "--mod 10").err == ""
