"""A child is only ever a help, and never outlives its parent."""

import os
import pickle
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import sdpoly
from sdpoly.runtime import machine, processes
from tests.shell import ENV, SDPOLY, linux, shell


@pytest.fixture
def forking(monkeypatch):
    monkeypatch.setattr(machine, "cores", lambda: 3)
    monkeypatch.setattr(processes, "is_alone", lambda: True)  # pytest has threads of its own
    with processes.allow():
        yield


pytestmark = pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")


def test_the_order_is_kept(forking):
    found = list(processes.share(lambda n: (n, os.getpid()), iter(range(10)), most=8))
    assert [n for n, _ in found] == list(range(10))
    assert len({pid for _, pid in found}) == 3


def test_the_work_of_a_dead_child_is_done_here(forking):
    def square(n, parent=os.getpid()):  # noqa: B008
        if n > 3 and os.getpid() != parent:
            os.kill(os.getpid(), signal.SIGKILL)
        return n * n

    assert list(processes.share(square, range(12), most=3)) == [n * n for n in range(12)]


def test_the_work_of_a_child_that_dies_in_mid_result_is_done_again(forking, monkeypatch):
    def dump(result, out):
        out.write(pickle.dumps(result)[:-1000])
        out.flush()
        os._exit(1)

    monkeypatch.setattr(pickle, "dump", dump)
    assert list(processes.share(lambda n: "x" * n, [10**5] * 3, most=3)) == ["x" * 10**5] * 3


def run(program):
    start = """if True:
        import os, threading, time
        from sdpoly.runtime import machine, processes, ticker
        machine.cores = lambda: 3
        def count(): return len(set(processes.share(lambda n: os.getpid(), range(3), most=3)))"""
    command = [sys.executable, "-W", "error", "-c", start + program]
    return subprocess.run(command, env=ENV, capture_output=True, text=True, timeout=20).stdout


@linux
def test_closing_early_does_not_wait_for_a_child_with_a_full_pipe():
    program = """
        with processes.allow():
            results = processes.share(lambda n: bytes(10**6), range(9), most=3)
            print(len(next(results)))
            results.close()"""
    assert run(program) == "1000000\n"


@linux
def test_a_fork_is_made_only_with_no_other_thread_alive():
    program = """
        ticks, threads = [], []
        os.register_at_fork(before=lambda: threads.append(len(os.listdir("/proc/self/task"))))
        with processes.allow():
            with ticker.ticking(lambda: ticks.append(1)):
                print(count(), threads)
                ticks.clear()
                while not ticks:  # it goes on after the fork
                    time.sleep(0.02)
            threading.Thread(target=time.sleep, args=[9], daemon=True).start()
            print(count())"""
    assert run(program) == "3 [1, 1]\n1\n"


def test_children_are_forked_only_on_linux():
    program = """
        processes.sys.platform = "darwin"
        with processes.allow():
            print(count())"""
    assert run(program) == "1\n"


def test_an_error_in_a_child_comes_in_the_parent(forking):
    with pytest.raises(ZeroDivisionError):
        list(processes.share(lambda n: 1 // (n - 1), range(4), most=2))


def test_work_goes_on_where_no_process_starts(forking, monkeypatch):
    def fork():
        raise BlockingIOError

    monkeypatch.setattr(os, "fork", fork)
    assert list(processes.share(abs, [-1, -2, -3], most=3)) == [1, 2, 3]


def test_the_functions_start_no_process(monkeypatch):
    monkeypatch.delattr(os, "fork")
    assert sum(sdpoly.triangle(210)[-1]) == sdpoly.coefficients(1100)[210]


@pytest.mark.parametrize(
    "line", ["coeffs 4500 -f json", "coeffs 210 --by duplex", "coeffs 17000 --mod 97"]
)
def test_no_result_depends_on_them(tmp_path, line):
    assert shell(f"cmp <(sdpoly {line} --threads 1) <(sdpoly {line})", tmp_path) == (0, "", "")


@linux
@pytest.mark.skipif(machine.cores() < 2, reason="one core starts no child")
def test_no_child_outlives_a_killed_run():
    command = [*SDPOLY, "coeffs", "3000", "--by", "duplex", "-q", "--memory", "1T"]
    with subprocess.Popen(command, env=ENV, stdout=subprocess.DEVNULL) as run:
        try:
            while not (children := Path(f"/proc/{run.pid}/task/{run.pid}/children").read_text()):
                assert run.poll() is None
                time.sleep(0.02)
        finally:
            run.kill()

    def is_running():
        try:
            return Path(f"/proc/{int(children)}/stat").read_text().split()[2] != "Z"
        except OSError:
            return False

    assert any(not is_running() or time.sleep(0.05) for _ in range(200))
