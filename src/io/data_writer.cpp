#include "io/data_writer.h"

#include <fmt/ranges.h>

#include "comm/root_file.h"
#include "core/version.h"
#include "run/atom_values.h"
#include "run/extra_properties.h"

namespace mote {
namespace {

void write_header(RootFile& file, const System& system) {
  file.write(fmt::format(
      "LAMMPS data file via write_data of mote {}, timestep = {}, units = {}\n\n{} atoms\n{} atom types\n",
      version, system.clock.step(), system.units.name, system.total_atoms, system.atom_types()));
  system.topology.for_each_kind([&](const auto& links) {
    if (links.types > 0) {
      file.write(fmt::format("{0} {1}s\n{2} {1} types\n", links.total, links.name, links.types));
    }
  });
  file.write("\n");
  for (int axis = 0; axis < 3; ++axis) {
    file.write(
        fmt::format("{0} {1} {2}lo {2}hi\n", system.box.lo()[axis], system.box.hi()[axis], axis_name(axis)));
  }
}

void write_section(RootFile& file, std::string_view title, const std::vector<std::string>& lines) {
  if (!lines.empty()) file.write(fmt::format("\n{}\n\n{}\n", title, joined(lines, "\n")));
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
  if (forces.pair.style) {
    write_section(file, (all_pairs ? "PairIJ Coeffs # " : "Pair Coeffs # ") + forces.pair.name,
                  forces.pair.style->data_lines(system.atom_types(), all_pairs));
  }
  if (forces.bond.style) {
    write_section(file, "Bond Coeffs # " + forces.bond.name,
                  forces.bond.style->data_lines(system.topology.bonds.types));
  }
  if (forces.angle.style) {
    write_section(file, "Angle Coeffs # " + forces.angle.name,
                  forces.angle.style->data_lines(system.topology.angles.types));
  }
}

template <class T>
std::vector<T> copy_if_present(const Field<T>* field) {
  if (!field) return {};
  const auto values = field->read();
  return {values.begin(), values.end()};
}

std::vector<RowKey> keys_by_id(const Particles& atoms) {
  std::vector<RowKey> keys;
  for (const AtomId id : atoms.id.read()) keys.push_back({0, id});
  return keys;
}

void write_atoms(RootFile& file, const System& system) {
  const Particles& atoms = system.particles;
  const auto id = atoms.id.read();
  const auto type = atoms.type.read();
  const auto positions = atoms.x.read();
  const auto images = atoms.image.read();
  const std::vector<AtomId> molecule = copy_if_present(system.molecule());
  const std::vector<double> charge = copy_if_present(system.charge());
  const std::vector<RowKey> keys = keys_by_id(atoms);

  file.write(fmt::format("\nAtoms # {}\n\n", system.style.name));
  file.write_rows(keys, [&](std::size_t i, std::string& out) {
    Vec3 x = positions[i];
    Int3 image = images[i];
    system.box.wrap(x, image);
    out += system.style.molecule ? fmt::format("{} {} {}", id[i], molecule[i], type[i])
                                 : fmt::format("{} {}", id[i], type[i]);
    if (system.style.charge) out += fmt::format(" {}", charge[i]);
    out += fmt::format(" {} {} {} {} {} {}\n", x.x, x.y, x.z, image.x, image.y, image.z);
  });

  const auto v = atoms.v.read();
  file.write("\nVelocities\n\n");
  file.write_rows(keys, [&](std::size_t i, std::string& out) {
    out += fmt::format("{} {} {} {}\n", id[i], v[i].x, v[i].y, v[i].z);
  });
}

void write_extras(RootFile& file, const ExtraProperties& owner, Quantities& quantities) {
  const std::vector<std::string> names = owner.properties();
  const AtomColumns columns(AtomValue::all_of(names, quantities), Groups::all);
  std::vector<std::vector<double>> values;
  for (std::size_t k = 0; k < names.size(); ++k) values.push_back(columns[k].copy_to_vector());
  const std::vector<RowKey> keys = keys_by_id(quantities.system().particles);
  file.write(fmt::format("\n{} # {}\n\n", owner.id(), joined(names)));
  file.write_rows(keys, [&](std::size_t i, std::string& out) {
    out += fmt::format("{}", keys[i].id);
    for (const std::vector<double>& column : values) out += fmt::format(" {}", column[i]);
    out += '\n';
  });
}

template <int size>
void write_links(RootFile& file, const Particles& atoms, const Links<size>& links) {
  if (links.total == 0) return;
  std::vector<RowKey> keys;
  std::vector<Link<size>> kept;
  links.for_each_kept(atoms, [&](int /*row*/, const Link<size>& link) {
    keys.push_back({0, link.atoms[Link<size>::keeper]});
    kept.push_back(link);
  });
  file.write(size == 2 ? "\nBonds\n\n" : "\nAngles\n\n");
  file.write_rows(
      keys,
      [&](std::size_t k, std::string& out) {
        out += fmt::format("{} {}\n", kept[k].type, fmt::join(kept[k].atoms, " "));
      },
      true);
}

}  // namespace

void write_data(const std::string& path, WrittenCoefficients coefficients, bool with_fixes,
                const Context& context) {
  const System& system = context.system;
  RootFile file(context.comm, context.disk, path);
  write_header(file, system);
  write_section(file, "Masses", mass_lines(system));
  if (coefficients != WrittenCoefficients::none) {
    write_coefficients(file, system, context.forces, coefficients == WrittenCoefficients::all_pairs);
  }
  if (system.total_atoms > 0) write_atoms(file, system);
  system.topology.for_each_kind([&](const auto& links) { write_links(file, system.particles, links); });
  for (const auto& fix : context.modify.fixes()) {
    const auto* const owner = dynamic_cast<const ExtraProperties*>(fix.get());
    if (with_fixes && owner && owner->is_written_to_data() && system.total_atoms > 0) {
      write_extras(file, *owner, context.quantities);
    }
  }
  file.flush();
}

}  // namespace mote
