#include "system/atom_property.h"

#include "core/error.h"

namespace mote {
namespace {

using Kind = AtomProperty::Kind;

struct PropertyName {
  std::string name;
  Kind kind;
  int axis = 0;
  std::string field = {};
  double factor = 1;
};

/// In place of an axis.
constexpr int whole_length = -1;

const std::vector<PropertyName>& property_names() {
  static const std::vector<PropertyName> table = [] {
    std::vector<PropertyName> names{{"id", Kind::id},
                                    {"mol", Kind::molecule},
                                    {"type", Kind::type},
                                    {"mass", Kind::mass},
                                    {"q", Kind::charge},
                                    {"radius", Kind::rotational, 0, "radius"},
                                    {"diameter", Kind::rotational, 0, "radius", 2},
                                    {"mu", Kind::rotational, whole_length, "dipole"}};
    for (int k = 0; k < 4; ++k)
      names.push_back({fmt::format("quat{}", "wijk"[k]), Kind::rotational, k, "orientation"});
    for (const PropertyName& pattern :
         std::vector<PropertyName>{{"#", Kind::position},
                                   {"#s", Kind::scaled},
                                   {"#u", Kind::unwrapped},
                                   {"#su", Kind::scaled_unwrapped},
                                   {"i#", Kind::image},
                                   {"v#", Kind::velocity},
                                   {"f#", Kind::force},
                                   {"mu#", Kind::rotational, 0, "dipole"},
                                   {"omega#", Kind::rotational, 0, "omega"},
                                   {"angmom#", Kind::rotational, 0, "angular momentum"},
                                   {"tq#", Kind::rotational, 0, "torque"},
                                   {"shape#", Kind::rotational, 0, "half axes", 2}}) {
      for (int axis = 0; axis < 3; ++axis) {
        names.push_back({pattern.name, pattern.kind, axis, pattern.field, pattern.factor});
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

/// For any field of doubles.
void fill_column(const AnyField& field, int column, double factor, int count, const Rows<double>& values) {
  const auto* const numbers = reinterpret_cast<const double*>(field.raw().first);
  const std::size_t stride = field.row_bytes() / sizeof(double);
  for_each(
      "atom property", count, KOKKOS_LAMBDA(int i) {
        const double* const row = numbers + i * stride;
        values[i] = column == whole_length ? norm({row[0], row[1], row[2]}) : factor * row[column];
      });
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

template <class T>
void store_in(Field<T>& field, int axis, std::span<const int> rows, std::span<const double> values) {
  const auto target = field.write();
  for (std::size_t k = 0; k < rows.size(); ++k) {
    if constexpr (std::is_arithmetic_v<T>) {
      target[rows[k]] = static_cast<T>(values[k]);
    } else {
      target[rows[k]][axis] = static_cast<decltype(T::x)>(values[k]);
    }
  }
}

}  // namespace

std::optional<AtomProperty> AtomProperty::named(std::string_view name, const System& system) {
  for (const PropertyName& entry : property_names()) {
    if (entry.name != name) continue;
    if (entry.kind == Kind::molecule) static_cast<void>(system.required_molecule());
    if (entry.kind == Kind::charge) static_cast<void>(system.required_charge());
    if (entry.kind == Kind::rotational && !system.particles.find_any(entry.field)) {
      fail("atom_style {} has no {}; use atom_style sphere, ellipsoid or dipole, whichever has it",
           system.style.name, name);
    }
    return AtomProperty(entry.kind, entry.axis, entry.field, entry.factor);
  }
  if (!name.starts_with("i_") && !name.starts_with("d_")) return std::nullopt;
  if (!system.particles.find<double>(name)) {
    fail("atoms have no property {0}; add it with 'fix ID all property/atom {0}'", name);
  }
  return AtomProperty(Kind::custom, 0, std::string(name));
}

std::vector<std::string> AtomProperty::names() {
  std::vector<std::string> names;
  for (const PropertyName& entry : property_names()) names.push_back(entry.name);
  return names;
}

bool AtomProperty::is_integer() const {
  return kind_ == Kind::id || kind_ == Kind::molecule || kind_ == Kind::type || kind_ == Kind::image ||
         field_.starts_with("i_");
}

void AtomProperty::fill(System& system, const Rows<double>& values) const {
  const Particles& atoms = system.particles;
  switch (kind_) {
    case Kind::id: return fill_from(atoms.id, atoms.count(), values);
    case Kind::molecule: return fill_from(*system.molecule(), atoms.count(), values);
    case Kind::type: return fill_from(atoms.type, atoms.count(), values);
    case Kind::charge: return fill_from(*system.charge(), atoms.count(), values);
    case Kind::custom: return fill_from(*atoms.find<double>(field_), atoms.count(), values);
    case Kind::velocity: return fill_column(atoms.v, axis_, 1, atoms.count(), values);
    case Kind::force: return fill_column(atoms.f, axis_, 1, atoms.count(), values);
    case Kind::rotational: return fill_column(*atoms.find_any(field_), axis_, factor_, atoms.count(), values);
    case Kind::mass: system.assign_masses(); return fill_from(atoms.mass, atoms.count(), values);
    default: return fill_coordinate(system, kind_, axis_, values);
  }
}

std::vector<double> AtomProperty::on_host(System& system) const {
  Buffer<double> buffer;
  fill(system, buffer.prepare(system.particles.count()));
  return buffer.copy_to_vector();
}

const Field<AtomId>* AtomProperty::identifiers(const System& system) const {
  if (kind_ == Kind::id) return &system.particles.id;
  return kind_ == Kind::molecule ? system.molecule() : nullptr;
}

std::vector<std::int64_t> AtomProperty::integers_on_host(System& system) const {
  if (const Field<AtomId>* const field = identifiers(system)) {
    const auto ids = field->read();
    return {ids.begin(), ids.end()};
  }
  std::vector<std::int64_t> integers;
  for (const double value : on_host(system)) integers.push_back(static_cast<std::int64_t>(value));
  return integers;
}

std::string AtomProperty::objection_to(double value, const System& system) const {
  const auto unless = [&](bool holds, std::string_view rule) {
    return holds ? "" : fmt::format("cannot have the value {:g}: {}", value, rule);
  };
  if (!std::isfinite(value)) return unless(false, "check the formula");
  const bool is_along_z = system.box.dimension == 2 && axis_ == 2;
  switch (kind_) {
    case Kind::type:
      return unless(value >= 1 && value < system.atom_types() + 1,
                    fmt::format("types go from 1 to {}", system.atom_types()));
    case Kind::molecule:
    case Kind::custom:
      return unless(!is_integer() || std::abs(value) < first_inexact_integer, "it is exact only below 2^53");
    case Kind::mass: return unless(value > 0, "a mass is positive");
    case Kind::image:
      return unless(value == 0 || (system.box.periodic(axis_) && !is_along_z && std::abs(value) < 1e9),
                    "only periodic axes have images");
    case Kind::rotational:
      if (field_ == "radius" || field_ == "half axes") return unless(value >= 0, "a size is not negative");
      return unless(value == 0 || system.box.dimension == 3 || axis_ == 2 || field_ == "dipole",
                    "a 2d simulation turns only about z");
    default: return {};
  }
}

void AtomProperty::store(System& system, std::span<const int> rows, std::span<const double> values) const {
  Particles& atoms = system.particles;
  const auto id = atoms.id.read();
  for (std::size_t k = 0; k < rows.size(); ++k) {
    if (const std::string objection = objection_to(values[k], system); !objection.empty()) {
      fail("atom {} {}", id[rows[k]], objection);
    }
    if (kind_ != Kind::position) continue;
    Vec3 moved = system.box.lo();
    moved[axis_] = values[k];
    system.box.require_near(moved, id[rows[k]]);
  }
  std::vector<double> stored(values.begin(), values.end());
  for (double& value : stored) value = is_integer() ? std::trunc(value) : value / factor_;
  switch (kind_) {
    case Kind::type: return store_in(atoms.type, 0, rows, stored);
    case Kind::molecule: return store_in(*system.molecule(), 0, rows, stored);
    case Kind::charge: return store_in(*system.charge(), 0, rows, stored);
    case Kind::image: return store_in(atoms.image, axis_, rows, stored);
    case Kind::velocity: return store_in(atoms.v, axis_, rows, stored);
    case Kind::custom: return store_in(*atoms.find<double>(field_), 0, rows, stored);
    case Kind::rotational:
      if (field_ == "radius") return store_in(*system.radius(), 0, rows, stored);
      return store_in(*atoms.find<Vec3>(field_), axis_, rows, stored);
    case Kind::position: store_in(atoms.x, axis_, rows, stored); return system.wrap_atoms();
    case Kind::mass:
      if (!system.own_mass()) {
        fail(
            "these atoms have their types' masses; use the mass command, or add 'fix ID all property/atom "
            "rmass'");
      }
      return store_in(*system.own_mass(), 0, rows, stored);
    default: throw std::logic_error("this property cannot be set");
  }
}

}  // namespace mote
