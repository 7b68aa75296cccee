#include "collective/particle_shapes.h"

#include "core/park_miller.h"
#include "system/atom_property.h"

namespace mote {
namespace {

void require_shapes(const System& system, std::span<const int> rows) {
  const auto id = system.particles.id.read();
  const auto half_axes = system.half_axes()->read();
  for (const int row : rows) {
    if (half_axes[row].x > 0) continue;
    fail("atom {} is a point, which has no orientation; give it one after 'set ... shape A B C'", id[row]);
  }
}

}  // namespace

void set_densities(System& system, std::span<const int> rows, std::span<const double> densities,
                   bool as_discs) {
  std::vector<double> masses(densities.begin(), densities.end());
  if (system.style.sphere) {
    const auto radius = system.radius()->read();
    for (std::size_t k = 0; k < rows.size(); ++k) {
      const double r = radius[rows[k]];
      masses[k] *= as_discs && r > 0 ? std::numbers::pi * r * r : mass_per_density(r);
    }
  } else if (system.style.ellipsoid) {
    const auto half_axes = system.half_axes()->read();
    for (std::size_t k = 0; k < rows.size(); ++k) {
      const Vec3 half = half_axes[rows[k]];
      masses[k] *= as_discs && half.x > 0 ? std::numbers::pi * half.x * half.y : mass_per_density(half);
    }
  }
  AtomProperty::named("mass", system)->store(system, rows, masses);
}

void check_shapes(const System& system, std::span<const int> rows) {
  const auto id = system.particles.id.read();
  const auto half_axes = system.half_axes()->read();
  for (const int row : rows) {
    const Vec3 half = half_axes[row];
    if (std::min({half.x, half.y, half.z}) > 0 || half == Vec3{}) continue;
    fail("atom {} would be flat; give it three diameters above 0, or 0 0 0 for a point", id[row]);
  }
}

void set_orientations(const System& system, std::span<const int> rows, std::span<const Vec3> axes,
                      std::span<const double> degrees) {
  require_shapes(system, rows);
  const auto orientation = system.orientation()->write();
  for (std::size_t k = 0; k < rows.size(); ++k) {
    const double length = norm(axes[k]);
    if (!(length > 0) || !std::isfinite(length + degrees[k])) {
      fail("set quat needs a finite angle, and an axis that has a length; give a direction");
    }
    if (system.box.dimension == 2 && (axes[k].x != 0 || axes[k].y != 0)) {
      fail("a 2d simulation turns only about z; give the axis 0 0 1");
    }
    orientation[rows[k]] = Quaternion::about((degrees[k] * std::numbers::pi / 180 / length) * axes[k]);
  }
}

// Shoemake's uniform rotations.
void set_random_orientations(const System& system, std::span<const int> rows, std::int64_t seed) {
  require_shapes(system, rows);
  const auto x = system.particles.x.read();
  const auto orientation = system.orientation()->write();
  for (const int row : rows) {
    ParkMiller generator(seed, x[row]);
    const double share = generator.uniform();
    if (system.box.dimension == 2) {
      orientation[row] = Quaternion::about({0, 0, 2 * std::numbers::pi * share});
      continue;
    }
    const double first = 2 * std::numbers::pi * generator.uniform();
    const double second = 2 * std::numbers::pi * generator.uniform();
    orientation[row] = {cos(second) * sqrt(share), sin(first) * sqrt(1 - share), cos(first) * sqrt(1 - share),
                        sin(second) * sqrt(share)};
  }
}

void set_random_dipoles(const System& system, std::span<const int> rows, std::int64_t seed, double length) {
  const auto x = system.particles.x.read();
  const auto dipole = system.dipole()->write();
  for (const int row : rows) {
    ParkMiller generator(seed, x[row]);
    Vec3 direction;
    for (int axis = 0; axis < system.box.dimension; ++axis) direction[axis] = generator.uniform() - 0.5;
    dipole[row] = (length / norm(direction)) * direction;
  }
}

}  // namespace mote
