#include "kspace/particle_mesh.h"

#include <numbers>

#include "KOKKOS/simd.h"
#include "KOKKOS/totals.h"
#include "collective/capacity.h"

namespace mote {
namespace {

Int3 checked_for_room(const Int3& nodes, const Communicator& comm) {
  check_room_for(1.0 * nodes.x * nodes.y * nodes.z, "nodes of a mesh", 70, comm);
  return nodes;
}

/// Weights are padded with zeros to whole packs, and so is a stencil along x.
constexpr int padded(int order) { return (order + simd::lanes - 1) / simd::lanes * simd::lanes; }
constexpr std::size_t weights_a_point(int order) { return std::size_t{3} * padded(order); }

/// By power and node: each weight as a polynomial in the point's place between two nodes.
template <int order>
constexpr auto spline_polynomials() {
  std::array<std::array<double, padded(order)>, order> c{};
  c[0][0] = 1;
  for (int degree = 1; degree < order; ++degree) {
    const auto old = c;
    const auto at = [&](int power, int k) { return power < 0 || k < 0 ? 0 : old[power][k]; };
    for (int power = 0; power <= degree; ++power) {
      for (int k = 0; k <= degree; ++k) {
        c[power][k] = ((degree - k) * at(power, k - 1) + at(power - 1, k - 1) + (k + 1) * at(power, k) -
                       at(power - 1, k)) /
                      degree;
      }
    }
  }
  return c;
}

/// The nodes and weights of the points, for kernels.
struct Stencils {
  Int3* first_node;
  double* weights;
  double* mesh = nullptr;
  MeshBlock block = {};

  /// Calls visit(first value, place along y, weight) for each row along x.
  template <int order, class Visit>
  MOTE_INLINE void for_each_row(int point, const Visit& visit) const {
    const double* const across = weights + weights_a_point(order) * point + padded(order);
    const std::size_t row = block.line_length();
    double* plane = mesh + block.index(first_node[point]);
    for (int c = 0; c < order; ++c, plane += row * block.size.y) {
      for (int b = 0; b < order; ++b) visit(plane + b * row, b, across[b] * across[padded(order) + c]);
    }
  }

  template <int order>
  [[nodiscard]] MOTE_INLINE auto along_x(int point) const {
    std::array<simd::Pack, padded(order) / simd::lanes> packs;
    for (std::size_t k = 0; k < packs.size(); ++k)
      packs[k] = load_as<simd::Pack>(weights + weights_a_point(order) * point + k * simd::lanes);
    return packs;
  }
};

/// Returns the extent of the first nodes.
template <int order>
Extent place_with(const Stencils& stencils, const Rows<const Vec3>& points, const Box& box, const Int3& nodes,
                  const Vec3& periods) {
  const Vec3 per_length = over(to_vec(nodes), periods);
  const auto polynomials = spline_polynomials<order>();
  const auto place_point = KOKKOS_LAMBDA(int i, Extent& reached) {
    Vec3 x = points[i];
    Int3 image;
    box.wrap(x, image);
    Int3 first;
    for (int axis = 0; axis < 3; ++axis) {
      const double start = (x[axis] - box.lo()[axis]) * per_length[axis] + (1 - 0.5 * order);
      const simd::Pack fraction = start - ::floor(start);
      for (int k = 0; k < padded(order); k += simd::lanes) {
        simd::Pack weight = 0.0;
        for (int power = order - 1; power >= 0; --power)
          weight = mul_add(weight, fraction, load_as<simd::Pack>(&polynomials[power][k]));
        store_at(stencils.weights + weights_a_point(order) * i + axis * padded(order) + k, weight);
      }
      // A point that has just left the box stays with its neighbours.
      first[axis] = static_cast<int>(::floor(start)) +
                    (image[axis] == 0 ? 0 : (image[axis] > 0 ? nodes[axis] : -nodes[axis]));
    }
    stencils.first_node[i] = first;
    reached.merge({to_vec(first), to_vec(first)});
  };
  return reduce<Extent>("mesh: place", static_cast<int>(points.size()), place_point);
}

/// Calls add(place, pack) for each of a point's terms.
template <int order, class Add>
MOTE_INLINE void for_each_term(const Stencils& stencils, int point, double value, const Quantum& quantum,
                               const Add& add) {
  const auto weights = stencils.along_x<order>(point);
  stencils.for_each_row<order>(point, [&](double* row, int /*b*/, double across) {
    for (std::size_t k = 0; k < weights.size(); ++k)
      add(row + k * simd::lanes, quantum.round_product(weights[k], simd::Pack(across * value)));
  });
}

#if defined(MOTE_ON_HOST)

// Each thread adds to its own planes, which is many times faster than atomic additions.
template <int order>
void spread_with(const Stencils& shared_stencils, const Rows<const double>& values,
                 const Quantum& shared_quantum) {
  const int count = static_cast<int>(values.size());
  const int parts = parts_for(count);
  run_parts("mesh: spread", parts, [&](int part) {
    const Stencils stencils = shared_stencils;
    const Quantum quantum = shared_quantum;
    const MeshBlock& block = stencils.block;
    const int begin = share_begin(block.size.z, part, parts);
    const int end = share_begin(block.size.z, part + 1, parts);
    const double* const low = stencils.mesh + begin * block.stride(2);
    const double* const high = stencils.mesh + end * block.stride(2);
    const auto add = [](double* place, simd::Pack term) {
      store_at(place, load_as<simd::Pack>(place) + term);
    };
    for (int i = 0; i < count; ++i) {
      const int plane = stencils.first_node[i].z - block.first.z;
      if (plane >= begin && plane + order <= end) {
        for_each_term<order>(stencils, i, values[i], quantum, add);
      } else if (plane < end && plane + order > begin) {
        for_each_term<order>(stencils, i, values[i], quantum, [&](double* place, simd::Pack term) {
          if (place >= low && place < high) add(place, term);
        });
      }
    }
  });
}

#else

template <int order>
void spread_with(const Stencils& stencils, const Rows<const double>& values, const Quantum& quantum) {
  for_each(
      "mesh: spread", static_cast<int>(values.size()), KOKKOS_LAMBDA(int i) {
        for_each_term<order>(stencils, i, values[i], quantum,
                             [](double* place, double term) { fetch_add(*place, term); });
      });
}

#endif

template <int order>
void gather_with(const Stencils& stencils, const Rows<double>& values) {
  using simd::Pack;
  for_each(
      "mesh: gather", static_cast<int>(values.size()), KOKKOS_LAMBDA(int i) {
        // Odd and even rows have their own sums, which do not wait for each other.
        constexpr std::size_t packs = padded(order) / simd::lanes;
        std::array<Pack, 2 * packs> columns;
        for (Pack& column : columns) column = 0.0;
        stencils.for_each_row<order>(i, [&](const double* row, int b, double across) {
          for (std::size_t k = 0; k < packs; ++k) {
            Pack& column = columns[b % 2 * packs + k];
            column = mul_add(Pack(across), load_as<Pack>(row + k * simd::lanes), column);
          }
        });
        const auto weights = stencils.along_x<order>(i);
        Pack sum = 0.0;
        for (std::size_t k = 0; k < packs; ++k)
          sum = mul_add(weights[k], columns[k] + columns[packs + k], sum);
        values[i] = simd::sum(sum);
      });
}

struct Kernels {
  decltype(&place_with<2>) place;
  decltype(&spread_with<2>) spread;
  decltype(&gather_with<2>) gather;
};

template <int order = ParticleMesh::highest_order>
Kernels kernels_of_order(int wanted) {
  if (wanted == order) return {&place_with<order>, &spread_with<order>, &gather_with<order>};
  if constexpr (order > 2) return kernels_of_order<order - 1>(wanted);
  fail("a mesh cannot have the order {}; use 2 to {}", wanted, ParticleMesh::highest_order);
}

}  // namespace

ParticleMesh::ParticleMesh(const Int3& nodes, int order, const Communicator& comm)
    : nodes_(checked_for_room(nodes, comm)), order_(order), comm_(comm), fft_(nodes, comm) {}

double ParticleMesh::window(int axis, int wave_number) const {
  const double angle = std::numbers::pi * wave_number / nodes_[axis];
  return wave_number == 0 ? 1 : std::pow(sin(angle) / angle, order_);
}

void ParticleMesh::place(const Rows<const Vec3>& points, const Box& box, const Vec3& periods) {
  const Stencils stencils{first_node_.prepare(points.size()).data(),
                          weights_.prepare(points.size() * weights_a_point(order_)).data()};
  widen_block_to(kernels_of_order(order_).place(stencils, points, box, nodes_, periods));
}

// Blocks only grow, and with a margin, so this soon has nothing to do.
void ParticleMesh::widen_block_to(const Extent& first_nodes) {
  bool is_outgrown = !to_pencils_;
  MeshBlock block;
  for (int axis = 0; axis < 3 && first_nodes.lo.x <= first_nodes.hi.x; ++axis) {
    if (first_nodes.lo[axis] >= covered_.lo[axis] && first_nodes.hi[axis] <= covered_.hi[axis]) continue;
    covered_.lo[axis] = std::min(covered_.lo[axis], first_nodes.lo[axis] - 1);
    covered_.hi[axis] = std::max(covered_.hi[axis], first_nodes.hi[axis] + 1);
    is_outgrown = true;
  }
  if (!comm_.merged(Any{is_outgrown}).value) return;
  for (int axis = 0; axis < 3 && covered_.lo.x <= covered_.hi.x; ++axis) {
    block.first[axis] = static_cast<int>(covered_.lo[axis]);
    block.size[axis] =
        static_cast<int>(covered_.hi[axis] - covered_.lo[axis]) + (axis == 0 ? padded(order_) : order_);
  }
  const std::vector<MeshBlock> blocks = comm_.share<MeshBlock>({block});
  to_pencils_.emplace(
      nodes_, [&](int rank) { return blocks[rank]; }, [&](int rank) { return fft_.real_block(rank); }, comm_);
}

void ParticleMesh::spread(const Rows<const double>& values, double bound, Spectrum& spectrum) {
  const Remap& remap = to_pencils_.value();
  const MeshBlock& block = remap.source();
  kernels_of_order(order_).spread(
      {first_node_.data(), weights_.data(), block_.zeroed(block.stored()).data(), block}, values,
      Quantum::for_sums_below(bound));
  pencil_.assign(remap.target().stored(), 0);
  remap.forward(block_.read().span().data(), pencil_.data(), true);
  fft_.forward(pencil_, spectrum);
}

void ParticleMesh::gather(Spectrum& spectrum, const Rows<double>& values) {
  const Remap& remap = to_pencils_.value();
  const MeshBlock& block = remap.source();
  fft_.backward(spectrum, pencil_);
  double* const mesh = block_.prepare(block.stored()).data();
  remap.backward(pencil_.data(), HostAccess<double>(mesh, block.stored()).span().data());
  kernels_of_order(order_).gather({first_node_.data(), weights_.data(), mesh, block}, values);
}

}  // namespace mote
