#include "method/body_forming.h"

#include "system/rotors.h"

namespace mote {
namespace {

/// The atom with the lowest ID. Measuring from it loses no digits to large image flags.
struct BodyAnchor {
  Vec3 x;
  Int3 image;
  AtomId id = 0;
  std::int64_t count = 0;

  MOTE_INLINE void merge(const BodyAnchor& other) {
    const std::int64_t both = count + other.count;
    if (count == 0 || (other.count > 0 && other.id < id)) *this = other;
    count = both;
  }
};

/// Of the atoms' offsets from the anchor: by their image flags, and by the nearest images.
struct BodyReach {
  Extent flagged;
  Extent nearest;

  MOTE_INLINE void merge(const BodyReach& other) {
    flagged.merge(other.flagged);
    nearest.merge(other.nearest);
  }
};

std::vector<BodyAnchor> anchors_of(const System& system, const BodyTable& table) {
  const auto id = system.particles.id.read();
  const auto x = system.particles.x.read();
  const auto image = system.particles.image.read();
  return table.sum_on_host<BodyAnchor>([&](int i, int /*body*/, BodyAnchor& anchor) {
    BodyAnchor atom{x[i], image[i], id[i], 1};
    system.box.wrap(atom.x, atom.image);
    anchor.merge(atom);
  });
}

std::vector<Vec3> own_moments_of(const System& system) {
  const Rotors atoms(system);
  Buffer<Vec3> buffer;
  const Rows<Vec3> moments = buffer.prepare(system.particles.count());
  for_each(
      "bodies: moments of atoms", system.particles.count(),
      KOKKOS_LAMBDA(int i) { moments[i] = atoms.has_size(i) ? atoms.moments(i) : Vec3{}; });
  return buffer.copy_to_vector();
}

class BodyForming {
 public:
  BodyForming(const System& system, const BodyTable& table, const GivenBodies& given)
      : bodies(table.copy()),
        system_(system),
        box_(system.box),
        table_(table),
        anchors_(anchors_of(system, table)),
        masses_(system.particles.mass.read()),
        own_moments_(own_moments_of(system)),
        turns_(system.particles.count()),
        offsets_(system.particles.count()) {
    for (const RigidBody& body : bodies) {
      is_new_.push_back(body.mass == 0);
      const auto found = given.find(BodyKey::label_of(body.key));
      given_.push_back(found == given.end() ? &nothing_given_ : &found->second);
    }
    if (system.orientation()) std::ranges::copy(system.orientation()->read(), turns_.begin());
  }

  std::vector<RigidBody> bodies;

  /// Returns the keys of the bodies that their image flags tear apart.
  std::vector<AtomId> measure_offsets() {
    const auto x = system_.particles.x.read();
    const auto images = system_.particles.image.read();
    const auto reaches = sum_over_new<BodyReach>([&](int i, int body, BodyReach& reach) {
      Vec3 place = x[i];
      Int3 image = images[i];
      box_.wrap(place, image);
      const Vec3 apart = place - anchors_[body].x;
      offsets_[i] = apart + box_.shift(image - anchors_[body].image);
      reach.flagged.add(offsets_[i]);
      reach.nearest.add(apart - box_.shift(box_.periods_in(apart)));
    });
    std::vector<AtomId> torn;
    std::vector<bool> has_torn(bodies.size());
    for_each_new([&](int k, const RigidBody& body) {
      has_torn[k] = squared(body.free_about()) > 0 && is_torn(reaches[k]);
      if (has_torn[k]) torn.push_back(body.key);
    });
    for_each_new_member([&](int i, int k) {
      if (has_torn[k]) offsets_[i] -= box_.shift(box_.periods_in(offsets_[i]));
    });
    return torn;
  }

  void find_centres() {
    const auto sums = sum_over_new<WrenchSum>(
        [&](int i, int /*body*/, WrenchSum& sum) { sum.add(masses_[i] * offsets_[i], {masses_[i]}); });
    std::vector<Vec3> from_anchor(bodies.size());
    for_each_new([&](int k, RigidBody& body) {
      const auto [first_moment, mass] = sums[k].value();
      const BodyAnchor& anchor = anchors_[k];
      const GivenBody& given = *given_[k];
      from_anchor[k] = given.centre ? *given.centre - anchor.x + box_.shift(given.image - anchor.image)
                                    : first_moment / mass.x;
      from_anchor[k] = times(box_.axes(), from_anchor[k]);
      body.mass = given.mass.value_or(mass.x);
      body.centre = anchor.x + from_anchor[k];
      body.image = anchor.image;
      box_.wrap(body.centre, body.image);
    });
    for_each_new_member([&](int i, int k) { offsets_[i] -= from_anchor[k]; });
  }

  void find_axes() {
    const auto sums = sum_over_new<WrenchSum>([&](int i, int /*body*/, WrenchSum& sum) {
      const Inertia outer = Inertia::about(times(box_.axes(), offsets_[i]));
      const Vec3& squares = outer.diagonal;
      sum.add(masses_[i] * Vec3{squares.y + squares.z, squares.x + squares.z, squares.x + squares.y},
              -masses_[i] * outer.across);
      if (own_moments_[i].x == 0) return;
      const BodyAxes axes = BodyAxes::of(turns_[i]);
      for (int axis = 0; axis < 3; ++axis) {
        const Inertia part = Inertia::about(std::array{axes.x, axes.y, axes.z}[axis]);
        sum.add(own_moments_[i][axis] * part.diagonal, own_moments_[i][axis] * part.across);
      }
    });
    for_each_new([&](int k, RigidBody& body) {
      const auto [diagonal, across] = sums[k].value();
      const GivenBody& given = *given_[k];
      const PrincipalAxes axes(given.inertia.value_or(Inertia{diagonal, across}), box_.dimension);
      body.orientation = body.earlier_orientation = axes.orientation;
      body.moments = axes.moments;
      if (!given.velocity) return;
      body.velocity = times(box_.axes(), *given.velocity);
      body.momentum = box_.dimension == 3 ? given.momentum : Vec3{0, 0, given.momentum.z};
      body.spin = spin_of(body.orientation, body.momentum, body.moments);
    });
  }

  void fix_members(BodyMembers& members) const {
    const auto place = members.place->write();
    const auto lost = members.lost->write();
    for_each_new_member([&](int i, int k) {
      place[i] = bodies[k].orientation.rotate_back(offsets_[i]);
      lost[i] = freedoms_lost_by(i, bodies[k], place[i]);
    });
    if (members.orientation) {
      const auto orientation = (*members.orientation)->write();
      for_each_new_member([&](int i, int k) { orientation[i] = turn_in(bodies[k], i); });
    }
    if (!members.dipole) return;
    const auto dipole = (*members.dipole)->write();
    const auto in_box = system_.dipole()->read();
    for_each_new_member([&](int i, int k) { dipole[i] = bodies[k].orientation.rotate_back(in_box[i]); });
  }

 private:
  template <class Visit>
  void for_each_new(const Visit& visit) {
    for (int k = 0; k < std::ssize(bodies); ++k) {
      if (is_new_[k]) visit(k, bodies[k]);
    }
  }

  template <class Visit>
  void for_each_new_member(const Visit& visit) const {
    for (int i = 0; i < system_.particles.count(); ++i) {
      if (const int k = table_.body_of_rows()[i]; k >= 0 && is_new_[k]) visit(i, k);
    }
  }

  template <class Total, class Add>
  [[nodiscard]] std::vector<Total> sum_over_new(const Add& add) const {
    return table_.sum_on_host<Total>([&](int i, int k, Total& total) {
      if (is_new_[k]) add(i, k, total);
    });
  }

  // A body may well span the box. But if the nearest images make a small one, that is what was meant.
  [[nodiscard]] bool is_torn(const BodyReach& reach) const {
    bool differs = false;
    for (int axis = 0; axis < box_.dimension; ++axis) {
      const double length = box_.lengths()[axis];
      const double nearest = reach.nearest.hi[axis] - reach.nearest.lo[axis];
      if (box_.periodic(axis) && nearest > 0.4 * length) return false;
      differs = differs || reach.flagged.hi[axis] - reach.flagged.lo[axis] > nearest + 0.1 * length;
    }
    return differs;
  }

  [[nodiscard]] Quaternion turn_in(const RigidBody& body, int i) const {
    const Quaternion& q = body.orientation;
    return normalized(Quaternion{q.w, -q.x, -q.y, -q.z} * turns_[i]);
  }

  // In equilibrium, an atom has of each of the body's freedoms its share in the inertia of that motion.
  [[nodiscard]] LostFreedoms freedoms_lost_by(int i, const RigidBody& body, const Vec3& place) const {
    const int dimension = box_.dimension;
    const int axes = dimension == 3 ? 3 : 1;
    LostFreedoms lost{dimension * (1 - masses_[i] / body.mass), own_moments_[i].x > 0 ? axes : 0.0};
    for (int axis = 3 - axes; axis < 3; ++axis) {
      if (body.moments[axis] == 0) continue;
      Vec3 unit;
      unit[axis] = 1;
      const Vec3 in_atom = turn_in(body, i).rotate_back(unit);
      lost.translation -= masses_[i] * squared(cross(unit, place)) / body.moments[axis];
      lost.rotation -= dot(own_moments_[i], times(in_atom, in_atom)) / body.moments[axis];
    }
    return lost;
  }

  const System& system_;
  const Box& box_;
  const BodyTable& table_;
  std::vector<BodyAnchor> anchors_;
  std::vector<bool> is_new_;
  GivenBody nothing_given_;
  std::vector<const GivenBody*> given_;

  HostAccess<const double> masses_;
  std::vector<Vec3> own_moments_;
  std::vector<Quaternion> turns_;
  std::vector<Vec3> offsets_;
};

}  // namespace

std::optional<AtomId> lowest_key(const Communicator& comm, std::vector<AtomId> keys) {
  keys = comm.share(keys.empty() ? keys : std::vector{std::ranges::min(keys)});
  return keys.empty() ? std::nullopt : std::optional(std::ranges::min(keys));
}

void count_members(const System& system, BodyTable& table) {
  const std::vector<BodyAnchor> anchors = anchors_of(system, table);
  std::vector<RigidBody> bodies = table.copy();
  for (std::size_t k = 0; k < bodies.size(); ++k) {
    bodies[k].first_atom = anchors[k].id;
    bodies[k].atoms = anchors[k].count;
  }
  table.replace(bodies);
}

std::optional<AtomId> form_bodies(System& system, const Communicator& comm, BodyTable& table,
                                  BodyMembers& members, const GivenBodies& given) {
  system.assign_masses();
  BodyForming forming(system, table, given);
  const std::optional<AtomId> torn = lowest_key(comm, forming.measure_offsets());
  forming.find_centres();
  forming.find_axes();
  forming.fix_members(members);
  table.replace(forming.bodies);
  return torn;
}

}  // namespace mote
