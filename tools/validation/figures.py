"""The look of the plots."""

from collections.abc import Sequence
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .page import PICTURES
from .uncertainty import Value

# Told apart by shape too, for readers who cannot tell the colours apart.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00")
MARKERS = "os^Dv"
OUTSIDE = "#444444"  # for what is not mote's


def panels(*labels: tuple[str, str]) -> tuple[Figure, list[Axes]]:
    """A row of panels, each given by the labels of its x and y axes."""
    figure = Figure(figsize=(min(4.6 * len(labels), 10.5), 3.3))
    axes = list(figure.subplots(1, len(labels), squeeze=False)[0])
    for axis, (x, y) in zip(axes, labels, strict=True):
        axis.set(xlabel=x, ylabel=y)
        axis.spines[["top", "right"]].set_visible(False)
    return figure, axes


def points(
    axis: Axes, x: Sequence[float], y: Sequence[Value], label: str, style: int | None, shape: str = "o"
) -> None:
    """Values with their error bars. Without a style they are outside values, hollow and of that shape."""
    axis.errorbar(
        x,
        [value.mean for value in y],
        [value.error for value in y],
        label=label,
        linestyle="none",
        marker=shape if style is None else MARKERS[style],
        color=OUTSIDE if style is None else COLOURS[style],
        markerfacecolor="none" if style is None else COLOURS[style],
        markersize=7 if style is None else 4,
        elinewidth=1,
        capsize=2,
    )


def level(axis: Axes, value: Value, label: str = "") -> None:
    """A horizontal line, in a band of its error."""
    axis.axhline(value.mean, color=OUTSIDE, linewidth=0.8, label=label)
    axis.axhspan(value.mean - value.error, value.mean + value.error, color=OUTSIDE, alpha=0.15, linewidth=0)


def save(figure: Figure, path: Path, description: str) -> str:
    """Returns the Markdown that shows the picture."""
    for axis in figure.axes:
        if axis.get_legend_handles_labels()[0]:
            axis.legend(fontsize=8, frameon=False)
    figure.tight_layout()
    figure.savefig(path, dpi=90, metadata={"Software": None})
    return f"![{description}]({PICTURES}/{path.name})"
