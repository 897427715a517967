from types import SimpleNamespace

import psutil
import pytest

import sdpoly
from sdpoly.runtime import machine

MIB = 2**20
VERSION_2 = {
    "self/cgroup": "0::/jobs/one\n",
    "jobs/one/memory.max": "max\n",
    "jobs/memory.max": f"{300 * MIB}\n",
    "jobs/memory.current": f"{250 * MIB}\n",
    "jobs/memory.stat": f"anon 5\ninactive_file {10 * MIB}\nactive_file {40 * MIB}\n",
}
THROTTLED = {**VERSION_2, "jobs/memory.max": "max\n", "jobs/memory.high": f"{300 * MIB}\n"}
LARGE = {**VERSION_2, "jobs/memory.max": f"{2**42}", "jobs/memory.current": f"{2**42 - 50 * MIB}"}
VERSION_1 = {
    "self/cgroup": "3:cpu:/\n4:memory:/hidden/from/the/container\n",
    "memory/memory.limit_in_bytes": f"{120 * MIB}\n",
    "memory/memory.usage_in_bytes": f"{110 * MIB}\n",
    "memory/memory.stat": f"active_file 0\ntotal_active_file {90 * MIB}\n",
}


@pytest.fixture
def pretend(tmp_path, monkeypatch):
    """A machine that is these files."""

    def call(files):
        for name, content in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(content)
        monkeypatch.setattr(machine, "PROC", str(tmp_path))
        monkeypatch.setattr(machine, "CGROUPS", str(tmp_path))
        machine._quotas.cache_clear()

    yield call
    machine._quotas.cache_clear()


@pytest.mark.parametrize(
    ("files", "reason"),
    [
        (VERSION_2, "the container's limit"),
        (THROTTLED, "the container's limit"),
        (LARGE, "the container's limit"),
        (VERSION_1, "the container's limit"),
    ],
)
def test_the_tightest_limit_decides(pretend, files, reason):
    pretend(files)
    with pytest.raises(sdpoly.LimitError, match=f"{reason} leaves 100 MiB; the largest degree"):
        sdpoly.coefficients(30_000)


def test_memory_replaces_the_free_memory_but_no_limit(pretend, cli, monkeypatch):
    pretend({})
    monkeypatch.setattr(psutil, "virtual_memory", lambda: SimpleNamespace(available=50 * MIB))
    assert cli("coeffs 30000").refused("the machine leaves 50 MiB")
    monkeypatch.setattr(machine, "LITTLE", 0)
    monkeypatch.setattr(psutil, "virtual_memory", lambda: SimpleNamespace(available=MIB))
    assert cli("term 5").refused("the machine leaves")
    for size in ("1G", "1gb", "0.5GiB", "100M", "1e9"):
        assert cli("term 5 --memory", size) == (0, "63\n", "")
    pretend(VERSION_2)
    assert cli("coeffs 30000 --memory 8G").refused("the container's limit leaves 100 MiB")


@pytest.mark.parametrize(
    ("files", "cores"),
    [
        ({"self/cgroup": "0::/a/b\n", "a/cpu.max": "250000 100000\n", "a/b/cpu.max": "max 1"}, 3),
        ({"self/cgroup": "0::/\n", "cpu.max": "max 100000\n"}, 64),
        *(
            (
                {
                    "self/cgroup": "2:cpu,cpuacct:/\n",
                    "cpu/cpu.cfs_quota_us": f"{quota}\n",
                    "cpu/cpu.cfs_period_us": "100000\n",
                },
                cores,
            )
            for quota, cores in ((50_000, 1), (-1, 64))
        ),
    ],
)
def test_a_quota_limits_the_cores(pretend, monkeypatch, files, cores):
    pretend(files)
    monkeypatch.setattr("os.sched_getaffinity", lambda _: range(64), raising=False)
    assert machine.cores() == cores


@pytest.mark.parametrize("infinity", [-1, 2**64 - 1])
def test_an_unlimited_stack_takes_no_room(monkeypatch, infinity):
    resource = pytest.importorskip("resource")
    monkeypatch.setattr(resource, "RLIM_INFINITY", infinity)
    limits = {resource.RLIMIT_AS: 2**40}
    monkeypatch.setattr(resource, "getrlimit", lambda which: [limits.get(which, infinity)] * 2)
    assert sdpoly.term(5) == 63


@pytest.mark.parametrize(
    "call",
    [
        lambda: sdpoly.coefficients(5000, method="formula"),
        lambda: sdpoly.term(5000, method="formula"),
        lambda: sdpoly.triangle(900, method="formula"),
        lambda: sdpoly.coefficients(2000, duplex=200, method="formula"),
        lambda: sdpoly.coefficients(40, weight=10**2000, model="simplex-multiplex"),
        lambda: sdpoly.triangle(90, model="simplex-multiplex"),
        lambda: sdpoly.paper_series("B1", 900),
        lambda: sdpoly.polyominoes(70, 1, duplex=15),
    ],
)
def test_gmps_largest_integer(monkeypatch, call):
    monkeypatch.setattr(machine, "LARGEST_INTEGER", 2**17)
    with pytest.raises(sdpoly.LimitError, match="longer integer than GMP"):
        call()
