#include "io/data_writer.h"

#include <fmt/ranges.h>

#include "comm/root_file.h"
#include "core/version.h"
#include "force/bonded_forces.h"
#include "force/force_field.h"
#include "force/pair_forces.h"
#include "modify/extra_properties.h"
#include "modify/modify.h"
#include "system/atom_property.h"

namespace mote {
namespace {

void write_header(RootFile& file, const System& system, std::int64_t ellipsoids) {
  file.write(fmt::format(
      "LAMMPS data file via write_data of mote {}, timestep = {}, units = {}\n\n{} atoms\n{} atom types\n",
      version, system.clock.step(), system.units.name, system.total_atoms, system.atom_types()));
  system.topology.for_each_kind([&](const auto& links) {
    if (links.types > 0) {
      file.write(fmt::format("{0} {1}s\n{2} {1} types\n", links.total, links.name, links.types));
    }
  });
  if (system.style.ellipsoid) file.write(fmt::format("{} ellipsoids\n", ellipsoids));
  file.write("\n");
  for (int axis = 0; axis < 3; ++axis) {
    file.write(
        fmt::format("{0} {1} {2}lo {2}hi\n", system.box.lo()[axis], system.box.hi()[axis], axis_name(axis)));
  }
}

void write_section(RootFile& file, std::string_view title, const std::vector<std::string>& lines) {
  if (!lines.empty()) file.write(fmt::format("\n{}\n\n{}\n", title, joined(lines, "\n")));
}

/// A section needs a line for every type.
void write_labels(RootFile& file, const System& system) {
  for (const Typed kind : all_typed) {
    std::vector<std::string> lines;
    for (const auto& [type, label] : system.labels.of(kind))
      lines.push_back(fmt::format("{} {}", type, label));
    if (std::ssize(lines) == system.type_count(kind)) write_section(file, label_section_of(kind), lines);
  }
}

std::vector<std::string> mass_lines(const System& system) {
  std::vector<std::string> lines;
  for (int type = 1; type <= system.atom_types(); ++type) {
    if (system.type_masses[type] == 0) return {};
    lines.push_back(fmt::format("{} {}", type, system.type_masses[type]));
  }
  return lines;
}

void write_coefficients(RootFile& file, const System& system, const ForceField& forces, bool all_pairs) {
  if (const Chosen<PairStyle>& pair = PairForces::of(forces).chosen; pair.style) {
    write_section(file, (all_pairs ? "PairIJ Coeffs # " : "Pair Coeffs # ") + pair.name,
                  pair.style->data_lines(system.atom_types(), all_pairs));
  }
  for (const Typed kind : link_kinds) {
    const BondedForces& links = BondedForces::of(forces, kind);
    write_section(file, fmt::format("{} Coeffs # {}", title_of(kind), links.chosen.name), links.data_lines());
  }
}

/// The words for the types of one kind, by number.
std::vector<std::string> type_words(const System& system, Typed kind, const DataContents& contents) {
  const std::map<int, std::string>& labels = system.labels.of(kind);
  const bool is_named =
      contents.names_types && contents.has_labels && std::ssize(labels) == system.type_count(kind);
  std::vector<std::string> words(1);
  for (int type = 1; type <= system.type_count(kind); ++type)
    words.push_back(is_named ? labels.at(type) : std::to_string(type));
  return words;
}

/// A column of a section, by its name in AtomStyle or AtomProperty.
std::vector<double> column_named(const std::string& name, System& system) {
  const auto property = [&](std::string_view own) {
    return AtomProperty::named(own, system)->on_host(system);
  };
  if (name == "rho") return std::vector<double>(system.particles.count());
  if (name != "density" && name != "ellipsoidflag") return property(name);
  const std::vector<double> x = property(system.style.sphere ? "diameter" : "shapex");
  const std::vector<double> y = system.style.sphere ? x : property("shapey");
  const std::vector<double> z = system.style.sphere ? x : property("shapez");
  std::vector<double> values = property("mass");
  for (std::size_t i = 0; i < values.size(); ++i) {
    values[i] = name == "density" ? values[i] / mass_per_density(0.5 * Vec3{x[i], y[i], z[i]}) : x[i] > 0;
  }
  return values;
}

/// A line for each atom that `is_listed` has no 0 for, if it is not empty.
void write_atom_section(RootFile& file, std::string_view title, Words names, System& system,
                        const std::vector<double>& is_listed = {}, Words types = {}) {
  // Each column is in one of the two.
  std::vector<std::vector<double>> columns;
  std::vector<std::vector<std::int64_t>> integers;
  for (const std::string& name : names) {
    const std::optional<AtomProperty> property = AtomProperty::named(name, system);
    const bool is_integer = property && property->is_integer();
    columns.push_back(is_integer ? std::vector<double>() : column_named(name, system));
    integers.push_back(is_integer ? property->integers_on_host(system) : std::vector<std::int64_t>());
  }
  std::vector<RowKey> keys;
  std::vector<int> rows;
  const auto id = system.particles.id.read();
  for (int i = 0; i < system.particles.count(); ++i) {
    if (!is_listed.empty() && is_listed[i] == 0) continue;
    keys.push_back({0, id[i]});
    rows.push_back(i);
  }
  file.write(fmt::format("\n{}\n\n", title));
  file.write_rows(keys, [&](std::size_t k, std::string& out) {
    for (std::size_t column = 0; column < columns.size(); ++column) {
      if (names[column] == "type") {
        out += types[integers[column][rows[k]]];
      } else if (columns[column].empty()) {
        fmt::format_to(std::back_inserter(out), "{}", integers[column][rows[k]]);
      } else {
        fmt::format_to(std::back_inserter(out), "{}", columns[column][rows[k]]);
      }
      out += column + 1 < columns.size() ? ' ' : '\n';
    }
  });
}

void write_atoms(RootFile& file, System& system, Words types) {
  std::vector<std::string> columns = system.style.data_columns;
  columns.insert(columns.end(), {"ix", "iy", "iz"});
  write_atom_section(file, "Atoms # " + system.style.first_word(), columns, system, {}, types);
  write_atom_section(file, "Velocities", system.style.velocity_columns(), system);
}

void write_extras(RootFile& file, const ExtraProperties& owner, System& system) {
  const std::string names = joined(owner.properties());
  write_atom_section(file, fmt::format("{} # {}", owner.id(), names), split("id " + names), system);
}

template <int size>
void write_links(RootFile& file, const Particles& atoms, const Links<size>& links, Words types) {
  if (links.total == 0) return;
  std::vector<RowKey> keys;
  std::vector<Link<size>> kept;
  links.for_each_kept(atoms, [&](int /*row*/, const Link<size>& link) {
    keys.push_back({0, link.atoms[Link<size>::keeper]});
    kept.push_back(link);
  });
  file.write(fmt::format("\n{}s\n\n", title_of(links.kind)));
  file.write_rows(
      keys,
      [&](std::size_t k, std::string& out) {
        out += fmt::format("{} {}\n", types[std::abs(kept[k].type)], fmt::join(kept[k].atoms, " "));
      },
      true);
}

}  // namespace

void write_data(const std::string& path, const DataContents& contents, const Context& context) {
  System& system = context.system;
  const std::vector<double> is_ellipsoid =
      system.style.ellipsoid ? column_named("ellipsoidflag", system) : std::vector<double>();
  const std::int64_t ellipsoids = context.comm.sum(std::ranges::count(is_ellipsoid, 1.0));
  RootFile file(context.comm, context.disk, path);
  write_header(file, system, ellipsoids);
  if (contents.has_labels) write_labels(file, system);
  write_section(file, "Masses", mass_lines(system));
  if (contents.coefficients != WrittenCoefficients::none) {
    write_coefficients(file, system, context.forces, contents.coefficients == WrittenCoefficients::all_pairs);
  }
  if (system.total_atoms > 0) write_atoms(file, system, type_words(system, Typed::atom, contents));
  system.topology.for_each_kind([&](const auto& links) {
    write_links(file, system.particles, links, type_words(system, links.kind, contents));
  });
  if (ellipsoids > 0) {
    write_atom_section(file, "Ellipsoids", split("id shapex shapey shapez quatw quati quatj quatk"), system,
                       is_ellipsoid);
  }
  for (const auto& fix : context.modify.fixes()) {
    const auto* const owner = dynamic_cast<const ExtraProperties*>(fix.get());
    if (contents.has_fixes && owner && owner->is_written_to_data() && system.total_atoms > 0) {
      write_extras(file, *owner, system);
    }
  }
  file.flush();
}

}  // namespace mote
