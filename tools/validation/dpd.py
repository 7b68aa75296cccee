"""The equation of state and the viscosity of the DPD fluid, against published values."""

import math
from pathlib import Path

import numpy as np
from plotting.table import Array

from . import figures
from .page import table
from .running import Job, Results, Runner
from .study import Report, Study
from .uncertainty import Value, agreement, block_means, fit_line, jackknife, mean_of

REPULSION = 25.0
TIMESTEP = 0.01

# From github.com/patrickbwarren/python3-HNC-solver: Figure 4 of Groot and Warren (1997) as read off there,
# which is (p - rho) / (A rho^2) by density, and the pressure and energy density of the fluid at density 3.
GROOT_WARREN = {1.5: 0.075, 2.5: 0.089, 3.0: 0.092, 4.0: 0.097, 5.0: 0.099, 6.0: 0.100, 8.0: 0.102}
WARREN = {0.02: (Value(23.73, 0.02), Value(13.66, 0.02)), 0.01: (Value(23.69, 0.02), Value(13.64, 0.02))}
# From github.com/patrickbwarren/python3-simple-MonteCarlo.
MONTE_CARLO = Value(23.653, 0.002), Value(13.635, 0.005)
TIMESTEPS = (0.02, 0.01, 0.005)

# Bindgen, Koos, Weik, Weeber and de Buyl, github.com/bindgens1/lees_edwards_implementation (CC BY 4.0).
# Each is the sum of the dissipative part and the rest; Green-Kubo's is the mean of three runs.
GREEN_KUBO = {3.0: Value(0.8232, 0.0068), 4.0: Value(1.0968, 0.0019), 5.0: Value(1.3678, 0.0083)}
LEES_EDWARDS = {3.0: Value(0.8754, 0.0054), 4.0: Value(1.1347, 0.0078), 5.0: Value(1.4120, 0.0105)}

WIDTH = 8.0  # a box of half this width lacks some long waves, and gives a viscosity a few percent lower
WAVELENGTH = 24.0
WAVENUMBER = 2 * math.pi / WAVELENGTH
SHEAR_RATE = 0.3  # roughly, where it is largest
FLOW_INTERVAL = 0.5


def acceleration(density: float) -> float:
    return SHEAR_RATE * WAVENUMBER * GREEN_KUBO[density].mean / density


def simulate(runner: Runner) -> None:
    def at_rest(name: str, density: float, dt: float, edge: float, steps: int) -> Job:
        size = {"edge": 4.0, "steps": 100} if runner.quick else {"edge": edge, "steps": steps}
        return Job(name, "in.dpd_pressure", {"A": REPULSION, "density": density, "dt": dt, **size})

    def flowing(density: float) -> Job:
        flow = {"length": WAVELENGTH, "push": acceleration(density), "speed": SHEAR_RATE / WAVENUMBER}
        width, steps = (3, 200) if runner.quick else (WIDTH, round(7e5 / density**2))
        fluid = {"A": REPULSION, "density": density, "dt": TIMESTEP, "interval": FLOW_INTERVAL}
        return Job(f"flow_{density}", "in.dpd_flow", {**fluid, **flow, "width": width, "steps": steps})

    jobs = [flowing(density) for density in GREEN_KUBO]
    jobs += [at_rest(f"timestep_{dt}", 3.0, dt, 10, round(200 / dt)) for dt in reversed(TIMESTEPS)]
    jobs += [at_rest(f"density_{density}", density, TIMESTEP, 6, 5000) for density in GROOT_WARREN]
    runner.run_all(jobs)


def viscosity(density: float, series: Array) -> Value:
    """From the wave's balance of momentum, du/dt = push - (viscosity / density) k^2 u."""
    amplitude = series[:, 1]
    braking = acceleration(density) - np.diff(amplitude) / FLOW_INTERVAL
    blocks = block_means(np.column_stack([braking, (amplitude[1:] + amplitude[:-1]) / 2]), 40)
    return jackknife(blocks, lambda mean: density * mean[0] / (WAVENUMBER**2 * mean[1]))


def report(results: Results, pictures: Path) -> Report:
    figure, (state, step, shear) = figures.panels(
        ("density ρ", "(p − ρ) / A ρ²"), ("dt", "pressure at density 3"), ("density ρ", "viscosity")
    )
    excess = {
        rho: mean_of(results.table(f"density_{rho}")[:, 1]).plus(-rho).times(1 / (REPULSION * rho**2))
        for rho in GROOT_WARREN
    }
    figures.points(state, list(excess), list(map(Value, GROOT_WARREN.values())), "Groot and Warren", None)
    figures.points(state, list(excess), list(excess.values()), "mote", 0)
    misses = {rho: value.percent_above(Value(GROOT_WARREN[rho])).mean for rho, value in excess.items()}
    dense_miss = max(abs(miss) for rho, miss in misses.items() if rho >= 3)
    worst = max(misses, key=lambda rho: abs(misses[rho]))

    by_step = {dt: list(map(mean_of, results.table(f"timestep_{dt}")[:, 1:].T)) for dt in TIMESTEPS}
    limit = [fit_line(TIMESTEPS, [by_step[dt][index] for dt in TIMESTEPS])[0] for index in range(3)]
    outside = {**WARREN, 0.0: MONTE_CARLO}
    by_step[0.0] = limit
    figures.points(step, list(outside), [pair[0] for pair in outside.values()], "Warren", None)
    figures.points(step, TIMESTEPS, [by_step[dt][0] for dt in TIMESTEPS], "mote", 0)
    figures.points(step, [0], limit[:1], "extrapolated", 2)
    step_rows = []
    for dt, (pressure, energy, temperature) in by_step.items():
        known = outside.get(dt, ("", ""))
        step_rows.append([dt or "0, by a line", temperature, pressure, known[0], energy, known[1]])
    sigmas = [by_step[dt][index].sigmas_from(outside[dt][index]) for dt in outside for index in range(2)]

    viscosities = {rho: viscosity(rho, results.table(f"flow_{rho}")) for rho in GREEN_KUBO}
    figures.points(shear, list(GREEN_KUBO), list(GREEN_KUBO.values()), "Green-Kubo", None)
    figures.points(shear, list(LEES_EDWARDS), list(LEES_EDWARDS.values()), "Lees-Edwards", None, "s")
    figures.points(shear, list(viscosities), list(viscosities.values()), "mote", 0)
    picture = figures.save(figure, pictures / "dpd.png", "Pressure and viscosity of the DPD fluid")
    flow_rows = [
        [f"{rho:g}", value, GREEN_KUBO[rho], LEES_EDWARDS[rho], mean_of(results.table(f"flow_{rho}")[:, 2])]
        for rho, value in viscosities.items()
    ]

    def against(known: dict[float, Value], values: dict[float, Value] = viscosities) -> str:
        percents = [values[rho].percent_above(known[rho]).mean for rho in known]
        return f"{min(percents):+.1f}% to {max(percents):+.1f}%".replace("-", "−")

    def significance(known: dict[float, Value]) -> str:
        return agreement((viscosities[rho].sigmas_from(known[rho]) for rho in known), "values")

    text = f"""
This is the standard fluid of [`pair_style dpd`](commands/pair_dpd.md), with A = {REPULSION:g}, gamma = 4.5
and kB T = 1. The timestep is {TIMESTEP} where no other is given.

{picture}

### Equation of state

The outside points are Figure 4 of Groot and Warren (1997), quoted to three decimals and without errors from
Warren's `python3-HNC-solver`. From density 3 on, mote's excess pressure is within {dense_miss:.1f}% of it.
The largest difference is {abs(misses[worst]):.1f}%, at density {worst:g}.

For density 3, that program and Warren's `python3-simple-MonteCarlo` give sharper values. The one at dt = 0 is
by Monte Carlo. Here {agreement(sigmas, "values")}.

{table(["dt", "Temperature", "Pressure", "Warren", "Energy a volume", "Warren"], step_rows)}

### Viscosity

In a box of {WIDTH:g} × {WIDTH:g} × {WAVELENGTH:g}, a sinusoidal force drives shear rates of up to about
{SHEAR_RATE}, and the flow's amplitude gives the viscosity. The outside values are from the data of Bindgen,
Koos, Weik, Weeber and de Buyl (github.com/bindgens1/lees_edwards_implementation, CC BY 4.0), as the sums of
their dissipative and other parts. They used ESPResSo, at rest (Green-Kubo) and in a steady shear that heats
the fluid by 3% (Lees-Edwards).

{table(["Density", "mote", "Green-Kubo", "Lees-Edwards", "mote's temperature"], flow_rows)}

mote differs from Green-Kubo by {against(GREEN_KUBO)} ({significance(GREEN_KUBO)}), and from Lees-Edwards by
{against(LEES_EDWARDS)} ({significance(LEES_EDWARDS)}). The two outside sets differ from each other by
{against(GREEN_KUBO, LEES_EDWARDS)}, which limits this test.
"""
    finding = (
        f"Excess pressure within {dense_miss:.1f}% from density 3 on; viscosity off by {against(GREEN_KUBO)} "
        f"and {against(LEES_EDWARDS)} from two published sets"
    )
    return Report(finding, text)


STUDY = Study("dpd", "The DPD fluid", simulate, report)
