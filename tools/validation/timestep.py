"""Configurational and kinetic temperatures against the timestep, under fix langevin and fix gjf."""

from pathlib import Path

import numpy as np
from plotting.table import Array

from . import figures
from .page import table
from .running import Job, Results, Runner
from .study import Report, Study
from .uncertainty import Value, agreement, block_means, jackknife, mean_of

BATHS = ("langevin", "gjf")
WELL_STEPS = (0.2, 0.5, 0.8, 1.1, 1.4, 1.7)
WELL_DAMP = 5.0
LIQUID_STEPS = (0.004, 0.008, 0.012, 0.016, 0.02)
LIQUID_DAMP = 0.2
LIQUID_DENSITY = 0.85
LIQUID_CELLS = 4
LIQUID_ATOMS = 4 * LIQUID_CELLS**3
DUMP_HEAD = 9  # lines before the atoms of a frame


def configurational_terms(positions: Array) -> tuple[float, float]:
    """The sum of the squared forces of the WCA liquid, and the Laplacian of its energy."""
    edge = (LIQUID_ATOMS / LIQUID_DENSITY) ** (1 / 3)
    scaled = (positions / edge).T.astype(np.float32)
    rough = scaled[:, :, None] - scaled[:, None, :]
    rough -= np.rint(rough)
    first, second = np.nonzero((rough**2).sum(axis=0) < (1.2 / edge) ** 2)
    first, second = first[first != second], second[first != second]

    apart = positions[first] - positions[second]
    apart -= edge * np.rint(apart / edge)
    square = (apart**2).sum(axis=1)
    inverse = np.where(square < 2 ** (1 / 3), 1 / square, 0)
    pushes = (48 * inverse**7 - 24 * inverse**4) * apart.T
    forces = np.array([np.bincount(first, push) for push in pushes])
    return float((forces**2).sum()), float((528 * inverse**7 - 120 * inverse**4).sum())


def reduce_dump(folder: Path, name: str) -> None:
    """The dump's forces would include the bath's, so the terms are worked out from the positions."""
    dump = folder / f"{name}.dump"
    lines = dump.read_text().splitlines()
    starts = range(DUMP_HEAD, len(lines), DUMP_HEAD + LIQUID_ATOMS)
    terms = [configurational_terms(np.loadtxt(lines[start : start + LIQUID_ATOMS])) for start in starts]
    np.savetxt(folder / f"{name}_terms.txt", terms)
    dump.unlink()


def simulate(runner: Runner) -> None:
    state = {"damp": LIQUID_DAMP, "density": LIQUID_DENSITY, "cells": LIQUID_CELLS}
    state |= {"duration": 2 if runner.quick else 600}
    liquids = [
        Job(f"liquid_{bath}_{dt}", "in.timestep_liquid", {"bath": bath, "dt": dt, **state})
        for dt in LIQUID_STEPS
        for bath in BATHS
    ]
    length = {"damp": WELL_DAMP, "steps": 100 if runner.quick else 10_000}
    wells = [Job(f"wells_{dt}", "in.timestep_wells", {"dt": dt, **length}) for dt in WELL_STEPS]
    runner.run_all(liquids + wells)
    for job in liquids:
        reduce_dump(runner.folder, job.name)


def exact_in_wells(dt: Array) -> dict[str, Array]:
    """In the order of the deck's columns."""
    one = np.ones_like(dt)
    return {
        "langevin, configurational": 1 / (1 - dt**2 / (4 - 2 * dt / WELL_DAMP)),
        "gjf, configurational": one,
        "langevin, kinetic": one,
        "gjf vhalf, kinetic": one,
        "gjf vfull, kinetic": 1 - dt**2 / 4,
    }


def wells(results: Results, pictures: Path) -> tuple[str, str]:
    series = [results.table(f"wells_{dt}") for dt in WELL_STEPS]
    fine = np.linspace(0, WELL_STEPS[-1], 100)
    figure, axes = figures.panels(("ω dt", "configurational temperature"), ("ω dt", "kinetic temperature"))
    sigmas = []
    for column, (name, exact) in enumerate(exact_in_wells(np.array(WELL_STEPS)).items(), 1):
        bath, kind = name.split(", ")
        measured = [mean_of(rows[:, column]) for rows in series]
        sigmas += [value.sigmas_from(Value(known)) for value, known in zip(measured, exact, strict=True)]
        axis = axes[kind == "kinetic"]
        style = {"langevin": 0, "gjf vfull": 2}.get(bath, 1)
        figures.points(axis, WELL_STEPS, measured, bath, style)
        axis.plot(fine, exact_in_wells(fine)[name], color=figures.OUTSIDE, linewidth=0.8)
    picture = figures.save(figure, pictures / "timestep-wells.png", "Temperatures in harmonic wells")
    usual, better = (mean_of(series[-1][:, column]) for column in (1, 2))
    verdict = agreement(sigmas, "temperatures")
    text = f"""
### Harmonic wells

Here each scheme can be solved exactly, which gives the lines. With a = dt / damp, the configurational
temperature k⟨x²⟩ of `langevin` is 1 / (1 − (ω dt)² / (4 − 2a)). The kinetic one of `gjf` with `vel vfull` is
1 − (ω dt)² / 4, and the others are 1. The runs have ω = 1 and damp = {WELL_DAMP:g}.

{picture}

Against the lines, {verdict}. At ω dt = {WELL_STEPS[-1]}, the positions have the temperature {usual} under
`langevin`, and {better} under `gjf`.
"""
    return verdict, text


def liquid(results: Results, pictures: Path) -> tuple[str, str]:
    def configurational(name: str) -> Value:
        return jackknife(block_means(results.table(f"{name}_terms"), 40), lambda mean: mean[0] / mean[1])

    def kinetic(name: str) -> Value:
        return mean_of(results.table(name)[:, 1])

    def energy(name: str) -> Value:
        return mean_of(results.table(name)[:, 2])

    figure, axes = figures.panels(
        ("dt", "configurational temperature"), ("dt", "kinetic temperature"), ("dt", "potential energy")
    )
    columns = []
    for axis, measure in zip(axes, (configurational, kinetic, energy), strict=True):
        for style, bath in enumerate(BATHS):
            columns.append([measure(f"liquid_{bath}_{dt}") for dt in LIQUID_STEPS])
            figures.points(axis, LIQUID_STEPS, columns[-1], bath, style)
        axis.set_xlim(0, None)
    for axis in axes[:2]:
        figures.level(axis, Value(1))
    picture = figures.save(figure, pictures / "timestep-liquid.png", "Temperatures in a liquid")

    heading = ["dt", *(f"{kind}, `{bath}`" for kind in ("Configurational", "Kinetic") for bath in BATHS)]
    usual, better, usual_kinetic, better_kinetic = (c[-1].percent_above(Value(1)) for c in columns[:4])
    usual_energy, better_energy = (column[-1].percent_above(column[0]) for column in columns[4:])
    text = f"""
### A liquid

{LIQUID_ATOMS} WCA atoms have the density {LIQUID_DENSITY}, and damp is {LIQUID_DAMP}. The configurational
temperature is ⟨|∇U|²⟩ / ⟨∇²U⟩, worked out from the positions. `gjf` reports its default velocity, of the half
step.

{picture}

{table(heading, zip(LIQUID_STEPS, *columns[:4], strict=True))}

At dt = {LIQUID_STEPS[-1]}, the configurational temperature is off by {usual}% under `langevin` and by
{better}% under `gjf`, which is exact only for harmonic forces. The kinetic one is off by {usual_kinetic}% and
{better_kinetic}%. From the shortest step to the longest, the potential energy changes by {usual_energy}% and
{better_energy}%.
"""
    misses = f"{usual}% (`langevin`) and {better}% (`gjf`)"
    return f"at dt = {LIQUID_STEPS[-1]} a liquid's configurational one is off by {misses}", text


def report(results: Results, pictures: Path) -> Report:
    in_wells, wells_text = wells(results, pictures)
    in_liquid, liquid_text = liquid(results, pictures)
    text = """
A bath at T = 1 should give that temperature to the positions as well as to the velocities. This compares
[`langevin`](commands/fix_langevin.md) and [`gjf`](commands/fix_gjf.md) as the timestep grows.
"""
    return Report(f"In wells, {in_wells}; {in_liquid}", text + wells_text + liquid_text)


STUDY = Study("timestep", "Temperatures against the timestep", simulate, report)
