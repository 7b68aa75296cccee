"""The polymer and the solvent that the two chain studies share."""

import math
from pathlib import Path

import numpy as np

from .running import Job

BEADS = 16
EDGES = (12, 16, 24)  # of the boxes for that many beads; the lattice's spacing is 1, and so is kB T
FLORY = 0.588

MASS = 2.0
VISCOSITY = 3.0
DENSITY = 1.0
FRICTION = 24.0
STENCIL_FACTOR = 14.3  # g of the trilinear stencil, from the manual of fix lb/fluid
RADIUS = 1 / (1 / FRICTION + 1 / (STENCIL_FACTOR * VISCOSITY)) / (6 * math.pi * VISCOSITY)

FLUID_TIMESTEP = 0.012
FLUID_EVERY = 5
BROWNIAN_TIMESTEP = 0.02
STIFFNESS = FRICTION * FLUID_TIMESTEP * (1 / MASS + 1 / DENSITY)

FLUID = {
    "dt": FLUID_TIMESTEP,
    "every": FLUID_EVERY,
    "viscosity": VISCOSITY,
    "density": DENSITY,
    "friction": FRICTION,
}
BROWNIAN = {"dt": BROWNIAN_TIMESTEP, "viscosity": VISCOSITY, "radius": RADIUS}


def write_chain(folder: Path, job: Job, beads: int, edge: float) -> None:
    """Writes the job's data file: a Gaussian coil whose modes are swollen as in a good solvent."""
    random = np.random.default_rng(job.seed)
    steps = np.fft.rfft(random.normal(size=(2 * beads, 3)), axis=0)
    steps *= np.arange(1, len(steps) + 1)[:, None] ** (0.5 - FLORY)
    bonds = np.fft.irfft(steps, axis=0)[:beads]
    bonds *= 1.2 / np.linalg.norm(bonds, axis=1, keepdims=True)
    positions = bonds.cumsum(axis=0)
    images, inside = np.divmod(positions - positions.mean(axis=0) + edge / 2, edge)

    lines = ["A chain\n", f"{beads} atoms", f"{beads - 1} bonds", "1 atom types", "1 bond types"]
    lines += [f"0 {edge} {axis}lo {axis}hi" for axis in "xyz"]
    lines += ["\nMasses\n", f"1 {MASS}", "\nAtoms # bond\n"]
    for bead, (place, image) in enumerate(zip(inside, images.astype(int), strict=True), 1):
        lines.append(" ".join(map(str, (bead, 1, 1, *place, *image))))
    lines += ["\nBonds\n", *(f"{bead} 1 {bead} {bead + 1}" for bead in range(1, beads))]
    (folder / f"{job.name}.data").write_text("\n".join(lines) + "\n")
