#include "method/local_compute.h"
#include "method/single_pairs.h"

namespace mote {
namespace {

class PairLocal final : public LocalCompute {
 public:
  static Syntax syntax() {
    return Syntax("Values for each pair within the group and the cutoff.",
                  {arg::choice("value", all_names()).repeated()}, {pair_reach_keyword()});
  }

  PairLocal(const Identity& identity, const Arguments& arguments, const Context& context)
      : LocalCompute(identity, arguments, context),
        quantities_(context.quantities),
        reach_(pair_reach_in(arguments, context.system)) {
    const std::vector<std::string> known = all_names();
    for (const std::string& name : names())
      columns_.push_back(std::ranges::find(known, name) - known.begin());
  }

 private:
  static std::vector<std::string> all_names() { return split("dist dx dy dz eng force fx fy fz"); }
  static constexpr std::size_t first_of_forces = 4;

  LocalTable evaluate_local() override {
    const bool with_forces = std::ranges::max(columns_) >= first_of_forces;
    return tabulate(
        pairs_within(group(), reach_, with_forces, quantities_), [&](const PairRow& pair, int column) {
          const Vec3& d = pair.separation;
          const Vec3 f = pair.force_over_r * d;
          const double r = norm(d);
          return std::array{
              r, d.x, d.y, d.z, pair.energy, pair.force_over_r * r, f.x, f.y, f.z}[columns_[column]];
        });
  }

  Quantities& quantities_;
  PairReach reach_;
  std::vector<std::size_t> columns_;  // in all_names()
};

const bool pair_local_registered = register_compute<PairLocal>("pair/local");

}  // namespace
}  // namespace mote
