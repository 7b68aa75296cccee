#include <set>

#include "collective/link_editing.h"
#include "force/bond_forces.h"
#include "force/force_field.h"
#include "method/bond_reaction.h"

namespace mote {
namespace {

class BondBreak final : public BondReaction {
 public:
  static Syntax syntax() {
    return Syntax("Breaks stretched bonds, if one is the longest such bond of both its atoms.",
                  {arg::positive_int("Nevery").means("steps between attempts"), arg::word("bondtype"),
                   arg::real("Rmax").at_least(0).means("they must be longer than this")},
                  {chance_keyword()});
  }

  BondBreak(const Identity& identity, const Arguments& arguments, const Context& context)
      : BondReaction(identity, arguments, context, Purpose::bond_breaking),
        longest_(arguments["Rmax"].real()) {}

 private:
  std::vector<Candidate> candidates() override {
    const std::vector<BondForces::Length> stretched =
        BondForces::of(context().forces).longer_than(bond_type(), longest_);
    std::vector<AtomId> members;
    for (const BondForces::Length& bond : stretched)
      members.insert(members.end(), bond.atoms.begin(), bond.atoms.end());
    std::vector<GroupMask> groups(members.size(), Groups::all);
    const Particles& atoms = context().system.particles;
    if (group() != Groups::all && context().comm.sum(std::ssize(members)) > 0) {
      groups =
          look_up<GroupMask>(context().comm, atoms.id.read().span(), atoms.groups.read().span(), 1, members);
    }
    std::vector<Candidate> found;
    for (std::size_t k = 0; k < stretched.size(); ++k) {
      if ((groups[2 * k] & groups[2 * k + 1] & group()) != 0)
        found.push_back({stretched[k].atoms, -stretched[k].r2});
    }
    return found;
  }

  void react(const std::vector<AtomPair>& pairs) override {
    const std::vector<AtomPair> all = context().comm.share(pairs);
    const std::set<AtomPair> broken(all.begin(), all.end());
    context().system.topology.for_each_kind([&](auto& links) { drop_links(links, broken); });
    context().forces.follow_edit(ForceField::Edit::links);
  }

  /// The atoms of an improper come in no order that shows its bonds.
  template <int size>
  void drop_links(Links<size>& links, const std::set<AtomPair>& broken) const {
    if (links.total == 0) return;
    const int farthest = links.kind == Typed::improper ? size : 1;
    retype_links(links, context().system.particles, context().comm,
                 [&](std::size_t /*slot*/, const Link<size>& link) {
                   bool is_cut = false;
                   for (int a = 0; a < size; ++a) {
                     for (int b = a + 1; b < size && b <= a + farthest; ++b) {
                       is_cut = is_cut || broken.contains({std::min(link.atoms[a], link.atoms[b]),
                                                           std::max(link.atoms[a], link.atoms[b])});
                     }
                   }
                   return is_cut && (size > 2 || link.type == bond_type()) ? 0 : link.type;
                 });
  }

  double longest_;
};

const bool bond_break_registered = register_fix<BondBreak>("bond/break");

}  // namespace
}  // namespace mote
