#include "KOKKOS/totals.h"
#include "method/verlet_moves.h"
#include "modify/fix.h"
#include "system/selection.h"

namespace mote {
namespace {

class NveLimit final : public Fix {
 public:
  static Syntax syntax() {
    return Syntax(
        "Like nve, but no atom moves farther than xmax in a step; for removing overlaps. Its scalar counts "
        "the limited kicks of this run.",
        {arg::real("xmax").above(0)});
  }

  NveLimit(const Identity& identity, const Arguments& arguments, const Context& context)
      : Fix(identity, {{Hook::initial_integrate, Hook::final_integrate}, Role::integrator}),
        system_(context.system),
        comm_(context.comm),
        longest_step_(arguments["xmax"].real()) {
    set_offer({.scalar = true, .scalar_is_extensive = true});
  }

  void keep(State& state) override {
    std::int64_t total = comm_.sum(limited_);
    if (state.is_checkpoint()) state("limited", total);
    limited_ = comm_.is_root() ? total : 0;
  }

  void first_step() override { limited_ = 0; }
  void initial_integrate() override { kick_and_drift(system_.clock.timestep()); }
  void final_integrate() override { kick_and_drift(0); }
  double scalar() override { return static_cast<double>(comm_.sum(limited_)); }

  void kick_and_drift(double drift_time) {
    const VerletMoves moves(system_);
    const Rows<Vec3> v = system_.particles.v.view();
    const double fastest = longest_step_ / system_.clock.timestep();
    limited_ += reduce_in<Count>(
                    system_, group(), "nve/limit",
                    KOKKOS_LAMBDA(int i, Count& limited) {
                      moves.half_kick(i);
                      if (squared(v[i]) > fastest * fastest) {
                        v[i] = (fastest / norm(v[i])) * v[i];
                        ++limited.value;
                      }
                      moves.drift(i, {drift_time, drift_time, drift_time});
                    })
                    .value;
  }

 private:
  System& system_;
  const Communicator& comm_;
  double longest_step_;
  std::int64_t limited_ = 0;
};

const bool nve_limit_registered = register_fix<NveLimit>("nve/limit");

}  // namespace
}  // namespace mote
