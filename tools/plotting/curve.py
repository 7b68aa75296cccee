"""What is to be drawn and printed."""

from dataclasses import dataclass, field

from .blocking import Estimate
from .table import Array


@dataclass
class Curve:
    name: str
    y: Array
    mean: Estimate | None = None  # of a time series
    errors: Array | None = None  # of each point of a profile


@dataclass
class Plot:
    scope: str  # which part of the file is shown
    x_name: str
    x: Array
    curves: list[Curve] = field(default_factory=list)
    report: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
