"""Exact counts of simplex-duplex polyominoes, and of their relatives.

The names in `__all__` are the public interface, and will keep working. Every submodule is internal.

>>> import sdpoly
>>> sdpoly.coefficients(6)
[0, 1, 2, 6, 19, 63, 216]
"""

from sdpoly.api import (
    coefficients,
    generating_function,
    growth_constants,
    mean_and_variance,
    paper_series,
    poles,
    polyominoes,
    random_polyominoes,
    ratios,
    self_test,
    term,
    triangle,
    verify_file,
)
from sdpoly.errors import CheckError, EstimateWarning, InputError, LimitError, SdpolyError
from sdpoly.results import Asymptotics, Check, MeanAndVariance, Pole, Ratio, Verdict

__version__ = "2.0.0"

__all__ = [
    "Asymptotics",
    "Check",
    "CheckError",
    "EstimateWarning",
    "InputError",
    "LimitError",
    "MeanAndVariance",
    "Pole",
    "Ratio",
    "SdpolyError",
    "Verdict",
    "coefficients",
    "generating_function",
    "growth_constants",
    "mean_and_variance",
    "paper_series",
    "poles",
    "polyominoes",
    "random_polyominoes",
    "ratios",
    "self_test",
    "term",
    "triangle",
    "verify_file",
]
