#include <numbers>
#include <numeric>

#include "comm/ordinals.h"
#include "method/chunk_compute.h"

namespace mote {
namespace {

class RouseModes final : public ChunkCompute {
 public:
  static Syntax syntax() {
    return Syntax(
        "The Rouse modes of each chunk, whose beads follow in the order of their IDs: a row a chain, with x, "
        "y and z of mode 1, then of mode 2, and so on.",
        {arg::integer("P").above(0).at_most(100'000).means("the highest mode"), arg::id("chunk-ID")});
  }

  RouseModes(const Identity& identity, const Arguments& arguments, const Context& context)
      : ChunkCompute(identity, arguments, context), modes_(arguments["P"].small_integer()) {
    set_offer({.array_columns = 3 * modes_});
  }

  // X_p = sum over n of r_n cos(p pi (n - 1/2) / N) / N
  Table evaluate_array() override {
    const std::vector<Bead> beads = own_beads();
    const int chains = chunks().layout().count;
    ChunkSums counts(chains, 1);
    for (const Bead& bead : beads) counts.at(bead.chunk, 0).add(1);
    const std::vector<double> lengths = counts.totals(comm()).values;
    std::vector<double> beads_before(chains);
    std::exclusive_scan(lengths.begin(), lengths.end(), beads_before.begin(), 0.0);

    const std::vector<std::int64_t> places = places_in_order(beads);
    const Table centres = centres_of(beads);
    ChunkSums sums(chains, 3 * modes_);
    for (std::size_t k = 0; k < beads.size(); ++k) {
      const int chain = beads[k].chunk;
      const double phase =
          std::numbers::pi * (static_cast<double>(places[k]) - beads_before[chain] - 0.5) / lengths[chain];
      // The cosines sum to zero, so measuring from the centre only spares digits.
      const Vec3 share = (beads[k].x - centres.vector_at(chain, 0)) / lengths[chain];
      for (int p = 1; p <= modes_; ++p) sums.add(chain, 3 * (p - 1), cos(p * phase) * share);
    }
    return sums.totals(comm());
  }

 private:
  /// From 1, by chain and then by ID.
  [[nodiscard]] std::vector<std::int64_t> places_in_order(const std::vector<Bead>& beads) const {
    std::vector<std::int64_t> keys;
    for (const Bead& bead : beads) keys.push_back(bead.id);
    keys = ordinals(comm(), keys);
    const std::int64_t total = comm().sum(std::ssize(beads));
    for (std::size_t k = 0; k < beads.size(); ++k) keys[k] += beads[k].chunk * total;
    return ordinals(comm(), keys);
  }

  int modes_;
};

const bool rouse_registered = register_compute<RouseModes>("rouse");

}  // namespace
}  // namespace mote
