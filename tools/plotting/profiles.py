"""Turns the blocks of a block file into curves with an error bar on each point."""

import math

import numpy as np

from . import choose
from .blocking import plateau
from .curve import Curve, Plot
from .table import Array, Table

ENOUGH_TO_REBLOCK = 128  # fewer leave no room for a plateau once there is any correlation


def plot_profiles(
    blocks: list[Table], which: str | None, x_word: str | None, y_words: list[str], discard: str | None
) -> Plot:
    notes: list[str] = []
    total, cumulative = len(blocks), accumulates(blocks)
    if which is not None:
        blocks = [blocks[index] for index in choose.pick(which, total, "block")]
    blocks = blocks[choose.first_kept(discard, np.array([block.step for block in blocks])) :]
    blocks = comparable(blocks, cumulative, notes)
    table = blocks[-1]
    stack = np.array([block.rows for block in blocks])
    mean = stack.mean(axis=0)

    x = default_x(table, stack) if x_word is None else table.column(x_word)
    if len(blocks) == 1:
        scope = f"the block of step {table.step:.0f}"
    else:
        scope = f"mean of {len(blocks)} of {total} blocks, steps {blocks[0].step:.0f} to {table.step:.0f}"
    if x is None:
        plot = Plot(scope, "row", np.arange(1.0, len(mean) + 1), notes=notes)
    else:
        plot = Plot(scope, table.names[x], mean[:, x], notes=notes)

    for column in choose.y_columns(table, stack.reshape(-1, len(table.names)), x, y_words):
        name = table.names[column]
        errors = error_bars(name, stack[:, :, column], notes) if len(blocks) > 1 else None
        plot.curves.append(Curve(name, mean[:, column], errors=errors))
    if 1 < len(blocks) < 8:
        notes.append(f"error bars from only {len(blocks)} blocks are rough")
    if table.find("Coord2") is not None:
        notes.append("the chunks have several coordinates, and points that share x lie above each other")
    if table.find("Chunk") is not None and (count := table.find("Ncount")) and not stack[:, :, count].all():
        notes.append("some chunks are empty at times, and their zeros count in the mean")
    return plot


def comparable(blocks: list[Table], cumulative: bool, notes: list[str]) -> list[Table]:
    """The blocks that it makes sense to average."""
    last = blocks[-1]
    if len(blocks) > 1 and cumulative:
        notes.append("each block includes the earlier ones, so only the last is drawn, without errors")
        return [last]
    kept = [block for block in blocks if block.names == last.names and len(block.rows) == len(last.rows)]
    if len(kept) < len(blocks):
        notes.append(f"{len(blocks) - len(kept)} block(s) of another shape than the last are left out")
    if last.find("TimeDelta") is not None and (count := last.find("Ncount")) is not None:
        # ave/correlate writes zeros for the lags that it has not yet seen.
        full = [block for block in kept if all(row[count] > 0 for row in block.rows)]
        if 0 < len(full) < len(kept):
            notes.append(f"{len(kept) - len(full)} block(s) with lags not yet sampled are left out")
            return full
    return kept


def accumulates(blocks: list[Table]) -> bool:
    """Recognises `ave running` where the file counts its samples, and ave/correlate/long."""
    last = blocks[-1]
    if last.names[0] == "Time":
        return True
    count = last.find("Ncount") if last.find("TimeDelta") is not None else None
    alike = [block for block in blocks if block.names == last.names]
    counts = np.array([block.count or 0 if count is None else block.rows[0][count] for block in alike])
    # The first block of ave/correlate has a single sample even if the later ones do not accumulate.
    counts = counts[counts > 1]
    return len(counts) > 1 and choose.increases(counts) and bool(counts[-1] > 1.4 * counts[0])


def default_x(table: Table, stack: Array) -> int | None:
    named = table.find("Coord1", "Coord", "TimeDelta", "Time")
    if named is not None:
        return named
    numbered = np.array_equal(stack[-1, :, 0], np.arange(1, stack.shape[1] + 1))
    first = int(numbered)
    # A column that rises and is the same in every block is an axis, like the r of compute rdf.
    if len(table.names) > first + 1:
        axis = stack[:, :, first]
        if choose.increases(axis[-1]) and np.allclose(axis, axis[-1], atol=0):
            return first
    return 0 if numbered else None


def error_bars(name: str, samples: Array, notes: list[str]) -> Array:
    """The standard error of each point; samples has a row for each block."""
    size = len(samples)
    varying = samples[:, np.ptp(samples, axis=0) > 0]
    if size >= ENOUGH_TO_REBLOCK:
        results = [plateau(point) for point in samples.T]
        errors = np.array([result.error for result in results])
        doubtful = sum(bool(result.doubt) for result in results) > varying.shape[1] / 2
    else:
        errors = samples.std(axis=0, ddof=1) / math.sqrt(size)
        doubtful = varying.size > 0 and neighbour_correlation(varying) > max(0.25, 1 / math.sqrt(size))
    if doubtful:
        notes.append(f"error bars of {name} unreliable: the blocks are correlated, drift or use ave running")
    return errors


def neighbour_correlation(samples: Array) -> float:
    centred = samples - samples.mean(axis=0)
    return float(np.median((centred[1:] * centred[:-1]).sum(axis=0) / (centred**2).sum(axis=0)))
