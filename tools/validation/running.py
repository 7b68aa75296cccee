"""Runs decks side by side, and reads back what they wrote."""

import json
import os
import platform
import re
import shlex
import shutil
import subprocess
import zlib
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from plotting.table import Array

DECKS = Path(__file__).resolve().parent / "decks"
RECORD = "record.json"  # written last, so it marks a study that has finished


class StudyError(Exception):
    """A run that failed or is missing, told to the user without a traceback."""


@dataclass(frozen=True)
class Job:
    """One run. Its deck also gets the variables name, for its files, and seed, which follows from it."""

    name: str
    deck: str
    variables: Mapping[str, float | str]

    @property
    def seed(self) -> int:
        return 1 + zlib.crc32(self.name.encode()) % 900_000_000


def processor() -> str:
    facts = Path("/proc/cpuinfo")
    found = re.search(r"model name\s*: (.*)", facts.read_text()) if facts.exists() else None
    return found[1] if found else platform.machine()


def cpu_seconds() -> float:
    """Of this process and of its finished children."""
    return sum(os.times()[:4])


@dataclass(frozen=True)
class Runner:
    mote: Path
    folder: Path
    at_once: int
    quick: bool

    def record(self, simulate: Callable[["Runner"], None]) -> None:
        """Replaces the folder's results with new ones, and notes what they cost."""
        shutil.rmtree(self.folder, ignore_errors=True)
        self.folder.mkdir(parents=True)
        start = cpu_seconds()
        simulate(self)
        facts = {"seconds": cpu_seconds() - start, "processor": processor(), "quick": self.quick}
        (self.folder / RECORD).write_text(json.dumps(facts))

    def command(self, job: Job) -> list[str]:
        words = [str(self.mote), "-in", str(DECKS / job.deck), "-log", f"{job.name}.log"]
        for key, value in {"name": job.name, "seed": job.seed, "decks": DECKS, **job.variables}.items():
            words += ["-var", key, str(value)]
        return words

    def attempt(self, job: Job) -> tuple[int, str]:
        """Returns the exit status and the output."""
        done = subprocess.run(
            self.command(job),
            cwd=self.folder,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            check=False,
        )
        return done.returncode, done.stdout + done.stderr

    def run(self, job: Job) -> None:
        status, output = self.attempt(job)
        if status != 0:
            command = shlex.join(self.command(job))
            raise StudyError(f"in {self.folder}, this failed:\n{command}\n{output[-2000:]}")

    def run_all(self, jobs: Iterable[Job]) -> None:
        """Starts them in order, so the longest should come first."""
        with ThreadPoolExecutor(self.at_once) as pool:
            list(pool.map(self.run, jobs))


class Results:
    def __init__(self, folder: Path) -> None:
        if not (folder / RECORD).exists():
            raise StudyError(f"{folder} holds no finished runs; run the study without --redraw")
        facts = json.loads((folder / RECORD).read_text())
        self.folder = folder
        self.core_minutes: float = facts["seconds"] / 60
        self.processor: str = facts["processor"]
        self.quick: bool = facts["quick"]

    def table(self, name: str) -> Array:
        """The rows of the file NAME.txt."""
        return np.loadtxt(self.folder / f"{name}.txt", ndmin=2)
