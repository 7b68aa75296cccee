"""Draws a plot, with a panel for each curve."""

import math
from pathlib import Path

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .blocking import Estimate, with_error
from .choose import increases
from .curve import Curve, Plot
from .table import Array, PlotError

DATA, MEAN, WARNING = "#3b75af", "#1a1a1a", "#c2410c"
MOST_PANELS = 36
STYLE = {
    "font.size": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "grid.color": "#ebebeb",
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-4, 6),
    "axes.xmargin": 0.02,
    "text.parse_math": False,  # names may hold a $
    "agg.path.chunksize": 10000,  # Agg refuses very long noisy lines in one piece
}


def draw(plot: Plot, title: str, path: Path) -> None:
    if len(plot.curves) > MOST_PANELS:
        raise PlotError(f"{len(plot.curves)} columns are too many for one picture; name up to {MOST_PANELS}")
    try:
        with rc_context(STYLE):
            lay_out(plot, title).savefig(path, dpi=140, format=path.suffix[1:] or "png")
    except OSError as error:
        raise PlotError(f"cannot write {path}: {error.strerror}") from error
    except (ValueError, OverflowError, np.linalg.LinAlgError) as error:  # a bad suffix, or values near 1e308
        raise PlotError(f"cannot draw {path}: {error}") from error


def lay_out(plot: Plot, title: str) -> Figure:
    count = len(plot.curves)
    across = 1 if count <= 4 else 2 if count <= 12 else 3
    down = math.ceil(count / across)
    figure = Figure(figsize=(2.5 + 5 * across, max(4.2, 0.8 + 1.9 * down)), layout="constrained")
    figure.suptitle(f"{title}: {plot.scope}", wrap=True)
    for index, curve in enumerate(plot.curves):
        axes = figure.add_subplot(down, across, index + 1)
        draw_curve(axes, plot.x, curve)
        if index + across >= count:
            axes.set_xlabel(plot.x_name)
    figure.align_ylabels()
    return figure


def draw_curve(axes: Axes, x: Array, curve: Curve) -> None:
    axes.set_ylabel(curve.name)
    ordered = increases(x)
    marker = "o" if len(x) <= 100 or not ordered else ""
    size = 3 if len(x) <= 500 else 1.2
    width = 1.0 if len(x) <= 500 else 0.5
    axes.plot(x, curve.y, color=DATA, ls="-" if ordered else "", lw=width, marker=marker, ms=size)
    if curve.errors is not None:
        axes.errorbar(x, curve.y, curve.errors, fmt="none", ecolor=MEAN, lw=0.7, capsize=2 * (len(x) <= 100))
    if curve.mean is not None:
        draw_mean(axes, curve.mean)


def draw_mean(axes: Axes, result: Estimate) -> None:
    colour = WARNING if result.doubt else MEAN
    label = "mean " + with_error(result.mean, result.error).replace("+/-", "±")
    if result.doubt:
        label += f"  (unreliable: {result.doubt})"
    axes.set_title(label, loc="right", color=colour, fontsize=9)
    if np.isfinite(result.mean):
        axes.axhline(result.mean, color=colour, lw=0.9)
    if np.isfinite(result.error):
        low, high = result.mean - result.error, result.mean + result.error
        axes.axhspan(low, high, color=colour, alpha=0.2, lw=0, zorder=3)
