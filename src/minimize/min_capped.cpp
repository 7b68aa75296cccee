#include "minimize/minimizer.h"
#include "system/rotors.h"

namespace mote {
namespace {

/// Steepest descent with a fixed mobility and a limit on each move, so that no overlap holds up the others.
class CappedDescent final : public Minimizer {
 public:
  CappedDescent(Landscape& landscape, const Arguments& settings)
      : landscape_(landscape),
        gamma_(settings["gamma"].real()),
        cap_(settings["dmax"].real()),
        turn_gamma_(settings[settings.given("gamma_r") ? "gamma_r" : "gamma"].real()),
        turn_cap_(settings[settings.given("dmax_r") ? "dmax_r" : "dmax"].real()) {
    const AtomStyle& style = landscape.system().style;
    landscape.use = {.counts_torques = style.dipole || style.ellipsoid};
  }

  std::string iterate() override {
    const System& system = landscape_.system();
    const Rows<Vec3> x = system.particles.x.view();
    const Rows<const Vec3> f = system.particles.f.view();
    const Rotors atoms(system);
    const Box box = system.box;
    const double gamma = gamma_;
    const double cap = cap_;
    const double turn_gamma = turn_gamma_;
    const double turn_cap = turn_cap_;
    const bool turns = landscape_.use.counts_torques;
    for_each(
        "sd/capped", system.particles.count(), KOKKOS_LAMBDA(int i) {
          Vec3 move;
          for (int axis = 0; axis < 3; ++axis) move[axis] = ::fmin(::fmax(gamma * f[i][axis], -cap), cap);
          x[i] += box.grid_step(move);
          if (!turns || squared(atoms.torque[i]) == 0) return;
          atoms.turn(
              i, Quaternion::about(::fmin(turn_gamma, turn_cap / norm(atoms.torque[i])) * atoms.torque[i]));
        });
    landscape_.evaluate();
    return {};
  }

  [[nodiscard]] double last_alpha() const override { return gamma_; }

 private:
  Landscape& landscape_;
  double gamma_;
  double cap_;
  double turn_gamma_;
  double turn_cap_;
};

const bool capped_descent_registered = register_minimizer<CappedDescent>("sd/capped");

}  // namespace
}  // namespace mote
