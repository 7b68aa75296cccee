#include <numbers>

#include "KOKKOS/totals.h"
#include "kspace/chosen_points.h"
#include "kspace/particle_mesh.h"
#include "modify/compute.h"

namespace mote {
namespace {

struct OneIfInGroup {
  Rows<const GroupMask> groups;
  GroupMask group;
  MOTE_INLINE double operator()(int i) const { return (groups[i] & group) != 0 ? 1 : 0; }
};

class StructureFactor final : public Compute {
 public:
  static Syntax syntax() {
    return Syntax(
        "The static structure factor, averaged over the box's wave vectors. The array has a row a bin: k and "
        "S(k).",
        {arg::real("kmax").above(0), arg::integer("nbins").above(0).at_most(1e6)});
  }

  StructureFactor(const Identity& identity, const Arguments& arguments, const Context& context)
      : Compute(identity, context.system),
        system_(context.system),
        comm_(context.comm),
        highest_(arguments["kmax"].real()),
        bins_(arguments["nbins"].small_integer()) {
    set_offer({.array_columns = 2, .array_rows = bins_});
    begin_run();
  }

  void begin_run() override {
    const Box& box = system_.box;
    if (!box.periodic(0) || !box.periodic(1) || !box.periodic(2)) {
      fail(
          "compute {} needs a periodic box, not '{}'; for a layer, make the box periodic and leave room in "
          "it",
          id(), box.face_letters());
    }
    if (highest_ * box.longest_edge() <= 2 * std::numbers::pi) {
      fail("compute {} has no wave below kmax, since the longest has k = {:g}; raise kmax", id(),
           2 * std::numbers::pi / box.longest_edge());
    }
    provide_mesh();
  }

  Table evaluate_array() override {
    const Particles& atoms = system_.particles;
    members_.choose(atoms.x.view(), atoms.count(), OneIfInGroup{atoms.groups.view(), group()});
    const auto count = static_cast<double>(comm_.sum(members_.count()));
    const Vec3 lengths = system_.box.lengths();
    ParticleMesh& mesh = provide_mesh();
    mesh.place(members_.x.view(), system_.box, lengths);
    Spectrum spectrum;
    mesh.spread(members_.values.view(), count, spectrum);

    std::vector<ExactSums<2>> sums(bins_);
    mesh.layout().for_each_wave([&](std::size_t index, const Int3& number) {
      const double place = 2 * std::numbers::pi * norm(over(to_vec(number), lengths)) / highest_ * bins_;
      if (place == 0 || place >= bins_) return;
      const double window = mesh.window(0, number.x) * mesh.window(1, number.y) * mesh.window(2, number.z);
      const double waves = number.x == 0 ? 1 : 2;
      sums[static_cast<std::size_t>(place)][0].add(waves);
      sums[static_cast<std::size_t>(place)][1].add(waves * std::norm(spectrum[index] / window));
    });
    comm_.merge_each<ExactSums<2>>(sums);

    Table table{2, {}};
    for (int bin = 0; bin < bins_; ++bin) {
      const auto [waves, power] = sums[bin].values();
      table.values.insert(table.values.end(),
                          {(bin + 0.5) * highest_ / bins_, waves * count > 0 ? power / (waves * count) : 0});
    }
    return table;
  }

 private:
  // With four nodes to the shortest wave, its aliases are weaker by 3^-order.
  ParticleMesh& provide_mesh() {
    constexpr int order = 10;
    const Vec3 least = (2 * highest_ / std::numbers::pi) * times(system_.box.axes(), system_.box.lengths());
    if (largest_component(least) > 1e5)
      fail("compute {} would need {:.2g} nodes along an edge; lower kmax", id(), largest_component(least));
    Int3 nodes{1, 1, 1};
    for (int axis = 0; axis < system_.box.dimension; ++axis)
      nodes[axis] = ParallelFft::good_size(static_cast<int>(least[axis]) + 1);
    if (!mesh_ || mesh_->layout().nodes != nodes) mesh_.emplace(nodes, order, comm_);
    return *mesh_;
  }

  System& system_;
  const Communicator& comm_;
  double highest_;
  int bins_;
  ChosenPoints members_;
  std::optional<ParticleMesh> mesh_;
};

const bool structure_factor_registered = register_compute<StructureFactor>("structure/factor");

}  // namespace
}  // namespace mote
