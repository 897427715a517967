"""The free reader looks at what stands beside a count, and at what stands in for one."""

import json
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

import sdpoly
from sdpoly.runtime import machine
from sdpoly.verify import comparison, containers, hints
from tests.depth import examples
from tests.verify.generated import ENDINGS, OPENINGS, files, outcome, plain

A, CONVEX = sdpoly.coefficients(70), sdpoly.coefficients(12, model="column-convex")
B_FILE = "4 19\n5 63\n6 {}\n"


def lines(form, sizes=range(1, 13), counts=A):
    return "".join(form.format(n=n, c=counts[n]) + "\n" for n in sizes)


def halves(counts):
    rows = (
        f"| {n} | {CONVEX[n]} | {counts[n]} | {n + 6} | {CONVEX[n + 6]} | {counts[n + 6]} |"
        for n in range(1, 7)
    )
    return "| Size (n) | Old | New " * 2 + "|\n" + "|---" * 6 + "|\n" + "\n".join(rows)


CASES = {
    "a mark on a count": [
        *((B_FILE.format(x), "", 2, repr(x)) for x in (".216", "–216", "216k", "<216", "216½")),
        (B_FILE.format("- 216"), "", 2, "'-' stands before '216'"),
        (B_FILE.format("$216"), "", 2, "'$216'"),
        ("a(5) = 63\na(6) >= 216", "", 2, "'>' stands before"),
        ("1, 2, 6, 19, 63, $-$216", "", 1, "the file has -216"),
        (B_FILE.format("about 216"), "", 2, "'about' stands before"),
        ("a(5)=63\na(6)=>216", "", 2, "'>' stands before"),
        ("[1, 2,\n>6]", "", 2, "'>6'"),
        ("1, ~ 2", "", 2, "'~' stands before"),
        ("1\n2\n6\n> 19", "", 2, "'>' stands before"),
        ("1k 2k 6k", "", 2, "k' is not a whole number"),
        ("n,count\n5,63\n6,*216", "", 2, "'*216'"),
        ("n & count \\\\\n5 & 63 \\\\\n6 & $\\approx 216$", "", 2, "approx' stands before"),
        ("\\[q + 2q^2 + \\sim 6q^3\\]", "", 2, "sim' stands before"),
        ("1, 2, 6, 19, 47, –218", "--weight=-7", 2, "'–218'"),
        ("1, 2, 6, 19, 63, —216", "", 2, "'—216'"),
        ("–1, 2, 6", "", 2, "'–1'"),
        ("4 19\n5 63!", "", 2, "'63!'"),
        ("1\n2\n6!", "", 2, "'6!'"),
        ("1, 2, 6!, 19", "", 2, "'6!'"),
        ("n a(n)\n1 1\n2 2*\n3 6", "", 2, "'2*'"),
        ("1 1-ok\n2 2-ok\n3 6+", "", 2, "is not a whole number"),
        ("1,\n- 2", "", 2, "'-' stands before"),
        ("- 1\n2\n6", "", 2, "'-' stands before"),
        ("6 216!", "", 2, "'216!'"),
        *((f"1, 2, 6{x}", "", 2, f"'6{x}'") for x in ("-", "-1", "!k", "!*2", "—5", "*")),
        *((f"{x}1, 2, 6", "", 2, "1' is not a whole") for x in ("a(n)–", "a=—", ">", "*")),
        ("1, 2!, 6!", "", 2, "'2!'"),
        ("> 1\n> 2\n6", "", 2, "'>' stands before"),
        ("1—1\n2—2\n3–6", "", 2, "'–' stands before"),
        ("1 –1\n2 –2\n3 –6", "", 2, "'–1'"),
        ("4: 19 total 19\n5: 61 2 total ~ 63\n6: 196 20 total 216", "--by duplex", 2, "'~'"),
    ],
    "a token that is one number": [
        *((f"5 63{x}\n6 216{x}", "", 1, f"has 63{x},") for x in (".e1", ".E+2", ".d2", ".*^1")),
        *((f"5 63{x}\n6 216{x}", "--strict", 0, "2 terms") for x in (".e0", ".D+00", ".e-0")),
        ("5 63.e-1\n6 216.e-1", "", 2, "'63.e-1' is not a whole number"),
        ("5 63.*10^1\n6 216.*10^1", "", 1, "has 63.*10^1,"),
        ("1, 2, 6.e5", "", 1, "has 6.e5,"),
    ],
    "a mark that may change a count": [
        *(
            (content, options, code, f"not checked: {names}\n")
            for content, names in [
                ("5 63-x\n6 216-y", "line 1 ('-x'), line 2 ('-y')"),
                ("5 63+x\n6 216+y", "line 1 ('+x'), line 2 ('+y')"),
                ("5 63-x\n6 216-", "line 1 ('-x')"),
                ("5 63-done", "line 1 ('-done')"),
                ("1, 2, 6, 19, 63.OO", "line 1 ('.OO')"),
                ("x−1, 2, 6", "line 1 ('x-')"),
                ("− 1,\n2,\n6", "line 1 ('−')"),
                ("4 19\n5 63\n6 x-216", "line 3 ('x-')"),
                ("1, 2-x, 6, 19", "line 1"),
            ]
            for options, code in (("", 0), ("--strict", 1))
        ),
        ("Counts-139, -1804, -2171", "--from 5 --weight -100", 2, "put a space before the hyphen"),
        ("Counts -139, -1804, -2171", "--from 5 --weight -100 --strict", 0, "3 terms agree"),
        ("Counts-138, -1804, -2171", "--from 5 --weight -100", 1, "the file has 138"),
        ("1 2 x.6 19 63", "", 2, "in doubt"),
        ("− 1\n− 2\n− 6", "--strict", 0, "3 terms agree"),
        ("q + 2*q^2-6*q^3", "", 1, "the file has -6"),
    ],
    "a mark that is the layout": [
        *((x, "--strict", 0, "2 terms agree") for x in ("5 63->a\n6 216->b", "5th-63\n6th-216")),
        *(
            (lines(form), "--strict", 0, "12 terms agree")
            for form in (
                *("{n} - {c}", "{n}->{c}", "{n}: **{c}**", "{n} ..... {c}", "{n}: {c}shapes"),
                *("<tr><td>{n}</td><td>{c}</td></tr>", "<{n}, {c}>", "a[{n}]: {c}$", "{n}: {c}個"),
                *("{n} {c}-ok", "{n}...{c}", "a({n})-{c}", "{n} − {c}", "{n} count.{c}"),
                *("{n} {c}*", "{n}—{c}", "a({n})–{c}", "I got—{c}", "> {c}"),
            )
        ),
        ("n a(n)\n" + lines("{n} {c}*"), "--strict", 0, "12 terms agree"),
        *(
            (content, "--strict", 0, "3 terms agree")
            for content in (
                *("> 1,\n2,\n6", "- 1,\n2,\n6", "> 1\n2\n6", "Counts—1\n2\n6—all checked"),
                *("1! 2! 6!", "**1, 2, 6!**"),
            )
        ),
        ("> 1,\n2,\n6,\n19,\n61,\n2?", "--by duplex --strict", 0, "6 terms agree"),
        (lines("{n} {c}", range(1, 8)) + "For n = 8 I get 2693.", "--strict", 0, "8 terms agree"),
        (lines("{n} {c}", range(1, 8)) + "For n = 8 I get 2694.", "--strict", 1, "line 8"),
        ("Results - 1, 2, 6,\n19, 63", "--strict", 0, "5 terms agree"),
        ("n & count \\\\\n5 & 63 \\\\\n6 & $\\mathbf{216}$", "--strict", 0, "2 terms agree"),
    ],
    "a stand-in": [
        *(
            (content, "", 2, "stands where a count should")
            for content in (
                *("[1, 2, 6, 19, 63, nan]", "[nan, 1, 2, 6]", "1 2 6 Inf", "1, 2, 6, ####"),
                *("a1 = 1\na2 = 2\na3 = nan", "1\n2\n6\nNone", "count\n1\n2\n6\nNA"),
                *(
                    "n=5: 63\nn=6: 216\nn=7: ****",
                    "[1] NA\n[1] 1\n[1] 2",
                    "n,k=0,k=1\n4,19,NaN\n5,61,NaN",
                ),
                "Size: 1\nCount: 1\nSize: 2\nCount: 2\nSize: 3\nCount: 6\nCount: null",
            )
        ),
        ("[[1], [2], [6], [19], [61, nan]]", "--by duplex", 2, "'nan' stands where"),
        ("[[1], [2], [6], [19], [61, 2], [null]]", "--by duplex", 2, "'null' stands where"),
        ("n,k=0,k=1\n5,61,nan\n6,196,20", "--column k=1 --duplex 1", 2, "'nan' stands where"),
        ("[1] ********\n[1] 2\n[1] 6", "--from 2 --strict", 1, "not checked: line 1"),
        (lines("n={n} expected {c} got None", [5, 6]), "--strict", 1, "checked: line 1, line 2"),
        ("[1 2\n 6 TBD]", "--strict", 1, "not checked: line 2"),
        ("[1, 2, 6, x]", "--strict", 1, "not checked: line 1"),
        ("a1 = 1\na2 = 2\na3 = failed", "--strict", 1, "not checked: line 3"),
        ("n,k=0,k=1\n4,19,-\n5,61,-", "--strict", 1, "not checked: line 3"),
    ],
    "a harmless stand-in": [
        (
            "[[1, nan], [2, nan], [6, nan], [19, nan], [61, 2]]",
            "--by duplex --strict",
            0,
            "6 terms",
        ),
        ("n,k=0,k=1\n4,19,NaN\n5,61,2", "--strict", 0, "3 terms agree"),
        ("n,k=0,k=1\n4,19,nan\n5,61,2", "--column k=1 --duplex 1", 0, "1 term agrees"),
        ("n,count,error\n1,1,None\n2,2,None", "--strict", 0, "2 terms agree"),
        (lines("n={n} count={c} error=None"), "--strict", 0, "12 terms agree"),
        ("1 NA\n2 NA\n6 NA\n19 NA\n61 2\n196 20", "--by duplex --strict", 0, "8 terms agree"),
        ("[1, 2, 6]\nNone", "--strict", 0, "3 terms agree"),
        ("1\n2\n6\nNone of these is new.\n########", "--strict", 0, "3 terms agree"),
        ("1, 2, 6, etc.", "--strict", 0, "3 terms agree"),
    ],
    "another format's comment": [
        (
            '[{"n":1,"count":1,"note":"a /* b"},{"n":2,"count":3,"note":"c */ d"},'
            '{"n":3,"count":6,"note":"e"}]',
            *("", 1, "the file has 3"),
        ),
        ('Run one\n// note\n[{"n":1,"count":1}, /* 7 */ {"n":2,"count":2}]', "--strict", 0, "2 t"),
        ("$1, 2, 6,$ \\\\ $19, 64$", "", 1, "the file has 64"),
        ("a,n,count,b\n/*,1,1,x\nx,2,3,x\n*/,3,6,x", "", 1, "the file has 3"),
        ("n,a,count,b\n1,x,1,x\n2,(*,3,*)\n3,x,6,x", "", 1, "the file has 3"),
        ("folder,n,count\nC:\\a,1,1\n\\\\host\\a,2,3\nC:\\a,3,6", "", 1, "the file has 3"),
        ("check(4, 19);\ncheck(5, 63);\n//check(7, 760);", "--strict", 0, "2 terms agree"),
        ("n,count\n5,63\n6,216\n//7,760", "--strict", 0, "2 terms agree"),
        ("folder,n,count\n/a,1,1\n//host/a,2,3\n/a,3,6", "", 1, "the file has 3"),
        ("n,count,folder\n" + lines("{n},{c},D:\\runs\\r{n}\\"), "", 0, "12 terms agree"),
    ],
    "markup taken for a term": [
        (
            "\\begin{tabular}{rr}\n" + f"{head} \\\\\n" + lines("{n} & {c} \\\\", range(3, 8)),
            *("--from 2 --degree 7", code, words),
        )
        for head, code, words in [
            ("\\multirow{2}{*}{$n$} & \\multirow{2}{*}{Number}", 1, "area 2 is missing"),
            ("\\scalebox{2}{$n$} & \\scalebox{2}{Number}", 1, "area 2 is missing"),
            ("\\hspace{2} & \\hspace{2}", 2, "hspace"),
        ]
    ],
    "a file cut short": [
        (
            '{"format_version":1,"degree":6,"coefficients":[{"area":1,"count":"1"},'
            '{"area":2,"count":"2"}]}',
            *("", 1, "area 3 to 6 are missing"),
        ),
    ],
    "a modulus that is not the counts'": [
        ("1 1 Mod(0, 7)\n2 2 Mod(0, 7)\n3 6 Mod(0, 7)\n4 26 Mod(0, 7)", "--column 2", 1, "has 26"),
    ],
    "a verdict that misled": [
        (halves(A), "--column 3", 0, "12 terms agree"),
        (halves([*A[:10], 7, *A[11:]]), "--column 3", 2, "in doubt"),
        (lines("Size: {n}\nCount: {c}\nTime: {n} ms\n"), "", 0, "12 terms agree"),
        ("{1, 2, 6, 19, 63, <<4>>, 34269}", "", 2, "terms follow a gap"),
        ("q + 2*q^2 + ... + 432701*q^12", "", 0, "area 3 to 11 are missing"),
        ("q + 2*q^2 + ... + 432702*q^12", "", 1, "the file has 432702"),
        ("q + 6*q^3 + ... + 432701*q^12", "", 1, "area 2: the file has 0"),
        (
            "n,Convex,Duplex\n" + "".join(f"{n},{CONVEX[n]},{A[n]}\n" for n in range(1, 9)),
            *("--column Convex --model column-convex", 0, "8 terms agree"),
        ),
        (
            "".join(
                f"n={n}, shapes: {A[n]:,} time: 0.94, convex count: {CONVEX[n]:,} time: 0.51\n"
                for n in range(5, 11)
            ),
            *("", 2, "--column"),
        ),
        (lines("{n} {c}", range(1, 41), [x % 2**64 for x in A]), "", 1, "overflowed 64 bits"),
        (lines("{c}", range(1, 20), [(x + 2**31) % 2**32 - 2**31 for x in A]), "", 1, "32 bits"),
        (lines("{n} {c}") + "elapsed 0.31 s", "--strict", 1, "unchecked: not all of it was read;"),
    ],
    "a second list that goes wrong late": [
        (f"a = {[*A[1:70], 7]}\nb = {A[1:71]}", "", 2, "a second sequence"),
        (f"a = {A[1:71]}\nb = {[*A[1:70], 7]}", "", 2, "a second sequence"),
    ],
}


@pytest.mark.parametrize(
    ("content", "options", "code", "words"),
    [pytest.param(*case, id=f"{kind} {i}") for kind in CASES for i, case in enumerate(CASES[kind])],
)
def test_each_kind_of_fault(verify, content, options, code, words):
    result = verify(content, options)
    assert (result.code, words in result.out + result.err) == (code, True), result


@pytest.mark.parametrize("opening", OPENINGS)
@pytest.mark.parametrize("between", [", ", ",", " "])
@pytest.mark.sampled(2)
def test_punctuation_at_either_end_of_a_list_is_no_part_of_a_count(check, opening, between):
    for ending in ENDINGS:
        text = opening + between.join(["1", "2", "6", "19", "63"]) + ending
        assert (check(text).outcome, check(text).terms) == ("agree", 5), text
        assert outcome(check, text.replace("63", "64")) != "agree", text


WORDS = st.text("adeikoxyEO", min_size=1, max_size=7) | st.sampled_from(["million", "π", "个"])


@examples(8)
@given(
    words=st.lists(st.none() | WORDS, min_size=3, max_size=6) | WORDS.map(lambda x: [x] * 4),
    joint=st.sampled_from("-−."),
    is_before=st.booleans(),
    form=st.sampled_from(["{n} {c}", "a({n}) = {c}", "{n}: {c};"]),
)
def test_a_joined_word_is_layout_only_if_it_is_beside_every_count(
    check, words, joint, is_before, form
):
    def written(counts):
        marks = (f"{x}{joint}{{}}" if is_before else f"{{}}{joint}{x}" for x in words)
        marked = (mark if word else "{}" for mark, word in zip(marks, words, strict=True))
        rows = (form.format(n=n, c=mark.format(counts[n])) for n, mark in enumerate(marked, 5))
        return "\n".join(rows)

    found = check(written(A))
    assert (found.outcome, bool(found.unchecked)) == ("agree", len({*words}) > 1)
    if len({*words}) > 1:
        assert {f"line {i}" for i, word in enumerate(words, 1) if word} <= {
            name.partition(" (")[0] for name in found.unchecked
        } or found.unchecked == ["lines 1 to 6"]
    assert outcome(check, written([*A[:6], 217, *A[7:]]), strict=True) != "agree"


@given(WORDS, st.sampled_from("-−."), st.booleans(), st.sampled_from([", ", " ", ",\n"]))
def test_a_word_at_an_end_of_a_list_passes_and_is_named(check, word, joint, is_before, between):
    counts = between.join(map(str, A[1:6]))
    found = check(f"{word}{joint}{counts}" if is_before else f"{counts}{joint}{word}")
    assert (found.outcome, found.terms, word in found.unchecked[0]) == ("agree", 5, True)


@pytest.mark.parametrize("form", ["csv", "table", "latex", "json", "jsonl"])
def test_a_table_of_models_gives_the_column_of_the_model(cli, verify, form):
    table = cli(f"models column-convex cheesy1 cheesy2 -n 9 -f {form}").out
    assert verify(table, "--model cheesy1").out.startswith("9 terms agree (cheesy1,")
    assert verify(table.replace("683", "684"), "--model cheesy1").code == 1


def test_the_second_line_of_a_long_list_is_no_second_sequence(cli, verify):
    options = "--by width --from 9 --mod 1000"
    counts = cli(f"coeffs 20 -f terms {options}").out.split()
    text = f"My results\n%1 = [{','.join(counts[:99])}\n{','.join(counts[99:])}]~"
    assert verify(text, options).out.startswith("174 terms agree")
    assert verify(text.replace(",72,", ",73,"), options).code == 1


def test_no_hint_computes_past_the_quick_sizes(verify, monkeypatch):
    sizes, rows = [], hints.Computed.rows

    def recorded(self, subject, degree):
        sizes.append(degree / hints.quick_size(subject))
        return rows(self, subject, degree)

    monkeypatch.setattr(hints.Computed, "rows", recorded)
    options = "--model column-convex --size half-perimeter --by width"
    assert verify("1,1,1,1,4,1,1,9,9,1,1,16,37,16,1", options).code == 1
    assert 0 < max(sizes) <= 1


@pytest.mark.parametrize("shift", [0, 1])
def test_the_verdict_is_the_same_whichever_route_is_predicted_quicker(
    cli, verify, monkeypatch, shift
):
    rows = cli(f"coeffs 1203 --from 1200 -f bfile --offset {1200 + shift}").out
    results = set()
    for is_singly in (False, True):
        monkeypatch.setattr(comparison, "_are_better_alone", lambda *_, answer=is_singly: answer)
        results.add(verify(rows))
    assert [result.out.split()[0] for result in results] == ["shifted" if shift else "4"]


def test_a_limit_that_memory_sets_says_so(verify, monkeypatch):
    monkeypatch.setattr(machine, "room", lambda _: machine.Room(10**9, "ulimit -v"))
    monkeypatch.setattr(containers, "BYTES_PER_ROW", 5 * 10**7)
    monkeypatch.setattr(containers, "BYTES_PER_BYTE", 10**6)
    assert verify("1 1\n" * 30).refused("limit of 20 rows", "ulimit -v leaves only")
    assert verify("1" * 9999).refused("larger than the limit", "ulimit -v leaves only")


def test_an_error_has_its_line_as_a_field(verify):
    assert json.loads(verify("n,count\n1,1\n2,2,2", "-f json").out)["line"] == 3
    with pytest.raises(sdpoly.InputError) as caught:
        sdpoly.verify_file("terms")
    assert caught.value.line == 3


MARKS = [*(x + "{}" for x in ".–—−<>~≈≤±?¬√€§x"), *("{}" + x for x in "kMe%?!+½°′†\u0301")]
MARKS += ["- {}", "~ {}", "≥ {}", "> {}"]
STAND_INS = ["nan", "NaN", "-inf", "None", "null", "NA", "*****", "#####", "???", "undefined"]


@examples(6)
@given(files(), st.sampled_from(MARKS + STAND_INS), st.data())
def test_a_spoiled_count_never_passes(check, file, spoil, data):
    text, options = file
    counts = list(re.finditer("⟦([0-9]+)⟧", text))
    for count in (counts[0], counts[-1], data.draw(st.sampled_from(counts))):
        changed = text[: count.start()] + spoil.format(count[1]) + text[count.end() :]
        # A sign before the first count may end a title, and a line that starts with # is a comment.
        is_title = " " in spoil and count is counts[0]
        is_comment = spoil == "#####" and re.search(r"^#####", plain(changed), re.MULTILINE)
        is_sentence = spoil in ("{}!", "{}?") and count is counts[-1]  # as in We get 1, 2, 6!
        if len(counts) > 3 and not (is_title or is_comment or is_sentence):
            assert outcome(check, changed, strict=True, **options) != "agree", plain(changed)
