from functools import cache
from pathlib import Path

import pytest

import sdpoly
from sdpoly import counting

LARGEST = 400
NAMES = ("sequence", "triangle", "term")
REMEMBERED = {name: cache(getattr(counting, name)) for name in (*NAMES, "cost")}


@pytest.fixture
def verify(cli, monkeypatch):
    """Run the command on a file. In a text, ` / ` is a line break."""
    for name, function in REMEMBERED.items():
        monkeypatch.setattr(counting, name, function)

    def call(content, options=""):
        is_text = isinstance(content, str)
        Path("terms").write_bytes(content.replace(" / ", "\n").encode() if is_text else content)
        return cli(f"verify terms {options}")

    return call


def _cost(request):
    if request.degree > LARGEST or REMEMBERED["cost"](request).seconds > 2:
        raise sdpoly.LimitError("that is too far for a test")
    return REMEMBERED["cost"](request)


@pytest.fixture
def outcome(tmp_path, monkeypatch):
    """For thousands of small files. A damaged one may ask for a huge size, which is refused."""
    monkeypatch.setattr(counting, "cost", _cost)
    for name in NAMES:
        monkeypatch.setattr(counting, name, lambda x, name=name: _cost(x) and REMEMBERED[name](x))

    def call(content, **options):
        (tmp_path / "terms").write_bytes(content.encode() if isinstance(content, str) else content)
        try:
            return sdpoly.verify_file(tmp_path / "terms", **options).outcome
        except sdpoly.InputError:
            return "unreadable"

    return call
