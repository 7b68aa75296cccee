#include "quantity/atom_values.h"

namespace mote {
namespace {

class PropertyAtom final : public Compute {
 public:
  static Syntax syntax() {
    return Syntax(
        "Properties of each atom, for the commands that take only computes.",
        {arg::word("property").repeated().means("i_name, d_name, or: " + joined(AtomProperty::names()))});
  }

  PropertyAtom(const Identity& identity, const Arguments& arguments, const Context& context)
      : Compute(identity, context.system), atoms_(context.system.particles) {
    for (const std::string& name : arguments["property"].words) {
      if (Reference::parse(name)) {
        fail("compute property/atom takes properties, and {} can be used as it is", name);
      }
      values_.emplace_back(name, context.quantities);
    }
    set_offer({.atom_columns = values_.size() == 1 ? 0 : static_cast<int>(values_.size())});
  }

  void evaluate_per_atom(AtomTable& table) override {
    for (const AtomValue& value : values_) value.settle_rows();
    const AtomRows out = table.zeroed(atoms_.count(), static_cast<int>(values_.size()));
    Buffer<double> buffer;
    for (int column = 0; column < std::ssize(values_); ++column) {
      const Rows<const double> values = values_[column].evaluate(buffer, group());
      for_each_in(atoms_, group(), "property/atom", KOKKOS_LAMBDA(int i) { out(i, column) = values[i]; });
    }
  }

 private:
  const Particles& atoms_;
  std::vector<AtomValue> values_;
};

const bool property_atom_registered = register_compute<PropertyAtom>("property/atom");

}  // namespace
}  // namespace mote
