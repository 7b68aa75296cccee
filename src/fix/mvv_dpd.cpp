#include "method/constraint_partners.h"
#include "method/verlet_moves.h"
#include "modify/fix.h"

namespace mote {
namespace {

/// Groot and Warren's velocity Verlet, in which friction sees a guess at the velocity at the end of the step.
class ModifiedVerlet final : public Fix, public VerletVariant {
 public:
  static Syntax syntax() {
    return Syntax("Like nve, but the forces are computed with a predicted velocity.",
                  {arg::real("lambda").otherwise("0.5").means("the share of a step's kick that it has had")});
  }

  ModifiedVerlet(const Identity& identity, const Arguments& arguments, const Context& context)
      : Fix(identity, {{Hook::initial_integrate, Hook::final_integrate}, Role::integrator}),
        system_(context.system),
        extra_kicks_(2 * arguments["lambda"].real() - 1),
        advances_(system_.particles, identity.field_name("advances")) {
    advances_->is_derived = true;
  }

  void initial_integrate() override {
    const VerletMoves moves(system_);
    const Rows<Vec3> v = system_.particles.v.view();
    const Rows<const Vec3> f = system_.particles.f.view();
    const Rows<Vec3> advance = advances_->view();
    const double extra_kicks = extra_kicks_;
    for_each_in(
        system_.particles, group(), "mvv/dpd: predict", KOKKOS_LAMBDA(int i) {
          moves.half_kick(i);
          moves.drift(i);
          advance[i] = extra_kicks * moves.half_kick_of(i, f[i]);
          v[i] += advance[i];
        });
  }

  void final_integrate() override {
    const VerletMoves moves(system_);
    const Rows<Vec3> v = system_.particles.v.view();
    const Rows<const Vec3> advance = advances_->view();
    for_each_in(
        system_.particles, group(), "mvv/dpd: correct", KOKKOS_LAMBDA(int i) {
          v[i] -= advance[i];
          moves.half_kick(i);
        });
  }

  void amend_forecasts(const Rows<DriftForecast>& forecasts) override {
    if (system_.clock.step() == system_.clock.run.first) return;
    const Rows<const Vec3> advance = advances_->view();
    for_each_in(
        system_.particles, group(), "mvv/dpd: forecast",
        KOKKOS_LAMBDA(int i) { forecasts[i].velocity -= advance[i]; });
  }

 private:
  System& system_;
  double extra_kicks_;
  ScopedField<Vec3> advances_;
};

const bool mvv_dpd_registered = register_fix<ModifiedVerlet>("mvv/dpd");

}  // namespace
}  // namespace mote
