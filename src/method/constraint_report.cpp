#include "method/constraint_report.h"

#include <numbers>

namespace mote {
namespace {

struct HeldValues {
  ExactSum sum;
  std::int64_t count = 0;
  double lowest = HUGE_VAL;
  double highest = -HUGE_VAL;

  void add(double value) {
    HeldValues one{{}, 1, value, value};
    one.sum.add(value);
    merge(one);
  }

  void merge(const HeldValues& other) {
    sum.merge(other.sum);
    count += other.count;
    lowest = std::min(lowest, other.lowest);
    highest = std::max(highest, other.highest);
  }
};

}  // namespace

void log_cluster_counts(ConstraintSolver& solver, std::string_view method, const Context& context) {
  std::map<std::size_t, std::int64_t> by_size;
  std::int64_t larger = 0;
  std::int64_t angles = 0;
  solver.for_each_cluster([&](std::span<const RodRow> rows, std::span<const Vec3> x) {
    const auto of_angles = std::ranges::count_if(rows, [](const RodRow& row) { return row.rod.vertex >= 0; });
    angles += of_angles;
    if (x.size() != 3 || of_angles == 0) ++(x.size() <= 4 ? by_size[x.size()] : larger);
  });
  context.log.line("Finding {} clusters ...", method);
  for (const std::size_t size : {2, 3, 4})
    context.log.line("{:>8} = # of size {} clusters", context.comm.sum(by_size[size]), size);
  context.log.line("{:>8} = # of frozen angles", context.comm.sum(angles));
  larger = context.comm.sum(larger);
  if (larger > 0) context.log.line("{:>8} = # of larger clusters", larger);
}

void log_constraint_statistics(ConstraintSolver& solver, const HeldLinks& links, std::string_view method,
                               const Context& context) {
  const Box& box = context.system.box;
  std::vector<HeldValues> by_kind(links.kinds().size());
  solver.for_each_cluster([&](std::span<const RodRow> rows, std::span<const Vec3> x) {
    const auto between = [&](int from, int to) {
      const Vec3 separation = box.wrapped(x[to]) - box.wrapped(x[from]);
      return separation - box.shift(box.periods_in(separation));
    };
    const auto degrees_between = [](const Vec3& a, const Vec3& b) {
      return std::atan2(norm(cross(a, b)), dot(a, b)) * 180 / std::numbers::pi;
    };
    for (const auto& [rod, begin, end] : rows) {
      by_kind[rod.kind].add(
          rod.vertex < 0 ? norm(between(rod.first, rod.second))
                         : degrees_between(between(rod.vertex, rod.first), between(rod.vertex, rod.second)));
    }
  });
  context.comm.merge_each<HeldValues>(by_kind);

  std::map<std::pair<bool, int>, HeldValues> by_type;  // bonds first
  for (std::size_t k = 0; k < by_kind.size(); ++k) {
    const ConstraintKind& kind = links.kinds()[k];
    by_type[{kind.angle_type > 0, kind.angle_type > 0 ? kind.angle_type : kind.bond_type}].merge(by_kind[k]);
  }
  const Topology& topology = context.system.topology;
  const std::size_t width =
      std::to_string(std::max(topology.bonds.types, topology.angles.types) + 1).size() + 1;
  context.log.line("{} stats (type/ave/delta/count) on step {}", method, context.system.clock.step());
  for (const auto& [type, values] : by_type) {
    context.log.line("{:<7}{:>{}}   {:<9.6} {:<11.6} {:>8}", type.first ? "Angle:" : "Bond:", type.second,
                     width, values.sum.value() / static_cast<double>(values.count),
                     values.highest - values.lowest, values.count);
  }
}

}  // namespace mote
