"""How deep a test goes in `make test`, and how deep in `make test-slow`."""

import pytest
from hypothesis import settings


def depths(name, quick, deep):
    return pytest.mark.parametrize(name, [quick, pytest.param(deep, marks=pytest.mark.slow)])


def examples(factor):
    """So many times the examples of the profile in use."""
    return settings(max_examples=round(factor * settings.default.max_examples))
