#include <numbers>

#include "KOKKOS/sorted_ids.h"
#include "method/external_force.h"

namespace mote {
namespace {

/// A length or an angle of some atoms, and its gradient by the position of each.
struct RestrainedShape {
  double value = 0;
  std::array<Vec3, 4> gradient = {};  ///< zero where it has no direction

  /// `steps` lead from each atom to the next.
  static RestrainedShape of(std::span<const Vec3> steps) {
    if (steps.size() == 1) return length(steps[0]);
    return steps.size() == 2 ? angle(-1 * steps[0], steps[1]) : torsion(steps[0], steps[1], steps[2]);
  }

 private:
  static RestrainedShape length(const Vec3& step) {
    const Vec3 along = squared(step) > 0 ? step / norm(step) : Vec3{};
    return {norm(step), {-1 * along, along}};
  }

  static RestrainedShape angle(const Vec3& first, const Vec3& second) {
    const Vec3 normal = cross(first, second);
    const double value = std::atan2(norm(normal), dot(first, second));
    if (norm(normal) <= 1e-12 * norm(first) * norm(second)) return {value};
    const Vec3 of_first = cross(first, normal / norm(normal)) / squared(first);
    const Vec3 of_second = cross(normal / norm(normal), second) / squared(second);
    return {value, {of_first, -1 * (of_first + of_second), of_second}};
  }

  static RestrainedShape torsion(const Vec3& first, const Vec3& axis, const Vec3& last) {
    const Vec3 front = cross(first, axis);
    const Vec3 back = cross(axis, last);
    if (norm(front) <= 1e-12 * norm(first) * norm(axis) || norm(back) <= 1e-12 * norm(last) * norm(axis))
      return {};
    const Vec3 of_first = (-norm(axis) / squared(front)) * front;
    const Vec3 of_last = (norm(axis) / squared(back)) * back;
    const Vec3 shared = (dot(last, axis) * of_last - dot(first, axis) * of_first) / squared(axis);
    return {std::atan2(norm(axis) * dot(first, back), dot(front, back)),
            {of_first, shared - of_first, -1 * (shared + of_last), of_last}};
  }
};

/// A restrained atom, as its rank tells the others of it.
struct SightedAtom {
  Vec3 x;
  bool exists = false;

  void merge(const SightedAtom& other) {
    if (other.exists) *this = other;
  }
};

class Restrain final : public ExternalForce {
 public:
  static Syntax syntax() {
    const auto on_atoms = [](int count, const std::vector<Parameter>& targets) {
      std::vector<Parameter> values;
      for (int k = 1; k <= count; ++k) values.push_back(arg::integer(fmt::format("atom{}", k)).above(0));
      values.insert(values.end(), {arg::real("Kstart"), arg::real("Kstop")});
      values.insert(values.end(), targets.begin(), targets.end());
      return values;
    };
    const std::vector<Parameter> lengths{arg::real("r0start"), arg::real("r0stop").optional()};
    return Syntax(
        "Restrains lengths and angles between single atoms, whatever the group. The scalar is the energy, "
        "and "
        "the vector its parts from lengths, angles and dihedrals.",
        {},
        {{"bond", on_atoms(2, lengths), "K (r - r0)^2"},
         {"lbound", on_atoms(2, lengths), "the same, but only below r0"},
         {"angle", on_atoms(3, {arg::real("theta0")}), "K (theta - theta0)^2"},
         {"dihedral", on_atoms(4, {arg::real("phi0")}), "K (1 + cos(n phi - phi0))"},
         {"mult",
          {arg::integer("n").at_least(0).at_most(1000).otherwise("1")},
          "for the dihedral before it"}});
  }

  Restrain(const Identity& identity, const Arguments& arguments, const Context& context)
      : ExternalForce(identity, context, {.energy = true, .force = true}) {
    for (const Argument& keyword : arguments.keywords()) {
      if (keyword.name != "mult") {
        add(keyword);
      } else if (!restraints_.empty() && restraints_.back().atoms.size() == 4) {
        restraints_.back().multiplicity = keyword.real();
      } else {
        fail("fix restrain: mult belongs to a dihedral; put it just after one");
      }
    }
    if (restraints_.empty()) fail("fix restrain needs a bond, lbound, angle or dihedral; add one");
    std::ranges::sort(ids_);
    ids_.erase(std::ranges::unique(ids_).begin(), ids_.end());
    id_buffer_.assign(ids_);
  }

  void keep(State& state) override {
    state("energies", energies_);
    state.require(energies_.size() == 3, "energies");
  }

  double scalar() override { return energies_[0] + energies_[1] + energies_[2]; }
  const std::vector<double>& vector() override { return energies_; }

  // The atoms are few and may be far apart, so every rank learns of them all.
  void post_force() override {
    const Rows<const AtomId> ids = id_buffer_.view();
    const Rows<const AtomId> id = system().particles.id.view();
    const Rows<const Vec3> x = system().particles.x.view();
    const Rows<SightedAtom> sighted = sighted_.zeroed(ids_.size());
    const Box box = system().box;
    for_each(
        "restrain: find", system().particles.count(), KOKKOS_LAMBDA(int i) {
          if (const std::int64_t k = place_among(ids, id[i]); k >= 0) sighted[k] = {box.wrapped(x[i]), true};
        });

    const Rows<const Vec3> added = forces_.assign(evaluate());
    const Rows<Vec3> f = system().particles.f.view();
    for_each(
        "restrain: push", system().particles.count(), KOKKOS_LAMBDA(int i) {
          if (const std::int64_t k = place_among(ids, id[i]); k >= 0) f[i] += added[k];
        });
  }

 private:
  struct Restraint {
    std::vector<AtomId> atoms;
    bool is_lower_bound = false;
    std::array<double, 2> stiffness{};  // at the start and at the end
    std::array<double, 2> target{};
    double multiplicity = 1;
  };

  void add(const Argument& keyword) {
    const std::size_t count = keyword.name == "dihedral" ? 4 : (keyword.name == "angle" ? 3 : 2);
    Restraint& restraint = restraints_.emplace_back();
    for (std::size_t k = 0; k < count; ++k) {
      if (std::ranges::count(restraint.atoms, keyword.integer(k)) > 0) {
        fail("fix restrain: a {} names atom {} twice; give different atoms", keyword.name,
             keyword.integer(k));
      }
      restraint.atoms.push_back(keyword.integer(k));
      ids_.push_back(keyword.integer(k));
    }
    const double unit = count == 2 ? 1 : std::numbers::pi / 180;
    restraint.is_lower_bound = keyword.name == "lbound";
    restraint.stiffness = {keyword.real(count), keyword.real(count + 1)};
    restraint.target = {unit * keyword.real(count + 2), unit * keyword.real(keyword.words.size() - 1)};
  }

  [[nodiscard]] std::size_t place_of(AtomId id) const {
    return std::ranges::lower_bound(ids_, id) - ids_.begin();
  }

  [[nodiscard]] std::vector<SightedAtom> all_atoms() const {
    const auto own = sighted_.read();
    std::vector<SightedAtom> atoms(own.begin(), own.end());
    comm().merge_each<SightedAtom>(atoms);
    for (std::size_t k = 0; k < atoms.size(); ++k) {
      if (!atoms[k].exists)
        fail("fix {} restrains atom {}, which does not exist; correct the ID", id(), ids_[k]);
    }
    return atoms;
  }

  /// Sets the energies, and returns the force on each atom.
  std::vector<Vec3> evaluate() {
    const std::vector<SightedAtom> atoms = all_atoms();
    const Box& box = system().box;
    const Clock& clock = system().clock;
    std::vector<Vec3> forces(atoms.size());
    std::ranges::fill(energies_, 0);
    for (const Restraint& restraint : restraints_) {
      const std::size_t count = restraint.atoms.size();
      std::array<Vec3, 3> steps;
      for (std::size_t k = 1; k < count; ++k) {
        const Vec3 step = atoms[place_of(restraint.atoms[k])].x - atoms[place_of(restraint.atoms[k - 1])].x;
        steps[k - 1] = step - box.shift(box.periods_in(step));
      }
      const RestrainedShape shape = RestrainedShape::of(std::span(steps).first(count - 1));
      const double stiffness = clock.ramp(restraint.stiffness[0], restraint.stiffness[1]);
      const double excess =
          restraint.multiplicity * shape.value - clock.ramp(restraint.target[0], restraint.target[1]);
      if (restraint.is_lower_bound && excess >= 0) continue;
      energies_[count - 2] += stiffness * (count == 4 ? 1 + std::cos(excess) : excess * excess);
      const double slope = stiffness * (count == 4 ? -restraint.multiplicity * std::sin(excess) : 2 * excess);
      for (std::size_t k = 0; k < count; ++k)
        forces[place_of(restraint.atoms[k])] -= slope * shape.gradient[k];
    }
    return forces;
  }

  std::vector<Restraint> restraints_;
  std::vector<AtomId> ids_;
  Buffer<AtomId> id_buffer_;
  Buffer<SightedAtom> sighted_;
  Buffer<Vec3> forces_;
  std::vector<double> energies_ = std::vector<double>(3);
};

const bool restrain_registered = register_fix<Restrain>("restrain");

}  // namespace
}  // namespace mote
