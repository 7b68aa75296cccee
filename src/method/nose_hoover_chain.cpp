#include "method/nose_hoover_chain.h"

namespace mote {
namespace {

double mass_of_link(int link, const NoseHooverChain::Setting& setting) {
  return link == 0 ? setting.first_mass : setting.later_mass;
}

}  // namespace

double NoseHooverChain::acceleration_of(int link, const Setting& setting) const {
  const double before = velocities_[link - 1];
  return (mass_of_link(link - 1, setting) * before * before - setting.kt) / setting.later_mass;
}

void NoseHooverChain::follow(const Setting& setting) {
  for (int link = 1; link < length(); ++link) accelerations_[link] = acceleration_of(link, setting);
}

// The splitting of Martyna, Tuckerman, Tobias and Klein (1996): down the chain, the scaling, and up again.
double NoseHooverChain::half_step(double twice_kinetic, const Setting& setting) {
  if (length() == 0) return 1;
  const double dt = setting.dt / loops_;
  double factor = 1;
  const auto push = [&](int link) {
    if (link == 0) {
      accelerations_[0] = setting.first_mass > 0
                              ? (factor * factor * twice_kinetic - setting.twice_wanted) / setting.first_mass
                              : 0;
    }
    const double friction = std::exp(-dt / 8 * velocities_[link + 1]);
    velocities_[link] = (velocities_[link] * friction + dt / 4 * accelerations_[link]) * friction;
  };
  for (int loop = 0; loop < loops_; ++loop) {
    for (int link = length() - 1; link >= 0; --link) {
      push(link);
      velocities_[link] *= 1 - dt * setting.drag_rate;
    }
    factor *= std::exp(-dt / 2 * velocities_[0]);
    for (int link = 0; link < length(); ++link) {
      positions_[link] += dt / 2 * velocities_[link];
      if (link > 0) accelerations_[link] = acceleration_of(link, setting);
      push(link);
    }
  }
  return factor;
}

void NoseHooverChain::whole_step(double twice_kinetic, const Setting& setting, int stages) {
  if (length() == 0 || setting.first_mass == 0) return;
  // The exact solution under a constant force, and a constant friction from the next link.
  const auto relax = [&](int link, double time) {
    const double acceleration = link > 0 ? acceleration_of(link, setting)
                                         : (twice_kinetic - setting.twice_wanted) / setting.first_mass;
    const double damping = time * velocities_[link + 1];
    const double lost = -std::expm1(-damping);
    velocities_[link] += (damping != 0 ? lost / damping : 1) * time * acceleration - lost * velocities_[link];
  };
  const double outer_weight = 1 / (stages - 1 - std::cbrt(stages - 1));
  for (int stage = 0; stage < loops_ * stages; ++stage) {
    const double weight = stage % stages == stages / 2 ? 1 - (stages - 1) * outer_weight : outer_weight;
    const double time = weight * setting.dt / loops_;
    for (int link = length() - 1; link >= 0; --link) relax(link, time / 2);
    for (int link = 0; link < length(); ++link) positions_[link] += time * velocities_[link];
    for (int link = 0; link < length(); ++link) relax(link, time / 2);
  }
}

double NoseHooverChain::energy(const Setting& setting) const {
  double total = 0;
  for (int link = 0; link < length(); ++link) {
    total += (link == 0 ? setting.twice_wanted : setting.kt) * positions_[link] +
             0.5 * mass_of_link(link, setting) * velocities_[link] * velocities_[link];
  }
  return total;
}

void NoseHooverChain::keep(State& state) {
  const std::size_t size = positions_.size();
  state("positions", positions_);
  state("velocities", velocities_);
  state("accelerations", accelerations_);
  state.require(positions_.size() == size && velocities_.size() == size + 1 && accelerations_.size() == size,
                "positions");
}

}  // namespace mote
