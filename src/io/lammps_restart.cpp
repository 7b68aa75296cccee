#include "io/lammps_restart.h"

#include "collective/link_editing.h"
#include "comm/directory.h"
#include "comm/shared_text.h"
#include "io/lammps_parser.h"

namespace mote {
namespace {

class LammpsLoader {
 public:
  LammpsLoader(Simulation& simulation, const std::function<void(Words)>& run_command)
      : system_(simulation.system), comm_(simulation.comm), log_(simulation.log), run_command_(run_command) {}

  void load(const std::string& path) {
    comm_.on_root([&] { parser_.emplace(path); });
    const auto header = comm_.broadcast_value(parser_ ? parser_->header() : LammpsParser::Header{});
    const std::string_view deck_units = system_.units.name;
    for (const std::string& line : shared(&LammpsParser::lines_before_box)) carry_out(line);
    if (deck_units != "lj" && deck_units != system_.units.name) {
      log_.warn("the units are now {}, as in the restart file, not {}", system_.units.name, deck_units);
    }
    system_.create_box(header.bounds, header.types);
    for (const std::string& name : shared(&LammpsParser::groups)) {
      group_bits_.push_back(name.empty() ? 0 : system_.groups.find_or_add(name).bit);
    }
    read_atoms();
    system_.total_atoms = header.atoms;
    system_.note_edit();
    for (const std::string& line : shared(&LammpsParser::lines_after_box)) carry_out(line);
    if (parser_) report(path);
  }

 private:
  [[nodiscard]] std::vector<std::string> shared(const std::vector<std::string>& (LammpsParser::*list)()
                                                    const) const {
    const bool has_any = parser_ && !((*parser_).*list)().empty();
    return broadcast_lines(comm_, has_any ? joined(((*parser_).*list)(), "\n") + '\n' : "");
  }

  void carry_out(const std::string& line) const {
    try {
      run_command_(split(line));
    } catch (const Error& error) {
      fail("it amounts to '{}', but {}", joined(split(line)), error.what());
    }
  }

  void read_atoms() {
    std::vector<LinkRecord> links;
    for (bool more = true; more;) {
      LammpsBatch batch;
      comm_.on_root([&] { more = parser_->read(batch); });
      more = comm_.broadcast_value(more);
      std::map<int, std::vector<LammpsAtom>> atoms_by_home;
      std::map<int, std::vector<LinkRecord>> links_by_home;
      for (const LammpsAtom& atom : batch.atoms)
        atoms_by_home[home_rank(atom.basics.id, comm_.size())].push_back(atom);
      for (const LinkRecord& link : batch.links)
        links_by_home[home_rank(link.id, comm_.size())].push_back(link);
      add_atoms(comm_.deliver(atoms_by_home));
      std::ranges::copy(comm_.deliver(links_by_home), std::back_inserter(links));
    }

    Particles& atoms = system_.particles;
    {
      const auto id = atoms.id.read();
      const IdIndex index(id.span());
      comm_.together([&] {
        if (index.first_repeat() >= 0) fail("it is damaged: it has atom {} twice", id[index.first_repeat()]);
        const auto x = atoms.x.read();
        for (int i = 0; i < atoms.count(); ++i) system_.box.require_near(x[i], id[i]);
        for (const LinkRecord& link : links) {
          if (index.row_of(link.id) < 0) fail("it links atom {}, which it does not have", link.id);
        }
      });
      system_.topology.for_each_kind([&](auto& of_kind) { match_links(of_kind, links, index); });
    }
    system_.wrap_atoms();
    if (system_.box.shrinks())
      system_.box.shrink_around(comm_.merged(extent_of(atoms.x.view(), atoms.count())));
  }

  void add_atoms(const std::vector<LammpsAtom>& records) {
    Particles& atoms = system_.particles;
    const int first = atoms.count();
    atoms.resize(first + std::ssize(records));
    const auto fill = [&](auto* field, const auto& value_of) {
      std::ranges::transform(records, field->write_from(first).begin(), value_of);
    };
    const auto basic = [](auto member) {
      return [=](const LammpsAtom& atom) { return atom.basics.*member; };
    };
    fill(&atoms.id, basic(&AtomRecord::id));
    fill(&atoms.type, basic(&AtomRecord::type));
    fill(&atoms.x, basic(&AtomRecord::x));
    fill(&atoms.image, basic(&AtomRecord::image));
    fill(&atoms.v, &LammpsAtom::v);
    fill(&atoms.groups, [&](const LammpsAtom& atom) {
      GroupMask groups = Groups::all;
      for (std::size_t bit = 0; bit < group_bits_.size(); ++bit)
        groups |= (atom.groups >> bit & 1U) * group_bits_[bit];
      return groups;
    });
    const AtomStyle& style = system_.style;
    if (style.molecule) fill(system_.molecule(), basic(&AtomRecord::molecule));
    if (style.charge) fill(system_.charge(), basic(&AtomRecord::charge));
    if (style.dipole) fill(system_.dipole(), basic(&AtomRecord::dipole));
    if (style.sphere) fill(system_.radius(), basic(&AtomRecord::radius));
    if (style.has_size()) fill(system_.own_mass(), basic(&AtomRecord::mass));
    if (style.has_size()) fill(system_.spin(), &LammpsAtom::spin);
    if (style.ellipsoid) fill(system_.half_axes(), &LammpsAtom::half_axes);
    if (style.ellipsoid) fill(system_.orientation(), &LammpsAtom::orientation);
  }

  template <int size>
  void match_links(Links<size>& links, const std::vector<LinkRecord>& records, const IdIndex& index) const {
    std::vector<LinkCopy<size>> copies;
    for (const LinkRecord& record : records) {
      if (record.kind != links.kind) continue;
      LinkCopy<size>& copy = copies.emplace_back(LinkCopy<size>{index.row_of(record.id), {{}, record.type}});
      std::copy_n(record.atoms.begin(), size, copy.link.atoms.begin());
    }
    add_links(links, system_.particles, comm_, copies);
  }

  void report(const std::string& path) const {
    log_.line("Reading restart file {} of LAMMPS ({}) ...\n  step {}, timestep {}, units {}, atom style {}",
              path, parser_->version(), system_.clock.step(), system_.clock.timestep(), system_.units.name,
              system_.style.name);
    log_.line("  orthogonal box = {}\n  {} atoms", system_.box.describe(), system_.total_atoms);
    system_.topology.for_each_kind([&](const auto& links) {
      if (links.total > 0) log_.line("  {} {}s", links.total, links.name);
    });
    log_.line("  groups: {}", joined(system_.groups.names()));
    for (const std::string& line : parser_->lines_after_box()) {
      if (split(line)[0].ends_with("_style")) log_.line("  {}", joined(split(line)));
    }
    for (const std::string& style : parser_->incomplete_styles()) {
      log_.line("  LAMMPS has not stored the coefficients of {}, so the deck must give them", style);
    }
    for (const std::string& fix : parser_->fixes()) {
      if (fix.ends_with("(property/atom)")) {
        log_.warn("the values of fix {} are dropped; to keep them, have LAMMPS write a data file", fix);
      } else {
        log_.line("Restart state left unused: fix {}", fix);
      }
    }
  }

  System& system_;
  const Communicator& comm_;
  Log& log_;
  const std::function<void(Words)>& run_command_;
  std::optional<LammpsParser> parser_;  // on the first rank
  std::vector<GroupMask> group_bits_;   // by LAMMPS's bit
};

}  // namespace

void read_lammps_restart(const std::string& path, Simulation& simulation,
                         const std::function<void(Words)>& run_command) {
  try {
    LammpsLoader(simulation, run_command).load(path);
  } catch (const Error& error) {
    fail(
        "cannot use '{0}', a restart file of LAMMPS: {1}. If LAMMPS can read it, convert it with 'lmp "
        "-restart2data {0} out.data', and use read_data",
        path, error.what());
  }
}

}  // namespace mote
