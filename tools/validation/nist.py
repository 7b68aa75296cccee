"""Energy and pressure of the Lennard-Jones fluid, against NIST's Monte Carlo values."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from plotting.table import Array

from . import figures
from .page import table
from .running import Job, Results, Runner
from .study import Report, Study
from .uncertainty import Value, agreement, block_means, jackknife

ATOMS = 500
CUTOFF = 3.0
JUMP = 4 * (CUTOFF**-12 - CUTOFF**-6)  # of a pair's energy, as it comes within the cutoff


@dataclass(frozen=True)
class State:
    temperature: float
    density: float
    energy: Value
    pressure: Value

    @property
    def name(self) -> str:
        return f"T{self.temperature}_rho{self.density}"

    @property
    def is_liquid(self) -> bool:
        return self.density > 0.5


# NIST Standard Reference Simulation Website, mmlapps.nist.gov/srs/LJ_PURE/mc.htm, as other projects quote it.
STATES = (
    State(0.85, 0.005, Value(-0.051901, 7.53e-5), Value(0.0041003, 5.05e-7)),
    State(0.85, 0.009, Value(-0.093973, 1.29e-4), Value(0.0071641, 2.24e-6)),
    State(0.85, 0.776, Value(-5.5121, 0.00046), Value(0.0068, 0.0018)),
    State(0.85, 0.82, Value(-5.7947, 0.0006), Value(0.5535, 0.0041)),
    State(0.85, 0.86, Value(-6.0305, 0.0024), Value(1.2660, 0.0136)),
    State(0.85, 0.9, Value(-6.2391, 0.0053), Value(2.2314, 0.0272)),
    State(0.9, 0.776, Value(-5.4689, 0.00042), Value(0.2406, 0.0027)),
    State(0.9, 0.82, Value(-5.7456, 0.0008), Value(0.8239, 0.0029)),
    State(0.9, 0.86, Value(-5.9753, 0.0006), Value(1.5781, 0.0033)),
    State(0.9, 0.9, Value(-6.1773, 0.0016), Value(2.5848, 0.0095)),
)


def simulate(runner: Runner) -> None:
    def job(state: State) -> Job:
        # A vapour's steps are cheap, and its clusters form slowly.
        steps, every, damp = (120_000, 20, 0.5) if state.is_liquid else (600_000, 200, 2.0)
        length = {"steps": 100, "every": 10} if runner.quick else {"steps": steps, "every": every}
        point = {"T": state.temperature, "density": state.density, "cutoff": CUTOFF, "damp": damp}
        return Job(state.name, "in.nist", {**point, **length})

    runner.run_all(map(job, reversed(STATES)))


def measure(state: State, series: Array) -> tuple[Value, Value]:
    """Forces do not feel the jump at the cutoff, and Monte Carlo does. So each sample gets its weight."""
    _, energy, virial_pressure, neighbours = series.T
    pairs = neighbours * ATOMS / 2
    weight = np.exp(-JUMP * (pairs - pairs.mean()) / state.temperature)
    blocks = block_means(np.column_stack([weight, weight * energy, weight * virial_pressure]), 20)
    return (
        jackknife(blocks, lambda mean: mean[1] / mean[0]),
        jackknife(blocks, lambda mean: mean[2] / mean[0]).plus(state.density * state.temperature),
    )


def report(results: Results, pictures: Path) -> Report:
    measured = {state: measure(state, results.table(state.name)) for state in STATES}

    figure, axes = figures.panels(("density", "energy, less NIST's"), ("density", "pressure, less NIST's"))
    for style, temperature in enumerate(sorted({state.temperature for state in STATES})):
        states = [state for state in STATES if state.is_liquid and state.temperature == temperature]
        x = [state.density + 0.002 * (2 * style - 1) for state in states]
        for index, axis in enumerate(axes):
            differences = [measured[s][index].minus((s.energy, s.pressure)[index]) for s in states]
            figures.points(axis, x, differences, f"T = {temperature}", style)
            figures.level(axis, Value(0))
    picture = figures.save(figure, pictures / "nist.png", "Differences from NIST's values in the liquid")

    rows = []
    sigmas: list[float] = []
    for state, (energy, pressure) in measured.items():
        sigmas += [energy.sigmas_from(state.energy), pressure.sigmas_from(state.pressure)]
        first, second = (f"{sigma:+.1f}".replace("-", "−") for sigma in sigmas[-2:])
        point = [state.temperature, state.density]
        rows.append([*point, energy, state.energy, first, pressure, state.pressure, second])
    verdict = agreement(sigmas, "energies and pressures")
    text = f"""
The NIST Standard Reference Simulation Website has Monte Carlo values for {ATOMS} Lennard-Jones atoms, with
the cutoff {CUTOFF:g} and tail corrections (mmlapps.nist.gov/srs/LJ_PURE/mc.htm). They are quoted second-hand,
from the tests of HOOMD-blue and of other public programs. mote runs the same system under `gjf`, with the
timestep 0.005.

Monte Carlo feels the jump of the energy at the cutoff, and forces do not. So each sample is weighted by the
Boltzmann factor of its pairs' jumps.

{picture}

{table(["T", "Density", "Energy", "NIST", "σ", "Pressure", "NIST", "σ"], rows)}

Against NIST, {verdict}, with χ² = {np.square(sigmas).sum():.0f}. The energy and the pressure of a state are
correlated, so χ² scatters more than for {len(sigmas)} independent values. The plot's bars hold both errors.
"""
    return Report(verdict[0].upper() + verdict[1:], text)


STUDY = Study("nist", "Lennard-Jones state points", simulate, report)
