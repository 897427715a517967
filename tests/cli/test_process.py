"""What only a real process shows: signals, pipes, full disks, limits and terminals."""

import errno
import os
import re
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import sdpoly
from tests.shell import ENV, SDPOLY, linux, read_until, shell

pty, resource = map(pytest.importorskip, ["pty", "resource"])


def as_in_a_terminal():
    """The tests may themselves be a background job, which ignores these signals."""
    for number in (signal.SIGINT, signal.SIGHUP, signal.SIGQUIT):
        signal.signal(number, signal.SIG_DFL)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


def test_a_closed_pipe_is_silent(tmp_path):
    script = "set -o pipefail; sdpoly coeffs -n 1000 | head -n 1"
    assert shell(script, tmp_path) == (141, "area,count\n", "")


@linux
@pytest.mark.parametrize(
    "line", ["coeffs > /dev/full", "coeffs -f table -o /dev/full", "-h > /dev/full", "term 5 >&-"]
)
def test_a_failed_write_is_one_line(tmp_path, line):
    code, _, err = shell(f"sdpoly {line}", tmp_path)
    assert (code, err.count("\n"), "cannot write" in err) == (1, 1, True)


def test_a_failed_write_leaves_the_old_file(tmp_path):
    code, out, err = shell(
        "echo old > a; ulimit -f 8; sdpoly coeffs -n 500 -o a; echo $?; ls -A; cat a", tmp_path
    )
    assert (code, out, err.count("\n")) == (0, "1\na\nold\n", 1)


@pytest.mark.parametrize("path", ["missing/a.csv", ".", "missing/"])
def test_an_unwritable_path_is_reported_before_the_work(cli, monkeypatch, path):
    monkeypatch.delattr("sdpoly.counting.sequence")
    assert cli("coeffs -o", path).refused("cannot write", code=1)


def test_a_link_and_a_mode_survive(cli):
    Path("real").write_text("old")
    Path("real").chmod(0o640)
    Path("link").symlink_to("real")
    assert cli("term 3 -o link").code == 0
    assert (Path("link").is_symlink(), Path("real").read_text()) == (True, "6\n")
    assert Path("real").stat().st_mode & 0o777 == 0o640


def test_standard_output_and_named_pipes(tmp_path):
    script = """
        echo first > log; sdpoly term 3 -o /dev/stdout >> log; cat log
        mkfifo pipe; cat pipe & sdpoly term 4 -o pipe; wait; test -p pipe
        echo 1, 2, 6 | sdpoly verify -
    """
    code, out, _ = shell(script, tmp_path)
    assert (code, out[:24]) == (0, "first\n6\n19\n3 terms agree")


def test_a_terminal_gets_a_bar_and_ctrl_c_ends_the_work(tmp_path):
    terminal, other_end = pty.openpty()
    command = [*SDPOLY, "coeffs", "-n", "2e5", "--mod", "97", "-o", "a.csv"]
    with subprocess.Popen(
        command, cwd=tmp_path, env=ENV, stderr=other_end, preexec_fn=as_in_a_terminal
    ) as process:
        try:
            seen = read_until(terminal, rb"sums.*%")
        finally:
            process.send_signal(signal.SIGINT)
    assert process.returncode == -signal.SIGINT
    assert b"\x1b[?25l" not in seen  # the cursor would be left hidden
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    "number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT, signal.SIGXCPU]
)
def test_a_signal_in_mid_write_leaves_no_litter(tmp_path, number):
    (tmp_path / "a.json").write_text("old")
    command = [*SDPOLY, "show", "--area", "9", "--random", "1e9", "-o", "a.json"]
    with subprocess.Popen(command, cwd=tmp_path, env=ENV, preexec_fn=as_in_a_terminal) as process:
        while process.poll() is None and not any(
            os.path.getsize(f) for f in tmp_path.glob(".*") if f.exists()
        ):
            time.sleep(0.05)
        process.send_signal(number)
    assert process.returncode == -number
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("a.json", "old")]


@pytest.mark.parametrize("name", ["a.xlsx", "/dev/null -f xlsx"])
def test_an_interrupted_workbook_leaves_no_litter(tmp_path, name):
    command = [*SDPOLY, *f"coeffs 50000 --mod 7 --weight 0 -o {name}".split()]
    env = {**ENV, "TMPDIR": str(tmp_path)}
    with subprocess.Popen(command, cwd=tmp_path, env=env, preexec_fn=as_in_a_terminal) as process:
        while process.poll() is None and not list(tmp_path.rglob("openpyxl*")):
            time.sleep(0.02)
        process.send_signal(signal.SIGINT)
    assert (process.returncode, list(tmp_path.iterdir())) == (-signal.SIGINT, [])


@pytest.mark.parametrize("no_color", ["", "1"])
def test_a_terminal_gets_a_table(no_color):
    terminal, other_end = pty.openpty()
    command = [*SDPOLY, "coeffs", "-n", "6", "--by", "duplex"]
    subprocess.run(command, env={**ENV, "NO_COLOR": no_color}, stdout=other_end, check=True)
    seen = read_until(terminal, rb"6 +196 +20")
    assert b"k=1" in seen
    assert (b"\x1b" in seen) == (not no_color)


def test_a_terminal_gets_a_message_that_breaks_between_words(tmp_path):
    terminal, other_end = pty.openpty()
    subprocess.run([*SDPOLY, "coeffs", "--model", "x"], env=ENV, stderr=other_end)
    (line,) = shell("sdpoly coeffs --model x", tmp_path)[2].splitlines()
    seen = read_until(terminal, re.escape(line.split()[-1]).encode() + rb"\s+$").decode()
    assert (seen.split(), len(line) > 80 > max(map(len, seen.splitlines()))) == (line.split(), True)


def test_ascii_where_the_encoding_needs_it(tmp_path):
    script = """export PYTHONIOENCODING=ascii
        sdpoly show --area 7 --duplex 2 -q; sdpoly coeffs -n 1 -f table"""
    assert (
        shell(script, tmp_path)[1]
        == "##[]##\n  []\n##[]##\narea  count\n----  -----\n   1      1\n"
    )


@linux
@pytest.mark.parametrize(
    ("limit", "line"),
    [(90_000, "coeffs -n")]
    + [
        pytest.param(limit, line, marks=pytest.mark.slow)
        for limit in (120_000, 250_000)
        for line in (
            "coeffs -n",
            "coeffs --by duplex -n",
            "coeffs --mod 97 -n",
            "coeffs --duplex 3 -n",
            "coeffs --model simplex-duplex2 -n",
            "series A -n",
            "show --random 1 --area",
            "term",
        )
    ],
)
def test_under_ulimit_the_largest_size_offered_finishes(tmp_path, limit, line):
    code, _, err = shell(f"ulimit -v {limit}; sdpoly {line} 1e9", tmp_path)
    assert code == 2
    largest = re.search(r"that fits is (\d+)", err)[1]
    assert shell(f"ulimit -v {limit}; sdpoly {line} {largest} -q > /dev/null", tmp_path) == (
        0,
        "",
        "",
    )


def test_a_small_run_imports_nothing_heavy(tmp_path):
    imported = shell("PYTHONPROFILEIMPORTTIME=1 sdpoly coeffs -n 320", tmp_path)[2]
    assert "gmpy2" in imported
    assert not re.search(r"rich|mpmath|matplotlib|psutil|concurrent|transfer", imported)


def test_an_engine_that_would_lose_does_not_ask_for_the_free_memory(tmp_path):
    imported = shell("PYTHONPROFILEIMPORTTIME=1 sdpoly coeffs -n 3000 --threads 2", tmp_path)[2]
    assert "engines.transfer" in imported
    assert "psutil" not in imported


def test_an_ignored_interrupt_stays_ignored(tmp_path):
    script = """trap '' INT; mkfifo pipe; "$0" -m sdpoly verify pipe &
        exec 3> pipe; kill -INT $!; echo 1, 2, 6 >&3; exec 3>&-; wait $!"""
    code, out, _ = shell(script, tmp_path)
    assert (code, out[:13]) == (0, "3 terms agree")


def test_a_thread_that_outlives_the_main_one():
    program = """if True:
        import threading, sdpoly
        def late():
            threading.main_thread().join()
            print(sdpoly.term(2000) % 1000)
        threading.Thread(target=late).start()"""
    done = subprocess.run([sys.executable, "-c", program], env=ENV, capture_output=True, text=True)
    assert (done.stdout, done.stderr) == (f"{sdpoly.term(2000, modulus=1000)}\n", "")


@linux
def test_any_name_for_a_descriptor_is_written_in_place(tmp_path):
    script = """ln -s /dev/fd folder; exec 3>> log; echo first >&3
        for name in //dev/./fd/3 folder/3 /proc/thread-self/fd/3 /proc/$$/fd/3; do
            sdpoly term 3 -o $name
        done
        echo last >&3; cat log; sdpoly term 3 -o /dev/stdin < log"""
    code, out, err = shell(script, tmp_path)
    assert (code, out, "cannot write" in err) == (1, "first\n6\n6\n6\n6\nlast\n", True)


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can give a file away")
def test_owner_and_group_survive(cli):
    Path("a").write_text("old")
    os.chown("a", 1234, 5678)
    assert cli("term 3 -o a").code == 0
    assert (Path("a").stat().st_uid, Path("a").stat().st_gid) == (1234, 5678)


@pytest.mark.parametrize("cause", [errno.EBUSY, errno.EPERM], ids=["bind mount", "sticky folder"])
def test_a_file_that_cannot_be_renamed_over_is_written_in_place(cli, monkeypatch, cause):
    def refuse(*_):
        raise OSError(cause, os.strerror(cause))

    Path("a").write_text("old and longer")
    monkeypatch.setattr(os, "replace", refuse)
    assert cli("term 3 -o a") == (0, "", "")
    assert [(file.name, file.read_text()) for file in Path().iterdir()] == [("a", "6\n")]


@pytest.mark.parametrize(
    "line", ["coeffs -n 200 -f table", "coeffs --by duplex -f table", "show --area 6 --duplex 1"]
)
def test_a_file_does_not_depend_on_the_window(cli, monkeypatch, line):
    cli(f"{line} -o plain")
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("TERM", "xterm")
    assert cli(line).out == Path("plain").read_text()  # standard output is a file here
    monkeypatch.setenv("COLUMNS", "30")
    cli(f"{line} -o forced")
    assert Path("forced").read_bytes() == Path("plain").read_bytes()


def test_a_plot_ignores_the_users_matplotlib_settings(cli, tmp_path):
    cli("plot duplex -n 9 -o plain.svg")
    Path("matplotlibrc").write_text("text.usetex: True\nfont.family: nowhere\n")
    script = "MPLBACKEND=inline sdpoly plot duplex -n 9 -o a.svg && cmp a.svg plain.svg"
    assert shell(script, tmp_path) == (0, "", "")
