#include <numbers>

#include "command/command.h"
#include "core/park_miller.h"
#include "method/linear_ramp.h"
#include "quantity/deck_number.h"
#include "system/selection.h"

namespace mote {
namespace {

/// Calls move(row, position, image) for each atom of the group, and wraps it afterwards.
template <class Move>
void displace_group(Job& job, const Arguments& arguments, const Move& move) {
  System& system = job.system();
  const std::vector<int> rows = Selection(system.groups.find(arguments["group"].word()).bit).rows(system);
  const auto id = system.particles.id.read();
  const auto x = system.particles.x.write();
  const auto image = system.particles.image.write();
  job.comm.together([&] {
    for (const int i : rows) {
      move(i, x[i], image[i]);
      if (system.box.dimension == 2) x[i].z = 0;
      system.box.require_near(x[i], id[i]);
      system.box.wrap(x[i], image[i]);
    }
  });
}

void displace_by_vector(Job& job, const Arguments& arguments) {
  DeckVector shift(arguments, "d", job.sim().quantities, job.distance_unit(arguments));
  if (job.system().box.dimension == 2 && !shift[2].is_zero()) {
    job.log.warn("{}: atoms of a 2d simulation stay at z = 0, so dz has no effect", job.where.name());
  }
  // As in LAMMPS, a variable sees the moves along the axes before its own.
  for (int axis = 0; axis < 3; ++axis) {
    const std::vector<Vec3> shifts = shift.on_host(job.system().groups.find(arguments["group"].word()).bit);
    displace_group(job, arguments, [&](int i, Vec3& x, Int3& /*image*/) { x[axis] += shifts[i][axis]; });
  }
}

void displace_by_ramp(Job& job, const Arguments& arguments) {
  const LinearRamp ramp(arguments, job.system());
  displace_group(job, arguments, [&](int /*row*/, Vec3& x, Int3& /*image*/) { x += ramp.at(x); });
}

void displace_at_random(Job& job, const Arguments& arguments) {
  const Vec3 reach = times(job.distance_unit(arguments), arguments.vector("d"));
  const std::int64_t seed = arguments["seed"].integer();
  displace_group(job, arguments, [&](int /*row*/, Vec3& x, Int3& /*image*/) {
    ParkMiller generator(seed, x);
    for (int axis = 0; axis < 3; ++axis) x[axis] += reach[axis] * 2 * (generator.uniform() - 0.5);
  });
}

void displace_by_rotation(Job& job, const Arguments& arguments) {
  const Box& box = job.system().box;
  const Vec3 pivot = times(job.distance_unit(arguments), arguments.vector("P"));
  Vec3 axis = arguments.vector("R");
  if (squared(axis) == 0) fail("the axis of rotation has no length; give a direction");
  if (box.dimension == 2 && (axis.x != 0 || axis.y != 0)) {
    fail("a 2d simulation turns only about z; give the axis 0 0 1");
  }
  axis = axis / norm(axis);
  const double angle = arguments["theta"].real() * std::numbers::pi / 180;
  displace_group(job, arguments, [&](int /*row*/, Vec3& x, Int3& image) {
    const Vec3 arm = box.unwrapped(x, std::exchange(image, {})) - pivot;
    const Vec3 along = dot(arm, axis) * axis;
    x = pivot + along + cos(angle) * (arm - along) + sin(angle) * cross(axis, arm);
  });
  if (!job.system().style.ellipsoid) return;
  const auto orientation = job.system().orientation()->write();
  for (const int row :
       Selection(job.system().groups.find(arguments["group"].word()).bit).rows(job.system())) {
    orientation[row] = Quaternion::about(angle * axis) * orientation[row];
  }
}

Command displacement_form(const char* style, void (*run)(Job&, const Arguments&), std::string summary,
                          std::vector<Parameter> parameters) {
  parameters.insert(parameters.begin(), {arg::word("group"), arg::literal(style)});
  return {"displace_atoms", run, Stage::after_box, Effect::changes_atoms,
          Syntax(std::move(summary), std::move(parameters), {units_keyword()})};
}

const bool displace_atoms_registered = commands().add({
    displacement_form(
        "move", displace_by_vector, "Shifts the atoms; a variable may be of style atom.",
        {arg::real("dx").or_variable(), arg::real("dy").or_variable(), arg::real("dz").or_variable()}),
    displacement_form("ramp", displace_by_ramp,
                      "Shifts them by a distance that grows linearly between two places along an axis.",
                      LinearRamp::parameters("")),
    displacement_form("random", displace_at_random,
                      "Shifts each by up to these distances either way, as LAMMPS would.",
                      {arg::real("dx"), arg::real("dy"), arg::real("dz"),
                       arg::integer("seed").above(0).at_most(ParkMiller::modulus - 1)}),
    displacement_form("rotate", displace_by_rotation,
                      "Turns the unwrapped positions by theta degrees about the axis R through the point P.",
                      {arg::real("Px"), arg::real("Py"), arg::real("Pz"), arg::real("Rx"), arg::real("Ry"),
                       arg::real("Rz"), arg::real("theta")}),
});

}  // namespace
}  // namespace mote
