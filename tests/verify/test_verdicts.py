"""What `verify` says beyond right and wrong."""

import json
import os
import subprocess
from pathlib import Path

import pytest

import sdpoly
from sdpoly import counting
from tests.shell import ENV, SDPOLY, read_until, shell


@pytest.mark.parametrize(
    ("content", "options", "code", "words"),
    [
        ("1,2,6", "--degree 3", 0, "area 1 to 3)\n"),
        ("1,2,6", "--degree 2", 0, "3 terms agree"),
        ("1,2,6", "--degree 1e30", 1, f"incomplete: area 4 to {10**30} are missing"),
        ("1,2,7", "--degree 9", 1, "wrong at"),
        ("2 2\n3 6", "--degree 3", 1, "incomplete: area 1 is missing"),
        ("2 2\n3 6", "--degree 3 --from 2", 0, "2 terms agree"),
        ("1 1\n3 6\n7 758", "", 0, "area 2 and 4 to 6 are missing"),
        ("1 1\n1 1\n1 1", "", 0, "1 term agrees"),
        ("1,2,6,19,61", "--by duplex", 0, "area 1 to 5)\n"),
        ("1,2,6,19,61", "--by duplex --degree 5", 1, "area 5 (duplex 1) is missing"),
        ("5,0,61\n6,0,196", "", 0, "area 5 (duplex 1) is missing"),
        ("1, 2, 7", "--size half-perimeter --degree 4", 0, "3 terms agree"),
    ],
)
def test_gaps_and_repeats(verify, content, options, code, words):
    result = verify(content, options)
    assert (result.code, words in result.out) == (code, True), result


def test_several_files(cli):
    for name, content in {
        "right": "1,2,6",
        "short": "1, 2",
        "wrong": "1,2,7",
        "bad": "1\nx",
    }.items():
        Path(name).write_text(content)
    names = ["wrong", "bad", "absent", "short", "right"]
    code, out, _ = cli("verify -n 3", *names)
    assert (code, [line.split(":")[0] for line in out.splitlines()]) == (2, names)
    assert (cli("verify wrong right").code, cli("verify right right").code) == (1, 0)
    found = [json.loads(line) for line in cli("verify -n 3 -f json", *names).out.splitlines()]
    keys = ["file", "outcome", "terms", "line", "message", "unchecked", "read_as"]
    assert [list(item) for item in found] == [keys] * 5
    assert [(item["outcome"], item["terms"], item["line"]) for item in found] == [
        ("wrong", 3, 1),
        ("unreadable", 0, 2),
        ("unreadable", 0, None),
        ("incomplete", 2, None),
        ("agree", 3, None),
    ]
    assert sdpoly.verify_file("short", degree=3).outcome == "incomplete"


def test_an_early_mismatch_does_not_wait_for_the_last_term(cli, verify, monkeypatch):
    residues, degrees, sequence = cli("coeffs -n 2000 --mod 10^9+7").out, [], counting.sequence
    monkeypatch.setattr(counting, "sequence", lambda r: degrees.append(r.degree) or sequence(r))
    code, out, _ = verify(residues + "100000,5\n")
    assert (code, "area 19" in out, "give --mod 1000000007" in out) == (1, True, True), out
    assert max(degrees) <= 2000


def test_a_late_mismatch_is_found(cli, verify):
    written = cli("coeffs -n 3000 --mod 10^9+7").out
    assert verify(written, "--mod 10^9+7").out.startswith("3000 terms agree")
    assert "area 3000" in verify(written.rstrip() + "1", "--mod 10^9+7").out


@pytest.mark.parametrize(
    "options",
    [
        "--lattice hex",
        "--model column-convex",
        "--model simplex-multiplex",
        "--model simplex-duplex2",
        "--lattice hex --model column-convex",
        "--by duplex",
        "--by width",
        "--model column-duplex",
        "--lattice hex --model cheesy-blocks1",
        "--size half-perimeter",
        "--mod 97",
    ],
)
def test_the_option_that_fits_is_named(cli, verify, options):
    code, out, _ = verify(cli(f"coeffs -n 14 -f bfile {options}").out)
    assert (code, out.endswith(f"give {options}\n")) == (1, True), out


def test_a_slip_gets_no_hint(verify):
    assert verify("1,2,6,19,63,216,758,2693,9608,34260").out.endswith("square)\n")


@pytest.mark.parametrize(
    ("script", "warned"),
    [
        ("echo 1,2,7 | { VERIFY; cat; }", True),
        ("echo 1,2,7 > a; { VERIFY; cat; } < a", True),
        ("true | VERIFY; echo 1,2,7", False),
        ("VERIFY < /dev/null; echo 1,2,7", False),
    ],
)
def test_the_self_test_warns_of_waiting_input(tmp_path, script, warned):
    program = "import sdpoly.selftest as s, sdpoly.__main__ as m; s.run = list; m.main()"
    code, out, err = shell(script.replace("VERIFY", f'"$0" -c "{program}" verify'), tmp_path)
    assert (code, out, "verify -" in err) == (0, "1,2,7\n", warned)


def test_typing_at_a_terminal():
    terminal, other = pytest.importorskip("pty").openpty()
    with subprocess.Popen(
        [*SDPOLY, "verify", "-"], env=ENV, stdin=other, stdout=other, stderr=other
    ) as process:
        with pytest.raises(subprocess.TimeoutExpired):
            process.wait(1.2)  # long enough for a bar to show
        os.write(terminal, b"1, 2, 6\n\x04")
        try:
            assert read_until(terminal, b"agree").startswith(b"1, 2, 6\r\n3 terms agree")
        finally:
            process.kill()
