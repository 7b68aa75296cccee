#include "method/force_terms.h"

namespace mote {
namespace {

class PotentialEnergy final : public Compute {
 public:
  static Syntax syntax() {
    return Syntax("The potential energy, or the parts of it that the keywords name.", {},
                  ForceTerms::keywords());
  }

  PotentialEnergy(const Identity& identity, const Arguments& arguments, const Context& context)
      : Compute(identity, context.system), terms_(arguments, context) {
    require_group_all(identity);
    set_offer({.scalar = true, .scalar_is_extensive = true});
  }

  double evaluate_scalar() override { return terms_.total().energy; }

 private:
  ForceTerms terms_;
};

const bool pe_registered = register_compute<PotentialEnergy>("pe");

}  // namespace
}  // namespace mote
