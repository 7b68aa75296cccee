#include "collective/group_links.h"
#include "quantity/atom_values.h"
#include "quantity/quantities.h"

namespace mote {
namespace {

/// LAMMPS stores a bond with its first atom, and with `newton off` with both.
Rows<const double> stored_bonds(Quantities& quantities, Buffer<double>& buffer) {
  const System& system = quantities.system();
  const auto newton = quantities.variables().choices.find("newton bond");
  const bool counts_both =
      newton != quantities.variables().choices.end() && to_yes_no(newton->second) == false;
  const Rows<const Link<2>> bonds = system.topology.bonds.field.view();
  const std::size_t width = system.topology.bonds.field.width();
  const Rows<const AtomId> id = system.particles.id.view();
  const Rows<double> counts = buffer.zeroed(system.particles.count());
  for_each(
      "stored bonds", system.particles.count(), KOKKOS_LAMBDA(int i) {
        for (std::size_t slot = i * width; slot < (i + 1) * width; ++slot) {
          if (bonds[slot].exists() && (counts_both || bonds[slot].atoms[0] == id[i])) counts[i] += 1;
        }
      });
  return counts;
}

class PropertyAtom final : public Compute {
 public:
  static Syntax syntax() {
    return Syntax("Properties of each atom, for the commands that take only computes.",
                  {arg::word("property")
                       .repeated()
                       .means("i_name, d_name, nbonds, or: " + joined(AtomProperty::names()))});
  }

  PropertyAtom(const Identity& identity, const Arguments& arguments, const Context& context)
      : Compute(identity, context.system), atoms_(context.system.particles), quantities_(context.quantities) {
    for (const std::string& name : arguments["property"].words) {
      if (Reference::parse(name)) {
        fail("compute property/atom takes properties, and {} can be used as it is", name);
      }
      std::optional<AtomValue>& value = values_.emplace_back();
      if (name == "nbonds") {
        require_links(context.system, Typed::bond, "the property nbonds");
      } else {
        value.emplace(name, context.quantities);
      }
    }
    set_offer({.atom_columns = values_.size() == 1 ? 0 : static_cast<int>(values_.size())});
  }

  void evaluate_per_atom(AtomTable& table) override {
    for (const std::optional<AtomValue>& value : values_) {
      if (value) value->settle_rows();
    }
    const AtomRows out = table.zeroed(atoms_.count(), static_cast<int>(values_.size()));
    Buffer<double> buffer;
    for (int column = 0; column < std::ssize(values_); ++column) {
      const std::optional<AtomValue>& value = values_[column];
      const Rows<const double> values =
          value ? value->evaluate(buffer, group()) : stored_bonds(quantities_, buffer);
      for_each_in(atoms_, group(), "property/atom", KOKKOS_LAMBDA(int i) { out(i, column) = values[i]; });
    }
  }

 private:
  const Particles& atoms_;
  Quantities& quantities_;
  std::vector<std::optional<AtomValue>> values_;  // none for nbonds
};

const bool property_atom_registered = register_compute<PropertyAtom>("property/atom");

}  // namespace
}  // namespace mote
