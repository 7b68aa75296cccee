#include "modify/fix.h"

namespace mote {
namespace {

class Viscous final : public Fix {
 public:
  static Syntax syntax() {
    return Syntax(
        "Adds the friction -gamma v, without noise.",
        {arg::real("gamma").at_least(0).means("force per velocity")},
        {{"scale", {arg::word("type"), arg::real("ratio").at_least(0)}, "multiply gamma for one type"}});
  }

  Viscous(const Identity& identity, const Arguments& arguments, const Context& context)
      : Fix(identity, {.hooks = {Hook::post_force},
                       .is_memoryless = true,
                       .can_be_previewed = true,
                       .needs_inertia = true}),
        atoms_(context.system.particles) {
    const int types = context.system.atom_types();
    std::vector<double> gamma(types + 1, arguments["gamma"].real());
    for (const Argument& scale : arguments.keywords()) {
      gamma[IndexRange::single(scale.word(), types, "atom type")] = gamma[0] * scale.real(1);
    }
    gamma_.assign(gamma);
  }

  void post_force() override {
    const Rows<Vec3> f = atoms_.f.view();
    const Rows<const Vec3> v = atoms_.v.view();
    const Rows<const int> type = atoms_.type.view();
    const Rows<const double> gamma = gamma_.view();
    for_each_in(atoms_, group(), "viscous", KOKKOS_LAMBDA(int i) { f[i] -= gamma[type[i]] * v[i]; });
  }

 private:
  Particles& atoms_;
  Buffer<double> gamma_;
};

const bool viscous_registered = register_fix<Viscous>("viscous");

}  // namespace
}  // namespace mote
