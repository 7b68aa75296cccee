#include "force/charge_survey.h"

#include <unordered_map>

#include "KOKKOS/totals.h"
#include "core/exact_sum.h"

namespace mote {
namespace {

/// The ordered pairs of charges that share a cell, each charge weighted by its square over `mean_square`. The
/// grid is shifted by `shift` cells along each axis.
double pairs_in_cells(const System& system, const Communicator& comm, const Vec3& cells, double shift,
                      double mean_square) {
  // The charges of a cell meet on one rank. Their weights are integers, so that their order does not matter.
  struct Member {
    std::int64_t cell;
    std::int64_t weight;
  };
  constexpr double mean_weight = 1024;
  std::map<int, std::vector<Member>> by_rank;
  const Box& box = system.box;
  const auto q = system.required_charge().read();
  const auto x = system.particles.x.read();
  for (int i = 0; i < system.particles.count(); ++i) {
    if (q[i] == 0) continue;
    const Vec3 place = times(over(box.wrapped(x[i]) - box.lo(), box.lengths()), cells);
    std::int64_t cell = 0;
    for (int axis = 0; axis < 3; ++axis) {
      const double layer = place[axis] + shift;
      cell = cell * static_cast<std::int64_t>(cells[axis]) +
             (layer > 0 && layer < cells[axis] ? static_cast<std::int64_t>(layer) : 0);
    }
    by_rank[static_cast<int>(cell % comm.size())].push_back(
        {cell, std::llround(q[i] * q[i] / mean_square * mean_weight)});
  }
  const std::vector<Member> arrived = comm.deliver(by_rank);
  std::unordered_map<std::int64_t, std::int64_t> cell_weights;
  for (const Member& member : arrived) cell_weights[member.cell] += member.weight;
  ExactSum pairs;
  for (const auto& [cell, weight] : arrived) {
    pairs.add(static_cast<double>(weight) * static_cast<double>(cell_weights[cell] - weight));
  }
  return comm.merged(pairs).value() / (mean_weight * mean_weight);
}

}  // namespace

std::array<double, 3> charge_sums(const System& system, const Communicator& comm) {
  const Rows<const double> q = system.required_charge().view();
  const auto add = KOKKOS_LAMBDA(int i, ExactSums<3>& sums) {
    if (q[i] != 0) sums.add(0, {1, q[i], q[i] * q[i]});
  };
  return comm.merged(reduce<ExactSums<3>>("survey charges", system.particles.count(), add)).values();
}

std::vector<int> charged_types(const System& system, const Communicator& comm) {
  std::vector<Any> is_charged(system.atom_types() + 1);
  const auto q = system.required_charge().read();
  const auto type = system.particles.type.read();
  for (int i = 0; i < system.particles.count(); ++i) is_charged[type[i]].merge({q[i] != 0});
  comm.merge_each<Any>(is_charged);
  std::vector<int> types;
  for (int k = 1; k <= system.atom_types(); ++k) {
    if (is_charged[k].value) types.push_back(k);
  }
  return types;
}

// A droplet that the borders of one grid cut into pieces lies nearly whole in a cell of the other.
double crowding_of_charges(const System& system, const Communicator& comm, double cell_size) {
  const auto [charges, net, squares] = charge_sums(system, comm);
  if (squares == 0) return 1;
  Vec3 cells;
  for (int axis = 0; axis < 3; ++axis) {
    cells[axis] = std::clamp(std::round(system.box.lengths()[axis] / cell_size), 1.0, 1e6);
  }
  const double pairs = std::max(pairs_in_cells(system, comm, cells, 0, squares / charges),
                                pairs_in_cells(system, comm, cells, 0.5, squares / charges));
  return std::fmax(pairs * cells.x * cells.y * cells.z / (charges * charges), 1);
}

}  // namespace mote
