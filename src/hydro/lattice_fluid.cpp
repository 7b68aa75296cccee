#include "hydro/lattice_fluid.h"

#include "KOKKOS/totals.h"
#include "core/exact_sum.h"

namespace mote {
namespace {

/// Nodes that go through the host at a time.
constexpr int nodes_a_batch = 1 << 12;

/// Arrays that began a multiple of 4096 bytes apart would fight for the same lines of the cache.
std::size_t array_stride(int elements) {
  constexpr std::size_t page = 4096 / sizeof(double);
  return (elements + page - 1) / page * page + 3 * (64 / sizeof(double));
}

/// Calls body(index) for each fluid node.
template <class Body>
void for_each_fluid_node(const char* name, const FluidView& fluid, const Body& body) {
  for_each(
      name, fluid.block.count(), KOKKOS_LAMBDA(int k) {
        const int index = fluid.block.index(fluid.block.node(k));
        if (fluid.wall[index] == 0) body(index);
      });
}

struct FluidSums {
  ExactSums<5> sums;
  Largest<double> speed2;

  MOTE_INLINE void merge(const FluidSums& other) {
    sums.merge(other.sums);
    speed2.merge(other.speed2);
  }
};

struct NodeRecord {
  Int3 node;
  std::array<double, LatticeFluid::row_length> values;
};

void store_records(const FluidView& fluid, const Rows<const NodeRecord>& records) {
  for_each(
      "fluid: load", static_cast<int>(records.size()), KOKKOS_LAMBDA(int k) {
        const int index = fluid.block.index(records[k].node);
        if (fluid.wall[index] != 0) return;
        for (int q = 0; q < d3q19::directions; ++q) fluid.populations[q][index] = records[k].values[q];
        for (int axis = 0; axis < 3 && fluid.impulse[0]; ++axis) {
          fluid.impulse[axis][index] = records[k].values[d3q19::directions + axis];
        }
      });
}

}  // namespace

LatticeFluid::LatticeFluid(const NodeBlock& block, const Communicator& comm,
                           const BounceBack::WallAt& wall_at)
    : comm_(comm),
      block_(block),
      halo_(block, comm),
      bounce_back_(block, wall_at),
      stride_(array_stride(block.stored())) {
  populations_.zeroed(d3q19::directions * stride_);
  count_nodes();
}

void LatticeFluid::count_nodes() {
  fluid_nodes_ = comm_.sum(bounce_back_.fluid_nodes());
  has_walls_ = comm_.max(view().shore_of != nullptr) > 0;
}

void LatticeFluid::replace_walls(const BounceBack::WallAt& wall_at) {
  BounceBack replacement(block_, wall_at);
  const FluidView before = view();
  FluidView after = before;
  replacement.show_walls_in(after);
  for_each(
      "fluid: new walls", block_.count(), KOKKOS_LAMBDA(int k) {
        const int index = before.block.index(before.block.node(k));
        if (before.wall[index] == after.wall[index]) return;
        for (int q = 0; q < d3q19::directions; ++q) before.populations[q][index] = 0;
        for (int axis = 0; axis < 3 && before.impulse[0]; ++axis) before.impulse[axis][index] = 0;
      });
  bounce_back_ = std::move(replacement);
  count_nodes();
}

void LatticeFluid::set_collision(const d3q19::Relaxation& relaxation, double kt) {
  const Vec3 acceleration = collision_.acceleration;
  collision_ = {relaxation, kt};
  collision_.acceleration = acceleration;
}

void LatticeFluid::set_drive(const Vec3& acceleration) {
  collision_.acceleration = acceleration;
  has_drive_field_ = false;
}

LongestVector LatticeFluid::set_drive(const LatticeField::Kernel& acceleration) {
  collision_.acceleration = {};
  allow_impulses();  // the sweep adds the two together
  if (!std::exchange(has_drive_field_, true)) drive_.zeroed(3 * stride_);
  const FluidView fluid = view();
  return reduce<LongestVector>(
      "fluid: drive", block_.count(), KOKKOS_LAMBDA(int k, LongestVector& longest) {
        const Int3 node = fluid.block.node(k);
        const int index = fluid.block.index(node);
        const Vec3 value = fluid.wall[index] == 0 ? acceleration(to_vec(node)) : Vec3{};
        for (int axis = 0; axis < 3; ++axis) fluid.drive[axis][index] = value[axis];
        longest.add(value);
      });
}

// NOLINTNEXTLINE(readability-make-member-function-const): it changes the populations
void LatticeFluid::add_drive(double share) {
  if (!has_drive_field_ && squared(collision_.acceleration) == 0) return;
  const FluidView fluid = view();
  for_each_fluid_node(
      "fluid: add drive", fluid, KOKKOS_LAMBDA(int index) {
        const Vec3 push =
            (share * (1 + fluid.modes(index).excess_density)) * to_vec(fluid.acceleration_at(index));
        for (int q = 1; q < d3q19::directions; ++q) {
          fluid.populations[q][index] += 3 * d3q19::weight(q) * dot(to_vec(d3q19::velocity(q)), push);
        }
      });
}

void LatticeFluid::allow_impulses() {
  if (!std::exchange(has_impulses_, true)) impulses_.zeroed(3 * stride_);
}

FluidView LatticeFluid::view() const {
  FluidView fluid{block_, {}, {}, nullptr, collision_.acceleration};
  bounce_back_.show_walls_in(fluid);
  for (int q = 0; q < d3q19::directions; ++q) {
    fluid.populations[q] =
        is_flipped_ ? populations_.data() + d3q19::opposite(q) * stride_ - block_.offset(d3q19::velocity(q))
                    : populations_.data() + q * stride_;
  }
  for (int axis = 0; axis < 3 && has_impulses_; ++axis)
    fluid.impulse[axis] = impulses_.data() + axis * stride_;
  for (int axis = 0; axis < 3 && has_drive_field_; ++axis) fluid.drive[axis] = drive_.data() + axis * stride_;
  return fluid;
}

// NOLINTNEXTLINE(readability-make-member-function-const): it changes the populations
void LatticeFluid::set_flow(const LatticeField::Kernel& velocity) {
  const FluidView fluid = view();
  for_each_fluid_node(
      "fluid: set flow", fluid, KOKKOS_LAMBDA(int index) {
        const Vec3 j = velocity(to_vec(fluid.block.own_node_at(index)));
        const auto stress = d3q19::stress_modes(to_triple(j), to_triple(j));
        fluid.set_modes(
            index,
            {0, {j.x, j.y, j.z}, stress[0], {stress[1], stress[2], stress[3], stress[4], stress[5]}, {}, {}});
      });
}

// NOLINTNEXTLINE(readability-make-member-function-const): it changes the populations
void LatticeFluid::scale_step(double factor, double density_factor) {
  const FluidView fluid = view();
  const double mean_excess = totals().mass / static_cast<double>(fluid_nodes_) - 1;
  for_each_fluid_node(
      "fluid: scale", fluid, KOKKOS_LAMBDA(int index) {
        const double old_excess = fluid.modes(index).excess_density;
        const double excess = mean_excess + density_factor * (old_excess - mean_excess);
        for (int q = 0; q < d3q19::directions; ++q) {
          double& f = fluid.populations[q][index];
          f = factor * f + d3q19::weight(q) * (excess - factor * old_excess);
        }
        for (int axis = 0; axis < 3 && fluid.impulse[0]; ++axis) fluid.impulse[axis][index] *= factor;
      });
}

SweepNews LatticeFluid::step(const Noise* noise) {
  const SweepNews news = collide(view(), collision_, noise);
  is_flipped_ = !is_flipped_;
  const FluidView streamed = view();
  halo_.deliver(streamed);
  bounce_back_.reflect(streamed);
  return news;
}

LatticeFluid::Totals LatticeFluid::totals() const {
  const FluidView fluid = view();
  const auto add = KOKKOS_LAMBDA(int k, FluidSums& all) {
    const int index = fluid.block.index(fluid.block.node(k));
    if (fluid.wall[index] != 0) return;
    const d3q19::Modes<double> modes = fluid.modes(index);
    const double density = 1 + modes.excess_density;
    const Vec3 momentum = to_vec(fluid.momentum(index, modes, 1));
    const double speed2 = squared(momentum) / (density * density);
    all.sums[0].add(modes.excess_density);
    all.sums.add(1, momentum);
    all.sums[4].add(density * speed2);
    all.speed2.merge({speed2});
  };
  const FluidSums all = comm_.merged(reduce<FluidSums>("fluid: totals", block_.count(), add));
  return {static_cast<double>(fluid_nodes_) + all.sums.value(0), all.sums.vector(1), all.sums.value(4),
          sqrt(all.speed2.value)};
}

void LatticeFluid::for_each_run(const RunVisitor& visit) const {
  const FluidView fluid = view();
  const int length = block_.size().x;
  const int batch = length == 0 ? 1 : std::max(nodes_a_batch / length, 1) * length;
  Buffer<double> buffer;
  for (int first = 0; first < block_.count(); first += batch) {
    const int count = std::min(batch, block_.count() - first);
    const Rows<double> out = buffer.zeroed(static_cast<std::size_t>(count) * row_length);
    for_each(
        "fluid: save", count, KOKKOS_LAMBDA(int k) {
          const int index = fluid.block.index(fluid.block.node(first + k));
          if (fluid.wall[index] != 0) return;
          for (int q = 0; q < d3q19::directions; ++q) out[k * row_length + q] = fluid.populations[q][index];
          for (int axis = 0; axis < 3; ++axis)
            out[k * row_length + d3q19::directions + axis] = to_vec(fluid.impulse_at(index))[axis];
        });
    const auto values = buffer.read();
    const auto number = [&](int k) { return block_.number(block_.node(first + k)); };
    for (int begin = 0, end = length; begin < count; end += length) {
      if (end < count && number(end) == number(begin) + (end - begin)) continue;
      visit(number(begin),
            values.span().first(std::size_t{row_length} * end).subspan(std::size_t{row_length} * begin));
      begin = end;
    }
  }
}

void LatticeFluid::load(const LoadedTable& table) {
  Buffer<NodeRecord> arrived;
  for (std::int64_t done = 0, most = comm_.max(table.own_rows()); done < most; done += nodes_a_batch) {
    std::vector<double> values;
    comm_.together([&] { values = table.read(done, nodes_a_batch); });
    std::map<int, std::vector<NodeRecord>> by_owner;
    bool is_pushed = false;
    for (std::int64_t row = 0; row < std::ssize(values) / row_length; ++row) {
      NodeRecord record{block_.numbered(table.first_row() + done + row), {}};
      std::copy_n(&values[row * row_length], row_length, record.values.begin());
      for (const double part : std::span(record.values).last(3)) is_pushed = is_pushed || part != 0;
      by_owner[block_.owner(record.node)].push_back(record);
    }
    if (comm_.max(is_pushed) > 0) allow_impulses();
    store_records(view(), arrived.assign(comm_.deliver(by_owner)));
  }
}

}  // namespace mote
