#include <set>

#include "collective/link_editing.h"
#include "comm/directory.h"
#include "command/command.h"
#include "force/pair_search.h"

namespace mote {
namespace {

template <int size>
void insert_links(Job& job, Links<size>& links, const std::vector<Link<size>>& created) {
  const std::int64_t before = links.total;
  insert_links(links, job.system().particles, job.comm, created);
  job.log.line("Added {0} {1}s, new total = {2}", links.total - before, links.name, links.total);
}

template <auto member>
void create_single_link(Job& job, const Arguments& arguments) {
  auto& links = job.system().topology.*member;
  constexpr int size = std::remove_reference_t<decltype(links)>::atoms_per_link;
  Link<size> link{{}, job.system().type_named(links.kind, arguments["type"].word())};
  for (int k = 0; k < size; ++k) {
    const AtomId id = arguments[fmt::format("atom{}", k + 1)].integer();
    if (std::ranges::count(link.atoms, id) > 0) fail("atom {} is named twice; correct one", id);
    link.atoms[k] = id;
  }
  insert_links(job, links, job.comm.is_root() ? std::vector{link} : std::vector<Link<size>>{});
}

void create_many_bonds(Job& job, const Arguments& arguments) {
  System& system = job.system();
  Links<2>& bonds = system.topology.bonds;
  const int type = job.system().type_named(Typed::bond, arguments["type"].word());
  const GroupMask first = system.groups.find(arguments["group1"].word()).bit;
  const GroupMask second = system.groups.find(arguments["group2"].word()).bit;
  const double shortest = arguments["rmin"].real();
  if (shortest > arguments["rmax"].real()) fail("create_bonds: rmin must not exceed rmax");

  std::set<std::array<AtomId, 2>> close;
  for (const PairSearch::Pair& pair :
       PairSearch(system, job.comm, first | second, arguments["rmax"].real(), nullptr).listed()) {
    const auto joins = [&](GroupMask a, GroupMask b) {
      return (pair.first_groups & a) != 0 && (pair.second_groups & b) != 0;
    };
    if (pair.first < pair.second && pair.r2 >= shortest * shortest &&
        (joins(first, second) || joins(second, first))) {
      close.insert({pair.first, pair.second});
    }
  }

  std::vector<AtomId> lower_atoms;
  for (const auto& atoms : close) lower_atoms.push_back(atoms[0]);
  const int width = bonds.field.width();
  const std::vector<Link<2>> existing = look_up<Link<2>>(job.comm, system.particles.id.read().span(),
                                                         bonds.field.read().span(), width, lower_atoms);
  std::vector<Link<2>> created;
  std::span<const Link<2>> rest = existing;
  for (const auto& atoms : close) {
    const auto leads_to_other = [&](const Link<2>& bond) {
      return std::ranges::count(bond.atoms, atoms[1]) > 0;
    };
    if (std::ranges::none_of(rest.first(width), leads_to_other)) created.push_back({atoms, type});
    rest = rest.subspan(width);
  }
  insert_links(job, bonds, created);
}

Command link_creation_form(const char* style, void (*run)(Job&, const Arguments&), std::string summary,
                           std::vector<Parameter> parameters) {
  parameters.insert(parameters.begin(), arg::literal(style));
  return {"create_bonds", run, Stage::after_box, Effect::changes_atoms,
          Syntax(std::move(summary), std::move(parameters),
                 {{"special",
                   {arg::yes_no()},
                   "has no effect: bonded neighbours are found once, before the next run"}})};
}

Parameter linked_atom(int number) { return arg::integer(fmt::format("atom{}", number)).above(0); }

const bool create_bonds_registered = commands().add({
    link_creation_form("many", create_many_bonds,
                       "Bonds each atom of group1 to those of group2 that are between rmin and rmax away, in "
                       "box units, and not yet bonded to it.",
                       {arg::word("group1"), arg::word("group2"), arg::word("type"),
                        arg::real("rmin").at_least(0), arg::real("rmax").above(0)}),
    link_creation_form("single/bond", create_single_link<&Topology::bonds>, "Adds one bond.",
                       {arg::word("type"), linked_atom(1), linked_atom(2)}),
    link_creation_form("single/angle", create_single_link<&Topology::angles>, "Adds one angle, at atom2.",
                       {arg::word("type"), linked_atom(1), linked_atom(2), linked_atom(3)}),
    link_creation_form("single/dihedral", create_single_link<&Topology::dihedrals>, "Adds one dihedral.",
                       {arg::word("type"), linked_atom(1), linked_atom(2), linked_atom(3), linked_atom(4)}),
    link_creation_form("single/improper", create_single_link<&Topology::impropers>, "Adds one improper.",
                       {arg::word("type"), linked_atom(1), linked_atom(2), linked_atom(3), linked_atom(4)}),
});

}  // namespace
}  // namespace mote
