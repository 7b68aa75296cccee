"""The mobilities of two equal spheres, against the exact solution."""

from pathlib import Path

import numpy as np

from . import figures
from .page import table
from .running import Job, Results, Runner
from .study import Report, Study
from .two_spheres import by_bispherical_series, by_collocation

GAPS = (0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0, 2.0, 3.0, 4.5, 6.0, 10.0)  # in radii
QUICK_GAPS = (0.2, 1.0, 6.0)
METHODS = {
    "rpy": "brownian/hi",
    "far": "stokesian",
    "lubricated": "stokesian, lubrication yes",
}
FUNCTIONS = ("along, pushed", "along, other", "across, pushed", "across, other")


def simulate(runner: Runner) -> None:
    gaps = QUICK_GAPS if runner.quick else GAPS
    runner.run_all(
        Job(f"{method}_{gap}", "in.spheres", {"method": method, "distance": 2 + gap})
        for method in METHODS
        for gap in gaps
    )
    exact = [
        [
            gap,
            *by_bispherical_series(2 + gap),
            *by_collocation(2 + gap, True),
            *by_collocation(2 + gap, False),
        ]
        for gap in gaps
    ]
    np.savetxt(runner.folder / "exact.txt", exact)


def report(results: Results, pictures: Path) -> Report:
    solutions = results.table("exact")
    gaps, exact = solutions[:, 0], solutions[:, 1:5]
    own_error = np.abs(solutions[:, 5:] - exact[:, :2]).max()
    measured = {method: np.vstack([results.table(f"{method}_{gap}") for gap in gaps]) for method in METHODS}
    errors = {method: np.abs(values - exact) for method, values in measured.items()}

    x = "gap, in radii"
    figure, axes = figures.panels((x, "mobilities along"), (x, "mobilities across"), (x, "largest error"))
    for column in range(len(FUNCTIONS)):
        label = "exact" if column == 2 else ""
        axes[column // 2].semilogx(gaps, exact[:, column], color=figures.OUTSIDE, linewidth=0.8, label=label)
    for style, (method, label) in enumerate(METHODS.items()):
        shape, colour = figures.MARKERS[style], figures.COLOURS[style]
        for column, speeds in enumerate(measured[method].T):
            shown = label if column == 2 else ""
            axes[column // 2].plot(gaps, speeds, shape, color=colour, markersize=4, label=shown)
        axes[2].loglog(gaps, errors[method].max(axis=1), shape + "-", color=colour, markersize=4)
    picture = figures.save(figure, pictures / "spheres.png", "Mobilities of two spheres against their gap")

    def short(number: float) -> str:
        return f"{number:.1e}".replace("e-0", "e-")

    rows = [
        [f"`{label}`".replace(",", " ..."), *map(short, errors[key].max(axis=0))]
        for key, label in METHODS.items()
    ]
    lubricated = errors["lubricated"].max(axis=1)
    text = f"""
One of two equal spheres is pushed along or across their line, and both are free to turn. The speeds are in
units of a lone sphere's: the upper curves are of the pushed sphere, and the lower ones of the other. There is
no noise, so there are no error bars.

The script computes the exact values by methods that mote does not use. Along the line it sums the series in
bispherical coordinates. Across it, it fits Lamb's general solution to both surfaces; along the line, that fit
matches the series to {short(own_error)}.

{picture}

{table(["Largest error", *(name.capitalize() for name in FUNCTIONS)], rows)}

For gaps from {gaps[0]:g} to {gaps[-1]:g} radii, [`stokesian`](commands/fix_stokesian.md) with lubrication is
right to {short(lubricated.max())}, and is worst at the gap {gaps[lubricated.argmax()]:g}; its correction
fades out between the gaps 4 and 5. The other two are far fields, and are not meant to hold near contact.
"""
    largest = {method: values.max() for method, values in errors.items()}
    finding = (
        f"Right to {short(largest['lubricated'])} with lubrication, {largest['far']:.2g} without, "
        f"and {largest['rpy']:.2g} by `brownian/hi`"
    )
    return Report(finding, text)


STUDY = Study("spheres", "Two spheres", simulate, report)
