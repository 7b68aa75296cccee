#include "system/atom_property.h"

#include "core/error.h"

namespace mote {
namespace {

using Kind = AtomProperty::Kind;

struct PropertyName {
  std::string name;
  Kind kind;
  int axis = 0;
};

const std::vector<PropertyName>& property_names() {
  static const std::vector<PropertyName> table = [] {
    std::vector<PropertyName> names{{"id", Kind::id},
                                    {"mol", Kind::molecule},
                                    {"type", Kind::type},
                                    {"mass", Kind::mass},
                                    {"q", Kind::charge}};
    for (const PropertyName& pattern : std::vector<PropertyName>{{"#", Kind::position},
                                                                 {"#s", Kind::scaled},
                                                                 {"#u", Kind::unwrapped},
                                                                 {"#su", Kind::scaled_unwrapped},
                                                                 {"i#", Kind::image},
                                                                 {"v#", Kind::velocity},
                                                                 {"f#", Kind::force}}) {
      for (int axis = 0; axis < 3; ++axis) {
        names.push_back({pattern.name, pattern.kind, axis});
        names.back().name[pattern.name.find('#')] = axis_name(axis);
      }
    }
    return names;
  }();
  return table;
}

template <class T>
void fill_from(const Field<T>& field, int count, const Rows<double>& values) {
  const Rows<const T> source = field.view();
  for_each("atom property", count, KOKKOS_LAMBDA(int i) { values[i] = static_cast<double>(source[i]); });
}

void fill_component(const Field<Vec3>& field, int axis, int count, const Rows<double>& values) {
  const Rows<const Vec3> source = field.view();
  for_each("atom property", count, KOKKOS_LAMBDA(int i) { values[i] = source[i][axis]; });
}

void fill_coordinate(const System& system, Kind kind, int axis, const Rows<double>& values) {
  const Box box = system.box;
  const Rows<const Vec3> positions = system.particles.x.view();
  const Rows<const Int3> images = system.particles.image.view();
  for_each(
      "atom coordinate", system.particles.count(), KOKKOS_LAMBDA(int i) {
        Vec3 x = positions[i];
        Int3 image = images[i];
        box.wrap(x, image);
        if (kind == Kind::unwrapped || kind == Kind::scaled_unwrapped) x += box.shift(image);
        const bool scaled = kind == Kind::scaled || kind == Kind::scaled_unwrapped;
        values[i] = scaled ? (x[axis] - box.lo()[axis]) / box.lengths()[axis] : x[axis];
        if (kind == Kind::image) values[i] = image[axis];
      });
}

}  // namespace

std::optional<AtomProperty> AtomProperty::named(std::string_view name, const System& system) {
  for (const PropertyName& entry : property_names()) {
    if (entry.name != name) continue;
    if (entry.kind == Kind::molecule && !system.molecule()) {
      fail("atom_style {} has no molecule IDs; use atom_style bond, angle, molecular or full",
           system.style.name);
    }
    if (entry.kind == Kind::charge && !system.charge()) {
      fail("atom_style {} has no charges; use atom_style charge or full", system.style.name);
    }
    return AtomProperty(entry.kind, entry.axis);
  }
  return std::nullopt;
}

std::vector<std::string> AtomProperty::names() {
  std::vector<std::string> names;
  for (const PropertyName& entry : property_names()) names.push_back(entry.name);
  return names;
}

bool AtomProperty::is_integer() const {
  return kind_ == Kind::id || kind_ == Kind::molecule || kind_ == Kind::type || kind_ == Kind::image;
}

void AtomProperty::fill(System& system, const Rows<double>& values) const {
  const Particles& atoms = system.particles;
  switch (kind_) {
    case Kind::id: return fill_from(atoms.id, atoms.count(), values);
    case Kind::molecule: return fill_from(*system.molecule(), atoms.count(), values);
    case Kind::type: return fill_from(atoms.type, atoms.count(), values);
    case Kind::charge: return fill_from(*system.charge(), atoms.count(), values);
    case Kind::velocity: return fill_component(atoms.v, axis_, atoms.count(), values);
    case Kind::force: return fill_component(atoms.f, axis_, atoms.count(), values);
    case Kind::mass: system.assign_masses(); return fill_from(atoms.mass, atoms.count(), values);
    default: return fill_coordinate(system, kind_, axis_, values);
  }
}

}  // namespace mote
