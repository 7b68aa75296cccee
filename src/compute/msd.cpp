#include "method/mean_components.h"
#include "method/remembered_vectors.h"
#include "modify/compute.h"

namespace mote {
namespace {

struct PositionsInFrame {
  Unwrapped x;
  Vec3 drift;

  MOTE_INLINE Vec3 operator[](int i) const { return x[i] - drift; }
};

class MeanSquareDisplacement final : public Compute {
 public:
  static Syntax syntax() {
    return Syntax(
        "The mean square displacement since the compute was defined: x, y, z and their sum.", {},
        {{"com", {arg::yes_no().otherwise("no")}, "leave out the drift of the group's centre of mass"},
         {"average", {arg::yes_no().otherwise("no")}, "measure from each atom's mean position so far"}});
  }

  MeanSquareDisplacement(const Identity& identity, const Arguments& arguments, const Context& context)
      : Compute(identity, context.system),
        system_(context.system),
        comm_(context.comm),
        follows_centre_(arguments["com"].yes()),
        averages_(arguments["average"].yes()),
        origins_(system_.particles, identity, follows_centre_ ? "position from the centre" : "position") {
    set_offer({.vector_size = 4});
    begin_run();
  }

  void begin_run() override { origins_.complete_with(positions()); }

  void keep(State& state) override {
    state("averaged at", averaged_at_);
    state("samples", samples_);
  }

  std::vector<double> evaluate_vector() override {
    const PositionsInFrame x = positions();
    const Rows<Remembered> origin = origins_.view();
    const bool is_new_sample = averages_ && averaged_at_ != system_.clock.noise_tick();
    const double share = is_new_sample ? 1 / (samples_ + 1) : 0;
    const auto mean_position = KOKKOS_LAMBDA(int i) {
      const Vec3 before = origin[i].vector_or(x[i]);
      return before + share * (x[i] - before);
    };
    std::vector<double> result = mean_components(
        system_, comm_, group(), KOKKOS_LAMBDA(int i) {
          const Vec3 displacement = x[i] - mean_position(i);
          return times(displacement, displacement);
        });
    // A reader between runs leaves no trace.
    if (is_new_sample && system_.clock.running) {
      for_each(
          "msd origins", system_.particles.count(),
          KOKKOS_LAMBDA(int i) { origin[i] = Remembered::of(mean_position(i)); });
      averaged_at_ = system_.clock.noise_tick();
      ++samples_;
    }
    return result;
  }

  /// The mean displacement, by mass, of the atoms of a group that have an origin. It is not that of the
  /// group's centre, which also jumps when atoms join or leave.
  [[nodiscard]] std::optional<Vec3> drift_of(GroupMask members) const {
    system_.assign_masses();
    const Rows<const double> mass = system_.particles.mass.view();
    const Rows<const Remembered> origin = origins_.view();
    const Unwrapped x(system_);
    const auto totals = sum_over<4>(
        system_, comm_, members, KOKKOS_LAMBDA(int i, ExactSums<4>& sums) {
          if (origin[i].is_set == 0) return;
          sums.add(0, mass[i] * (x[i] - origin[i].vector()));
          sums[3].add(mass[i]);
        });
    return totals.value(3) > 0 ? std::optional(totals.vector(0) / totals.value(3)) : std::nullopt;
  }

 private:
  [[nodiscard]] PositionsInFrame positions() const {
    std::optional<Vec3> drift = follows_centre_ ? drift_of(group()) : Vec3{};
    if (!drift) drift = drift_of(Groups::all);
    return {Unwrapped(system_), drift.value_or(Vec3{})};
  }

  System& system_;
  const Communicator& comm_;
  bool follows_centre_;
  bool averages_;
  RememberedVectors origins_;
  std::optional<std::uint64_t> averaged_at_;
  double samples_ = 1;
};

const bool msd_registered = register_compute<MeanSquareDisplacement>("msd");

}  // namespace
}  // namespace mote
