"""Chooses the runs, rows and columns to draw."""

import math
import re

import numpy as np

from .table import Array, PlotError, Table

BOOKKEEPING = re.compile(
    r"(time)?step|time|elapsed|elaplong|cpu(left)?|[ts]/cpu|row|chunk|origid|bin|index|ncount|coord\d?",
    re.IGNORECASE,
)


def pick(text: str, count: int, what: str) -> list[int]:
    """The indices for a text such as `2`, `1-3,5`, `2-`, `last` or `all`."""
    picked: set[int] = set()
    for part in text.replace("all", "1-").replace("last", str(count)).split(","):
        match = re.fullmatch(r"(\d+)(-(\d*))?", part)
        first = int(match[1]) if match else 0
        last = int(match[3] or count) if match and match[2] else first
        if not 1 <= first <= last <= count:
            raise PlotError(f"no {what} '{text}'; the file has {what}s 1 to {count}")
        picked.update(range(first - 1, last))
    return sorted(picked)


def continues(earlier: Table, later: Table) -> bool:
    clock = later.clock()
    return earlier.names == later.names and (clock is None or earlier.rows[-1][clock] <= later.rows[0][clock])


def last_stretch(runs: list[Table]) -> list[int]:
    first = len(runs) - 1
    while first > 0 and continues(runs[first - 1], runs[first]):
        first -= 1
    return list(range(first, len(runs)))


def join(runs: list[Table]) -> Table:
    """One table of the columns that all runs have, with the step that two runs share only once."""
    names = [name for name in runs[0].names if all(name in run.names for run in runs)]
    if not names:
        raise PlotError("these runs have no column in common; --list shows them")
    joined = Table(names)
    clock = joined.clock()
    shared = slice(None) if clock is None else slice(clock, clock + 1)
    for run in runs:
        rows = run.rows
        if run.names != names:
            columns = [run.names.index(name) for name in names]
            rows = [[row[column] for column in columns] for row in rows]
        repeats = joined.rows and joined.rows[-1][shared] == rows[0][shared]
        joined.rows.extend(rows[1:] if repeats else rows)
    return joined


def first_kept(discard: str | None, steps: Array) -> int:
    """The index at which to start, for a step such as `5000` or a share such as `20%`."""
    if discard is None:
        return 0
    try:
        amount = float(discard.removesuffix("%"))
    except ValueError:
        amount = math.nan
    if not 0 <= amount < math.inf:
        raise PlotError(f"--discard takes a step such as 5000 or a share such as 20%, not '{discard}'")
    if discard.endswith("%"):
        first = int(len(steps) * min(amount, 100) / 100)
    else:
        first = next((index for index, step in enumerate(steps) if step >= amount), len(steps))
    if first == len(steps):
        raise PlotError(f"--discard {discard} leaves nothing; the data end at {steps[-1]:.12g}")
    return first


def increases(values: Array) -> bool:
    return bool(np.all(np.diff(values) > 0))


def y_columns(table: Table, values: Array, x: int | None, words: list[str]) -> list[int]:
    """Those named, or else all that were measured and that vary."""
    if words:
        return list(dict.fromkeys(table.column(word) for word in words))
    others = [column for column in range(len(table.names)) if column != x]
    measured = [column for column in others if not BOOKKEEPING.fullmatch(table.names[column])]
    varying = [column for column in measured if np.any(values[:, column] != values[0, column])]
    return varying or measured or others or [0]
