"""What a unit of simulated time costs in each solvent, as the chain grows."""

import math
import re
from pathlib import Path
from statistics import median

import numpy as np

from . import chain_model as model
from . import figures
from .page import table
from .running import Job, Results, Runner, StudyError
from .study import Report, Study
from .uncertainty import Value

LENGTHS = (16, 32, 64, 128, 256, 512, 1024, 2048, 4096)
QUICK_LENGTHS = (16, 32, 64)
LONGEST = {"fluid": 1024, "lanczos": 4096, "cholesky": 256}  # memory or time limits each
ROUNDS = 3
FITTED = 3  # the longest chains, which give the power law
LOOP = re.compile(r"Loop time of (\S+) on \d+ procs for (\d+) steps.*?([\d.]+)% CPU use", re.S)


def edge_for(beads: int) -> int:
    """Keeps the chain's size over that of the box as in the smallest box of the chain study."""
    return round(model.EDGES[0] * math.pow(beads / model.BEADS, model.FLORY))


def simulate(runner: Runner) -> None:
    for beads in QUICK_LENGTHS if runner.quick else LENGTHS:
        edge = edge_for(beads)
        for method in (method for method, longest in LONGEST.items() if beads <= longest):
            # Each round takes a few tenths of a second.
            work = 0.005 if runner.quick else 1.0
            if method == "fluid":
                steps = model.FLUID_EVERY * math.ceil(work * 6e6 / edge**3)
            else:
                steps = math.ceil(work * 1e7 / (beads**2 + 1000))
            solvent = model.FLUID if method == "fluid" else model.BROWNIAN
            variables = {**solvent, "steps": steps, "rounds": ROUNDS}
            job = Job(f"{method}_{beads}", "in.chain_cost", {**variables, "method": method})
            model.write_chain(runner.folder, job, beads, edge)
            runner.run(job)  # alone, since runs that share memory slow each other down


def costs_of(results: Results, method: str) -> dict[int, Value]:
    """Milliseconds of CPU a unit of time, by length of chain. The error is half the range of the rounds."""
    dt = model.FLUID_TIMESTEP if method == "fluid" else model.BROWNIAN_TIMESTEP
    costs = {}
    for beads in LENGTHS:
        log = results.folder / f"{method}_{beads}.log"
        if log.exists():
            loops = LOOP.findall(log.read_text())[-ROUNDS:]
            if not loops:
                raise StudyError(f"{log} holds no timings")
            rounds = [10 * float(wall) * float(percent) / (int(steps) * dt) for wall, steps, percent in loops]
            costs[beads] = Value(median(rounds), (max(rounds) - min(rounds)) / 2)
    return costs


def exponent_of(costs: dict[int, Value]) -> float:
    longest = sorted(costs)[-FITTED:]
    return float(np.polyfit(np.log(longest), np.log([costs[beads].mean for beads in longest]), 1)[0])


def crossover(fluid: dict[int, Value], brownian: dict[int, Value], volume: float) -> str:
    """From which length on the fluid is the cheaper, in a box of that many times the volume."""
    lengths = sorted(fluid)
    ratios = [math.log(volume * fluid[beads].mean / brownian[beads].mean) for beads in lengths]
    if max(ratios) < 0:
        return "at every N measured"
    if ratios[-1] < 0:
        last = max(index for index, ratio in enumerate(ratios) if ratio >= 0)
        share = ratios[last] / (ratios[last] - ratios[last + 1])
        return f"from N ≈ {float(f'{lengths[last] * (lengths[last + 1] / lengths[last]) ** share:.2g}'):,.0f}"

    # Further on, the fluid's cost follows its volume, and the Brownian one the number of pairs.
    fluid_factor = volume * fluid[lengths[-1]].mean / lengths[-1] ** (3 * model.FLORY)
    brownian_factor = brownian[max(brownian)].mean / max(brownian) ** 2
    power = math.log10(fluid_factor / brownian_factor) / (2 - 3 * model.FLORY)
    return f"from N ≈ {f'{10**power:.0e}'.replace('e+0', 'e').replace('e+', 'e')}, by extrapolation"


def report(results: Results, pictures: Path) -> Report:
    costs = {method: costs_of(results, method) for method in LONGEST}
    fluid, lanczos, cholesky = costs.values()
    brownian = {n: min(cost, cholesky.get(n, cost), key=lambda one: one.mean) for n, cost in lanczos.items()}

    figure, (axis,) = figures.panels(("beads N", "ms of CPU for a unit of time"))
    labels = ("lb/fluid", "brownian/hi, lanczos", "brownian/hi, cholesky")
    for style, (label, values) in enumerate(zip(labels, costs.values(), strict=True)):
        figures.points(axis, list(values), list(values.values()), label, style)
        means = [value.mean for value in values.values()]
        axis.loglog(list(values), means, color=figures.COLOURS[style], linewidth=0.8)
    picture = figures.save(figure, pictures / "chain-cost.png", "Cost against the length of the chain")

    def rounded(value: float) -> str:
        return f"{float(f'{value:.2g}'):,g}"

    rows = [
        [n, edge_for(n), rounded(cost.mean), rounded(brownian[n].mean), rounded(cost.mean / brownian[n].mean)]
        for n, cost in fluid.items()
    ]
    small, large = model.EDGES[0], model.EDGES[-1]
    tight, wide = crossover(fluid, brownian, 1), crossover(fluid, brownian, (large / small) ** 3)
    text = f"""
Short runs of the same chain give the CPU time for a unit of simulated time. The box grows with the coil, as L
= {small}·(N/{model.BEADS})^{model.FLORY}, which is as tight as the smallest box above. Each point is the
median of {ROUNDS} rounds, and its bar is as long as their range.

{picture}

{table(["N", "L", "`lb/fluid`, ms", "`brownian/hi` at its best, ms", "Ratio"], rows)}

For the longest chains the cost grows as N^{exponent_of(fluid):.2f} with the fluid, and as
N^{exponent_of(brownian):.2f} with Brownian dynamics. Beyond them, it is taken to follow the volume,
N^{3 * model.FLORY:.2f}, and the pairs, N². In this box the fluid is the cheaper {tight}. In the widest box
above, which has {(large / small) ** 3:g} times the volume, it is so {wide}. Below a crossover Brownian
dynamics is the cheaper, and it needs no extrapolation in L.

The exponents are close, so a small change of either cost moves the crossover far. Stiffer beads shorten the
Brownian timestep more than the fluid's, and further chains in the same box cost the fluid next to nothing.
"""
    return Report(f"In a tight box, `lb/fluid` is the cheaper {tight}", text)


STUDY = Study("chain-cost", "The cost of the two solvents", simulate, report)
