#include "method/link_energies.h"

#include "collective/group_links.h"
#include "force/bonded_forces.h"
#include "quantity/quantities.h"

namespace mote {
namespace {

class LinkEnergies final : public Compute {
 public:
  LinkEnergies(const Identity& identity, const Arguments& /*arguments*/, const Context& context, Typed kind)
      : Compute(identity, context.system),
        quantities_(context.quantities),
        kind_(kind),
        term_(BondedForces::of(context.forces, kind)) {
    static_cast<void>(term_.chosen.required(name_of(kind)));
    set_offer({.vector_size = static_cast<int>(term_.parts().size()), .extensive = {true}});
  }

  void begin_run() override {
    if (std::ssize(term_.parts()) == offer().vector_size) return;
    fail("compute {}: the number of {} styles has changed from {} to {}; define the compute anew", id(),
         name_of(kind_), offer().vector_size.value_or(0), term_.parts().size());
  }

  std::vector<double> evaluate_vector() override {
    begin_run();
    quantities_.thermo.preview.before_reading_energies();
    quantities_.thermo.forces.catch_up(ForceField::Stage::coefficients);
    std::vector<LinkProbe> links;
    for (const GroupLink& link : links_within(quantities_.system(), quantities_.comm(), kind_, Groups::all)) {
      if (link.type > 0) links.push_back({link.type, link.arms});
    }
    std::vector<double> energies;
    Buffer<LinkProbe> probes;
    for (const Chosen<BondedStyle>* part : term_.parts()) {
      part->style->probe(probes.assign(links));
      ExactSum own;
      for (const LinkProbe& probe : probes.read()) own.add(probe.energy);
      energies.push_back(quantities_.comm().merged(own).value());
      if (!std::isfinite(energies.back())) {
        fail("the energy of {} style {} is not finite; look for atoms that lie on top of each other",
             name_of(kind_), part->name);
      }
    }
    return energies;
  }

 private:
  Quantities& quantities_;
  Typed kind_;
  const BondedForces& term_;
};

}  // namespace

Style<Compute> link_energies_style(Typed kind) {
  return Style<Compute>::variant_of<LinkEnergies>(
      Syntax(fmt::format("A vector with the energy of each part of {}_style hybrid.", name_of(kind))), kind);
}

}  // namespace mote
