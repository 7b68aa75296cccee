#include "hydro/point_coupling.h"

#include "KOKKOS/totals.h"
#include "core/quantum.h"
#include "core/state.h"

namespace mote {
namespace {

MOTE_INLINE int first_reached(double place, int stencil) {
  return static_cast<int>(::floor(stencil == 3 ? place + 0.5 : place)) - (stencil > 2 ? 1 : 0);
}

/// From the first node that a point reaches: linear, or with Peskin's kernel of three or four points.
MOTE_INLINE std::array<double, 4> weights_at(double place, int stencil) {
  const int first = first_reached(place, stencil);
  const double r = place - (stencil > 2 ? first + 1 : first);
  if (stencil == 2) return {1 - r, r};
  if (stencil == 3) {
    const double root = sqrt(1 - 3 * r * r);
    return {(2 - 3 * r - root) / 6, (1 + root) / 3, (2 + 3 * r - root) / 6};
  }
  const double root = sqrt(1 + 4 * r * (1 - r));
  return {(3 - 2 * r - root) / 8, (3 - 2 * r + root) / 8, (1 + 2 * r + root) / 8, (1 + 2 * r - root) / 8};
}

/// The distance from a flat wall at which its nodes have this weight, between 0 and 1/2.
MOTE_INLINE double distance_for(double solid, int stencil) {
  if (stencil == 2) return 0.5 - solid;
  if (stencil == 3) return 1 - 1.5 * solid - sqrt(8 * solid - 12 * solid * solid) / 4;
  return solid >= 0.25 ? 1 - 2 * solid : 1.5 - 2 * solid - sqrt(2 * solid * (1 - 2 * solid));
}

/// The point's distance from the wall, divided by that of the centroid of its fluid nodes.
MOTE_INLINE double fluid_share_of(double fluid_weight, int stencil) {
  if (fluid_weight >= 1 - 0x1p-40) return 1;
  if (fluid_weight <= 0.5) return 0;
  const double distance = distance_for(1 - fluid_weight, stencil);
  const std::array<double, 4> weights = weights_at(distance - 0.5, stencil);
  const int first = first_reached(distance - 0.5, stencil);
  double moment = 0;
  for (int k = larger(-first, 0); k < stencil; ++k) moment += weights[k] * (first + k + 0.5);
  return distance * fluid_weight / moment;
}

MOTE_INLINE PointFlow flow_from(const FluidSample& sample, int stencil) {
  if (sample.weight == 0) return {};
  const double inverse = 1 / sample.weight;
  PointFlow flow{inverse * sample.vector(0), 1 + inverse * sample.part(3), 1,
                 inverse * inverse * sample.squared_weight, sample.wall};
  if (sample.shore_weight == 0) return flow;
  flow.fluid_share = fluid_share_of(sample.weight, stencil);
  flow.velocity =
      flow.fluid_share * flow.velocity + ((1 - flow.fluid_share) / sample.shore_weight) * sample.vector(4);
  flow.response *= flow.fluid_share * flow.fluid_share;
  return flow;
}

/// The nodes that a point reaches along one axis. Beyond a non-periodic face their coordinate is -1.
struct Reach {
  std::array<int, 4> node{};
  std::array<double, 4> weight;

  MOTE_INLINE Reach(const NodeBlock& block, int axis, double place, int stencil)
      : weight(weights_at(place, stencil)) {
    const int first = first_reached(place, stencil);
    for (int k = 0; k < stencil; ++k) node[k] = block.wrapped(axis, first + k);
  }
};

/// Calls visit(node) for each node of the lattice that a point reaches.
template <class Visit>
MOTE_INLINE void for_each_reached(const NodeBlock& block, const LatticePoint& point, int stencil,
                                  const Visit& visit) {
  if (!point.is_used) return;
  const Reach x(block, 0, point.place[0], stencil);
  const Reach y(block, 1, point.place[1], stencil);
  const Reach z(block, 2, point.place[2], stencil);
  for (int c = 0; c < stencil; ++c) {
    for (int b = 0; b < stencil; ++b) {
      for (int a = 0; a < stencil; ++a) {
        const Int3 node{x.node[a], y.node[b], z.node[c]};
        if (NodeBlock::exists(node)) visit(node);
      }
    }
  }
}

/// Calls visit(index, weight) for those of them that are fluid, and in this rank's block.
template <class Visit>
MOTE_INLINE void for_each_own_reached(const FluidView& fluid, const LatticePoint& point, int stencil,
                                      const Visit& visit) {
  if (!point.is_used) return;
  const NodeBlock& block = fluid.block;
  const Reach x(block, 0, point.place[0], stencil);
  const Reach y(block, 1, point.place[1], stencil);
  const Reach z(block, 2, point.place[2], stencil);
  for (int c = 0; c < stencil; ++c) {
    for (int b = 0; b < stencil; ++b) {
      if (!block.holds(1, y.node[b]) || !block.holds(2, z.node[c])) continue;
      const int row = block.index({0, y.node[b], z.node[c]});
      for (int a = 0; a < stencil; ++a) {
        if (!block.holds(0, x.node[a]) || fluid.wall[row + x.node[a]] != 0) continue;
        visit(row + x.node[a], x.weight[a] * (y.weight[b] * z.weight[c]));
      }
    }
  }
}

/// In lattice units all that is added up lies below 2.
Quantum lattice_quantum(int finer_bits = 0) { return Quantum(std::ldexp(1.0, -50 - finer_bits)); }

constexpr int most_finer_bits = 440;

/// In steps of 10, so that it seldom changes. It leaves room for 4096 terms of this size on a node.
int finer_bits_for(double largest) {
  return std::clamp((-10 - std::ilogb(largest)) / 10 * 10, 0, most_finer_bits);
}

/// Each row of nodes that a point reaches lies in 22 lines of memory, which are seldom in a cache.
MOTE_INLINE void prefetch_around([[maybe_unused]] const FluidView& fluid,
                                 [[maybe_unused]] const LatticePoint& point, [[maybe_unused]] int stencil) {
#if defined(MOTE_ON_HOST)
  if (!point.is_used) return;
  const Int3 first{first_reached(point.place[0], stencil), first_reached(point.place[1], stencil),
                   first_reached(point.place[2], stencil)};
  for (int c = 0; c < stencil; ++c) {
    for (int b = 0; b < stencil; ++b) {
      const Int3 node = first + Int3{0, b, c};
      if (fluid.block.holds(node)) fluid.prefetch(fluid.block.index(node));
    }
  }
#endif
}

template <class Real>
MOTE_INLINE std::array<Real, 4> flow_at(const FluidView& fluid, int index, double impulse_share) {
  const d3q19::Modes<Real> modes = fluid.modes<Real>(index);
  const Triple<Real> u = (1.0 / (1.0 + modes.excess_density)) * fluid.momentum(index, modes, impulse_share);
  return {u.x, u.y, u.z, modes.excess_density};
}

/// flow_at() for all nodes, by their index.
const NodeFlow* tabulate_flow(const FluidView& fluid, double impulse_share, Buffer<NodeFlow>& buffer) {
  const NodeBlock& block = fluid.block;
  NodeFlow* const table = buffer.prepare(block.stored()).data();
  const int first = block.index(block.node(0));
  const int last = block.index(block.node(block.count() - 1));
  for_each(
      "fluid: velocities", (last - first) / simd::lanes + 1, KOKKOS_LAMBDA(int pack) {
        const int index = first + pack * simd::lanes;
        const std::array<simd::Pack, 4> flow = flow_at<simd::Pack>(fluid, index, impulse_share);
        for (int k = 0; k < 4; ++k) {
          std::array<double, simd::lanes> each;
          store_at(each.data(), flow[k]);
          for (int lane = 0; lane < simd::lanes; ++lane) table[index + lane][k] = each[lane];
        }
      });
  return table;
}

template <int stencil>
void sample_own_nodes(const FluidView& fluid, double impulse_share, const NodeFlow* table,
                      const Rows<const LatticePoint>& points, const Rows<FluidSample>& samples) {
  const Quantum quantum = lattice_quantum();
  const Quantum fine = lattice_quantum(46);
  for_each(
      "fluid: interpolate", static_cast<int>(points.size()), KOKKOS_LAMBDA(int k) {
        if (!table && k + 1 < static_cast<int>(points.size())) prefetch_around(fluid, points[k + 1], stencil);
        FluidSample sample{};
        for_each_own_reached(fluid, points[k], stencil, [&](int index, double weight) {
          const NodeFlow flow = table ? table[index] : flow_at<double>(fluid, index, impulse_share);
          const double share = quantum.round(weight);
          const auto add = [&](int part, double value) {
            const double term = share * value;
            sample.coarse[part] += quantum.round(term);
            sample.fine[part] += fine.round(term - quantum.round(term));
          };
          for (int part = 0; part < 4; ++part) add(part, flow[part]);
          sample.weight += share;
          sample.squared_weight += quantum.round_product(share, share);
          if (!fluid.shore_of || fluid.shore_of[index] == 0) return;
          const Shore& shore = fluid.shores[fluid.shore_of[index] - 1];
          for (int axis = 0; axis < 3; ++axis) add(4 + axis, shore.velocity[axis]);
          sample.shore_weight += share;
          sample.wall = larger(sample.wall, shore.wall);
        });
        samples[k] = sample;
      });
}

template <int stencil>
void push_own_nodes(const FluidView& fluid, const Rows<const LatticePoint>& points,
                    const Rows<const Vec3>& momenta, const Quantum& quantum) {
  const Quantum of_weights = lattice_quantum();
  for_each(
      "fluid: spread", static_cast<int>(points.size()), KOKKOS_LAMBDA(int k) {
        const Vec3 momentum = momenta[k];
        for_each_own_reached(fluid, points[k], stencil, [&](int index, double weight) {
          const double share = of_weights.round(weight);
          for (int axis = 0; axis < 3; ++axis)
            fetch_add(fluid.impulse[axis][index], quantum.round_product(share, momentum[axis]));
        });
      });
}

struct Visitor {
  LatticePoint point;
  int home;
};

}  // namespace

void PointCoupling::send_visitors(const NodeBlock& block) {
  const Rows<const LatticePoint> points = points_.view();
  const Rows<BorderPoint> border = border_.prepare(points.size());
  const Rows<int> count = border_count_.zeroed(1);
  const int stencil = stencil_;
  for_each(
      "fluid: find visitors", static_cast<int>(points.size()), KOKKOS_LAMBDA(int k) {
        bool reaches_others = false;
        for_each_reached(block, points[k], stencil,
                         [&](const Int3& node) { reaches_others = reaches_others || !block.holds(node); });
        if (reaches_others) border[fetch_add(count[0], 1)] = {points[k], k};
      });

  std::map<int, std::vector<BorderPoint>> by_host;
  for (const BorderPoint& found : border_.read(border_count_.read()[0])) {
    for_each_reached(block, found.point, stencil, [&](const Int3& node) {
      if (block.holds(node)) return;
      std::vector<BorderPoint>& guests = by_host[block.owner(node)];
      if (guests.empty() || guests.back().row != found.row) guests.push_back(found);
    });
  }
  std::vector<int> rows;
  std::map<int, std::vector<Visitor>> parcels;
  away_.clear();
  for (const auto& [host, guests] : by_host) {
    away_[host] = guests.size();
    for (const BorderPoint& guest : guests) {
      rows.push_back(guest.row);
      parcels[host].push_back({guest.point, comm_.rank()});
    }
  }
  away_rows_.assign(rows);

  std::vector<LatticePoint> visitors;
  visiting_.clear();
  for (const auto& [point, home] : comm_.deliver(parcels)) {
    visitors.push_back(point);
    ++visiting_[home];
  }
  visitors_.assign(visitors);
}

void PointCoupling::collect_samples() {
  const Rows<const FluidSample> found = away_samples_.prepare(away_rows_.size());
  ship_parcels(comm_, visitor_samples_, visiting_, away_samples_, away_);
  const Rows<const int> rows = away_rows_.view();
  const Rows<FluidSample> samples = samples_.view();
  for_each(
      "fluid: collect samples", static_cast<int>(rows.size()), KOKKOS_LAMBDA(int k) {
        FluidSample& sample = samples[rows[k]];
        for (int part = 0; part < FluidSample::parts; ++part) {
          fetch_add(sample.coarse[part], found[k].coarse[part]);
          fetch_add(sample.fine[part], found[k].fine[part]);
        }
        fetch_add(sample.shore_weight, found[k].shore_weight);
        fetch_max(sample.wall, found[k].wall);
        fetch_add(sample.weight, found[k].weight);
        fetch_add(sample.squared_weight, found[k].squared_weight);
      });
}

Rows<const PointFlow> PointCoupling::interpolate(const FluidView& fluid, double impulse_share) {
  if (comm_.size() > 1) send_visitors(fluid.block);
  // Where the points are many, each node would be worked out several times. The bits are the same either way.
  const double reached = static_cast<double>(points_.size()) * stencil_ * stencil_ * stencil_;
  const bool is_crowded = fluid.block.count() > 0 && reached > fluid.block.count();
  const NodeFlow* const table = is_crowded ? tabulate_flow(fluid, impulse_share, flow_) : nullptr;
  const auto sample = std::array{sample_own_nodes<2>, sample_own_nodes<3>, sample_own_nodes<4>}[stencil_ - 2];
  sample(fluid, impulse_share, table, points_.view(), samples_.prepare(points_.size()));
  if (comm_.size() > 1) {
    sample(fluid, impulse_share, table, visitors_.view(), visitor_samples_.prepare(visitors_.size()));
    collect_samples();
  }
  const Rows<const FluidSample> samples = samples_.view();
  const Rows<PointFlow> results = results_.prepare(samples.size());
  const int stencil = stencil_;
  for_each(
      "fluid: flow at points", static_cast<int>(samples.size()),
      KOKKOS_LAMBDA(int k) { results[k] = flow_from(samples[k], stencil); });
  return results;
}

void PointCoupling::keep(State& state) {
  state("finer bits", finer_bits_);
  state.require(finer_bits_ >= 0 && finer_bits_ <= most_finer_bits, "finer bits");
}

void PointCoupling::choose_quantum(const FluidView& fluid, const Rows<const Vec3>& momenta) {
  const auto of_points = KOKKOS_LAMBDA(int k, Largest<double>& found) {
    for (int axis = 0; axis < 3; ++axis) found.merge({::fabs(momenta[k][axis])});
  };
  Largest<double> largest = comm_.merged(
      reduce<Largest<double>>("fluid: largest momentum", static_cast<int>(momenta.size()), of_points));
  if (largest.value == 0 || finer_bits_for(largest.value) == finer_bits_) return;

  // What is already waiting at the nodes has to fit the new quantum too.
  const std::array<double*, 3> impulse = fluid.impulse;
  const int nodes = fluid.block.stored();
  const auto of_nodes = KOKKOS_LAMBDA(int index, Largest<double>& found) {
    for (int axis = 0; axis < 3; ++axis) found.merge({::fabs(impulse[axis][index])});
  };
  largest.merge(comm_.merged(reduce<Largest<double>>("fluid: largest impulse", nodes, of_nodes)));
  finer_bits_ = finer_bits_for(largest.value);
  const Quantum quantum = lattice_quantum(finer_bits_);
  for_each(
      "fluid: round impulses", nodes, KOKKOS_LAMBDA(int index) {
        for (int axis = 0; axis < 3; ++axis) impulse[axis][index] = quantum.round(impulse[axis][index]);
      });
}

void PointCoupling::spread(const FluidView& fluid, const Rows<Vec3>& momenta) {
  const Rows<const FluidSample> samples = samples_.view();
  const Rows<const PointFlow> results = results_.view();
  for_each(
      "fluid: its share", static_cast<int>(momenta.size()), KOKKOS_LAMBDA(int k) {
        momenta[k] =
            results[k].density > 0 ? (results[k].fluid_share / samples[k].weight) * momenta[k] : Vec3{};
      });
  choose_quantum(fluid, momenta);
  const auto push = std::array{push_own_nodes<2>, push_own_nodes<3>, push_own_nodes<4>}[stencil_ - 2];
  if (comm_.size() > 1) {
    const Rows<const int> rows = away_rows_.view();
    const Rows<Vec3> away = away_momenta_.prepare(rows.size());
    for_each(
        "fluid: send momenta", static_cast<int>(rows.size()),
        KOKKOS_LAMBDA(int k) { away[k] = momenta[rows[k]]; });
    visitor_momenta_.prepare(visitors_.size());
    ship_parcels(comm_, away_momenta_, away_, visitor_momenta_, visiting_);
    push(fluid, visitors_.view(), visitor_momenta_.view(), lattice_quantum(finer_bits_));
  }
  push(fluid, points_.view(), momenta, lattice_quantum(finer_bits_));
}

}  // namespace mote
