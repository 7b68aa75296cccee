"""Exact mobilities of two equal spheres that are free to turn, by methods that mote does not use.

Lengths are in radii, and mobilities in that of a lone sphere. Each function gives the speeds of the sphere
that is pushed and of the other.
"""

import math
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from plotting.table import Array

Complex: TypeAlias = NDArray[np.complex128]
IMAGINARY_STEP = 1e-30  # differentiates to the last digit


def by_bispherical_series(distance: float) -> tuple[float, float]:
    """Along the line of centres, from the drags on spheres that move together and against each other."""
    alpha = math.acosh(distance / 2)
    n = np.arange(1, 30 / alpha)
    odd = 2 * n + 1
    weight = 4 / 3 * math.sinh(alpha) * n * (n + 1) / ((odd - 2) * (odd + 2))
    square = (odd * math.sinh(alpha)) ** 2
    wide, narrow, swing = 2 * np.sinh(odd * alpha), odd * math.sinh(2 * alpha), 2 * np.cosh(odd * alpha)
    together = 1 / float(weight @ (1 - (swing - 2 - square) / (wide + narrow)))
    against = 1 / float(weight @ ((swing + 2 + square) / (wide - narrow) - 1))
    return (together + against) / 2, (together - against) / 2


def harmonics(points: Complex, degrees: int, axis: int) -> Complex:
    """Decaying solid harmonics from degree 1 on, with the symmetry of a vector along the axis."""
    radius = np.sqrt((points**2).sum(axis=0))
    cosine = points[2] / radius
    legendre, slope = [np.ones_like(cosine), cosine], [np.zeros_like(cosine), np.ones_like(cosine)]
    for n in range(1, degrees):
        legendre.append(((2 * n + 1) * cosine * legendre[n] - n * legendre[n - 1]) / (n + 1))
        slope.append(slope[n - 1] + (2 * n + 1) * legendre[n])
    angular = np.array(legendre[1:]) if axis == 2 else np.array(slope[1:]) * points[axis] / radius
    found: Complex = angular * (1 / radius) ** np.arange(2, degrees + 2)[:, None]
    return found


def gradients(points: Array, degrees: int, axis: int) -> Array:
    shifts = 1j * IMAGINARY_STEP * np.eye(3)[:, :, None]
    return np.stack([harmonics(points + shift, degrees, axis).imag for shift in shifts], 1) / IMAGINARY_STEP


def lamb_flows(points: Array, degrees: int, axis: int) -> Array:
    """Lamb's flows about a sphere that feels no torque, a row each. The first is that of the force 4 pi."""
    n = np.arange(1, degrees + 1)[:, None, None]
    pressure = harmonics(points + 0j, degrees, axis).real[:, None, :]
    potential = gradients(points, degrees, axis)
    square = (points**2).sum(axis=0)
    flows = [((1 - n / 2) * square * potential + (n + 1) * points * pressure) / (n * (2 * n - 1)), potential]
    if axis != 2:
        flows.append(np.cross(gradients(points, degrees, 1 - axis)[1:], points[None], axis=1))
    return np.concatenate(flows).reshape(-1, points.size)


def by_collocation(distance: float, across: bool) -> tuple[float, float]:
    """Fits Lamb's flows about both spheres to a rigid motion of each, along one meridian."""
    axis = 0 if across else 2
    degrees = 6 + math.ceil(11 / math.acosh(distance / 2))
    polar = (np.arange(2 * degrees) + 0.5) * math.pi / (2 * degrees)
    meridian = np.array([np.sin(polar) / math.sqrt(2), np.sin(polar) / math.sqrt(2), np.cos(polar)])
    offset = np.array([[0], [0], [distance]])
    surfaces = np.hstack([meridian, meridian + offset])

    pushed, other = (lamb_flows(surfaces - centre, degrees, axis) for centre in (0 * offset, offset))
    motions = [np.eye(3)[:, [axis]] * np.ones_like(meridian), np.cross([0, 1, 0], meridian, axisb=0).T]
    nothing = np.zeros_like(meridian)
    rigid = [np.hstack(both).ravel() for move in motions for both in ((move, nothing), (nothing, move))]
    unknown = np.vstack([-np.array(rigid), pushed[1:], other[1:]]).T
    sizes = np.linalg.norm(unknown, axis=0)
    speeds = np.linalg.lstsq(unknown / sizes, -1.5 * pushed[0], rcond=None)[0] / sizes
    return float(speeds[0]), float(speeds[1])
