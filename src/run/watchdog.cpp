#include "run/watchdog.h"

namespace mote {
namespace {

constexpr std::string_view blow_up_remedy =
    "shorten the timestep, or remove overlaps first (with minimize or pair_style soft)";

MOTE_INLINE bool is_finite(const Vec3& a) { return squared(a) < HUGE_VAL; }

struct BadForces {
  Any is_fatal;
  FirstAtom unmoved;

  MOTE_INLINE void merge(const BadForces& other) {
    is_fatal.merge(other.is_fatal);
    unmoved.merge(other.unmoved);
  }
};

bool is_linked(const Topology& topology, int row) {
  bool is_found = false;
  topology.for_each_kind([&](const auto& links) {
    is_found =
        is_found || (links.total > 0 &&
                     links.field.read()[static_cast<std::size_t>(row) * links.field.width()].type != 0);
  });
  return is_found;
}

}  // namespace

// Fast atoms alone are no blow-up: an ideal gas may cross many boxes in a step. It is one when a single
// step's force throws an atom far beyond all that it could have interacted with on the way.
Watchdog::Watchdog(System& system, const Communicator& comm, Log& log, Faults& faults, LostAtoms policy,
                   double range, GroupMask moved)
    : system_(system),
      comm_(comm),
      log_(log),
      faults_(faults),
      policy_(policy),
      moved_(moved),
      longest_kick_(10 * (range > 0 ? range : system.box.longest_edge())),
      longest_jump_(std::min(1e6 * system.box.shortest_period(), 1e100)) {
  if (range == 0 && system.box.shrinks()) longest_kick_ = longest_jump_;
}

bool Watchdog::inspect_motion() {
  const Particles& atoms = system_.particles;
  const Rows<const Vec3> x = atoms.x.view();
  const Rows<const Vec3> v = atoms.v.view();
  const double speed_limit = std::min(longest_kick_, longest_jump_) / system_.clock.timestep();
  const auto check_speed = KOKKOS_LAMBDA(int i, Count& fast) {
    fast.value += !(squared(v[i]) <= speed_limit * speed_limit);
  };
  const bool any_fast = reduce<Count>("watch speeds", atoms.count(), check_speed).value > 0;

  const Box box = system_.box;
  const auto check_place = KOKKOS_LAMBDA(int i, Any& lost) { lost.merge({box.has_lost(x[i])}); };
  const bool any_lost =
      box.has_face(Face::fixed) && reduce<Any>("watch faces", atoms.count(), check_place).value;

  if (any_fast || any_lost) diagnose_motion();
  return any_lost;
}

void Watchdog::diagnose_motion() {
  const Particles& atoms = system_.particles;
  const auto id = atoms.id.read();
  const auto x = atoms.x.read();
  const auto v = atoms.v.read();
  const auto f = atoms.f.read();
  const auto mass = atoms.mass.read();
  const auto groups = atoms.groups.read();
  const Step step = system_.clock.step();
  const double dt = system_.clock.timestep();
  for (int i = 0; i < atoms.count(); ++i) {
    const double jump = norm(v[i]) * dt;
    const double kick = norm(f[i]) / mass[i] * system_.units.velocity_per_ft_m() * dt * dt;
    if (const Vec3 force = (groups[i] & moved_) != 0 ? f[i] : Vec3{}; !is_finite(force) || !is_finite(v[i])) {
      note_if_not_finite(step - 1, id[i], force, v[i]);
    } else if (jump > longest_jump_ || (jump > longest_kick_ && kick > longest_kick_)) {
      faults_.note(
          {step, Fault::Kind::bad_motion, id[i],
           fmt::format("the run has blown up: atom {} moved {:.3g} in one step, under a force of {:.3g}; {}",
                       id[i], jump, norm(f[i]), blow_up_remedy)});
    } else if (system_.box.has_lost(x[i]) && is_linked(system_.topology, i)) {
      faults_.note({step, Fault::Kind::lost, id[i],
                    fmt::format("atom {} is lost: it left through a fixed face, and cannot be dropped since "
                                "it is part of a molecule; hold it in with a wall, or use boundary s or m",
                                id[i])});
    } else if (policy_ == LostAtoms::error && system_.box.has_lost(x[i])) {
      const Vec3 place = system_.box.wrapped(x[i]);
      faults_.note(
          {step, Fault::Kind::lost, id[i],
           fmt::format("atom {} is lost: it left through a fixed face, to ({:.6g} {:.6g} {:.6g}); hold it "
                       "in with a wall, use boundary s or m, or allow this with 'thermo_modify lost ignore'",
                       id[i], place.x, place.y, place.z)});
    }
  }
}

void Watchdog::inspect_forces() {
  const Particles& atoms = system_.particles;
  const Rows<const Vec3> forces = atoms.f.view();
  const Rows<const Vec3> velocities = atoms.v.view();
  const Rows<const GroupMask> memberships = atoms.groups.view();
  const Rows<const AtomId> ids = atoms.id.view();
  const GroupMask moved = moved_;
  const auto found = reduce<BadForces>(
      "watch forces", atoms.count(), KOKKOS_LAMBDA(int i, BadForces& bad) {
        if (is_finite(forces[i] + velocities[i])) return;
        const bool is_harmless = (memberships[i] & moved) == 0 && is_finite(velocities[i]);
        bad.merge({{!is_harmless}, {is_harmless ? ids[i] : 0}});
      });
  if (moved_ != Groups::all && !has_warned_of_forces_) warn_of_forces(comm_.merged(found.unmoved));
  if (!found.is_fatal.value) return;

  const auto groups = atoms.groups.read();
  const auto id = atoms.id.read();
  const auto v = atoms.v.read();
  const auto f = atoms.f.read();
  for (int i = 0; i < atoms.count(); ++i) {
    note_if_not_finite(system_.clock.step(), id[i], (groups[i] & moved_) != 0 ? f[i] : Vec3{}, v[i]);
  }
}

void Watchdog::warn_of_forces(const FirstAtom& atom) {
  if (!atom.exists()) return;
  has_warned_of_forces_ = true;
  log_.warn(
      "step {}: the force on atom {} is not finite (NaN), as when two atoms lie on top of each other. No fix "
      "moves "
      "it, so the run goes on; to get finite sums, use delete_atoms overlap or neigh_modify exclude",
      system_.clock.step(), atom.id);
}

void Watchdog::note_if_not_finite(Step step, AtomId id, const Vec3& force, const Vec3& velocity) {
  if (is_finite(force) && is_finite(velocity)) return;
  const bool blames_force = !is_finite(force);
  faults_.note({step, blames_force ? Fault::Kind::bad_force : Fault::Kind::bad_motion, id,
                fmt::format("the {} atom {} is not finite (NaN), as when two atoms lie on top of each other, "
                            "closer than a table begins, or where a formula has no value; {}",
                            blames_force ? "force on" : "velocity of", id, blow_up_remedy)});
}

void Watchdog::drop_lost_atoms() {
  Particles& atoms = system_.particles;
  std::vector<int> lost;
  {
    const auto x = atoms.x.read();
    for (int i = 0; i < atoms.count(); ++i) {
      if (system_.box.has_lost(x[i])) lost.push_back(i);
    }
  }
  atoms.erase(lost);
  const std::int64_t before = std::exchange(system_.total_atoms, comm_.sum(atoms.count()));
  if (policy_ == LostAtoms::warn && !std::exchange(has_warned_, true)) {
    log_.warn("Lost atoms: original {} current {}", before, system_.total_atoms);
  }
}

}  // namespace mote
