import gc
from functools import cache
from importlib import import_module
from pkgutil import walk_packages
from typing import NamedTuple
from zlib import crc32

import gmpy2
import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=16,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile("deep", settings.get_profile("seeded"), max_examples=200)
settings.load_profile("seeded")


def _pack(digits, width, pack=gmpy2.pack):
    """gmpy2 divides by zero on an empty list. x86-64 Linux survives that, and ARM does not."""
    assert digits, "an empty pack"
    return pack(digits, width)


gmpy2.pack = _pack  # before any module of the package can import it by name

# The package imports lazily. A module first imported under one test's patch would keep what it saw.
for module in walk_packages(import_module("sdpoly").__path__, "sdpoly."):
    if not module.name.endswith(".plots"):  # matplotlib is optional
        import_module(module.name)

gc.set_threshold(150_000)  # for speed, as the command does, but not to its value
machine = import_module("sdpoly.runtime.machine")
READ_ONCE = {name: cache(getattr(machine, name)) for name in ("_text", "_numbers")}


@pytest.fixture(autouse=True)
def steady_machine(request, monkeypatch):
    """Reading the machine's limits for every request would take a fifth of the time."""
    if request.path.parent.name != "runtime":
        for name, function in READ_ONCE.items():
            monkeypatch.setattr(machine, name, function)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Keep one case in N of a sampled test, by its name, so that a new case moves no other."""
    for item in items:
        mark = item.get_closest_marker("sampled")
        if mark and crc32(item.name.encode()) % mark.args[0]:
            item.add_marker(pytest.mark.slow)


def pytest_collection_finish():
    gc.freeze()  # so that no later collection looks through the thousands of cases


class Result(NamedTuple):
    code: int
    out: str
    err: str

    def refused(self, *words, code=2):
        """One line on standard error, with all these words, and nothing else."""
        assert (self.code, self.out, self.err.count("\n")) == (code, "", 1), self
        return all(word in self.err for word in words)


@pytest.fixture
def cli(capfd, tmp_path, monkeypatch):
    """Run a command line in this process, in an empty folder."""
    from sdpoly.cli.main import run

    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("COLUMNS", raising=False)
    monkeypatch.delenv("FORCE_COLOR", raising=False)

    def call(line, *more):
        code = run([*line.split(), *map(str, more)])
        return Result(code, *capfd.readouterr())

    return call
