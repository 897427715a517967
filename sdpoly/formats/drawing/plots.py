"""Draw the plots. matplotlib is imported here and nowhere else."""

from collections.abc import Sequence
from io import BytesIO
from math import exp, pi, sqrt

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

BLUE, ORANGE, GREY = "#2b5c8a", "#e0861a", "#6b7580"
HEAT_TICKS = (0.5, 1, 2, 3, 5, 10, 20)


def ratios(errors: dict[int, float], growth: str, title: str) -> Figure:
    """Plot errors[n], which is log₁₀ of the distance from a(n)/a(n-1) to the growth constant.

    The logarithms are drawn as they are, because the distances soon underflow a float.
    """
    figure, axes = _figure(title, "area $n$", r"$|\,a(n)/a(n-1) - \mu\,|$")
    axes.plot(list(errors), list(errors.values()), ".", color=BLUE, markersize=4, label=growth)
    axes.yaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda power, _: f"$10^{{{power:g}}}$"))
    axes.legend(frameon=False, handlelength=0, markerscale=0)
    return figure


def distribution(
    shares: Sequence[float], mean: float, variance: float, name: str, title: str
) -> Figure:
    """Plot the share of polyominoes with each value of the named statistic, and a normal curve."""
    figure, axes = _figure(title, f"{name} $k$", "share of the polyominoes")
    visible = [k for k, share in enumerate(shares) if share > max(shares) / 10**4]
    low, high = visible[0] - 1, visible[-1] + 1
    axes.bar(visible, [shares[k] for k in visible], color=BLUE, alpha=0.75, label="exact")
    if variance:
        ks = [low + (high - low) * i / 400 for i in range(401)]
        normal = [exp(-((k - mean) ** 2) / (2 * variance)) / sqrt(2 * pi * variance) for k in ks]
        label = f"normal: mean {mean:.2f}, variance {variance:.2f}"
        axes.plot(ks, normal, color=ORANGE, linewidth=2, label=label)
    axes.set_xlim(max(low, -0.6), high)
    axes.set_ylim(0, axes.get_ylim()[1] * 1.25)  # room for the legend
    axes.legend(frameon=False, loc="upper right")
    return figure


def heat(weights: Sequence[float], curves: dict[int, list[float]], title: str) -> Figure:
    """Plot the specific heat at these weights of a contact, with a curve for each area."""
    figure, axes = _figure(title, "weight of a contact", "variance of the contacts, per cell")
    for (area, values), colour, dashes in zip(
        curves.items(), (GREY, ORANGE, BLUE), (":", "--", "-"), strict=True
    ):
        peak = max(range(len(values)), key=lambda i: values[i])
        label = f"area {area}"
        if 0 < peak < len(values) - 1:
            label += f", peak at {weights[peak]:.1f}"
        axes.plot(weights, values, dashes, color=colour, linewidth=2, label=label)
    axes.set_xscale("log")
    axes.set_xticks(HEAT_TICKS, [f"{tick:g}" for tick in HEAT_TICKS])
    axes.minorticks_off()
    axes.set(xlim=(weights[0], weights[-1]), ylim=(0, axes.get_ylim()[1] * 1.25))
    axes.legend(frameon=False, loc="upper left")
    return figure


def rendered(figure: Figure, form: str) -> bytes:
    """Return the figure as a file's bytes, which are the same on every run."""
    buffer = BytesIO()
    undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(form)
    figure.savefig(buffer, format=form, dpi=150, metadata=undated)
    return buffer.getvalue()


def _figure(title: str, x: str, y: str) -> tuple[Figure, Axes]:
    matplotlib.rcdefaults()  # a user's matplotlibrc may ask for TeX, or for fonts that are not here
    matplotlib.rcParams["svg.hashsalt"] = "sdpoly"
    matplotlib.rcParams["pdf.fonttype"] = 42  # TrueType: many journals reject Type 3
    figure = Figure(figsize=(6.4, 3.8), layout="constrained")
    axes = figure.add_subplot()
    axes.set(xlabel=x, ylabel=y)
    axes.set_title(title, fontsize=11)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(axis="y", alpha=0.25)
    axes.set_axisbelow(True)
    return figure, axes
