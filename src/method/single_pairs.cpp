#include "method/single_pairs.h"

#include "KOKKOS/totals.h"
#include "core/exact_sum.h"
#include "force/pair_forces.h"
#include "method/neighbor_survey.h"

namespace mote {
namespace {

using SurveyedPair = NeighborSurvey::Pair;

/// Asks a style about the pairs of a survey, with the atoms' charges and the weights of special_bonds.
class PairProber {
 public:
  PairProber(const PairStyle& style, const NeighborSurvey& survey, Quantities& quantities)
      : style_(style),
        near_(survey.near()),
        weights_(PairForces::of(quantities.thermo.forces).special_weights) {
    if (style.needs().charges)
      charges_.assign(survey.fetch(quantities.system().required_charge().read().span(), 1));
  }

  const Buffer<PairProbe>& probe(const Buffer<SurveyedPair>& batch) {
    const Rows<const SurveyedPair> pairs = batch.view();
    const Rows<PairProbe> probes = probes_.prepare(batch.size());
    const Rows<const double> q = charges_.view();
    const NearbyPairs near = near_;
    const SpecialWeights weights = weights_;
    for_each(
        "pose pairs", static_cast<int>(batch.size()), KOKKOS_LAMBDA(int k) {
          const int i = pairs[k].i;
          const int j = pairs[k].j;
          const Vec3 separation = near.x[i] - near.x[j];
          int level = 0;
          for (int slot = 0; slot < near.filter.specials_per_atom; ++slot) {
            const Special special = near.filter.special(i, slot);
            if (special.id() == near.filter.id[j] && near.box.is_minimum_image(separation))
              level = special.level();
          }
          probes[k] = {{near.filter.type[i], near.filter.type[j]},
                       squared(separation),
                       q.size() > 0 ? q[i] * q[j] : 0,
                       weights.lj[level],
                       weights.coulomb[level]};
        });
    style_.probe(probes);
    return probes_;
  }

 private:
  const PairStyle& style_;
  NearbyPairs near_;
  SpecialWeights weights_;
  Buffer<double> charges_;
  Buffer<PairProbe> probes_;
};

ExactSums<5> sum_of_probes(const NearbyPairs& near, const GroupPairs& chosen,
                           const Rows<const SurveyedPair>& pairs, const Rows<const PairProbe>& probes) {
  return reduce<ExactSums<5>>(
      "sum pairs", static_cast<int>(pairs.size()), KOKKOS_LAMBDA(int k, ExactSums<5>& sums) {
        const int i = pairs[k].i;
        const int j = pairs[k].j;
        const bool is_forward = (near.groups[i] & chosen.first) != 0 && (near.groups[j] & chosen.second) != 0;
        const bool is_backward =
            (near.groups[j] & chosen.first) != 0 && (near.groups[i] & chosen.second) != 0;
        if (!is_forward && !is_backward) return;
        if (chosen.molecules != GroupPairs::Molecules::any &&
            (near.filter.molecule[i] == near.filter.molecule[j]) !=
                (chosen.molecules == GroupPairs::Molecules::same)) {
          return;
        }
        sums[0].add(probes[k].energy);
        sums[1].add(probes[k].coulomb_energy);
        if (is_forward == is_backward) return;
        sums.add(2, ((is_forward ? 1 : -1) * probes[k].force_over_r) * (near.x[i] - near.x[j]));
      });
}

bool tells_its_reach(const PairStyle& style) {
  try {
    style.probe({});
  } catch (const Error&) {
    return false;
  }
  return style.cutoff() > 0;
}

/// Tells which pairs are within the cutoff of their types, plus a margin: those that would interact if they
/// were that much closer, charged and not bonded.
std::vector<bool> within_own_cutoff(std::span<const PairRow> rows, const PairStyle& style, double margin) {
  std::vector<PairProbe> questions;
  for (const PairRow& row : rows) {
    const double r = std::max(norm(row.separation) - margin, 0.0);
    questions.push_back({row.types, margin > 0 ? r * r : squared(row.separation), 1});
  }
  Buffer<PairProbe> probes;
  style.probe(probes.assign(questions));
  std::vector<bool> are_within;
  for (const PairProbe& probe : probes.read()) {
    are_within.push_back(probe.r2 == 0 || probe.energy != 0 || probe.coulomb_energy != 0 ||
                         probe.force_over_r != 0);
  }
  return are_within;
}

double largest_diameter(const System& system, const Communicator& comm) {
  Largest<double> largest;
  for (const double radius : system.radius()->read()) largest.merge({2 * radius});
  return comm.merged(largest).value;
}

}  // namespace

PairStyle& present_pair_style(Quantities& quantities) {
  PairStyle& style = PairForces::of(quantities.thermo.forces).chosen.required("pair");
  quantities.thermo.preview.before_reading_energies();
  quantities.thermo.forces.catch_up(ForceField::Stage::coefficients);
  return style;
}

PairTotals sum_pairs(const PairStyle& style, const GroupPairs& chosen, Quantities& quantities) {
  if (style.cutoff() == 0) return {};
  const NeighborSurvey survey(quantities.system(), quantities.comm(), quantities.thermo.forces,
                              chosen.first | chosen.second, style.cutoff(), NeighborSurvey::Bonded::all);
  PairProber prober(style, survey, quantities);
  ExactSums<5> own;
  survey.for_each_batch(NeighborSurvey::Listing::each_once, [&](const Buffer<SurveyedPair>& batch) {
    own.merge(sum_of_probes(survey.near(), chosen, batch.view(), prober.probe(batch).view()));
  });
  const ExactSums<5> sums = quantities.comm().merged(own);
  if (!std::ranges::all_of(sums.values(), [](double sum) { return std::isfinite(sum); })) {
    fail("the energy or the force of some pairs is not finite; look for atoms that lie on top of each other");
  }
  return {sums.value(0), sums.value(1), sums.vector(2)};
}

Keyword pair_reach_keyword() {
  return {"cutoff",
          {arg::choice("kind", {"type", "radius"}).otherwise("type")},
          "list the pairs within the cutoff of their types, or the spheres that overlap"};
}

PairReach pair_reach_in(const Arguments& arguments, const System& system) {
  if (arguments["cutoff"].is("type")) return PairReach::cutoff;
  if (!system.radius()) fail("'cutoff radius' needs atoms with a radius; use atom_style sphere");
  return PairReach::radii;
}

std::vector<PairRow> pairs_within(GroupMask group, PairReach reach, bool with_forces,
                                  Quantities& quantities) {
  System& system = quantities.system();
  ForceField& forces = quantities.thermo.forces;
  const PairStyle& style = present_pair_style(quantities);
  const bool by_radii = reach == PairReach::radii;
  const double margin = reach == PairReach::cutoff_and_skin
                            ? forces.list_settings().skin.value_or(system.units.default_skin)
                            : 0;
  const double range =
      by_radii ? largest_diameter(system, quantities.comm()) : style.nominal_cutoff() + margin;
  if (range == 0) return {};

  const NeighborSurvey survey(system, quantities.comm(), forces, group, range);
  const auto x = survey.read(survey.near().x);
  const auto type = survey.read(survey.near().filter.type);
  const std::vector<double> radius =
      by_radii ? survey.fetch(system.radius()->read().span(), 1) : std::vector<double>();
  const bool by_types = !by_radii && tells_its_reach(style);
  std::optional<PairProber> prober;
  if (with_forces) prober.emplace(style, survey, quantities);

  std::vector<PairRow> rows;
  survey.for_each_batch(NeighborSurvey::Listing::each_once, [&](const Buffer<SurveyedPair>& batch) {
    std::vector<PairRow> found;
    std::vector<bool> are_within;
    for (const auto& [i, j] : batch.read()) {
      const Vec3 d = x[i] - x[j];
      found.push_back({{survey.ids()[i], survey.ids()[j]}, {type[i], type[j]}, d, system.box.periods_in(d)});
      are_within.push_back(!by_radii || norm(d) < radius[i] + radius[j]);
    }
    if (by_types) are_within = within_own_cutoff(found, style, margin);
    if (prober) {
      const auto probes = prober->probe(batch).read();
      for (std::size_t k = 0; k < found.size(); ++k) {
        found[k].energy = probes[k].energy + probes[k].coulomb_energy;
        found[k].force_over_r = probes[k].force_over_r;
      }
    }
    for (std::size_t k = 0; k < found.size(); ++k) {
      if (are_within[k]) rows.push_back(found[k]);
    }
  });
  std::ranges::sort(rows, {}, &PairRow::key);
  return rows;
}

}  // namespace mote
