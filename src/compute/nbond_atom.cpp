#include "collective/group_links.h"
#include "modify/compute.h"

namespace mote {
namespace {

class BondsOfAtom final : public Compute {
 public:
  static Syntax syntax() {
    return Syntax("The number of each atom's bonds.", {},
                  {{"bond/type", {arg::word("type")}, "count only these"}});
  }

  BondsOfAtom(const Identity& identity, const Arguments& arguments, const Context& context)
      : Compute(identity, context.system), system_(context.system) {
    require_links(system_, Typed::bond, "compute nbond/atom");
    if (arguments.given("bond/type")) type_ = system_.type_named(Typed::bond, arguments["bond/type"].word());
    set_offer({.atom_columns = 0});
  }

  void evaluate_per_atom(AtomTable& table) override {
    const AtomRows out = table.zeroed(system_.particles.count(), 1);
    const Rows<const Link<2>> bonds = system_.topology.bonds.field.view();
    const std::size_t width = system_.topology.bonds.field.width();
    const int wanted = type_;
    for_each_in(
        system_.particles, group(), "nbond/atom", KOKKOS_LAMBDA(int i) {
          for (std::size_t slot = i * width; slot < (i + 1) * width; ++slot) {
            if (wanted > 0 ? bonds[slot].type == wanted : bonds[slot].type > 0) out(i, 0) += 1;
          }
        });
  }

 private:
  const System& system_;
  int type_ = 0;  // 0 for all
};

const bool nbond_atom_registered = register_compute<BondsOfAtom>("nbond/atom");

}  // namespace
}  // namespace mote
