from functools import cache
from pathlib import Path

import pytest

import sdpoly
from sdpoly import counting

LARGEST = 120
REMEMBERED = {
    name: cache(getattr(counting, name)) for name in ("sequence", "triangle", "term", "cost")
}


@pytest.fixture
def verify(cli, monkeypatch):
    for name in ("sequence", "triangle"):
        monkeypatch.setattr(counting, name, REMEMBERED[name])

    def call(content, options=""):
        Path("terms").write_bytes(content if isinstance(content, bytes) else content.encode())
        return cli(f"verify terms {options}")

    return call


def _cost(request):
    if request.degree > LARGEST:
        raise sdpoly.LimitError("that is too far for a test")
    return REMEMBERED["cost"](request)


@pytest.fixture
def check(tmp_path, monkeypatch):
    """For thousands of small files. A damaged one may ask for a huge size, which is refused."""
    monkeypatch.setattr(counting, "cost", _cost)
    for name in ("sequence", "triangle", "term"):
        monkeypatch.setattr(counting, name, lambda x, name=name: _cost(x) and REMEMBERED[name](x))

    def call(text, **options):
        (tmp_path / "terms").write_text(text, encoding="utf-8")
        return sdpoly.verify_file(tmp_path / "terms", **options)

    return call
