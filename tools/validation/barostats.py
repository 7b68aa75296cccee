"""Density and compressibility under the three barostats, against an equation of state."""

from dataclasses import dataclass
from itertools import combinations
from pathlib import Path

import numpy as np
from plotting.table import Array

from . import figures
from .page import table
from .running import Job, Results, Runner
from .study import Report, Study
from .uncertainty import Value, agreement, block_means, jackknife, weighted_mean

TEMPERATURE = 1.5
CELLS = 4
ATOMS = 4 * CELLS**3
BAROSTATS = {"chains": "npt", "andersen": "npt/langevin, andersen", "mtk": "npt/langevin, mtk"}


@dataclass(frozen=True)
class State:
    pressure: float
    density: float
    compressibility: float


# The equation of Thol, Rutkai, Span, Vrabec and Lustig, Int. J. Thermophys. 36, 25 (2015), evaluated with the
# coefficients in eos_lj_module.py of github.com/Allen-Tildesley/examples.
STATES = (State(1.0, 0.57547, 0.31333), State(2.0, 0.69161, 0.11574), State(4.0, 0.80215, 0.05021))


def simulate(runner: Runner) -> None:
    common = {"T": TEMPERATURE, "cells": CELLS, "steps": 200 if runner.quick else 300_000}
    runner.run_all(
        Job(
            f"{barostat}_{state.pressure}",
            "in.barostat",
            {
                "barostat": barostat,
                "P": state.pressure,
                "density": state.density,
                "modulus": 1 / state.compressibility,
                **common,
            },
        )
        for state in reversed(STATES)
        for barostat in BAROSTATS
    )


def measure(volumes: Array) -> tuple[Value, Value]:
    blocks = block_means(np.column_stack([volumes, volumes**2]), 40)
    return (
        jackknife(blocks, lambda mean: ATOMS / mean[0]),
        jackknife(blocks, lambda mean: (mean[1] - mean[0] ** 2) / (TEMPERATURE * mean[0])),
    )


def report(results: Results, pictures: Path) -> Report:
    figure, axes = figures.panels(
        ("pressure", "density, % above the equation"), ("pressure", "compressibility, % above the equation")
    )
    densities, compressibilities, density_misses, misses = {}, {}, {}, {}
    for style, (barostat, label) in enumerate(BAROSTATS.items()):
        for state in STATES:
            key = state, barostat
            densities[key], compressibilities[key] = measure(
                results.table(f"{barostat}_{state.pressure}")[:, 1]
            )
            density_misses[key] = densities[key].percent_above(Value(state.density))
            misses[key] = compressibilities[key].percent_above(Value(state.compressibility))
        x = [state.pressure + 0.07 * (style - 1) for state in STATES]
        for axis, values in zip(axes, (density_misses, misses), strict=True):
            figures.points(axis, x, [values[state, barostat] for state in STATES], label, style)
            figures.level(axis, Value(0))
    picture = figures.save(figure, pictures / "barostats.png", "Density and compressibility by barostat")

    def among_barostats(values: dict[tuple[State, str], Value], what: str) -> str:
        pairs = [(values[s, a], values[s, b]) for s in STATES for a, b in combinations(BAROSTATS, 2)]
        return agreement((first.sigmas_from(second) for first, second in pairs), f"pairs of {what}")

    rows = [
        [f"{state.pressure:g}", what, f"{known:.4f}", *(values[state, barostat] for barostat in BAROSTATS)]
        for state in STATES
        for what, known, values in (
            ("density", state.density, densities),
            ("compressibility", state.compressibility, compressibilities),
        )
    ]
    verdict = agreement((miss.sigmas_from(Value(0)) for miss in misses.values()), "compressibilities")
    mean_miss = weighted_mean(list(misses.values()))
    worst = max(density_misses.values(), key=lambda miss: abs(miss.mean))
    text = f"""
The compressibility is the variance of the volume over kB T ⟨V⟩, so it tests a barostat's ensemble and not
only its mean. {ATOMS} Lennard-Jones atoms, cut off at 2.5 without tail corrections, run at T = {TEMPERATURE}
under [`npt`](commands/fix_nh.md) and under both pistons of [`npt/langevin`](commands/fix_npt_langevin.md).
The outside values are from the equation of state of Thol, Rutkai, Span, Vrabec and Lustig (2015), with its
coefficients as given in Allen and Tildesley's example programs.

{picture}

{table(["Pressure", "Quantity", "Equation", "`npt`", "`andersen`", "`mtk`"], rows)}

Against the equation, {verdict}, and their mean difference is {mean_miss}%. The densities differ from it by at
most {abs(worst.mean):.2f}%. The equation is a fit for the infinite system, and its own error is not in the
bars. Among the barostats, {among_barostats(compressibilities, "compressibilities")}, and
{among_barostats(densities, "densities")}.
"""
    return Report(f"{verdict[0].upper()}{verdict[1:]}; the mean difference is {mean_miss}%", text)


STUDY = Study("barostats", "Compressibility from three barostats", simulate, report)
