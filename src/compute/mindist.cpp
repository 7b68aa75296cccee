#include "collective/group_sums.h"
#include "force/pair_search.h"
#include "modify/compute.h"

namespace mote {
namespace {

struct LeastDistance {
  double squared = HUGE_VAL;
  MOTE_INLINE void merge(const LeastDistance& other) { squared = ::fmin(squared, other.squared); }
};

class MinimumDistance final : public Compute {
 public:
  static Syntax syntax() {
    return Syntax("The smallest distance between two atoms of the group, bonded or not.");
  }

  MinimumDistance(const Identity& identity, const Arguments& /*arguments*/, const Context& context)
      : Compute(identity, context.system), system_(context.system), comm_(context.comm) {
    set_offer({.scalar = true});
  }

  double evaluate_scalar() override {
    const GroupBody body(system_, comm_, group());
    const auto atoms = static_cast<double>(body.count());
    if (atoms < 2) {
      fail("compute {} needs two atoms, and group {} has {}", id(), identity().group.name, atoms);
    }
    const Extent extent = body.extent();
    const double size = norm(extent.hi - extent.lo);
    if (size == 0) return 0;
    // A search that finds nothing costs little, so it starts below the mean spacing and widens.
    for (double range = 0.25 * size / std::pow(atoms, 1.0 / system_.box.dimension);; range *= 2) {
      const PairSearch search(system_, comm_, group(), range, nullptr);
      const NearbyPairs near = search.pairs();
      const LeastDistance least = comm_.merged(reduce<LeastDistance>(
          "mindist", near.cells.slots, KOKKOS_LAMBDA(int slot, LeastDistance& best) {
            near.around(slot, [&](int i, int j, double r2) {
              if (near.filter.id[i] != near.filter.id[j]) best.merge({r2});
            });
          }));
      if (least.squared < HUGE_VAL) return sqrt(least.squared);
    }
  }

 private:
  System& system_;
  const Communicator& comm_;
};

const bool mindist_registered = register_compute<MinimumDistance>("mindist");

}  // namespace
}  // namespace mote
