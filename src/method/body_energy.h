#pragma once

#include "method/body_fix.h"

namespace mote {

/// One part of the kinetic energy of a fix's bodies.
class BodyEnergy final : public Compute {
 public:
  using Part = double BodyKinetics::*;

  static Style<Compute> style(std::string summary, Part twice_energy) {
    return Style<Compute>::variant_of<BodyEnergy>(Syntax(std::move(summary), {arg::id("fix-ID")}),
                                                  twice_energy);
  }

  BodyEnergy(const Identity& identity, const Arguments& arguments, const Context& context, Part twice_energy)
      : Compute(identity, context.system),
        modify_(context.modify),
        fix_(arguments["fix-ID"].word()),
        part_(twice_energy) {
    set_offer({.scalar = true, .scalar_is_extensive = true});
  }

  void begin_run() override { BodyFix::named(modify_, fix_); }
  double evaluate_scalar() override {
    return 0.5 * (BodyFix::named(modify_, fix_).bodies().kinetics(true).*part_);
  }

 private:
  const Modify& modify_;
  std::string fix_;
  Part part_;
};

}  // namespace mote
