import pytest

import sdpoly
from sdpoly.limits import machine

MIB = 2**20
VERSION_2 = {
    "self/cgroup": "0::/jobs/one\n",
    "jobs/one/memory.max": "max\n",
    "jobs/memory.max": f"{300 * MIB}\n",
    "jobs/memory.current": f"{250 * MIB}\n",
    "jobs/memory.stat": f"anon 5\ninactive_file {50 * MIB}\n",
}
VERSION_1 = {
    "self/cgroup": "3:cpu:/\n4:memory:/hidden/from/the/container\n",
    "memory/memory.limit_in_bytes": f"{120 * MIB}\n",
    "memory/memory.usage_in_bytes": f"{20 * MIB}\n",
}


@pytest.mark.parametrize(
    ("files", "reason"),
    [
        ({"meminfo": "MemTotal: 9999999 kB\nMemAvailable: 102400 kB\n"}, "the machine"),
        (VERSION_2, "the container's limit"),
        (VERSION_1, "the container's limit"),
    ],
)
def test_the_tightest_limit_decides(tmp_path, monkeypatch, files, reason):
    for name, content in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(content)
    monkeypatch.setattr(machine, "PROC", str(tmp_path))
    monkeypatch.setattr(machine, "CGROUPS", str(tmp_path))
    with pytest.raises(sdpoly.LimitError, match=f"{reason} leaves 100 MiB; the largest degree"):
        sdpoly.coefficients(30_000)


def test_gmps_largest_integer(monkeypatch):
    monkeypatch.setattr(machine, "LARGEST_INTEGER", 2**20)
    with pytest.raises(sdpoly.LimitError, match="longer integer than GMP"):
        sdpoly.coefficients(5000)
