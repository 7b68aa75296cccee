#include <numbers>
#include <numeric>

#include "KOKKOS/totals.h"
#include "collective/insertion.h"
#include "core/park_miller.h"
#include "force/force_field.h"
#include "method/body_fix.h"
#include "system/point_set.h"

namespace mote {
namespace {

/// It draws LAMMPS's random numbers in LAMMPS's order, which all ranks do alike.
class Deposit final : public Fix {
 public:
  static Syntax syntax() {
    const std::vector<Parameter> range{arg::real("lo").otherwise("0"), arg::real("hi").otherwise("0")};
    const std::vector<Parameter> point{arg::real("x"), arg::real("y"), arg::real("z")};
    return Syntax("Inserts an atom or a molecule every few steps. Its scalar is the number of insertions.",
                  {arg::integer("N").at_least(0).means("insertions in all"),
                   arg::word("type").means("with mol, an offset to the template's types"),
                   arg::positive_int("M").means("steps between them"),
                   arg::integer("seed").above(0).at_most(ParkMiller::modulus - 1)},
                  {{"region", {arg::word("ID")}, "needed: where they go"},
                   {"id",
                    {arg::choice("rule", {"max", "next"}).otherwise("max")},
                    "IDs follow the largest in use, or never repeat"},
                   {"global", {arg::real("lo"), arg::real("hi")}, "this far above the highest atom"},
                   {"local",
                    {arg::real("lo"), arg::real("hi"), arg::real("delta").at_least(0)},
                    "the same, among the atoms within delta sideways"},
                   {"near", {arg::real("R").at_least(0).otherwise("0")}, "keep this distance from all atoms"},
                   {"gaussian",
                    {point[0], point[1], point[2], arg::real("sigma").above(0)},
                    "within the region, around this point"},
                   {"attempt", {arg::positive_int("Q").otherwise("10")}, "tries for each insertion"},
                   {"rate", {arg::real("V").otherwise("0")}, "the region rises at this speed"},
                   {"vx", range},
                   {"vy", range},
                   {"vz", range},
                   {"target", point, "turn the velocity towards this point"},
                   {"mol", {arg::word("template")}},
                   {"molfrac",
                    {arg::real("f").at_least(0).repeated()},
                    "the share of each of its molecules; by default equal"},
                   {"rigid", {arg::id("fix-ID")}, "each molecule becomes a body of this fix"},
                   {"shake", {arg::word("fix")}, "has no effect: fix shake finds new molecules itself"},
                   {"orient", point, "turn molecules only about this axis"},
                   units_keyword()});
  }

  Deposit(const Identity& identity, const Arguments& arguments, const Context& context)
      : Fix(identity, {.hooks = {Hook::pre_force}}),
        context_(context),
        system_(context.system),
        arguments_(arguments),
        unit_(system_.distance_unit(arguments["units"].word())),
        up_(system_.box.dimension - 1),
        random_(arguments["seed"].integer()),
        last_ids_(NewAtoms::after_all_in(system_, context.comm, Groups::all)) {
    if (!arguments.given("region")) fail("fix deposit needs a place for its atoms; add 'region ID'");
    if (arguments.given("orient") && squared(arguments["orient"].vector()) == 0) {
      fail("the axis of orient has no length; give a direction");
    }
    read_molecules();
    random_.skip(30);
    if (!context.disk.is_resuming) begin_run();
    set_offer({.scalar = true});
  }

  void begin_run() override {
    if (arguments_.given("rigid") && system_.clock.running) static_cast<void>(body_fix());
    const Extent bounds = region().bounds();
    for (int axis = 0; axis <= up_; ++axis) {
      if (std::max(-bounds.lo[axis], bounds.hi[axis]) >= Region::infinity) {
        fail("the region of fix {} has no end along {}; use a finite one, with 'side in'", id(),
             axis_name(axis));
      }
    }
  }

  void pre_force() override {
    if (system_.clock.step() == system_.clock.run.first) return;
    const Step elapsed = steps_seen_++;
    if (elapsed % arguments_["M"].integer() != 0 || inserted_ >= arguments_["N"].integer()) return;
    for (std::int64_t attempt = 0; attempt < arguments_["attempt"].integer(); ++attempt) {
      Placement placement{
          draw_point(static_cast<double>(elapsed + arguments_["M"].integer()) * system_.clock.timestep()),
          type_};
      const Molecule& molecule = arguments_.given("mol") ? draw_molecule(placement.turn) : molecules_[0];
      if (!overlaps(molecule, placement)) return insert(molecule, placement);
    }
    if (std::exchange(has_warned_, true)) return;
    context_.log.warn(
        "step {}: fix {} has found no free place, and tries again later; lower 'near', or raise 'attempt'",
        system_.clock.step(), id());
  }

  double scalar() override { return static_cast<double>(inserted_); }

  void keep(State& state) override {
    state("random", random_);
    state("steps", steps_seen_);
    state("inserted", inserted_);
    state("last ID", last_ids_.ids_after);
    state("last molecule ID", last_ids_.molecule_ids_after);
  }

  /// The highest coordinate of the atoms within a distance sideways, or else the box's lower face.
  [[nodiscard]] double surface_at(const Vec3& point, double reach) const {
    const Rows<const Vec3> x = system_.particles.x.view();
    const Box box = system_.box;
    const int up = up_;
    const Vec3 centre = box.wrapped(point);
    const auto compare = KOKKOS_LAMBDA(int i, Extent& found) {
      Vec3 across = box.wrapped(x[i]) - centre;
      across[up] = 0;
      for (int axis = 0; axis < up; ++axis) {
        if (box.periodic(axis))
          across[axis] = ::fmin(::fabs(across[axis]), box.lengths()[axis] - ::fabs(across[axis]));
      }
      if (squared(across) <= reach * reach) found.merge({box.wrapped(x[i]), box.wrapped(x[i])});
    };
    return std::max(
        context_.comm.merged(reduce<Extent>("deposit: surface", system_.particles.count(), compare)).hi[up],
        box.lo()[up]);
  }

 private:
  [[nodiscard]] const Region& region() const { return system_.regions.find(arguments_["region"].word()); }

  [[nodiscard]] BodyFix& body_fix() const {
    BodyFix& fix = BodyFix::named(context_.modify, arguments_["rigid"].word());
    if (!arguments_.given("mol") || !fix.bodies().choice().is_by_molecule()) {
      fail("the keyword rigid makes bodies of molecules; give fix {} a 'mol', and fix {} the style molecule",
           id(), fix.id());
    }
    return fix;
  }

  double draw_between(double low, double high) { return low + random_.uniform() * (high - low); }

  void read_molecules() {
    if (!arguments_.given("mol")) {
      type_ = system_.type_named(Typed::atom, arguments_["type"].word());
      molecules_ = {Molecule::single_atom()};
      return;
    }
    molecules_ = system_.templates.find(arguments_["mol"].word());
    type_ = type_offset_from(system_, arguments_["type"].word());
    for (const Molecule& molecule : molecules_) check_molecule(system_, molecule, type_);
    shares_.assign(molecules_.size(), 1 / static_cast<double>(molecules_.size()));
    const Argument& given = arguments_["molfrac"];
    if (given.empty()) return;
    shares_.clear();
    for (std::size_t k = 0; k < given.words.size(); ++k) shares_.push_back(given.real(k));
    if (shares_.size() != molecules_.size() ||
        std::abs(std::reduce(shares_.begin(), shares_.end()) - 1) > 1e-6) {
      fail("molfrac takes a share for each of the template's {} molecules, and they add up to 1",
           molecules_.size());
    }
  }

  Vec3 draw_in_region() {
    const Region& place = region();
    const Extent bounds = place.bounds();
    const Argument& gaussian = arguments_["gaussian"];
    for (int misses = 0; misses < 1'000'000; ++misses) {
      Vec3 point;
      for (int axis = 0; axis < 3; ++axis) {
        point[axis] = gaussian.empty() ? draw_between(bounds.lo[axis], bounds.hi[axis])
                                       : unit_[axis] * gaussian.real(axis) +
                                             random_.gaussian() * unit_.x * gaussian.real(3);
      }
      if (up_ == 1) point.z = 0;
      if (place.holds(point)) return point;
    }
    fail(
        "a million points in a row have missed the region of fix {}; check its shape, and the keyword "
        "gaussian",
        id());
  }

  Vec3 draw_point(double time) {
    Vec3 point = draw_in_region();
    point[up_] += time * unit_[up_] * arguments_["rate"].real();
    const Argument& height = arguments_[arguments_.given("local") ? "local" : "global"];
    if (height.empty()) return point;
    const double surface = surface_at(point, arguments_.given("local") ? unit_.x * height.real(2) : HUGE_VAL);
    point[up_] = surface + unit_[up_] * draw_between(height.real(0), height.real(1));
    return point;
  }

  const Molecule& draw_molecule(Quaternion& turn) {
    std::size_t chosen = 0;
    for (double rest = random_.uniform(); chosen + 1 < shares_.size() && rest > shares_[chosen];)
      rest -= shares_[chosen++];
    Vec3 axis{0, 0, 1};
    for (int k = 0; k < 3 && up_ == 2; ++k)
      axis[k] = arguments_.given("orient") ? arguments_["orient"].real(k) : random_.uniform() - 0.5;
    turn = Quaternion::about((2 * std::numbers::pi * random_.uniform() / norm(axis)) * axis);
    return molecules_[chosen];
  }

  [[nodiscard]] bool overlaps(const Molecule& molecule, const Placement& placement) const {
    const double distance = unit_.x * arguments_["near"].real();
    if (distance == 0) return false;
    PointSet points(system_.box, distance);
    for (const Molecule::Atom& atom : molecule.atoms) points.add(placement.place_of(atom));
    const bool is_near = std::ranges::any_of(
        system_.particles.x.read(), [&](const Vec3& x) { return points.is_near(system_.box.wrapped(x)); });
    return context_.comm.max(is_near) > 0;
  }

  Vec3 draw_velocity(const Vec3& from) {
    Vec3 velocity;
    for (int axis = 0; axis < 3; ++axis) {
      const Argument& range = arguments_[fmt::format("v{}", axis_name(axis))];
      velocity[axis] = unit_[axis] * draw_between(range.real(0), range.real(1));
    }
    if (arguments_.given("target")) {
      const Vec3 way = times(unit_, arguments_["target"].vector()) - from;
      if (squared(way) > 0) velocity = (norm(velocity) / norm(way)) * way;
    }
    return times(system_.box.axes(), velocity);
  }

  void insert(const Molecule& molecule, const Placement& placement) {
    NewAtoms new_atoms = NewAtoms::after_all_in(system_, context_.comm, Groups::all | group());
    if (arguments_["id"].is("next")) {
      new_atoms.ids_after = std::max(new_atoms.ids_after, last_ids_.ids_after);
      new_atoms.molecule_ids_after = std::max(new_atoms.molecule_ids_after, last_ids_.molecule_ids_after);
    }
    new_atoms.velocity = draw_velocity(placement.centre);
    last_ids_.ids_after = new_atoms.ids_after + std::ssize(molecule.atoms);
    last_ids_.molecule_ids_after = new_atoms.molecule_ids_after + molecule.molecule_ids();
    insert_molecules(system_, context_.comm, molecule,
                     std::vector(context_.comm.is_root() ? 1 : 0, placement), new_atoms);
    ++inserted_;
    context_.forces.follow_edit(ForceField::Edit::atoms);
    if (arguments_.given("rigid")) body_fix().bodies().add_molecules(new_atoms, molecule, placement);
  }

  Context context_;
  System& system_;
  Arguments arguments_;
  Vec3 unit_;
  int up_;
  int type_ = 0;
  std::vector<Molecule> molecules_;
  std::vector<double> shares_;

  ParkMiller random_;
  NewAtoms last_ids_;
  Step steps_seen_ = 0;
  std::int64_t inserted_ = 0;
  bool has_warned_ = false;
};

const bool deposit_registered = register_fix<Deposit>("deposit");

}  // namespace
}  // namespace mote
