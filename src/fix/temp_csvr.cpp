#include "KOKKOS/noise_loop.h"
#include "method/velocity_scaling.h"

namespace mote {
namespace {

/// The sum of the squares of `count` unit Gaussians, by Marsaglia and Tsang's method (2000) for the gamma
/// distribution. It uses the noise of the IDs from 1 on.
double chi_squared(double count, const Noise& noise) {
  if (count <= 0) return 0;
  const double shape = count / 2;
  const double d = (shape < 1 ? shape + 1 : shape) - 1.0 / 3;
  for (AtomId attempt = 1;; attempt += 2) {
    const double normal = drawn_for(attempt, noise, NoiseShape::gaussian).x;
    const Vec3 uniform = noise.centred(attempt + 1) + Vec3{0.5, 0.5, 0.5};
    const double cube = std::pow(1 + normal / sqrt(9 * d), 3);
    if (cube > 0 && log(uniform.x) < normal * normal / 2 + d * (1 - cube + log(cube))) {
      return 2 * d * cube * (shape < 1 ? std::pow(uniform.y, 1 / shape) : 1);
    }
  }
}

/// Bussi, Donadio and Parrinello (2007).
class TempCsvr final : public VelocityScaling {
 public:
  static Syntax syntax() {
    return Syntax(
        "Scales the velocities by a random factor that gives the canonical ensemble. Its scalar is the "
        "energy it has taken out.",
        {start_parameter(), stop_parameter(),
         arg::real("Tdamp").above(0).means("time in which the temperature relaxes"),
         arg::integer("seed").above(0)});
  }

  TempCsvr(const Identity& identity, const Arguments& arguments, const Context& context)
      : VelocityScaling(identity, arguments, context),
        damp_(arguments["Tdamp"].real()),
        noise_(arguments["seed"].integer(), Purpose::csvr, identity.id) {}

 private:
  [[nodiscard]] double next_temperature(double present, double wanted, double freedoms) const override {
    const Noise noise = noise_.at(clock().noise_tick());
    const double kept = std::exp(-clock().timestep() / damp_);
    const double fresh = (1 - kept) * wanted / freedoms;
    const double along = sqrt(kept * present) + sqrt(fresh) * drawn_for(0, noise, NoiseShape::gaussian).x;
    return along * along + fresh * chi_squared(freedoms - 1, noise);
  }

  double damp_;
  NoiseStream noise_;
};

const bool temp_csvr_registered = register_fix<TempCsvr>("temp/csvr");

}  // namespace
}  // namespace mote
