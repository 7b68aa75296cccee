#include "method/bond_creation.h"

#include <numbers>

#include "collective/bond_graph.h"
#include "collective/link_editing.h"
#include "force/bonded_forces.h"
#include "force/pair_search.h"
#include "method/bond_reaction.h"

namespace mote {
namespace {

/// The angles, dihedrals and impropers that new bonds are part of.
struct ImpliedLinks {
  std::vector<Link<3>> angles;
  std::vector<Link<4>> dihedrals;
  std::vector<Link<4>> impropers;

  /// Those that have `centre` as an inner atom. A type of 0 leaves a kind out.
  void add_around(AtomId centre, AtomId added, const BondGraph& graph, const ByKind<int>& types) {
    std::vector<AtomId> others;
    for (const BondGraph::Partner& partner : graph.partners_of(centre)) {
      if (partner.id != added) others.push_back(partner.id);
    }
    for (std::size_t k = 0; k < others.size(); ++k) {
      if (types[Typed::angle] > 0) angles.push_back({{others[k], centre, added}, types[Typed::angle]});
      for (std::size_t later = k + 1; later < others.size() && types[Typed::improper] > 0; ++later) {
        impropers.push_back({{centre, others[k], others[later], added}, types[Typed::improper]});
      }
      if (types[Typed::dihedral] == 0) continue;
      for (const auto& next : graph.partners_of(others[k]))
        add_dihedral({added, centre, others[k], next.id}, types[Typed::dihedral]);
      for (const auto& next : graph.partners_of(added))
        add_dihedral({others[k], centre, added, next.id}, types[Typed::dihedral]);
    }
  }

  /// In one of its two directions, so that a second finding is recognised.
  void add_dihedral(std::array<AtomId, 4> atoms, int type) {
    if (atoms[3] == atoms[0] || atoms[3] == atoms[1]) return;
    if (atoms[1] > atoms[2]) std::ranges::reverse(atoms);
    dihedrals.push_back({atoms, type});
  }
};

class BondCreate final : public BondReaction {
 public:
  static Syntax syntax(bool limits_angles) {
    const std::vector<Parameter> limit{arg::integer("maxbond").at_least(0).at_most(1e6),
                                       arg::word("newtype")};
    const auto degrees = [](std::string name) { return arg::real(std::move(name)).at_least(0).at_most(180); };
    const Keyword angles{"aconstrain",
                         {degrees("least"), degrees("most")},
                         "the angles, in degrees, that the new bond may make with a bond at each end"};
    return Syntax(
        limits_angles ? "fix bond/create, with limits on the angles at a new bond's ends."
                      : "Bonds atoms of two types that come close, if each is the other's nearest candidate.",
        {arg::positive_int("Nevery").means("steps between attempts"), arg::word("type1"), arg::word("type2"),
         arg::real("Rmin").at_least(0).means("they must be closer than this"), arg::word("bondtype")},
        concatenated({{{"iparam", limit,
                        "an atom of type1 takes this many bonds of bondtype, and then gets the new type; 0 "
                        "is no limit"},
                       {"jparam", limit, "the same for type2"},
                       chance_keyword(),
                       {"atype", {arg::word("type")}, "also create the new angles"},
                       {"dtype", {arg::word("type")}, "and dihedrals"},
                       {"itype", {arg::word("type")}, "and impropers"}},
                      std::vector<Keyword>(limits_angles ? 1 : 0, angles)}));
  }

  BondCreate(const Identity& identity, const Arguments& arguments, const Context& context, bool limits_angles)
      : BondReaction(identity, arguments, context, Purpose::bond_creation),
        system_(context.system),
        reach_(arguments["Rmin"].real()),
        sides_{side_of(arguments["type1"], arguments["iparam"]),
               side_of(arguments["type2"], arguments["jparam"])} {
    if (sides_[0].type == sides_[1].type && sides_[0] != sides_[1]) {
      fail("fix bond/create joins atoms of one type, so iparam and jparam must be the same; give both");
    }
    if (limits_angles && arguments.given("aconstrain")) {
      const Argument& limits = arguments["aconstrain"];
      if (limits.real(0) >= limits.real(1))
        fail("aconstrain leaves no range of angles; give the least first");
      angles_ = {limits.real(0), limits.real(1)};
    }
    for (const auto& [kind, keyword] :
         {std::pair(Typed::angle, "atype"), {Typed::dihedral, "dtype"}, {Typed::improper, "itype"}}) {
      if (arguments.given(keyword) && !arguments[keyword].is("0"))
        given_types_[kind] = system_.type_named(kind, arguments[keyword].word());
    }
  }

  void begin_run() override {
    BondReaction::begin_run();
    types_ = given_types_;
    for (const Typed kind : link_kinds) {
      if (types_[kind] == 0 || BondedForces::of(context().forces, kind).chosen.style) continue;
      context().log.warn("fix {0} creates no {1}s, since there is no {1}_style", id(), name_of(kind));
      types_[kind] = 0;
    }
  }

 private:
  struct Side {
    int type;
    int most_bonds;
    int saturated_type;

    bool operator==(const Side&) const = default;
  };

  [[nodiscard]] Side side_of(const Argument& type, const Argument& limit) const {
    const int own = system_.type_named(Typed::atom, type.word());
    return limit.empty() ? Side{own, 0, own}
                         : Side{own, limit.small_integer(), system_.type_named(Typed::atom, limit.word(1))};
  }

  [[nodiscard]] const Side* side_for(int type) const {
    const auto* const found = std::ranges::find(sides_, type, &Side::type);
    return found == sides_.end() ? nullptr : found;
  }

  /// They are counted anew each time, since other fixes may break bonds.
  [[nodiscard]] std::vector<int> bond_counts() const {
    std::vector<int> counts(system_.particles.count());
    const auto slots = system_.topology.bonds.field.read();
    const int width = system_.topology.bonds.field.width();
    for (std::size_t slot = 0; slot < slots.span().size(); ++slot)
      counts[slot / width] += slots[slot].type == bond_type();
    return counts;
  }

  std::vector<Candidate> candidates() override {
    const std::vector<int> counts = bond_counts();
    std::vector<int> rows;
    std::vector<AtomId> ids;
    std::vector<int> types;
    {
      const auto id = system_.particles.id.read();
      const auto type = system_.particles.type.read();
      for (const int row : Selection(group()).rows(system_)) {
        const Side* const side = side_for(type[row]);
        if (!side || (side->most_bonds > 0 && counts[row] >= side->most_bonds)) continue;
        rows.push_back(row);
        ids.push_back(id[row]);
        types.push_back(type[row]);
      }
    }
    const Communicator& comm = context().comm;
    if (reach_ == 0 || comm.sum(std::ssize(rows)) < 2) return {};

    std::vector<PairSearch::Pair> close = PairSearch(system_, comm, rows, reach_, &context().forces).listed();
    std::erase_if(close, [&](const PairSearch::Pair& pair) {
      return pair.first >= pair.second || pair.r2 >= reach_ * reach_;
    });
    if (comm.sum(std::ssize(close)) == 0) return {};
    std::vector<AtomId> members;
    for (const PairSearch::Pair& pair : close) members.insert(members.end(), {pair.first, pair.second});
    const std::vector<int> type_of = look_up<int>(comm, ids, types, 1, members);
    BondGraph graph(system_, comm);
    graph.fetch(members);
    const std::vector<bool> angle_fits = judge_angles(members);
    std::vector<Candidate> found;
    for (std::size_t k = 0; k < close.size(); ++k) {
      const bool types_fit = sides_[0].type == sides_[1].type || type_of[2 * k] != type_of[2 * k + 1];
      if (types_fit && angle_fits[2 * k] && angle_fits[2 * k + 1] &&
          !graph.are_bonded(close[k].first, close[k].second))
        found.push_back({{close[k].first, close[k].second}, close[k].r2});
    }
    return found;
  }

  /// For each owned atom, its partner in the bond that angles are measured from; 0 if it has none. As in
  /// LAMMPS, that is the first bond which begins at the atom, or else its first one.
  [[nodiscard]] std::vector<AtomId> first_partners() const {
    const auto id = system_.particles.id.read();
    const auto slots = system_.topology.bonds.field.read();
    const std::size_t width = system_.topology.bonds.field.width();
    std::vector<AtomId> partners(system_.particles.count());
    for (std::size_t i = 0; i < partners.size(); ++i) {
      for (const Link<2>& bond : slots.span().subspan(i * width, width)) {
        if (!bond.exists()) continue;
        if (bond.atoms[0] == id[i]) {
          partners[i] = bond.atoms[1];
          break;
        }
        if (partners[i] == 0) partners[i] = bond.atoms[0];
      }
    }
    return partners;
  }

  /// For both ends of each pair.
  [[nodiscard]] std::vector<bool> judge_angles(const std::vector<AtomId>& ends) const {
    std::vector<bool> fits(ends.size(), true);
    if (angles_ == any_angle) return fits;
    const Communicator& comm = context().comm;
    const auto id = system_.particles.id.read();
    const auto x = system_.particles.x.read();
    const std::vector<AtomId> partners = look_up<AtomId>(comm, id.span(), first_partners(), 1, ends);
    const std::vector<Vec3> of_ends = look_up<Vec3>(comm, id.span(), x.span(), 1, ends);
    const std::vector<Vec3> of_partners = look_up<Vec3>(comm, id.span(), x.span(), 1, partners);
    const Box& box = system_.box;
    for (std::size_t k = 0; k < ends.size(); ++k) {
      if (partners[k] == 0) continue;
      const auto arm_to = [&](const Vec3& other) {
        const Vec3 arm = box.wrapped(other) - box.wrapped(of_ends[k]);
        return arm - box.shift(box.periods_in(arm));
      };
      const Vec3 old_arm = arm_to(of_partners[k]);
      const Vec3 new_arm = arm_to(of_ends[k ^ 1U]);
      const double angle =
          180 * (std::atan2(norm(cross(old_arm, new_arm)), dot(old_arm, new_arm)) / std::numbers::pi);
      fits[k] = angles_[0] <= angle && angle <= angles_[1];
    }
    return fits;
  }

  void react(const std::vector<AtomPair>& pairs) override {
    const std::vector<int> before = bond_counts();
    std::vector<Link<2>> bonds;
    for (const AtomPair& pair : pairs) bonds.push_back({pair, bond_type()});
    insert_links(system_.topology.bonds, system_.particles, context().comm, bonds);
    if (types_.values != ByKind<int>().values) add_implied_links(pairs);
    context().forces.follow_edit(retype_saturated(before) ? ForceField::Edit::atoms
                                                          : ForceField::Edit::links);
  }

  void add_implied_links(const std::vector<AtomPair>& pairs) {
    const Communicator& comm = context().comm;
    std::vector<AtomId> ends;
    for (const AtomPair& pair : pairs) ends.insert(ends.end(), pair.begin(), pair.end());
    BondGraph graph(system_, comm);
    graph.fetch(ends);
    if (types_[Typed::dihedral] > 0) graph.widen();
    ImpliedLinks implied;
    for (std::size_t k = 0; k < ends.size(); ++k) implied.add_around(ends[k], ends[k ^ 1U], graph, types_);
    Topology& topology = system_.topology;
    if (types_[Typed::angle] > 0) insert_links(topology.angles, system_.particles, comm, implied.angles);
    if (types_[Typed::dihedral] > 0)
      insert_links(topology.dihedrals, system_.particles, comm, implied.dihedrals);
    if (types_[Typed::improper] > 0)
      insert_links(topology.impropers, system_.particles, comm, implied.impropers);
  }

  /// Returns whether any atom has changed its type.
  bool retype_saturated(const std::vector<int>& counts_before) {
    const std::vector<int> counts = bond_counts();
    const auto type = system_.particles.type.write();
    bool has_changed = false;
    for (std::size_t i = 0; i < counts.size(); ++i) {
      const Side* const side = side_for(type[i]);
      if (counts[i] == counts_before[i] || counts[i] != side->most_bonds) continue;
      has_changed = std::exchange(type[i], side->saturated_type) != side->saturated_type || has_changed;
    }
    return context().comm.max(has_changed) > 0;
  }

  static constexpr std::array<double, 2> any_angle{0, 180};

  System& system_;
  double reach_;
  std::array<double, 2> angles_ = any_angle;
  std::array<Side, 2> sides_;
  ByKind<int> given_types_;
  ByKind<int> types_;  // those of them that have a style
};

}  // namespace

Style<Fix> bond_creation_style(bool limits_angles) {
  return Style<Fix>::variant_of<BondCreate>(BondCreate::syntax(limits_angles), limits_angles);
}

}  // namespace mote
