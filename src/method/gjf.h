#pragma once

#include "method/bath.h"
#include "method/constraint_partners.h"

namespace mote {

/// One of Gronbech-Jensen's methods. They differ in c2, the factor by which a step damps the velocity.
struct GjfMethod {
  int number = 1;
  double given_c2 = 0;  ///< for method 7

  /// (1 - c2) / a for a = dt * rate, in forms that hold as a goes to 0.
  [[nodiscard]] MOTE_INLINE double c3(double a) const {
    switch (number) {
      case 1: return 1 / (1 + a / 2);
      case 2: return a > 0 ? -::expm1(-a) / a : 1;
      case 3: return 1;
      case 4: return 2 / (1 + 2 * a + sqrt(1 + 4 * a));
      case 5: return 1 / (1 + a);
      case 6: return (1 + a / 4) / ((1 + a / 2) * (1 + a / 2));
      case 7: return (1 - given_c2) / a;
      default: return 1 - a / (1 + sqrt(1 + a * a));
    }
  }
};

/// A Langevin bath whose positions sample a harmonic well exactly at any stable timestep.
///
/// It is a force under which velocity Verlet makes the method's positions. Verlet's own velocity means
/// nothing then, so the atoms hold the method's velocity instead, and each half kick gets the force that
/// leads from that to the half-step velocity, or back. So a barostat sees the right kinetic pressure.
class Gjf final : public BathFix, public VerletVariant {
 public:
  Gjf(const Identity& identity, const Arguments& arguments, const Context& context, GjfMethod method,
      bool reports_half_step);

  void begin_run() override;
  void first_step() override;
  void begin_motion() override;
  void initial_integrate() override { move_the_unmoved(true); }
  void last_force() override;
  void final_integrate() override { move_the_unmoved(false); }
  void finish_motion() override;

  [[nodiscard]] std::string_view objection(bool corrects_velocities) const override;
  void amend_forecasts(const Rows<DriftForecast>& forecasts) override;
  void follow_late_forces(const Rows<const Vec3>& forces) override;

  /// Half of the next step's noise is in the velocity already.
  [[nodiscard]] Rows<Vec3> velocity_memory() const override { return next_random_->view(); }

  /// Verlet's velocity is `scale` times the reported one, plus `offset`. So it follows what other fixes do to
  /// that.
  struct VerletVelocity {
    using Number = double;

    std::array<double, 3> offset;
    double scale;  ///< 0 if the bath has not acted on the atom in the last step

    [[nodiscard]] MOTE_INLINE Vec3 from(const Vec3& reported) const {
      return scale * reported + Vec3{offset[0], offset[1], offset[2]};
    }

    MOTE_INLINE void fit(const Vec3& verlet, const Vec3& reported) {
      const Vec3 rest = verlet - scale * reported;
      offset = {rest.x, rest.y, rest.z};
    }
  };

  void move_the_unmoved(bool drifts);
  void replace_forces();
  void replace_plain_forces();

  /// Carries the velocities of atoms that have entered or left the bath in this step from one kind of
  /// dynamics to the other.
  void follow_crossings(const ThermalMotion& thermal, const AtomNumbers& rate,
                        const AtomNumbers& temperature);

  /// The part of each force that goes to speed up the bias. It has no rows if there is no flow.
  Rows<const Vec3> forces_on_flow();

 private:
  [[nodiscard]] double stability_limit() const override { return method_.number == 3 ? 2 : HUGE_VAL; }

  /// In the common case, Verlet's velocity follows from the reported one and the force, so nothing is stored.
  [[nodiscard]] bool needs_no_offset() const { return reports_half_step_ && is_plain(); }

  /// And if nothing measures it, the atoms may hold Verlet's velocity during a step, which is faster.
  [[nodiscard]] bool takes_short_cut() const { return needs_no_offset() && !shows_whole_steps_; }
  [[nodiscard]] double plain_damping() const { return system().clock.timestep() * common_rate().value(); }

  GjfMethod method_;
  bool reports_half_step_;
  GroupMask moved_by_others_ = 0;
  bool shows_whole_steps_ = false;  // to a barostat or to bodies, as soon as they have had their kick
  bool has_dynamic_group_ = false;
  ScopedField<Vec3> next_random_;
  ScopedField<VerletVelocity> verlet_;
  Rows<const double> rates_;  // of the last replace_forces()
  Buffer<Vec3> true_force_;
  Buffer<Vec3> force_on_flow_;
};

}  // namespace mote
