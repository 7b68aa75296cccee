#include "force/bonded_forces.h"
#include "force/force_field.h"
#include "method/external_force.h"

namespace mote {
namespace {

/// The atoms that are bonded to an owned one, for a kernel.
struct ChainNeighbors {
  Rows<const Link<2>> bonds;
  int width;
  IdLookup lookup;

  /// The lowest ID above `after`, or 0. Going through them in this order makes sums free of the bonds' order.
  [[nodiscard]] MOTE_INLINE AtomId next(int i, AtomId after) const {
    AtomId lowest = 0;
    for (int k = 0; k < width; ++k) {
      const Link<2>& bond = bonds[static_cast<std::size_t>(i) * width + k];
      const AtomId other = bond.atoms[bond.atoms[0] == lookup.id[i] ? 1 : 0];
      if (bond.type > 0 && other > after && (lowest == 0 || other < lowest)) lowest = other;
    }
    return lowest;
  }

  [[nodiscard]] MOTE_INLINE Vec3 direction(int from, int to) const {
    const Vec3 step = lookup.x[to] - lookup.x[from];
    return squared(step) > 0 ? step / norm(step) : Vec3{};
  }

  /// Half the sum of the unit vectors of the bonds within a group.
  [[nodiscard]] MOTE_INLINE Vec3 along_bonds(int i, const Rows<const GroupMask>& groups,
                                             GroupMask group) const {
    Vec3 sum;
    for (AtomId other = next(i, 0); other != 0; other = next(i, other)) {
      const int j = lookup.closest(other, i);
      if (group != Groups::all && (groups[j] & group) == 0) continue;
      sum += other > lookup.id[i] ? direction(i, j) : direction(j, i);
    }
    return 0.5 * sum;
  }

  [[nodiscard]] MOTE_INLINE Vec3 tangent(int i) const {
    const AtomId lower = next(i, 0);
    const AtomId higher = next(i, lower);
    if (higher == 0 || next(i, higher) != 0) return {};
    return direction(lookup.closest(lower, i), lookup.closest(higher, i));
  }
};

class PropelChain final : public ExternalForce {
 public:
  static Syntax syntax() {
    return Syntax(
        "Pushes the beads of polymers along their chains, from lower to higher IDs. The vector is the total "
        "force.",
        {number_or_variable("F").means("a variable may be of style atom")},
        {{"along",
          {arg::choice("direction", {"bond", "tangent"}).otherwise("bond")},
          "each bond, or the line through a bead's two neighbours"}});
  }

  PropelChain(const Identity& identity, const Arguments& arguments, const Context& context)
      : ExternalForce(identity, context, {.force = true},
                      {.hooks = {Hook::post_force}, .is_memoryless = true, .can_be_previewed = true}),
        forces_(context.forces),
        size_(arguments["F"].word(), context.quantities),
        follows_tangent_(arguments["along"].is("tangent")) {
    if (!system().style.has(Typed::bond)) {
      fail("fix propel/chain needs bonds; use {}", AtomStyle::those_with(Typed::bond));
    }
  }

  void begin_run() override {
    size_.check(Quantities::Shape::per_atom);
    if (system().topology.bonds.total > 0 && !BondedForces::of(forces_, Typed::bond).acts()) {
      fail("fix {} needs a bond style to find the chains; choose one, if only zero", id());
    }
  }

  void post_force() override {
    if (system().topology.bonds.total == 0) return set_sums({});
    const AtomNumbers size = size_.for_atoms(group());
    Particles& atoms = system().particles;
    const bool follows_tangent = follows_tangent_;
    const GroupMask members = group();
    if (!follows_tangent && members != Groups::all)
      forces_.neighborhood().halo().copy_to_ghosts(atoms.groups);

    Field<Link<2>>& bonds = system().topology.bonds.field;
    const ChainNeighbors neighbors{bonds.view(), bonds.width(), forces_.neighborhood().id_lookup()};
    const Rows<const GroupMask> groups = atoms.groups.view();
    const Rows<Vec3> f = atoms.f.view();
    act_on(
        members, KOKKOS_LAMBDA(int i, ForceSums& sums) {
          const Vec3 push =
              size[i] * (follows_tangent ? neighbors.tangent(i) : neighbors.along_bonds(i, groups, members));
          f[i] += push;
          sums.add_force(push);
        });
  }

 private:
  ForceField& forces_;
  DeckNumber size_;
  bool follows_tangent_;
};

const bool propel_chain_registered = register_fix<PropelChain>("propel/chain");

}  // namespace
}  // namespace mote
