#include <numbers>
#include <numeric>

#include "KOKKOS/totals.h"
#include "force/pair_forces.h"
#include "force/pair_search.h"
#include "modify/compute.h"

namespace mote {
namespace {

/// The atoms in the middle, and those around them.
struct RdfTypes {
  IndexRange centres;
  IndexRange partners;
};

MOTE_INLINE bool is_among(int type, const IndexRange& range) {
  return type >= range.first && type <= range.last;
}

class RadialDistribution final : public Compute {
 public:
  static Syntax syntax() {
    return Syntax(
        "The pair distribution function. The array has a row a bin: r, then g(r) and the coordination number "
        "for each pair of type ranges.",
        {arg::integer("Nbin").above(0).at_most(1e7),
         arg::word("types").optional().repeated().means("pairs of types or ranges; by default * *")},
        {{"cutoff", {arg::real("distance").above(0)}, "by default that of the pair style"}});
  }

  RadialDistribution(const Identity& identity, const Arguments& arguments, const Context& context)
      : Compute(identity, context.system),
        system_(context.system),
        comm_(context.comm),
        forces_(context.forces),
        bins_(arguments["Nbin"].small_integer()),
        cutoff_(arguments.given("cutoff") ? arguments["cutoff"].real() : 0) {
    const std::vector<std::string> words = arguments.given("types") ? arguments["types"].words : split("* *");
    if (words.size() % 2 != 0) fail("compute rdf takes types in pairs; '{}' lacks its partner", words.back());
    const auto types = [&](std::size_t k) { return system_.types_named(Typed::atom, words[k]); };
    for (std::size_t k = 0; k < words.size(); k += 2) types_.push_back({types(k), types(k + 1)});
    set_offer({.array_columns = 1 + static_cast<int>(words.size()), .array_rows = bins_});
  }

  Table evaluate_array() override {
    const double cutoff = cutoff_ > 0 ? cutoff_ : PairForces::of(forces_).nominal_cutoff();
    if (cutoff == 0) {
      fail("compute {} has no range, since there is no pair style; add the keyword cutoff", id());
    }
    const std::vector<Count> counts = histograms(cutoff);
    const std::vector<double> atoms = count_by_type(system_, comm_, group());
    const auto atoms_in = [&](int first, int last) {
      return std::accumulate(atoms.begin() + first, atoms.begin() + std::max(first, last + 1), 0.0);
    };
    const auto ball = [&](int bin) {
      const double r = cutoff * bin / bins_;
      return std::numbers::pi * r * r * (system_.box.dimension == 3 ? 4 * r / 3 : 1);
    };

    Table table{*offer().array_columns, {}};
    table.values.resize(static_cast<std::size_t>(bins_) * table.columns);
    for (int k = 0; k < std::ssize(types_); ++k) {
      const auto [centres, partners] = types_[k];
      const double centre_count = atoms_in(centres.first, centres.last);
      const double possible =
          centre_count * atoms_in(partners.first, partners.last) -
          atoms_in(std::max(centres.first, partners.first), std::min(centres.last, partners.last));
      double within = 0;
      for (int bin = 0; bin < bins_; ++bin) {
        const auto found = static_cast<double>(counts[k * bins_ + bin].value);
        within += found;
        table.at(bin, 0) = (bin + 0.5) * cutoff / bins_;
        if (possible == 0) continue;
        table.at(bin, 1 + 2 * k) = found * system_.box.volume() / (possible * (ball(bin + 1) - ball(bin)));
        table.at(bin, 2 + 2 * k) = within / centre_count;
      }
    }
    return table;
  }

  std::vector<Count> histograms(double cutoff) {
    const PairSearch search(system_, comm_, group(), cutoff, &forces_);
    const NearbyPairs near = search.pairs();
    Buffer<RdfTypes> type_buffer;
    Buffer<Count> count_buffer;
    const Rows<const RdfTypes> types = type_buffer.assign(types_);
    const Rows<Count> counts = count_buffer.zeroed(types_.size() * bins_);
    const int bins = bins_;
    for_each(
        "rdf", near.cells.slots, KOKKOS_LAMBDA(int slot) {
          near.around(slot, [&](int i, int j, double r2) {
            const int bin = static_cast<int>(sqrt(r2) * (bins / cutoff));
            for (std::size_t k = 0; k < types.size() && bin < bins; ++k) {
              if (is_among(near.filter.type[i], types[k].centres) &&
                  is_among(near.filter.type[j], types[k].partners)) {
                fetch_add<std::int64_t>(counts[k * bins + bin].value, 1);
              }
            }
          });
        });
    std::vector<Count> all = count_buffer.copy_to_vector();
    comm_.merge_each<Count>(all);
    return all;
  }

 private:
  System& system_;
  const Communicator& comm_;
  ForceField& forces_;
  int bins_;
  double cutoff_;  // 0 for the pair style's
  std::vector<RdfTypes> types_;
};

const bool rdf_registered = register_compute<RadialDistribution>("rdf");

}  // namespace
}  // namespace mote
