"""Every integrator with every thermostat, barostat, wall, bias and dynamic group, against exact answers."""

import json
import re
from collections import Counter
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass, field
from pathlib import Path

import numpy as np

from . import figures
from .composition_cells import ADDITIONS, BLOCKS, INTEGRATORS, THERMOSTATS, Cell, all_cells
from .page import table
from .running import Job, Results, Runner, StudyError
from .study import Report, Study

BLOCK = 500  # steps
LONGER = 10
SIGMAS = 4.5
TIMESTEP_ERROR = 0.01
VERDICTS = ("right", "warns", "refused", "WRONG")
OUTCOMES = "outcomes.json"


@dataclass(frozen=True)
class Outcome:
    verdict: str
    message: str = ""
    misses: dict[str, tuple[float, float]] = field(default_factory=dict)  # relative, with the standard error


def is_right(miss: float, error: float) -> bool:
    return abs(miss) <= SIGMAS * error + TIMESTEP_ERROR


def examine(cell: Cell, runner: Runner, block: int = BLOCK) -> Outcome:
    path = runner.folder / f"{cell.name}.in"
    path.write_text(cell.deck(Job(cell.name, "", {}).seed))
    try:
        status, output = runner.attempt(Job(cell.name, str(path), {"block": 0}))
        if complaint := re.search("^ERROR: .*" if status else "^WARNING: .*", output, re.M):
            return Outcome("refused" if status else "warns", complaint[0])
        runner.run(Job(cell.name, str(path), {"block": block}))
    except StudyError as error:
        return Outcome("WRONG", str(error))
    finally:
        (runner.folder / f"{cell.name}.log").unlink(missing_ok=True)
    blocks = np.loadtxt(runner.folder / f"{cell.name}.txt", ndmin=2)[-BLOCKS:, 1:]
    misses = {}
    for (name, known), column in zip(cell.observables().items(), blocks.T, strict=True):
        # The error of a variance is proportional to it, so a low estimate would understate its own.
        scale = min(known.exact, column.mean()) if name == "its variance" else known.exact
        misses[name] = float(column.mean() / known.exact - 1), float(column.std(ddof=1) / scale / BLOCKS**0.5)
    holds = all(is_right(*miss) for miss in misses.values())
    if holds:
        path.unlink()
    return Outcome("right" if holds else "WRONG", "", misses)


def judge(cell: Cell, runner: Runner) -> Outcome:
    """Among thousands of values some miss by chance, and a longer run tells those from a fault."""
    outcome = examine(cell, runner)
    return examine(cell, runner, LONGER * BLOCK) if outcome.verdict == "WRONG" else outcome


def simulate(runner: Runner) -> None:
    cells = all_cells()[::199] if runner.quick else all_cells()
    with ThreadPoolExecutor(runner.at_once) as pool:
        outcomes = pool.map(
            lambda cell: examine(cell, runner, 25) if runner.quick else judge(cell, runner), cells
        )
        found = {cell.name: asdict(outcome) for cell, outcome in zip(cells, outcomes, strict=True)}
    (runner.folder / OUTCOMES).write_text(json.dumps(found, indent=1))


def manual_tables(outcomes: dict[Cell, Outcome]) -> str:
    def entry(cells: Iterable[Cell]) -> str:
        found = {outcomes[cell].verdict for cell in cells}
        return " or ".join(verdict for verdict in VERDICTS if verdict in found)

    def grid(heading: str, rows: dict[str, list[Cell]], columns: list[str]) -> str:
        return table(
            [heading, *(name if name == "none" else f"`{name}`" for name in columns)],
            (
                [label, *(entry(cell for cell in cells if cell.thermostat == name) for name in columns)]
                for label, cells in rows.items()
            ),
        )

    def by_integrator(is_disjoint: bool) -> dict[str, list[Cell]]:
        plain = [cell for cell in outcomes if cell.addition == "nothing" and cell.is_disjoint == is_disjoint]
        return {f"`{name}`": [cell for cell in plain if cell.integrator == name] for name in INTEGRATORS}

    by_addition = {
        re.sub(r"^(\S+/\S+|nph)", r"`\1`", name): [
            cell for cell in outcomes if cell.addition == name and cell.integrator == "nve"
        ]
        for name in list(ADDITIONS)[1:]
    }
    names = list(THERMOSTATS)
    return "\n\n".join(
        (
            grid("On the same atoms", by_integrator(False), names),
            grid("On different atoms", by_integrator(True), names[1:]),
            grid("Under `nve`, with", by_addition, names[1:]),
        )
    )


def update_manual(path: Path, tables: str) -> None:
    if path.exists():
        pattern = r"(<!-- written by tools/validate composition -->\n).*?(<!-- end -->)"
        text = re.sub(pattern, lambda found: f"{found[1]}{tables}\n{found[2]}", path.read_text(), flags=re.S)
        path.write_text(text)


def report(results: Results, pictures: Path) -> Report:
    saved = json.loads((results.folder / OUTCOMES).read_text())
    outcomes = {cell: Outcome(**saved[cell.name]) for cell in all_cells() if cell.name in saved}
    update_manual(pictures.parent / "thermostats.md", manual_tables(outcomes))

    by_kind: dict[str, list[tuple[float, float]]] = {}
    for outcome in outcomes.values():
        for name, miss in outcome.misses.items():
            by_kind.setdefault(re.sub(r" of (a|b|all)$", "", name), []).append(miss)
    figure, (axis,) = figures.panels(("difference from the exact value, in units of the limit", "values"))
    shares = [miss / (SIGMAS * error + TIMESTEP_ERROR) for kind in by_kind.values() for miss, error in kind]
    axis.hist(np.clip(shares, -1.5, 1.5), bins=60, range=(-1.5, 1.5), color=figures.COLOURS[0], log=True)
    picture = figures.save(figure, pictures / "composition.png", "The differences of all measured values")
    rows = [
        [name, len(kind), *(f"{100 * x:.2f}" for x in (*np.median(kind, axis=0), np.abs(kind)[:, 0].max()))]
        for name, kind in by_kind.items()
    ]
    heading = ["Quantity", "Values", "Median difference (%)", "Median error (%)", "Largest difference (%)"]

    counts = Counter(outcome.verdict for outcome in outcomes.values())
    finding = (
        f"Of {len(outcomes)} compositions, {counts['right']} are right, {counts['warns']} warn, "
        f"{counts['refused']} are refused, and {counts['WRONG']} are wrong in silence"
    )
    wrong = "".join(f"- `{cell.name}`\n" for cell, outcome in outcomes.items() if outcome.verdict == "WRONG")
    text = f"""
Each integrator runs with each thermostat, on the same atoms and on different ones: alone, and with a wall, a
bias, a dynamic group, or a barostat on other atoms. The atoms are an ideal gas, or pairs in harmonic wells
that move with the box, so all averages are known exactly. Rigid bodies and constraints get dimers of a fixed
length instead. The baths are strong, with timestep / damp = 0.2, which is where the order within a step
matters. [Choosing a thermostat](thermostats.md#what-goes-together) has the tables.

A composition that neither warns nor is refused runs for {BLOCKS} blocks of {BLOCK} steps. It is right if each
value is within {SIGMAS} standard errors plus {TIMESTEP_ERROR:.0%}, which is for the error of the timestep.
One that misses runs again for {LONGER} times as long, which tightens its limit, and that run decides. The
solvers for Stokes flow get only 12 atoms in place of 400, so their cells have the largest errors.
The variance of the volume converges slowly, so the matrix shows only faults of about 50% or more in it.
Thermostats that only scale velocities cannot bring such atoms to equilibrium, so under them only the
temperature, the flow and the pressure count. {finding}.

{wrong}

{picture}

{table(heading, rows)}
"""
    return Report(finding, re.sub(r"\n{3,}", "\n\n", text))


STUDY = Study("composition", "Every integrator with every thermostat", simulate, report)
