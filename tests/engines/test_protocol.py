"""What `counting` does with whatever engines there are."""

import sys
from types import SimpleNamespace

import pytest

import sdpoly
from sdpoly import engines
from sdpoly.engines.formula.engine import Formula
from sdpoly.engines.shared.protocol import Cost
from sdpoly.runtime import machine, progress


class Sevens(Formula):
    """Its answers show who gave them."""

    def __init__(self, cost):
        self._cost = cost

    def cost(self, request, threads):
        return self._cost

    def sequence(self, request):
        return [7] * (request.degree + 1)


@pytest.fixture
def add(monkeypatch):
    def call(cost):
        module = SimpleNamespace(ENGINE=Sevens(cost))
        monkeypatch.setitem(sys.modules, "sdpoly.engines.sevens.engine", module)
        monkeypatch.setattr(engines, "FOLDERS", {"sevens": "sevens", **engines.FOLDERS})
        monkeypatch.setattr(machine, "slowness", lambda: 1)

    return call


@pytest.mark.parametrize(
    ("cost", "last"),
    [(Cost(0, 0, {"all": 0}), 7), (Cost(0, 0, {"all": 9}), 63), (Cost(1e30, 0, {"all": 0}), 63)],
)
def test_the_cheapest_engine_that_fits_answers(add, cost, last):
    add(cost)
    assert sdpoly.coefficients(5)[-1] == last


@pytest.mark.parametrize(
    ("seconds", "flag", "said"),
    [
        (50, "", ""),
        (70, "", "a minute"),
        (600, "", "10 minutes"),
        (9e4, "", "25 hours"),
        (600, "-q", ""),
    ],
)
def test_a_long_run_announces_itself_once(cli, add, monkeypatch, seconds, flag, said):
    add(Cost(0, 0, {"all": seconds}))
    monkeypatch.setattr(engines, "FOLDERS", {"sevens": "sevens"})
    err = cli(f"asymptotics --ratios 2 --digits 1 {flag}").err
    assert err == (f"note: this will take about {said}\n" if said else "")


def test_progress_follows_the_plan():
    meter, seen = progress.Meter(), []
    with progress.watch(meter):
        progress.plan({"first": 1, "second": 3})
        with progress.stage("first"), progress.stage("second"):  # the inner one is only a part
            progress.plan({"other": 9})
        seen.append(meter.done)
        with progress.stage("second"):
            seen += [meter.done for _ in progress.steps(2, power=1)]
    assert [*seen, meter.done] == [1 / 4, 1 / 4, 1 / 4 + 3 / 16, 1]
