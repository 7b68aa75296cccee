#include "run/atom_values.h"

namespace mote {
namespace {

AtomProperty require_property(const std::string& name, const System& system) {
  if (const std::optional<AtomProperty> property = AtomProperty::named(name, system)) return *property;
  fail("mote has no per-atom value '{}'; {}", name, suggestion(name, AtomProperty::names()));
}

}  // namespace

AtomValue::AtomValue(const std::string& name, System& system)
    : name_(name), system_(&system), property_(require_property(name, system)) {}

Rows<const double> AtomValue::evaluate(Buffer<double>& values) const {
  property_.fill(*system_, values.prepare(system_->particles.count()));
  return values.view();
}

}  // namespace mote
