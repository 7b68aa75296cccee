"""The standard error of the mean of a correlated series, by Flyvbjerg-Petersen blocking."""

import math
from dataclasses import dataclass, replace

import numpy as np

from .table import Array

FEWEST_BLOCKS = 8  # with fewer, the error is itself uncertain by more than a quarter
DRIFT_SIGMAS = 5.0  # high, because a sigma from few blocks has long tails

SHORT = "too short for its correlation time"
DRIFTS = "drifts"


@dataclass(frozen=True)
class Estimate:
    mean: float
    error: float
    block_size: int
    blocks: int
    doubt: str = ""  # why the error is unreliable

    def error_of_error(self) -> float:
        return self.error / math.sqrt(2 * (self.blocks - 1))


def levels(series: Array) -> list[Estimate]:
    """The error as if blocks of 1, 2, 4, ... samples were independent, while there are four blocks."""
    mean = float(series.mean())
    found: list[Estimate] = []
    while not found or len(series) >= 4:
        error = float(series.std(ddof=1)) / math.sqrt(len(series))
        found.append(Estimate(mean, error, 2 ** len(found), len(series)))
        series = series[len(series) % 2 :].reshape(-1, 2).mean(axis=1)
    return found


def plateau(series: Array) -> Estimate:
    if len(series) < 2:
        return Estimate(float(series[0]), math.nan, 1, 1, SHORT)
    found = levels(series)
    if series.min() == series.max() or found[0].error == 0:
        return Estimate(float(series[0]), 0.0, 1, len(series))
    g = 1.0  # samples per independent one; never lowered, or a chance dip would pass for the plateau
    for level in found:
        # Blocks of B samples bias the variance by about g/B, and its noise is sqrt(2B/N). Stop at the
        # first level where the bias has sunk well below the noise.
        g = max(g, (level.error / found[0].error) ** 2)
        if level.blocks >= FEWEST_BLOCKS and level.block_size**3 > 2 * len(series) * g**2:
            return level
    return replace(max(found, key=lambda level: level.error), doubt=SHORT)


def drifts(series: Array) -> bool:
    """Looks for a trend and for a start out of equilibrium, each against noise that it cannot inflate."""
    size = len(series)
    if size < 20:
        return False
    position = np.linspace(-0.5, 0.5, size)
    centred = series - series.mean()
    rise = float(position @ centred / (position @ position))
    scatter = plateau(centred - rise * position)
    start, late = float(series[: size // 10].mean()), plateau(series[size // 2 :])

    def exceeds(change: float, noise: Estimate, scale: float) -> bool:
        # Without a plateau the noise is underestimated, so ask for more.
        return abs(change) > DRIFT_SIGMAS * (3 if noise.doubt else 1) * scale * noise.error

    # In units of these errors, the rise of a fitted line has variance 12, and a tenth less a half 5 + 1.
    return exceeds(rise, scatter, math.sqrt(12)) or exceeds(start - late.mean, late, math.sqrt(6))


def estimate(series: Array) -> Estimate:
    result = plateau(series)
    return replace(result, doubt=DRIFTS) if result.error > 0 and drifts(series) else result


def with_error(mean: float, error: float) -> str:
    """Two digits of the error, and the mean to the same place."""
    if not 0 < error < math.inf or not math.isfinite(mean):
        return f"{mean:.10g}"
    place = math.floor(math.log10(float(f"{error:.1e}"))) - 1
    power = math.floor(math.log10(max(abs(mean), error)))
    if -5 < power < 7:
        digits = max(0, -place)
        return f"{round(mean, -place):.{digits}f} +/- {round(error, -place):.{digits}f}"
    digits = power - place
    return f"({mean / 10.0**power:.{digits}f} +/- {error / 10.0**power:.{digits}f})e{power}"
