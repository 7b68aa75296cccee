#include "run/compute.h"
#include "run/group_sums.h"

namespace mote {
namespace {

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
        origin_(system_.particles, "msd origin of " + identity.id),
        averaged_at_(system_.clock.noise_tick()) {
    set_offer({.vector_size = 4});
    move_origins(1);
  }

  std::vector<double> evaluate_vector() override {
    if (averages_ && std::exchange(averaged_at_, system_.clock.noise_tick()) != system_.clock.noise_tick()) {
      move_origins(1.0 / ++samples_);
    }

    const Vec3 centre = frame();
    const Unwrapped x(system_);
    const Rows<const Vec3> origin = origin_->view();
    const auto sums = sum_over<3>(
        system_.particles, comm_, group(), KOKKOS_LAMBDA(int i, ExactSums<3>& terms) {
          const Vec3 displacement = x[i] - centre - origin[i];
          terms.add(0, times(displacement, displacement));
        });
    const std::int64_t atoms = GroupBody(system_, comm_, group()).count();
    const Vec3 mean = atoms > 0 ? sums.vector(0) / static_cast<double>(atoms) : Vec3{};
    return {mean.x, mean.y, mean.z, mean.x + mean.y + mean.z};
  }

  /// Moves each origin this share of the way to its atom.
  void move_origins(double share) {
    const Vec3 centre = frame();
    const Unwrapped x(system_);
    const Rows<Vec3> origin = origin_->view();
    for_each(
        "msd origins", system_.particles.count(),
        KOKKOS_LAMBDA(int i) { origin[i] += share * (x[i] - centre - origin[i]); });
  }

 private:
  [[nodiscard]] Vec3 frame() const {
    return follows_centre_ ? GroupBody(system_, comm_, group()).centre() : Vec3{};
  }

  System& system_;
  const Communicator& comm_;
  bool follows_centre_;
  bool averages_;
  ScopedField<Vec3> origin_;
  std::uint64_t averaged_at_;
  double samples_ = 1;
};

const bool msd_registered = register_compute<MeanSquareDisplacement>("msd");

}  // namespace
}  // namespace mote
