"""Tables of numbers with named columns."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]

# Keywords of thermo_style whose heading differs by more than letter case.
HEADINGS = {
    "pe": "PotEng",
    "ke": "KinEng",
    "etotal": "TotEng",
    "vol": "Volume",
    **{f"e{part}": f"E_{part}" for part in ("pair", "mol", "vdwl", "coul", "long", "bond", "angle", "tail")},
}


class PlotError(Exception):
    """A mistake in the input, told to the user in one line."""


@dataclass
class Table:
    """One run of a log, a whole scalar file, or one block of a block file."""

    names: list[str]
    rows: list[list[float]] = field(default_factory=list)
    step: float | None = None  # only a block has one
    count: float | None = None  # the samples in a block of ave/histo

    def values(self) -> Array:
        return np.array(self.rows, dtype=np.float64)

    def find(self, *wanted: str) -> int | None:
        """The index of the first of these names that is present. Letter case only breaks ties."""
        folded = [name.lower() for name in self.names]
        for name in wanted:
            if name in self.names:
                return self.names.index(name)
            if name.lower() in folded:
                return folded.index(name.lower())
        return None

    def column(self, word: str) -> int:
        """The index of the column that the user means by a name or a number."""
        if word.isdecimal() and 1 <= int(word) <= len(self.names):
            return int(word) - 1
        index = self.find(word, HEADINGS.get(word.lower(), word))
        if index is None:
            raise PlotError(f"no column '{word}'; the columns are {self.listing()}")
        return index

    def clock(self) -> int | None:
        return self.find("Step", "TimeStep", "Time")

    def listing(self) -> str:
        return " ".join(f"{number}:{name}" for number, name in enumerate(self.names, 1))


def numbers(words: Iterable[str]) -> list[float] | None:
    try:
        return [float(word) for word in words]
    except ValueError:
        return None


def yaml_items(line: str) -> list[str]:
    """The items of a line such as `keywords: ['Step', 'c_r[1]', ]` or `  - [0, 1.5, ]`."""
    inside = line[line.find("[") + 1 : line.rfind("]")]
    return [item.strip(" '\"") for item in inside.split(",") if item.strip()]
