"""What each form takes, what is set aside, and what a refusal advises."""

import json
import re

import pytest


@pytest.mark.parametrize(
    ("text", "options", "terms"),
    [
        ("area,half_perimeter,count / 1,2,1 / 2,3,2 / 3,4,6", "--degree 3 --input-format csv", 3),
        ("area,perimeter,count / 1,4,1 / 2,6,2 / 3,8,6", "--by half-perimeter", 3),
        ("perimeter,count / 4,1 / 6,2 / 8,7", "", 3),
        ("n,count / 1,1 / 2,2", "--input-format csv", 2),
        ("0 1 / 1 1 / 2 2", "--input-format bfile", 2),
        ("0 1 / 1 2 / 2 6", "--offset 0", 3),
        ("6 216 / 5 63 / 5 63", "", 2),
        ("7 758 / 8 2,693 / 9 9,608", "", 3),
        ("758 / 2,693 / 9 608", "--from 7", 3),
        ("8 26\\ / 93 / 9 9608", "", 2),
        (",n,count / 0,5,63 / 1,6,216", "", 2),
        ('"n" "count" / "1" 5 63 / "2" 6 216', "", 2),
        ("n  number of shapes / 5  63 / 6  216", "", 2),
        ("model,n,count / sd,5,63 / sd,6,216", "", 2),
        ('n,count,note / 5,63,"two / lines" / 6,216,', "", 2),
        ("```csv / n,count / 5,63 / ```", "", 1),
        ('# mine / {"n": 5, "count": 63}', "", 1),
        ("5 63 ok / 6 216 slow", "", 2),
        ("area,cheesy1 / 5,62", "", 1),
        ("n,k=0,k=1,total / 5,61,2,63", "", 2),
        ("n\\k 1 2 / 1 1 / 2 1 1", "", 3),
        ("n,k=2,k=3 / 1,1, / 2,,2", "", 2),
        ("4,19 / 5,61,2", "--grid", 3),
        ("a(12) = 432701", "", 1),
        ("count=63 n=5 / count=216 n=6", "", 2),
        ("5-63 / 6-216", "", 2),
        ("(5, 0, 61) / (5, 1, 2)", "--by duplex", 2),
        ("5 63", "--input-format bfile", 1),
        ("1 2", "--input-format list", 2),
        ("0, 1, 2, 6, ...", "", 3),
        ("1, 1, 2, 6;", "--from 0", 3),
        ("A000000 ,1,2,6,", "", 3),
        ("1 2 6 19 / 63", "", 5),
        ("[0, 0, 1, 2, 7]", "--size half-perimeter", 4),
        ("[[0], [0, 1], [0, 1, 1]]", "--by width", 5),
        ("[1 0] / [2 0]", "--by duplex", 4),
        ("1 + q + 2q^2 + ...", "", 2),
        ("q^5*(2*w + 61) + (20*w + 196)*q^6 + O(q^7)", "--from 5", 4),
        ("q*x + q^2*x + q^2*x^2", "", 3),
        ("q + 2*q^2 + 6*q^3 + 19*q^4 + 61*q^5 + O(q, w)^6", "", 5),
        ("0", "--duplex 1 --degree 4", 1),
        ("%S A000000 1,1,2, / %T A000000 6 / %O A000000 0,3", "", 3),
        ("%S A000000 1,0,1,0,1,1 / %O A000000 0,1", "--by width", 5),
        ("5 0 / 6 216 / 7 -5", "--mod 7", 3),
    ],
)
def test_a_right_file_agrees_even_strictly(verify, text, options, terms):
    code, out, _ = verify(text, f"{options} --strict")
    assert (code, out.split()[0]) == (0, str(terms))


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("Table 1: my counts / n count / 5 63", "line 1"),
        ("n,count,time / 5,63,0.5 / 6,216,1", "column 'time'"),
        ("5 0.1 63 / 6 0.4 216", "column 2"),
        ("n,count,run / 5,63,run 2", "column 'run'"),
        ('{"seconds": 2, "counts": [1, 2, 6]}', "key 'seconds'"),
        ("%S A000000 1,2,6 / %F A000000 a(n) = 7*a(n-1) / %O A000000 1,2", "line 2"),
    ],
)
def test_what_is_set_aside_is_named_and_fails_strictly(verify, text, named):
    usual, strict = (json.loads(verify(text, f"-f json -q {x}").out) for x in ("", "--strict"))
    assert (usual["outcome"], strict["outcome"]) == ("agree", "unchecked")
    assert usual["unchecked"] == strict["unchecked"] == [named]


@pytest.mark.parametrize("header", ["n,count,mine", ",n,count"])
def test_a_second_column_of_whole_numbers_fails_until_one_is_chosen(verify, header):
    text = (
        f"{header} / 5,63,64 / 6,216,999" if header[0] == "n" else f"{header} / 64,5,63 / 9,6,216"
    )
    code, out, _ = verify(text)
    assert (code, out.startswith("unchecked: "), "--column" in out) == (1, True, True)
    assert verify(text, "--column count").code == 0
    assert verify(text, "--column mine" if header[0] == "n" else "--column 1").out.startswith(
        "wrong"
    )


@pytest.mark.parametrize(
    ("text", "options", "line"),
    [
        ("1 1 / 2 2 / 3 6 / 4 19 / 5 63 / 6 217 wrong 3", "", 6),
        ("4 19 / 5 63 / 6 216 thousand", "", 3),
        ("1 1 / 2 2 / Done.", "", 3),
        ("1,1 / 2,2 / Total,3", "", 3),
        ("version 2 / 1 1 / 2 2 / 3 6", "", 1),
        ("6,999 / n,count / 1,1", "", 1),
        ("n,count / nan,nan / 2,2", "", 2),
        ("***** / 1 / 2 / 6", "", 1),
        ("a(1) = 1 / a(2) = 2 / a(3) < 6", "", 3),
        ("1 1 1 / 1 SUM 1 / 2 1 1 / 2 2 1 / 2 SUM 1", "--by width", 2),
    ],
)
def test_a_stray_line_is_named_and_the_advice_mends_it(verify, text, options, line):
    lines = text.split(" / ")
    result = verify(text, options)
    assert result.refused(f"line {line}: ", "start it with #")
    while result.code == 2:
        stray = int(re.search(r"line (\d+)", result.err)[1]) - 1
        assert not lines[stray].startswith("#")
        lines[stray] = f"# {lines[stray]}"
        result = verify(" / ".join(lines), options)
    assert result.code == 0


@pytest.mark.parametrize(
    ("text", "options", "advice"),
    [
        ("2 2", "", "--input-format table"),
        ("1 2", "", "--input-format list"),
        ("1,2,1", "--by half-perimeter --mod 2", "--input-format table"),
        ("5 0 61 / 5 1 2", "", "--by NAME"),
        ("5 61 2 / 6 196 20", "", "--grid"),
        ("1 2 6 / 19 63 216", "", "--input-format list"),
        ("5 0 63 / 6 1 216", "", "--column N"),
        ("[[1], [2], [6]]", "", "--by NAME"),
    ],
)
def test_an_ambiguous_file_is_refused_with_the_option_that_reads_it(verify, text, options, advice):
    assert verify(text, options).refused("line 1: ", advice)
    advice = advice.replace("NAME", "duplex").replace("N", "3")
    assert verify(text, f"{options} {advice}").code == 0


DOCUMENT = '{"format_version":1,"model":"simplex-duplex","lattice":"square","degree":6,'
DOCUMENT += '"coefficients":[ / {"area":6,"count":"216"} / ]}'


@pytest.mark.parametrize(
    ("text", "options", "words", "mended"),
    [
        ("5,63 / 6,216k", "", "line 2: '216k' is not a whole number", "5,63 / 6,216"),
        ("1, 2, , 19", "", "line 1: a count is left blank", "1, 2, 6, 19"),
        ("a(5) = 63k", "", "write a row as a(5) = 63", "a(5) = 63"),
        ("perimeter,count / 3,2", "", "head them half_perimeter", "half_perimeter,count / 3,2"),
        ('n,count / 5,"63 / 6,216', "", "line 2: a quotation", "n,count / 5,63 / 6,216"),
        ("[1, 2, / 6", "", "line 2: the list does not end; add ']'", "[1, 2, / 6]"),
        ("[1, 2] 6]", "--input-format list", "is not a whole number", "[1, 2, 6]"),
        ("q + / 2*q^2 6", "", "line 2: '6' is out of place", "q + / 2*q^2"),
        ("x*y + 2*x^2*y", "", "call that one q", "q*x + q^2*x + q^2*x^2"),
        ('{"n":5,"count":63,"count":64}', "", "comes twice", '{"n":5,"count":63}'),
        ('{"a":[1,2],"b":[1,3]}', "", "second array", '{"a":[1,2]}'),
        ('{"n":5,"count":63} / {"n":6,', "", "line 2: it stops being JSON", '{"n":5,"count":63}'),
        ("%S A000000 1,2, / 6,20", "", "start it with %U", "%S A000000 1,2, / %U 6,19"),
        ("%S A000000 1,2 / %S A000001 1,3", "", "second entry", "%S A000000 1,2"),
        ("n,a / 5,63", "--column b", "choose from 'n', 'a'", "n,b / 5,63"),
        (DOCUMENT.replace(":1,", ":2,"), "", "update sdpoly", DOCUMENT),
        (DOCUMENT.replace('"degree":6', '"degree":5'), "", "past the document's degree", DOCUMENT),
    ],
)
def test_a_refusal_says_what_to_write(verify, text, options, words, mended):
    assert verify(text, options).refused(words)
    assert verify(mended, options).code == 0


@pytest.mark.parametrize(
    ("text", "option"),
    [
        (DOCUMENT, "--mod 7"),
        (DOCUMENT, "--weight 2"),
        (DOCUMENT, "--lattice hex"),
        ("area,count / 1,1", "--by width"),
        ("area,width,count / 1,1,1", "--by duplex"),
        ("area,cheesy1 / 1,1", "--model cheesy2"),
    ],
)
def test_an_option_that_contradicts_the_file(verify, text, option):
    assert verify(text, option).refused(f"contradicts {option.split()[0]}; leave that out")
    assert verify(text).code == 0


@pytest.mark.parametrize(
    ("text", "form"),
    [
        ("1, 2, 6", "json"),
        ("1-2", "json"),
        ("1 / 2", "bfile"),
        ("1 1 / 2 2", "terms"),
        ("1,1 / 2,2", "polynomial"),
    ],
)
def test_another_form_than_the_one_named_is_refused(verify, text, form):
    assert verify(text, f"--input-format {form}").refused("line 1")


def test_a_users_text_stays_text(verify):
    result = verify("1,1 / 2,[bold]\x1b[31m")
    assert result.refused(r"'[bold]\x1b[31m'")
