#include "hydro/bounce_back.h"

namespace mote {
namespace {

/// Half-way along the link. Across a periodic face it is on the side of the solid node.
MOTE_INLINE Vec3 crossing_of(const BounceBack::Link& link, const NodeBlock& block) {
  const Int3 step = d3q19::velocity(link.direction);
  Int3 solid = block.own_node_at(link.index) - step;
  for (int axis = 0; axis < 3; ++axis) {
    const int wrapped = block.wrapped(axis, solid[axis]);
    solid[axis] = wrapped < 0 ? solid[axis] : wrapped;
  }
  return to_vec(solid) + 0.5 * to_vec(step);
}

}  // namespace

BounceBack::BounceBack(const NodeBlock& block, const WallAt& wall_at) : block_(block) {
  std::vector<std::uint16_t> numbers(block.stored());
  std::vector<std::uint8_t> is_solid(block.stored());
  const Int3 size = block.size();
  for (int z = -1; z <= size.z && block.count() > 0; ++z) {
    for (int y = -1; y <= size.y; ++y) {
      for (int x = -1; x <= size.x; ++x) {
        const Int3 node = block.node(0) + Int3{x, y, z};
        const int wall = wall_at(node);
        numbers[block.index(node)] = static_cast<std::uint16_t>(wall);
        is_solid[block.index(node)] = wall != 0;
        if (block.holds(node) && wall == 0) ++fluid_nodes_;
      }
    }
  }
  is_solid_.assign(is_solid);
  if (std::ranges::max(numbers) > 0) find_links(numbers);
}

void BounceBack::find_links(const std::vector<std::uint16_t>& numbers) {
  std::vector<std::vector<Link>> by_wall(std::ranges::max(numbers) + 1);
  for (int q = 1; q < d3q19::directions; ++q) {
    const int step = block_.offset(d3q19::velocity(q));
    for (int k = 0; k < block_.count(); ++k) {
      const int index = block_.index(block_.node(k));
      if (numbers[index] == 0 && numbers[index - step] != 0)
        by_wall[numbers[index - step]].push_back({index, index - step, q});
    }
  }
  // A node between two walls is the shore of the later one.
  walls_.resize(by_wall.size());
  std::vector<Link> links;
  std::vector<Shore> shores;
  std::vector<int> shore_of(numbers.size());
  for (int wall = static_cast<int>(by_wall.size()) - 1; wall > 0; --wall) {
    walls_[wall] = {{static_cast<int>(links.size()), static_cast<int>(by_wall[wall].size())},
                    {static_cast<int>(shores.size())}};
    for (const Link& link : by_wall[wall]) {
      if (d3q19::is_along_axis(link.direction) && shore_of[link.index] == 0) {
        shores.push_back({{}, static_cast<int>(links.size()), wall});
        shore_of[link.index] = static_cast<int>(shores.size());
        ++walls_[wall].shores.count;
      }
      links.push_back(link);
    }
  }
  links_.assign(links);
  pushes_.zeroed(links.size());
  present_pushes_.zeroed(links.size());
  shores_.assign(shores);
  shore_of_.assign(shore_of);
}

void BounceBack::show_walls_in(FluidView& fluid) const {
  fluid.wall = is_solid_.data();
  fluid.shore_of = shore_of_.size() > 0 ? shore_of_.data() : nullptr;
  fluid.shores = shores_.data();
}

LongestVector BounceBack::set_velocity(int wall, const LatticeField::Kernel& velocity, bool is_gradual) {
  const Wall own = wall_numbered(wall);
  const NodeBlock block = block_;
  const Rows<const Link> links = links_.view();
  const Rows<Shore> shores = shores_.view();
  const Rows<double> pushes = pushes_.view();
  const Rows<double> present = present_pushes_.view();
  for_each(
      "fluid: shores", own.shores.count, KOKKOS_LAMBDA(int k) {
        Shore& shore = shores[own.shores.first + k];
        shore.velocity = velocity(crossing_of(links[shore.link], block));
      });
  return reduce<LongestVector>(
      "fluid: wall velocity", own.links.count, KOKKOS_LAMBDA(int k, LongestVector& fastest) {
        const int row = own.links.first + k;
        const int q = links[row].direction;
        const Vec3 u = velocity(crossing_of(links[row], block));
        const double push = 6 * d3q19::weight(q) * dot(to_vec(d3q19::velocity(q)), u);
        pushes[row] = is_gradual ? 0.5 * (present[row] + push) : push;
        present[row] = push;
        fastest.add(u);
      });
}

void BounceBack::reflect(const FluidView& fluid) const {
  const auto populations = fluid.populations;
  const Rows<const Link> links = links_.view();
  const Rows<const double> pushes = pushes_.view();
  for_each(
      "fluid: bounce back", static_cast<int>(links.size()), KOKKOS_LAMBDA(int k) {
        const Link link = links[k];
        double& in_wall = populations[d3q19::opposite(link.direction)][link.wall_index];
        populations[link.direction][link.index] = in_wall + pushes[k];
        in_wall = 0;  // so that the solid stays calm
      });
}

ExactSums<6> BounceBack::load_on(int wall, const Vec3& pivot, const FluidView& fluid) const {
  const Range own = wall_numbered(wall).links;
  const Rows<const Link> links = links_.view();
  const Rows<const double> pushes = pushes_.view();
  return reduce<ExactSums<6>>(
      "fluid: wall force", own.count, KOKKOS_LAMBDA(int k, ExactSums<6>& sums) {
        const Link link = links[own.first + k];
        const double both_ways = 2 * fluid.populations[link.direction][link.index] - pushes[own.first + k];
        const Vec3 taken = -both_ways * to_vec(d3q19::velocity(link.direction));
        sums.add(0, taken);
        sums.add(3, cross(crossing_of(link, fluid.block) - pivot, taken));
      });
}

}  // namespace mote
