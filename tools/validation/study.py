"""What every study offers."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from .running import Results, Runner


@dataclass(frozen=True)
class Report:
    finding: str  # for the table at the top of the page
    text: str  # Markdown, whose paragraphs the page wraps


@dataclass(frozen=True)
class Study:
    name: str
    title: str
    simulate: Callable[[Runner], None]
    report: Callable[[Results, Path], Report]  # draws into the given folder
