"""One chain by lattice Boltzmann and by Brownian dynamics, after Pham, Schiller, Prakash and Duenweg."""

import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from . import chain_model as model
from . import figures
from .chain_model import BEADS, EDGES
from .chain_motion import INTERVAL, MODES, Motion
from .page import table
from .running import Job, Results, Runner
from .study import Report, Study
from .uncertainty import LIMIT, Value, agreement, fit_line, weighted_mean

RUNS = 4  # of each system
DURATIONS = {12: 28_000, 16: 20_000, 24: 30_000}
BROWNIAN_DURATION = 55_000
WINDOW = (2.0, 3.0)  # of the displacement's slope, in decay times of the box's slowest shear wave
RATE_BETWEEN = (0.8, 0.4)  # values of the Brownian correlation
HASIMOTO = 2.837297
STOKES = 1 / (6 * math.pi * model.VISCOSITY)
AIM = 3.0  # percent


def simulate(runner: Runner) -> None:
    def job(name: str, deck: str, edge: int, duration: float, solvent: dict[str, float | str]) -> Job:
        times = {"settle": 0.6, "duration": 30} if runner.quick else {"settle": 300, "duration": duration}
        made = Job(name, deck, {**solvent, **times, "interval": INTERVAL, "modes": MODES})
        model.write_chain(runner.folder, made, BEADS, edge)
        return made

    runs = range(1 if runner.quick else RUNS)
    jobs = [
        job(f"fluid{edge}_{run}", "in.chain_fluid", edge, DURATIONS[edge], {**model.FLUID})
        for edge in reversed(EDGES)
        for run in runs
    ]
    brownian: dict[str, float | str] = {**model.BROWNIAN, "noise": "cholesky"}
    jobs += [job(f"brownian_{run}", "in.chain_brownian", 100, BROWNIAN_DURATION, brownian) for run in runs]
    runner.run_all(jobs)


def load(results: Results, system: str) -> Motion:
    return Motion(results, sorted(path.stem for path in results.folder.glob(f"{system}_*.txt")))


def window(edge: int) -> tuple[float, float]:
    decay = (edge / (2 * math.pi)) ** 2 * model.DENSITY / model.VISCOSITY
    early, late = (INTERVAL * round(times * decay / INTERVAL) for times in WINDOW)
    return early, late


def missing_tail(edge: int, square_radius: float) -> float:
    """What the shear waves that have not yet decayed in the window would add to the diffusion later."""
    early, late = window(edge)
    orders = np.indices((7, 7, 7)) - 3
    k2 = (2 * math.pi / edge) ** 2 * (orders**2).sum(axis=0)
    k2 = k2[k2 > 0]
    shares = 2 / 3 * np.exp(-k2 * square_radius / 3) / (model.VISCOSITY * edge**3 * k2)
    rates = model.VISCOSITY / model.DENSITY * k2
    return float(shares @ ((np.exp(-rates * early) - np.exp(-rates * late)) / (rates * (late - early))))


def recoil(edge: int) -> float:
    """The share of the diffusion that is left, when the chain and the fluid have no momentum together."""
    fluid = model.DENSITY * edge**3
    return (fluid / (fluid + BEADS * model.MASS)) ** 2


def cubic_term(edge: float, square_radius: float) -> float:
    """The periodic Oseen tensor's next term after Hasimoto's, averaged over the pairs of beads."""
    return STOKES * 4 * math.pi / 3 * square_radius / edge**3


@dataclass(frozen=True)
class Part:
    finding: str
    text: str


def sizes(brownian: Motion, boxes: dict[int, Motion]) -> Part:
    systems = {"Brownian": brownian, **{f"L = {edge}": box for edge, box in boxes.items()}}
    shown = (1, 2, MODES)
    values = {
        name: [motion.square_radius(), *map(motion.square_amplitude, shown)]
        for name, motion in systems.items()
    }
    reference = brownian.square_radius()
    radii = [box.square_radius() for box in boxes.values()]
    sigmas = [
        box.square_amplitude(mode).sigmas_from(brownian.square_amplitude(mode))
        for box in boxes.values()
        for mode in range(1, MODES + 1)
    ]
    excess = weighted_mean(radii).percent_above(reference)
    rows = [[name, f"{systems[name].duration:,.0f}", *row] for name, row in values.items()]
    heat = weighted_mean([box.kinetic_temperature() for box in boxes.values()])
    text = f"""
### Sizes

Over the three boxes, the mean square radius of gyration differs from the Brownian one by {excess}%. Box by
box, {agreement((radius.sigmas_from(reference) for radius in radii), "radii")}. Among the mean squares of the
Rouse modes X1 to X{MODES}, {agreement(sigmas, "values")}. In the fluid, the beads' kinetic temperature is
{heat}. That excess follows the timestep, through the friction's
[stiffness](commands/fix_lb_fluid.md#choosing-the-numbers) of {model.STIFFNESS:.2f}. It is about as
large as that of the modes.

{table(["System", "Time", "Rg²", *(f"X{mode}²" for mode in shown)], rows)}
"""
    return Part(f"Rg² differs by {excess}%", text)


def diffusion(brownian: Motion, boxes: dict[int, Motion], pictures: Path) -> Part:
    target = brownian.diffusion(*window(EDGES[1]))
    square_radius = brownian.square_radius().mean
    inverse = [1 / edge for edge in boxes]
    raw = [box.diffusion(*window(edge)) for edge, box in boxes.items()]
    tails = {edge: missing_tail(edge, square_radius) for edge in boxes}
    linear = [
        value.times(1 / recoil(edge)).plus(tails[edge] - cubic_term(edge, square_radius))
        for edge, value in zip(boxes, raw, strict=True)
    ]
    unbounded = [value.plus(STOKES * HASIMOTO * x) for x, value in zip(inverse, linear, strict=True)]

    plain, _ = fit_line(inverse, raw)
    free, slope = fit_line(inverse, linear)
    fixed = weighted_mean(unbounded)
    fits = {
        "a line through the values as measured": plain,
        "a line through the corrected values": free,
        "the same, with Hasimoto's slope": fixed,
    }

    figure, (axis,) = figures.panels(("1 / L", "1000 D"))
    figures.points(axis, inverse, [value.times(1e3) for value in linear], "lb/fluid, corrected", 0)
    figures.points(axis, [0], [target.times(1e3)], "brownian/hi", 1)
    figures.points(axis, [0.0015], [free.times(1e3)], "extrapolated", 2)
    x = np.array([0, 1.05 * max(inverse)])
    axis.plot(x, 1e3 * (free.mean + slope.mean * x), color=figures.COLOURS[0], linewidth=0.8, label="fit")
    theory = 1e3 * (target.mean - STOKES * HASIMOTO * x)
    axis.plot(x, theory, "--", color=figures.OUTSIDE, linewidth=0.8, label="Brownian, with Hasimoto's slope")
    picture = figures.save(figure, pictures / "chain-diffusion.png", "Diffusion constant against 1/L")

    by_box = [
        [edge, "{:.1f} to {:.1f}".format(*window(edge)), *(value.times(1e3) for value in values)]
        for edge, *values in zip(boxes, raw, linear, unbounded, strict=True)
    ]
    by_fit = [[name, value.times(1e3), value.percent_above(target)] for name, value in fits.items()]
    miss, sharp_miss = free.percent_above(target), fixed.percent_above(target)
    aim = "within" if abs(miss.mean) <= AIM else "outside"
    significant = "is significant" if abs(fixed.sigmas_from(target)) > LIMIT else "is not significant"
    text = f"""
### Diffusion

D is the slope of the centre's mean square displacement from {WINDOW[0]:g} to {WINDOW[1]:g} decay times of the
box's slowest shear wave. By then the flow has nearly formed, and the chain has hardly changed its shape. So
this is the short-time constant, which converges far sooner than the long-time one. The Brownian value takes
the times of the middle box, and is 1000 D = {target.times(1e3)}.

Stokes flow in a periodic cube, with a total momentum of 0 and the chain's share f of the mass, gives

```text
D(L) = (1 − f)² [D − (2.837 / L − 4π Rg² / 3L³) kB T / (6π viscosity)]
```

The term in 1/L is Hasimoto's. Those in f and Rg² fall as 1/L³ and have no free parameter. In boxes this small
they matter, so the corrected values are without them. They also include what the shear waves would still add
after those times, which linear hydrodynamics puts at up to {100 * max(tails.values()) / target.mean:.1f}% of
D.

{picture}

{table(["L", "Times", "1000 D", "Corrected", "And without the 1/L term"], by_box)}

{table(["Extrapolation", "1000 D", "Above Brownian, %"], by_fit)}

The fitted line ends {miss}% from the Brownian value, {aim} the aim of {AIM:.0f}%. Its slope gives Hasimoto's
2.837 as {slope.times(-1 / STOKES)}. With that slope fixed, the difference is {sharp_miss}%, which
{significant}. The radius matches only the mobility of a lone bead: between beads that are a cell or two
apart, the lattice's flow is not exactly Rotne and Prager's.
"""
    return Part(f"D by {miss}%", text)


def relaxation(brownian: Motion, boxes: dict[int, Motion], pictures: Path) -> Part:
    modes = range(1, MODES + 1)
    lags = {}
    for mode in modes:
        first, last = (brownian.lag_of_decay(mode, share) for share in RATE_BETWEEN)
        lags[mode] = first, max(last, first + 1)
    reference = {mode: brownian.rate(mode, *lags[mode]) for mode in modes}
    rates = {edge: {mode: box.rate(mode, *lags[mode]) for mode in modes} for edge, box in boxes.items()}

    figure, (decay, ratio) = figures.panels(
        ("time", "correlation of modes 1, 2 and 4"), ("mode", "rate over the Brownian one")
    )
    for mode in (1, 2, 4):
        last = min(2 * lags[mode][1], brownian.longest_lag)
        shown = sorted({round(lag) for lag in np.geomspace(1, last, 12)})
        times = [INTERVAL * lag for lag in shown]
        curve = [brownian.correlation(mode, lag) for lag in shown]
        figures.points(decay, times, curve, "brownian/hi" if mode == 1 else "", None)
        decay.plot(times, [value.mean for value in curve], color=figures.OUTSIDE, linewidth=0.6)
        for style, (edge, box) in enumerate(boxes.items()):
            curve = [box.correlation(mode, lag) for lag in shown]
            figures.points(decay, times, curve, f"L = {edge}" if mode == 1 else "", style)
    decay.set_xscale("log")
    figures.level(ratio, Value(1))
    for style, edge in enumerate(boxes):
        shares = [rates[edge][mode].over(reference[mode]) for mode in modes]
        figures.points(ratio, [mode + 0.12 * (style - 1) for mode in modes], shares, f"L = {edge}", style)
    picture = figures.save(figure, pictures / "chain-modes.png", "Relaxation of the Rouse modes")

    rows = [
        [
            mode,
            reference[mode].times(1e3),
            *(rates[edge][mode].percent_above(reference[mode]) for edge in boxes),
        ]
        for mode in modes
    ]
    smallest, largest = rates[EDGES[0]], rates[EDGES[-1]]
    misses = {mode: largest[mode].percent_above(reference[mode]) for mode in modes}
    worst = max(modes, key=lambda mode: abs(misses[mode].mean))
    sigmas = [rates[edge][mode].sigmas_from(reference[mode]) for edge in boxes for mode in modes]
    size_effect = weighted_mean([smallest[mode].percent_above(largest[mode]) for mode in modes])
    small, large = (boxes[edge].diffusion(*window(edge)) for edge in (EDGES[0], EDGES[-1]))
    text = f"""
### Rouse modes

A mode's rate is the logarithmic slope of its correlation, between the times at which the Brownian one passes
{RATE_BETWEEN[0]} and {RATE_BETWEEN[1]}.

{picture}

{table(["Mode", "1000 × Brownian rate", *(f"L = {edge}, % above" for edge in boxes)], rows)}

Against Brownian dynamics, {agreement(sigmas, "rates")}. In the largest box the largest difference is
{misses[worst]}%, for mode {worst}. Internal forces sum to zero, so their images act only as 1/L³: from L =
{EDGES[-1]} to {EDGES[0]} the rates change by {size_effect}% on average, and D by
{small.percent_above(large)}%.
"""
    return Part(f"the Rouse rates in the largest box by at most {abs(misses[worst].mean):.0f}%", text)


def report(results: Results, pictures: Path) -> Report:
    brownian = load(results, "brownian")
    boxes = {edge: load(results, f"fluid{edge}") for edge in EDGES}
    parts = [
        sizes(brownian, boxes),
        diffusion(brownian, boxes, pictures),
        relaxation(brownian, boxes, pictures),
    ]
    text = f"""
This follows the comparison of Pham, Schiller, Prakash and Dünweg (2009, arXiv:0903.5067). One chain in a good
solvent moves under [`lb/fluid`](commands/fix_lb_fluid.md) in periodic cubes of edge L, and under
[`brownian/hi`](commands/fix_brownian_hi.md) in an open box. The chain is softer than theirs, so that Brownian
dynamics can take long steps: {BEADS} beads with a `hat` repulsion, on harmonic springs, at kB T = 1.

The fluid has the spacing 1, the viscosity {model.VISCOSITY:g} and the density {model.DENSITY:g}, and steps
once in {model.FLUID_EVERY} timesteps of {model.FLUID_TIMESTEP}. With the bare friction {model.FRICTION:g},
the [manual's formula](commands/fix_lb_fluid.md#friction) gives the bead radius {model.RADIUS:.4f}. Brownian
dynamics uses that radius, with the timestep {model.BROWNIAN_TIMESTEP}. Nothing is fitted to the chain.
"""
    return Report(", ".join(part.finding for part in parts), text + "".join(part.text for part in parts))


STUDY = Study("chain", "A chain in two solvents", simulate, report)
