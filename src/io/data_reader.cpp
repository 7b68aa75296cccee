#include "io/data_reader.h"

#include <numeric>
#include <set>
#include <sstream>

#include "collective/link_editing.h"
#include "comm/directory.h"
#include "force/bonded_forces.h"
#include "force/force_field.h"
#include "force/pair_forces.h"
#include "system/atom_property.h"

namespace mote {
namespace {

/// The mistake on the earliest line, so that every rank count reports the same one.
class FirstMistake {
 public:
  void note(std::int64_t line, std::string message) {
    if (line_ == 0 || line < line_) std::tie(line_, message_) = std::pair(line, std::move(message));
  }

  void report(const Communicator& comm, const std::string& path) const {
    constexpr std::int64_t none = std::numeric_limits<std::int64_t>::max();
    const std::int64_t first = none - comm.max(line_ == 0 ? 0 : none - line_);
    comm.together([&] {
      if (line_ == first) fail("{}:{}: {}", path, line_, message_);
    });
  }

 private:
  std::int64_t line_ = 0;
  std::string message_;
};

std::optional<Typed> links_with_coefficients_in(const std::string& section) {
  for (const Typed kind : link_kinds) {
    if (section == title_of(kind) + " Coeffs") return kind;
  }
  return std::nullopt;
}

class DataReader {
 public:
  DataReader(std::string path, DataOptions options, const Context& context)
      : path_(std::move(path)),
        options_(std::move(options)),
        system_(context.system),
        comm_(context.comm),
        log_(context.log),
        forces_(context.forces),
        first_row_(system_.particles.count()),
        addition_(options_.addition.value_or(DataAddition())) {}

  void read() {
    comm_.on_root([&] { parser_.emplace(path_, system_.style, system_.box, options_.extras); });
    const DataHeader header = comm_.broadcast_value(parser_ ? parser_->header() : DataHeader{});
    prepare_box(header);
    if (parser_) parser_->place_in(system_.box, options_.shift);
    log_.line("Reading data file ...\n  orthogonal box = {}", system_.box.describe());

    for (bool more = true; more;) {
      DataBatch batch;
      comm_.on_root([&] { more = parser_->read(batch); });
      more = comm_.broadcast_value(more);
      add_atoms(sent_home(std::move(batch.atoms)));
      for (const VelocityRecord& record : sent_home(std::move(batch.velocities))) {
        velocities_.push_back(record);
      }
      for (const EllipsoidRecord& record : sent_home(std::move(batch.ellipsoids)))
        ellipsoids_.push_back(record);
      for (const LinkRecord& record : sent_home(std::move(batch.links))) links_.push_back(record);
      for (const ExtraRecord& record : sent_home(std::move(batch.extras))) extras_.push_back(record);
    }
    if (parser_) {
      for (const std::string& warning : parser_->warnings()) log_.warn("{}", warning);
    }
    system_.total_atoms += header.atoms;
    const std::vector<TypeLine> type_lines = shared_type_lines();
    if (options_.addition) map_types(header, type_lines);
    match_records();
    apply_type_lines(type_lines);

    log_.line("  {} atoms", header.atoms);
    system_.topology.for_each_kind([&](const auto& links) {
      if (links.total > 0) log_.line("  {} {}s", links.total, links.name);
    });
  }

 private:
  void prepare_box(const DataHeader& header) {
    Extent bounds{header.bounds.lo + options_.shift, header.bounds.hi + options_.shift};
    if (options_.addition) {
      const Extent present{system_.box.lo(), system_.box.hi()};
      bounds.merge(present);
      if (bounds.lo != present.lo || bounds.hi != present.hi) system_.box.define(bounds);
      return;
    }
    ByKind<int> types;
    for (const Typed kind : all_typed) types[kind] = header.types[kind] + options_.extra_types[kind];
    if (types[Typed::atom] > most_atom_types) fail("there can be at most {} atom types", most_atom_types);
    system_.create_box(bounds, types);
  }

  /// Where both have labels, a type of the file is that with the same label, or else the first without one.
  void map_types(const DataHeader& header, const std::vector<TypeLine>& lines) {
    for (const Typed kind : all_typed) {
      std::vector<int>& types = type_map_[kind];
      types.resize(system_.style.has(kind) ? header.types[kind] + 1 : 0);
      std::iota(types.begin(), types.end(), addition_.type_offsets[kind]);
      const bool goes_by_labels = !system_.labels.of(kind).empty() && addition_.type_offsets[kind] == 0;
      for (const TypeLine& line : lines) {
        if (!goes_by_labels || line.section != label_section_of(kind)) continue;
        const std::vector<std::string> words = split(line.text);
        int type = system_.labels.find(kind, words[1]).value_or(0);
        if (type == 0) {
          for (type = 1; system_.labels.of(kind).contains(type);) ++type;
          if (type <= system_.type_count(kind)) system_.labels.set(kind, type, words[1]);
        }
        types[std::stoi(words[0])] = type;
      }
      if (types.size() < 2 || std::ranges::max(types) <= system_.type_count(kind)) continue;
      fail(
          "'{0}' needs {1} type {2}, but the box has {3} {1} types; add 'extra/{1}/types {4}' to the first "
          "read_data, or raise the count in create_box",
          path_, name_of(kind), std::ranges::max(types), system_.type_count(kind),
          std::ranges::max(types) - system_.type_count(kind));
    }
    for (int& type : system_.particles.type.write_from(first_row_)) type = type_map_[Typed::atom][type];
    for (LinkRecord& link : links_) link.type = type_map_[link.kind][link.type];
  }

  /// For a type in a section of coefficients, which may be a range in the first file.
  [[nodiscard]] std::string mapped_type(Typed kind, const std::string& word) const {
    const std::vector<int>& types = type_map_[kind];
    if (types.empty()) return word;
    return std::to_string(types[IndexRange::single(word, static_cast<int>(types.size()) - 1,
                                                   fmt::format("{} type", name_of(kind)))]);
  }

  /// From the IDs in the file to those that the atoms get.
  void renumber_atoms() {
    if (!options_.addition) return;
    const Particles& atoms = system_.particles;
    std::vector<AtomId> ids;
    for (AtomId& id : system_.particles.id.write_from(first_row_)) ids.push_back(id += addition_.id_offset);
    const std::vector<char> is_taken = look_up<char>(comm_, atoms.id.read().span().first(first_row_),
                                                     std::vector<char>(first_row_, 1), 1, ids);
    for (std::size_t k = 0; k < ids.size(); ++k) {
      if (is_taken[k]) {
        mistake_.note(
            atom_lines_[k],
            fmt::format("there already is an atom {}; use 'add append', or a larger offset", ids[k]));
      }
      if (ids[k] > largest_atom_id)
        mistake_.note(atom_lines_[k], "this atom's ID would exceed 2^60; use a smaller offset");
    }
    if (!system_.molecule()) return;
    for (AtomId& molecule : system_.molecule()->write_from(first_row_)) molecule += addition_.molecule_offset;
  }

  template <class Record>
  [[nodiscard]] std::vector<Record> sent_home(std::vector<Record> records) const {
    if (comm_.size() == 1) return records;
    std::map<int, std::vector<Record>> by_home;
    for (const Record& record : records) by_home[home_rank(record.id, comm_.size())].push_back(record);
    return comm_.deliver(by_home);
  }

  void add_atoms(const std::vector<AtomRecord>& records) {
    Particles& atoms = system_.particles;
    const int first = atoms.count();
    atoms.resize(first + std::ssize(records));
    const auto fill = [&]<class T>(Field<T>& field, T AtomRecord::* member) {
      const auto values = field.write_from(first);
      for (std::size_t k = 0; k < records.size(); ++k) values[k] = records[k].*member;
    };
    fill(atoms.id, &AtomRecord::id);
    fill(atoms.type, &AtomRecord::type);
    fill(atoms.x, &AtomRecord::x);
    fill(atoms.image, &AtomRecord::image);
    if (system_.style.molecule) fill(*system_.molecule(), &AtomRecord::molecule);
    if (system_.style.charge) fill(*system_.charge(), &AtomRecord::charge);
    system_.set_defaults_from(first);
    if (system_.style.dipole) fill(*system_.dipole(), &AtomRecord::dipole);
    if (system_.style.sphere) fill(*system_.radius(), &AtomRecord::radius);
    if (system_.style.has_size()) fill(*system_.own_mass(), &AtomRecord::mass);
    for (GroupMask& groups : atoms.groups.write_from(first)) groups = options_.groups;
    for (const AtomRecord& record : records) {
      atom_lines_.push_back(record.line);
      awaits_shape_.push_back(record.is_ellipsoid);
    }
  }

  /// Rows are counted from the file's first atom here.
  void match_records() {
    const auto all_ids = system_.particles.id.read();
    const std::span<const AtomId> id = all_ids.span().subspan(first_row_);
    const IdIndex index(id);
    if (const int row = index.first_repeat(); row >= 0) {
      mistake_.note(atom_lines_[row],
                    fmt::format("atom ID {} already stands in line {}; give each atom its own", id[row],
                                atom_lines_[index.row_of(id[row])]));
    }
    mistake_.report(comm_, path_);
    match_velocities(index);
    if (system_.style.ellipsoid) match_ellipsoids(index);
    match_extras(index);
    system_.topology.for_each_kind([&](auto& links) { match_links(index, links); });
    renumber_atoms();
    mistake_.report(comm_, path_);
  }

  void match_velocities(const IdIndex& index) {
    const auto v = system_.particles.v.write_from(first_row_);
    std::vector<bool> has_one(system_.particles.count());
    for (const VelocityRecord& record : velocities_) {
      const int row = index.row_of(record.id);
      if (row < 0 || has_one[row]) {
        return mistake_.note(record.line,
                             fmt::format("atom {} {}; correct the ID", record.id,
                                         row < 0 ? "is not in the Atoms section" : "already has a velocity"));
      }
      has_one[row] = true;
      v[row] = {record.v[0], record.v[1], record.v[2]};
    }
    if (!system_.style.has_size()) return;
    const auto spin = system_.spin()->write_from(first_row_);
    for (const VelocityRecord& record : velocities_) {
      spin[index.row_of(record.id)] = {record.spin[0], record.spin[1], record.spin[2]};
    }
  }

  void match_ellipsoids(const IdIndex& index) {
    const auto half_axes = system_.half_axes()->write_from(first_row_);
    const auto orientation = system_.orientation()->write_from(first_row_);
    const auto mass = system_.own_mass()->write_from(first_row_);
    for (const EllipsoidRecord& record : ellipsoids_) {
      const int row = index.row_of(record.id);
      if (row < 0 || !awaits_shape_[row]) {
        mistake_.note(
            record.line,
            fmt::format("atom {} has no ellipsoid flag in the Atoms section, or already has a shape; "
                        "correct the ID",
                        record.id));
        continue;
      }
      awaits_shape_[row] = false;
      half_axes[row] = record.half_axes;
      orientation[row] = record.orientation;
      mass[row] *= mass_per_density(record.half_axes);
    }
    if (const auto left = std::ranges::find(awaits_shape_, true); left != awaits_shape_.end()) {
      mistake_.note(
          atom_lines_[left - awaits_shape_.begin()],
          "this atom is flagged as an ellipsoid, but section Ellipsoids has no line for it; add one");
    }
  }

  void match_extras(const IdIndex& index) {
    std::map<std::string, std::pair<std::vector<int>, std::vector<double>>> by_property;
    std::vector<std::pair<int, AtomId>> molecules;
    for (const ExtraRecord& record : extras_) {
      const std::string& name = options_.extras[record.section].properties[record.column];
      const int row = index.row_of(record.id);
      const std::string problem =
          row < 0 ? "is not in the Atoms section"
                  : AtomProperty::named(name, system_)->objection_to(record.value, system_);
      if (!problem.empty()) return mistake_.note(record.line, fmt::format("atom {} {}", record.id, problem));
      if (name == "mol") {
        molecules.emplace_back(first_row_ + row, record.molecule);
        continue;
      }
      by_property[name].first.push_back(first_row_ + row);
      by_property[name].second.push_back(record.value);
    }
    for (const auto& [name, values] : by_property) {
      AtomProperty::named(name, system_)->store(system_, values.first, values.second);
    }
    if (molecules.empty()) return;
    const auto molecule = system_.molecule()->write();
    for (const auto& [row, id] : molecules) molecule[row] = id;
  }

  template <int size>
  void match_links(const IdIndex& index, Links<size>& links) {
    std::vector<LinkCopy<size>> copies;
    for (const LinkRecord& record : links_) {
      if (record.kind != links.kind) continue;
      if (const int row = index.row_of(record.id); row >= 0) {
        copies.push_back({first_row_ + row, {{}, record.type}});
        for (int k = 0; k < size; ++k) copies.back().link.atoms[k] = record.atoms[k] + addition_.id_offset;
      } else {
        mistake_.note(record.line,
                      fmt::format("this {} names atom {}, which is not in the Atoms section; correct the ID",
                                  links.name, record.id));
      }
    }
    add_links(links, system_.particles, comm_, copies);
  }

  [[nodiscard]] std::vector<TypeLine> shared_type_lines() const {
    std::string packed;
    if (parser_) {
      for (const TypeLine& line : parser_->type_lines()) {
        packed += fmt::format("{}\t{}\t{}\n", line.line, line.section, line.text);
      }
      check_style_hints();
    }
    std::istringstream lines(comm_.broadcast(packed));
    std::vector<TypeLine> shared;
    for (std::string number, section, text;
         getline(lines, number, '\t') && getline(lines, section, '\t') && getline(lines, text);) {
      shared.push_back({section, std::stoll(number), text});
    }
    return shared;
  }

  void apply_type_lines(const std::vector<TypeLine>& lines) {
    std::set<std::string> seen;
    for (const auto& [section, number, text] : lines) {
      try {
        const std::vector<std::string> words = split(text);
        const std::string types =
            joined(Words(words).first(section == "PairIJ Coeffs" && words.size() > 1 ? 2 : 1));
        if (!seen.insert(section + types).second) {
          fail("section {} gives type {} twice; correct one", section, types);
        }
        if (!section.ends_with("Coeffs") || !options_.skips_coefficients) apply_type_line(section, words);
      } catch (const Error& error) {
        fail("{}:{}: {}", path_, number, error.what());
      }
    }
  }

  void apply_type_line(const std::string& section, Words words) {
    const auto atom_type = [&](std::size_t k) {
      return system_.types_named(Typed::atom, mapped_type(Typed::atom, k < words.size() ? words[k] : ""));
    };
    const auto style_for = [&](auto& chosen, std::string_view kind) -> auto& {
      if (!chosen.style) {
        fail("section {} needs a {}_style; put one before read_data, or add the keyword nocoeff", section,
             kind);
      }
      return *chosen.style;
    };
    if (section == "Masses") {
      const Arguments mass = Syntax("", {arg::real("mass").above(0)}).parse("Masses", words.subspan(1));
      system_.type_masses[atom_type(0).first] = mass["mass"].real();
    } else if (section == "Pair Coeffs") {
      style_for(PairForces::of(forces_).chosen, "pair")
          .set_coefficients(atom_type(0), atom_type(0), words.subspan(1));
    } else if (section == "PairIJ Coeffs") {
      const IndexRange second = atom_type(1);
      style_for(PairForces::of(forces_).chosen, "pair")
          .set_coefficients(atom_type(0), second, words.subspan(2));
    } else if (const std::optional<Typed> kind = links_with_coefficients_in(section)) {
      BondedForces& links = BondedForces::of(forces_, *kind);
      if (!links.passes_over_coefficients()) style_for(links.chosen, name_of(*kind));
      links.set_coefficients(mapped_type(*kind, words[0]), words.subspan(1));
    } else {
      const Typed labelled = *std::ranges::find(all_typed, section, label_section_of);
      system_.labels.set(labelled, system_.type_named(labelled, mapped_type(labelled, words[0])), words[1]);
    }
  }

  void check_style_hints() const {
    for (const auto& [section, hint] : parser_->style_hints()) {
      std::string chosen(without_suffix(hint));
      if (section == "Atoms") chosen = system_.style.first_word();
      if (section.starts_with("Pair")) chosen = PairForces::of(forces_).chosen.name;
      if (const auto kind = links_with_coefficients_in(section))
        chosen = BondedForces::of(forces_, *kind).chosen.name;
      const bool is_read = section == "Atoms" || !options_.skips_coefficients;
      if (is_read && !hint.empty() && chosen != without_suffix(hint) && chosen != "none") {
        log_.warn("section {} of {} is marked as style {}, but is read as {}", section, path_, hint, chosen);
      }
    }
  }

  std::string path_;
  DataOptions options_;
  System& system_;
  const Communicator& comm_;
  Log& log_;
  ForceField& forces_;
  int first_row_;
  DataAddition addition_;
  ByKind<std::vector<int>> type_map_;  // empty unless the file is added

  std::optional<DataParser> parser_;  // on the first rank
  std::vector<std::int64_t> atom_lines_;
  std::vector<VelocityRecord> velocities_;
  std::vector<bool> awaits_shape_;
  std::vector<EllipsoidRecord> ellipsoids_;
  std::vector<LinkRecord> links_;
  std::vector<ExtraRecord> extras_;
  FirstMistake mistake_;
};

}  // namespace

void read_data(const std::string& path, const DataOptions& options, const Context& context) {
  DataReader(path, options, context).read();
}

}  // namespace mote
