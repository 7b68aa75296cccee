// What the styles share that change Lennard-Jones between an inner cutoff and the outer one.
#pragma once

#include "potential/lennard_jones.h"

namespace mote {

struct SwitchedLennardJones {
  static Syntax settings_with(std::string summary) {
    return Syntax(std::move(summary), {arg::real("inner_cutoff").above(0), global_cutoff()});
  }
  static Syntax coefficients() {
    return Syntax("", {arg::real("epsilon"), arg::real("sigma").at_least(0),
                       arg::real("inner_cutoff").above(0).optional(), own_cutoff()});
  }

  /// At one distance: the energy, the force and its slope.
  struct Expansion {
    double energy;
    double force;
    double slope;
  };

  static Expansion expansion_at(double r, const Coefficients& c) {
    const double ratio6 = std::pow(c["sigma"] / r, 6);
    const double scale = 4 * c["epsilon"] * ratio6;
    return {scale * (ratio6 - 1), scale * (12 * ratio6 - 6) / r, -scale * (156 * ratio6 - 42) / (r * r)};
  }

  static constexpr auto interacts = &LennardJones::interacts;
  static constexpr auto mix = &LennardJones::mix;
  static constexpr bool needs_doubles = true;
};

template <class Potential>
class SwitchedStyle final : public PairPotential<Potential> {
  using Base = PairPotential<Potential>;

 public:
  using Base::Base;

  void configure(const Arguments& settings) override {
    check_order(settings);
    Base::configure(settings);
  }

 private:
  Coefficients read_coefficients(const Arguments& arguments) override {
    if (arguments.given("inner_cutoff") != arguments.given("cutoff")) {
      fail("pair_coeff for {} has only one cutoff; give the inner and the outer, or neither",
           this->origin().name);
    }
    if (arguments.given("cutoff")) check_order(arguments);
    return Base::read_coefficients(arguments);
  }

  void check_order(const Arguments& arguments) const {
    if (arguments["inner_cutoff"].real() > arguments["cutoff"].real()) {
      fail("the inner cutoff of pair style {} lies beyond the outer; swap them", this->origin().name);
    }
  }
};

}  // namespace mote
