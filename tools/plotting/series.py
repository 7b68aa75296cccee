"""Turns the runs of a log, or a scalar file, into curves with a mean each."""

import numpy as np

from . import choose
from .blocking import DRIFTS, Estimate, estimate, with_error
from .curve import Curve, Plot
from .table import Array, Table


def plot_series(
    runs: list[Table], which: str | None, x_word: str | None, y_words: list[str], discard: str | None
) -> Plot:
    picked = choose.last_stretch(runs) if which is None else choose.pick(which, len(runs), "run")
    table = choose.join([runs[index] for index in picked])
    values = table.values()
    clock = table.clock()
    # A print file need not name its step.
    if clock is None and len(table.names) > 1 and is_counter(values[:, 0]):
        clock = 0
    steps = np.arange(1.0, len(values) + 1) if clock is None else values[:, clock]
    first = choose.first_kept(discard, steps)
    values, steps = values[first:], steps[first:]

    x = clock if x_word is None else table.column(x_word)
    clock_name = "row" if clock is None else table.names[clock]
    scope = f"{len(values)} row{'s' * (len(values) > 1)}, {clock_name} {steps[0]:.12g} to {steps[-1]:.12g}"
    if len(runs) > 1:
        scope = f"run {run_numbers(picked)} of {len(runs)}, {scope}"
    plot = Plot(scope, "row" if x is None else table.names[x], steps if x is None else values[:, x])

    gaps = np.diff(steps)
    if np.any(gaps < 0):
        plot.notes.append(f"{clock_name} goes back within these rows")
    elif len(gaps) and np.mean(~np.isclose(gaps, np.median(gaps), rtol=0.01, atol=0)) > 0.05:
        plot.notes.append("the rows are unevenly spaced, yet each has the same weight in the mean")

    for column in choose.y_columns(table, values, x, y_words):
        name, y = table.names[column], values[:, column]
        finite = y[np.isfinite(y)]
        if len(finite) < len(y):
            plot.notes.append(f"{len(y) - len(finite)} value(s) of {name} are nan or inf and are left out")
        plot.curves.append(Curve(name, y, mean=estimate(finite) if len(finite) else None))
    plot.report = report(plot.curves)
    return plot


def is_counter(values: Array) -> bool:
    gaps = np.diff(values)
    return bool(np.all(gaps >= 0) and (len(gaps) == 0 or np.any(gaps > 0)))


def run_numbers(picked: list[int]) -> str:
    if len(picked) > 1 and picked[-1] - picked[0] == len(picked) - 1:
        return f"{picked[0] + 1}-{picked[-1] + 1}"
    return ",".join(str(index + 1) for index in picked)


def report(curves: list[Curve]) -> list[str]:
    rows = [(c.name, with_error(c.mean.mean, c.mean.error), verdict(c.mean)) for c in curves if c.mean]
    name_width, mean_width = (max((len(row[cell]) for row in rows), default=0) for cell in (0, 1))
    return [f"{name:{name_width}}  {mean:{mean_width}}  {remark}" for name, mean, remark in rows]


def verdict(result: Estimate) -> str:
    if result.doubt == DRIFTS:
        return "error unreliable: the series drifts; if it settles, use --discard"
    if result.doubt:
        return f"error unreliable: the series is {result.doubt}"
    return "constant" if result.error == 0 else f"{result.blocks} blocks of {result.block_size} rows"
