#include "method/group_waves.h"

#include <numbers>

#include "force/long_range.h"
#include "force/pair_forces.h"

namespace mote {
namespace {

/// Atoms, by which of the two groups they are in.
enum GroupOverlap : unsigned { only_first = 1U << 1U, only_second = 1U << 2U, in_both = 1U << 3U };

struct TwoGroups {
  Rows<const GroupMask> groups;
  GroupMask first;
  GroupMask second;

  [[nodiscard]] MOTE_INLINE bool is_among(int i, unsigned overlaps) const {
    const unsigned index = ((groups[i] & first) != 0 ? 1U : 0U) + ((groups[i] & second) != 0 ? 2U : 0U);
    return ((1U << index) & overlaps) != 0;
  }
};

struct WavesOfSome {
  double energy;
  double net_charge;
  Vec3 force;
};

/// With the charges of the `sources` alone. The force is that on the `targets` among them.
WavesOfSome waves_among(const TwoGroups& two, unsigned sources, unsigned targets, Quantities& quantities) {
  const System& system = quantities.system();
  const int owned = system.particles.count();
  Buffer<double> charges;
  Buffer<Vec3> forces;
  const Rows<const double> all = system.required_charge().view();
  const Rows<double> q = charges.prepare(owned);
  const Rows<Vec3> f = forces.zeroed(owned);
  for_each("choose charges", owned, KOKKOS_LAMBDA(int i) { q[i] = two.is_among(i, sources) ? all[i] : 0; });
  ForcePass pass{system.particles.x.view(), system.particles.type.view(), q, {}, owned, true};
  pass.f.sums = f;
  pass.keeps_forces = targets != 0;
  const Tally tally = quantities.comm().merged(LongRange::of(quantities.thermo.forces).add_forces(pass));
  const ExactSums<4> sums = quantities.comm().merged(reduce<ExactSums<4>>(
      "sum wave forces", owned, KOKKOS_LAMBDA(int i, ExactSums<4>& own) {
        own[0].add(q[i]);
        if (two.is_among(i, targets)) own.add(1, f[i]);
      }));
  return {tally.energy(), sums.value(0), sums.vector(1)};
}

}  // namespace

// The energy is that among the atoms of both groups, less that among those which are in just one.
PairTotals sum_waves(GroupMask first, GroupMask second, bool with_background, Quantities& quantities) {
  ForceField& forces = quantities.thermo.forces;
  quantities.thermo.preview.before_reading_energies();
  forces.catch_up();
  LongRange& waves = LongRange::of(forces);
  const std::optional<KspaceSettings> settings = waves.settings();
  const std::optional<EwaldParameters> parameters = waves.parameters();
  if (!settings) fail("'kspace yes' needs a kspace_style; add one, or use 'kspace no'");
  if (!parameters || !settings->is_computed) return {};

  const System& system = quantities.system();
  const TwoGroups two{system.particles.groups.view(), first, second};
  const WavesOfSome all = waves_among(two, only_first | only_second | in_both, only_first, quantities);
  const WavesOfSome of_first = waves_among(two, only_first, 0, quantities);
  const WavesOfSome of_second = waves_among(two, only_second, 0, quantities);
  const WavesOfSome of_overlap = waves_among(two, only_second | in_both, in_both, quantities);
  double energy = all.energy - of_first.energy - of_second.energy;
  if (!with_background) {
    const double volume = system.box.volume() * (settings->slab > 0 ? settings->slab : 1);
    energy +=
        std::numbers::pi * PairForces::of(forces).coulomb_constant() *
        (std::pow(all.net_charge, 2) - std::pow(of_first.net_charge, 2) - std::pow(of_second.net_charge, 2)) /
        (2 * volume * std::pow(parameters->splitting, 2));
  }
  return {0, energy, all.force + of_overlap.force};
}

}  // namespace mote
