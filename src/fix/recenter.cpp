#include <numbers>

#include "collective/group_sums.h"
#include "method/body_fix.h"

namespace mote {
namespace {

class Recenter final : public Fix {
 public:
  static Syntax syntax() {
    const auto coordinate = [](const char* name) { return arg::real(name).or_word("INIT").or_word("NULL"); };
    return Syntax(
        "Shifts the atoms in each step, so that the group's centre of mass stays at a point. The vector is "
        "the "
        "last shift, and the scalar its length.",
        {coordinate("x"), coordinate("y"), coordinate("z")},
        {{"shift", {arg::word("group")}, "the atoms that are shifted; by default the fix's own"},
         {"units",
          {arg::choice("unit", {"box", "lattice", "fraction"}).otherwise("lattice")},
          "of the point"},
         {"periodic",
          {arg::yes_no().otherwise("no")},
          "find the centre without image flags, as for a slab in its vapour"}});
  }

  Recenter(const Identity& identity, const Arguments& arguments, const Context& context)
      : Fix(identity, {.hooks = {Hook::post_integrate}}),
        system_(context.system),
        comm_(context.comm),
        modify_(context.modify),
        shifted_(arguments.given("shift") ? arguments["shift"].word() : identity.group.name),
        is_fraction_(arguments["units"].is("fraction")),
        is_periodic_(arguments["periodic"].yes()) {
    const Vec3 unit = system_.distance_unit(is_fraction_ ? "box" : arguments["units"].word());
    for (int axis = 0; axis < system_.box.dimension; ++axis) {
      const Argument& coordinate = arguments[std::string{axis_name(axis)}];
      holds_[axis] = !coordinate.is("NULL");
      if (holds_[axis] && !coordinate.is("INIT")) given_[axis] = unit[axis] * coordinate.real();
    }
    if (!context.disk.is_resuming) static_cast<void>(system_.groups.find(shifted_));
    set_offer({.scalar = true, .scalar_is_extensive = true, .vector_size = 3, .extensive = {true}});
  }

  void begin_run() override {
    static_cast<void>(system_.groups.find(shifted_));
    if (system_.clock.is_resuming || modify_.is_dynamic(identity().group.name)) return;
    if (GroupBody(system_, comm_, group()).count() == 0) {
      fail("fix {} has no centre to hold, since group {} is empty; put atoms into it", id(),
           identity().group.name);
    }
  }

  // A run that goes on where the last has ended keeps its point, so that the two are like one.
  void first_step() override {
    for (BodyFix* fix : BodyFix::all_in(modify_)) {
      fix->bodies().require_whole(system_.groups.find(shifted_).bit,
                                  identity().label() + " shifts its atoms");
    }
    const std::optional<Vec3> now = centre();
    if (!initial_ || now != left_at_) initial_ = now;
  }

  void end_run() override { left_at_ = centre(); }

  void keep(State& state) override {
    if (!state.loads() && system_.clock.running) left_at_ = centre();
    state("initial centre", initial_);
    state("last centre", left_at_);
    state("shift", shift_);
  }

  void post_integrate() override {
    const std::optional<Vec3> now = centre();
    shift_ = {};
    if (!now) return;
    if (!initial_) initial_ = now;
    const Box box = system_.box;
    for (int axis = 0; axis < 3; ++axis) {
      if (holds_[axis]) shift_[axis] = target_along(axis) - (*now)[axis];
    }
    // Whole periods go into the image flags, since the positions are only exact near the box.
    Int3 periods = box.periods_in(shift_);
    const Vec3 rest = shift_ - box.shift(periods);
    if (is_periodic_) {
      shift_ = rest;
      periods = {};
    }
    const Vec3 step = box.grid_step(rest);
    const Rows<Vec3> x = system_.particles.x.view();
    const Rows<Int3> image = system_.particles.image.view();
    for_each_in(
        system_.particles, system_.groups.find(shifted_).bit, "recenter", KOKKOS_LAMBDA(int i) {
          x[i] += step;
          image[i] = image[i] + periods;
        });
    for (BodyFix* fix : BodyFix::all_in(modify_))
      fix->follow_shift(system_.groups.find(shifted_).bit, step, periods);
  }

  double scalar() override { return norm(shift_); }
  const std::vector<double>& vector() override { return vector_ = {shift_.x, shift_.y, shift_.z}; }

  /// None for an empty group. With `periodic`, each periodic axis is bent into a circle, and the centre is
  /// the direction of the mean on that (Bai and Breen 2008). Evenly spread atoms add nothing to it.
  [[nodiscard]] std::optional<Vec3> centre() const {
    const Box box = system_.box;
    const Unwrapped unwrapped(system_);
    const Rows<const Vec3> x = system_.particles.x.view();
    const Rows<const double> mass = system_.particles.mass.view();
    const Vec3 wave = (2 * std::numbers::pi) * over({1, 1, 1}, box.lengths());
    Vec3 circles;
    for (int axis = 0; axis < 3; ++axis) circles[axis] = is_periodic_ && holds_[axis] && box.periodic(axis);
    const auto sums = sum_over<7>(
        system_, comm_, group(), KOKKOS_LAMBDA(int i, ExactSums<7>& terms) {
          Vec3 place = unwrapped[i];
          for (int axis = 0; axis < 3; ++axis) {
            if (circles[axis] == 0) continue;
            const double phase = wave[axis] * (box.wrapped(x[i]) - box.lo())[axis];
            place[axis] = sin(phase);
            terms[3 + axis].add(mass[i] * cos(phase));
          }
          terms.add(0, mass[i] * place);
          terms[6].add(mass[i]);
        });
    if (sums.value(6) == 0) return std::nullopt;
    Vec3 middle = sums.vector(0) / sums.value(6);
    for (int axis = 0; axis < 3; ++axis) {
      if (circles[axis] == 0) continue;
      middle[axis] = box.lo()[axis] + std::atan2(sums.value(axis), sums.value(3 + axis)) / wave[axis];
    }
    return middle;
  }

 private:
  [[nodiscard]] double target_along(int axis) const {
    const std::optional<double> given = given_[axis];
    if (!given) return initial_.value()[axis];
    return is_fraction_ ? system_.box.lo()[axis] + *given * system_.box.lengths()[axis] : *given;
  }

  System& system_;
  const Communicator& comm_;
  const Modify& modify_;
  std::string shifted_;
  bool is_fraction_;
  bool is_periodic_;
  std::array<bool, 3> holds_{};
  std::array<std::optional<double>, 3> given_;

  std::optional<Vec3> initial_;
  std::optional<Vec3> left_at_;
  Vec3 shift_;
  std::vector<double> vector_;
};

const bool recenter_registered = register_fix<Recenter>("recenter");

}  // namespace
}  // namespace mote
