"""Sizes, diffusion and relaxation of a chain, from several independent runs."""

from collections.abc import Sequence

import numpy as np
from plotting.table import Array

from .running import Results
from .uncertainty import Value, block_means, jackknife

INTERVAL = 0.6  # between samples; lags count in these
MODES = 6
BLOCKS_A_RUN = 8


def blocks_of(runs: Sequence[Array]) -> Array:
    return np.concatenate([block_means(series, BLOCKS_A_RUN) for series in runs])


def square_displacements(runs: Sequence[Array], lags: Sequence[int]) -> Array:
    """A row a block, and a column a lag. All lags start from the same times, so their noise is shared."""

    def from_each_start(vectors: Array) -> Array:
        starts = len(vectors) - max(lags)
        moves = (vectors[lag : lag + starts] - vectors[:starts] for lag in lags)
        return np.column_stack([(move**2).sum(axis=1) for move in moves])

    return blocks_of([from_each_start(vectors) for vectors in runs])


def read_modes(results: Results, name: str) -> Array:
    """Indexed by sample, mode and axis."""
    lines = [line for line in (results.folder / f"{name}.modes").read_text().splitlines() if line[0] != "#"]
    return np.loadtxt(lines[1::2], ndmin=2)[:, 1:].reshape(-1, MODES, 3)


class Motion:
    def __init__(self, results: Results, names: Sequence[str]) -> None:
        shapes = [results.table(name) for name in names]
        self.centres = [shape[:, 1:4] for shape in shapes]
        self.radii = [shape[:, 4] for shape in shapes]
        self.temperatures = [shape[:, 5] for shape in shapes]
        self.modes = [read_modes(results, name) for name in names]
        self.duration = INTERVAL * sum(map(len, shapes))
        self.longest_lag = min(map(len, shapes)) // 2

    def square_radius(self) -> Value:
        return jackknife(blocks_of([radii**2 for radii in self.radii]), float)

    def kinetic_temperature(self) -> Value:
        return jackknife(blocks_of(self.temperatures), float)

    def diffusion(self, early: float, late: float) -> Value:
        """From the slope of the centre's mean square displacement between two times."""
        first, last = round(early / INTERVAL), round(late / INTERVAL)
        blocks = square_displacements(self.centres, (first, last))
        return jackknife(blocks[:, 1] - blocks[:, 0], float).times(1 / (6 * INTERVAL * (last - first)))

    def square_amplitudes(self, mode: int) -> Array:
        return blocks_of([(run[:, mode - 1] ** 2).sum(axis=1) for run in self.modes])

    def square_amplitude(self, mode: int) -> Value:
        return jackknife(self.square_amplitudes(mode), float)

    def mode_blocks(self, mode: int, lags: Sequence[int]) -> Array:
        moves = square_displacements([run[:, mode - 1] for run in self.modes], lags)
        return np.column_stack([self.square_amplitudes(mode), moves])

    def correlation(self, mode: int, lag: int) -> Value:
        return jackknife(self.mode_blocks(mode, [lag]), lambda mean: 1 - mean[1] / (2 * mean[0]))

    def lag_of_decay(self, mode: int, share: float) -> int:
        """The first lag, of a series that grows by a tenth, at which the correlation is below that share."""
        lag = 1
        while lag < self.longest_lag and self.correlation(mode, lag).mean > share:
            lag += 1 + lag // 10
        return lag

    def rate(self, mode: int, first: int, last: int) -> Value:
        """The slope of the logarithm of the correlation between two lags."""

        def slope(mean: Array) -> float:
            early, late = 1 - mean[1:] / (2 * mean[0])
            return float(np.log(early / late)) / (INTERVAL * (last - first))

        return jackknife(self.mode_blocks(mode, (first, last)), slope)
