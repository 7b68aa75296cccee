#include "method/bond_order.h"

#include "force/pair_forces.h"
#include "method/host_columns.h"
#include "method/neighbor_survey.h"

namespace mote {

std::vector<Keyword> BondOrder::keywords(int usual_neighbors) {
  return {{"nnn",
           {arg::positive_int("N").or_word("NULL").otherwise(std::to_string(usual_neighbors))},
           "the number of nearest neighbours; NULL for all within the cutoff"},
          {"cutoff", {arg::real("distance").above(0)}, "by default that of the pair style"}};
}

BondOrder::BondOrder(const Identity& identity, const Arguments& arguments, const Context& context)
    : Compute(identity, context.system),
      system_(context.system),
      comm_(context.comm),
      forces_(context.forces),
      cutoff_(arguments.given("cutoff") ? arguments["cutoff"].real() : 0),
      neighbors_(arguments["nnn"].is("NULL") ? 0 : arguments["nnn"].integer()) {}

double BondOrder::range() const {
  const double range = cutoff_ > 0 ? cutoff_ : PairForces::of(forces_).nominal_cutoff();
  if (range == 0) fail("compute {} has no range, since there is no pair style; add the keyword cutoff", id());
  return range;
}

void BondOrder::evaluate_per_atom(AtomTable& table) {
  const NeighborSurvey survey(system_, comm_, forces_, Groups::all, range());
  const auto x = survey.read(survey.near().x);
  const auto groups = survey.read(survey.near().groups);
  Table results = zero_table(survey.owned(), *offer().atom_columns);
  std::vector<Vec3> bonds;
  const auto conclude = [&](int i) {
    if ((groups[i] & group()) == 0 || bonds.size() < neighbors_) return;
    // This order settles ties, and the rounding of sums, in the same way on any ranks.
    const auto last = neighbors_ > 0 ? bonds.begin() + static_cast<std::ptrdiff_t>(neighbors_) : bonds.end();
    std::ranges::partial_sort(bonds, last, {},
                              [](const Vec3& d) { return std::array{squared(d), d.x, d.y, d.z}; });
    measure({bonds.begin(), last}, {&results.at(i, 0), static_cast<std::size_t>(results.columns)});
  };
  survey.for_each_batch(NeighborSurvey::Listing::both_ways, [&](const Buffer<NeighborSurvey::Pair>& batch) {
    const auto pairs = batch.read();
    for (std::size_t k = 0; k < batch.size(); ++k) {
      const auto [i, j] = pairs[k];
      bonds.push_back(x[i] - x[j]);
      if (k + 1 < batch.size() && pairs[k + 1].i == i) continue;
      conclude(i);
      bonds.clear();
    }
  });
  survey.give_back(results, table);
}

}  // namespace mote
