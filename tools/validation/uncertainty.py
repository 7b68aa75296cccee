"""Values with standard errors."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from plotting.blocking import plateau, with_error
from plotting.table import Array

LIMIT = 3.0  # standard errors, beyond which a difference counts as a disagreement


@dataclass(frozen=True)
class Value:
    mean: float
    error: float = 0.0

    def __str__(self) -> str:
        """As 1.234(56), with the error in the last digits."""
        mean, _, error = with_error(self.mean, self.error).partition(" +/- ")
        if not error or "e" in error:
            return f"{self.mean:.4g}"
        digits = error.lstrip("0.") if error.startswith("0") else error
        return f"{mean}({digits})".replace("-", "−")

    def times(self, factor: float) -> "Value":
        return Value(self.mean * factor, self.error * abs(factor))

    def plus(self, shift: float) -> "Value":
        return Value(self.mean + shift, self.error)

    # The other value is independent of this one, in all that follow.

    def minus(self, other: "Value") -> "Value":
        return Value(self.mean - other.mean, math.hypot(self.error, other.error))

    def over(self, other: "Value") -> "Value":
        ratio = self.mean / other.mean
        return Value(ratio, math.hypot(self.error, ratio * other.error) / abs(other.mean))

    def percent_above(self, other: "Value") -> "Value":
        return self.over(other).plus(-1).times(100)

    def sigmas_from(self, other: "Value") -> float:
        difference = self.minus(other)
        return difference.mean / difference.error if difference.error else math.nan


def mean_of(series: Array) -> Value:
    """Of a series in time, whose samples may be correlated."""
    found = plateau(series)
    return Value(found.mean, found.error)


def weighted_mean(values: Sequence[Value]) -> Value:
    weights = np.array([value.error for value in values]) ** -2.0
    return Value(float(weights @ [value.mean for value in values] / weights.sum()), weights.sum() ** -0.5)


def block_means(samples: Array, blocks: int) -> Array:
    """Averages consecutive rows."""
    return np.array([part.mean(axis=0) for part in np.array_split(samples, min(blocks, len(samples)))])


def jackknife(blocks: Array, function: Callable[[Array], float]) -> Value:
    """A function of the mean of independent blocks, with its error from leaving out each in turn."""
    count, total = len(blocks), blocks.sum(axis=0)
    without = np.array([function((total - block) / (count - 1)) for block in blocks])
    return Value(float(function(total / count)), float(without.std() * math.sqrt(count - 1)))


def fit_line(x: Sequence[float], y: Sequence[Value]) -> tuple[Value, Value]:
    """The intercept and the slope, by weighted least squares."""
    errors = np.array([value.error for value in y])
    design = np.column_stack([np.ones(len(x)), x]) / errors[:, None]
    covariance = np.linalg.inv(design.T @ design)
    best = covariance @ design.T @ ([value.mean for value in y] / errors)
    spread = np.sqrt(np.diag(covariance))
    return Value(best[0], spread[0]), Value(best[1], spread[1])


def agreement(sigmas: Iterable[float], what: str) -> str:
    """A clause that says how many of some differences, given in standard errors, are significant."""
    sizes = np.abs(list(sigmas))
    beyond = int((~(sizes <= LIMIT)).sum())
    if beyond == 0:
        return f"all {len(sizes)} {what} agree within {math.ceil(10 * sizes.max()) / 10:.1f} σ"
    verb = "differs" if beyond == 1 else "differ"
    return f"{beyond} of {len(sizes)} {what} {verb} significantly, by up to {sizes.max():.1f} σ"
