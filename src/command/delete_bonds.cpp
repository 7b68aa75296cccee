#include "collective/link_editing.h"
#include "command/command.h"

namespace mote {
namespace {

/// Type 0 is that of broken bonds in LAMMPS, of which there are none here.
IndexRange switched_types(const System& system, Typed kind, const std::string& word) {
  if (word == "0" || word == "0*0" || word == "*0") return {};
  return system.types_named(kind, word.starts_with("0*") ? word.substr(1) : word);
}

/// Carries out one delete_bonds command.
class LinkSwitch {
 public:
  LinkSwitch(Job& job, const Arguments& arguments, std::optional<Typed> typed)
      : job_(job), arguments_(arguments), typed_(typed) {
    const System& system = job.system();
    if (!system.style.has(Typed::bond))
      fail("atom_style {} has no bonds to delete; remove this line", system.style.name);
    if (typed) types_ = switched_types(system, *typed, arguments["type"].word());
    const GroupMask group = system.groups.find(arguments["group"].word()).bit;
    const auto groups = system.particles.groups.read();
    const auto type = system.particles.type.read();
    for (int i = 0; i < system.particles.count(); ++i)
      members_.push_back({(groups[i] & group) != 0, is_named(type[i])});
  }

  template <int size>
  void apply(Links<size>& links, bool switches) const {
    const Particles& atoms = job_.system().particles;
    const std::vector<Member> members = of_members<Member>(links, atoms, job_.comm, members_);
    const bool renews_weights = arguments_.given("special");
    retype_links(links, atoms, job_.comm, [&](std::size_t slot, const Link<size>& link) -> std::int64_t {
      if (!link.exists()) return renews_weights ? 0 : link.type;
      const auto own = std::span(members).subspan(slot * size, size);
      if (std::ranges::count(own, true, &Member::is_in_group) < (arguments_.given("any") ? 1 : size))
        return link.type;
      const bool is_chosen =
          !typed_ || (typed_ == Typed::atom ? std::ranges::any_of(own, &Member::has_type)
                                            : typed_ == links.kind && is_named(std::abs(link.type)));
      const std::int64_t type =
          switches && is_chosen ? std::abs(link.type) * (arguments_.given("undo") ? 1 : -1) : link.type;
      if (type > 0 || !arguments_.given("remove")) return type;
      return size == 2 && !renews_weights ? Link<size>::only_excludes : 0;
    });
    std::int64_t off = 0;
    links.for_each_kept(atoms, [&](int /*row*/, const Link<size>& link) { off += !link.acts(); });
    off = job_.comm.sum(off);
    if (links.types > 0) {
      job_.log.line("  {} total {}s, {} turned on, {} turned off", links.total, links.name, links.total - off,
                    off);
    }
  }

 private:
  struct Member {
    bool is_in_group;
    bool has_type;
  };

  [[nodiscard]] bool is_named(std::int64_t type) const { return type >= types_.first && type <= types_.last; }

  Job& job_;
  const Arguments& arguments_;
  std::optional<Typed> typed_;
  IndexRange types_;
  std::vector<Member> members_;
};

Command deletion_of_links(const std::string& style, std::optional<Typed> typed, std::string summary) {
  std::vector<Parameter> parameters{arg::word("group"), arg::literal(style)};
  if (typed) parameters.push_back(arg::word("type").means("a type, or a range"));
  const auto run = [=](Job& job, const Arguments& arguments) {
    const LinkSwitch change(job, arguments, typed);
    job.log.line("Deleting bonds ...");
    job.system().topology.for_each_kind([&](auto& links) { change.apply(links, style != "stats"); });
  };
  return {"delete_bonds", run, Stage::after_box, Effect::changes_atoms,
          Syntax(std::move(summary), std::move(parameters),
                 {{"any", {}, "one atom in the group suffices"},
                  {"undo", {}, "switch them on again"},
                  {"remove", {}, "remove all that are switched off"},
                  {"special", {}, "removed bonds no longer count for special_bonds"}})};
}

std::vector<Command> deletions_of_links() {
  std::vector<Command> forms{
      deletion_of_links("multi", std::nullopt,
                        "Switches off the bonds, angles, dihedrals and impropers within a group."),
      deletion_of_links("atom", Typed::atom, "Switches off those with an atom of these types.")};
  for (const Typed kind : link_kinds) {
    forms.push_back(deletion_of_links(std::string(name_of(kind)), kind,
                                      fmt::format("Switches off the {}s of these types.", name_of(kind))));
  }
  forms.push_back(deletion_of_links("stats", std::nullopt, "Only counts them."));
  return forms;
}

const bool delete_bonds_registered = commands().add(deletions_of_links());

}  // namespace
}  // namespace mote
