#include "comm/halo.h"

#include <algorithm>
#include <tuple>

#include "core/error.h"

namespace mote {
namespace {

/// Finds the bricks, as offsets from this one, that a position is within range of.
struct BrickReach {
  Vec3 corner;
  Vec3 per_length;
  Vec3 own_place;
  Vec3 range;  // in bricks
  Int3 reach;  // the largest offset

  BrickReach(const Box& box, const Decomposition& decomposition, double distance)
      : corner(box.lo()),
        per_length(decomposition.bricks_per_length(box)),
        own_place(to_vec(decomposition.own_place())) {
    double offsets = 1;
    for (int axis = 0; axis < box.dimension && distance > 0; ++axis) {
      range[axis] = distance * per_length[axis] + 1e-7;  // the margin covers rounding
      if (!box.periodic(axis)) range[axis] = std::min<double>(range[axis], decomposition.grid()[axis] - 1);
      offsets *= 2 * std::ceil(range[axis]) + 1;
      if (offsets > 4e6) {
        fail(
            "interactions reach {:g}, over millions of periodic images of a box only {:g} long; check the "
            "cutoffs, the skin and the units",
            distance, box.shortest_period());
      }
      reach[axis] = static_cast<int>(std::ceil(range[axis]));
    }
  }

  [[nodiscard]] MOTE_INLINE int index_of(int x, int y, int z) const {
    return ((z + reach.z) * (2 * reach.y + 1) + y + reach.y) * (2 * reach.x + 1) + x + reach.x;
  }

  [[nodiscard]] MOTE_INLINE Vec3 within_brick(const Vec3& position) const {
    return times(position - corner, per_length) - own_place;
  }

  [[nodiscard]] MOTE_INLINE bool is_near_border(const Vec3& position) const {
    const Vec3 place = within_brick(position);
    bool near = false;
    for (int axis = 0; axis < 3; ++axis) {
      near |= reach[axis] > 0 && ::fabs(place[axis] - 0.5) >= 0.5 - range[axis];
    }
    return near;
  }

  template <class Visit>
  MOTE_INLINE void for_each_offset(const Vec3& position, const Visit& visit) const {
    const Vec3 place = within_brick(position);
    Int3 low;
    Int3 high;
    for (int axis = 0; axis < 3; ++axis) {
      const double inside = place[axis] < 0 ? 0 : (place[axis] > 1 - 1e-9 ? 1 - 1e-9 : place[axis]);
      low[axis] = static_cast<int>(::floor(inside - range[axis]));
      high[axis] = static_cast<int>(inside + range[axis]);
    }
    for (int z = low.z; z <= high.z; ++z) {
      for (int y = low.y; y <= high.y; ++y) {
        for (int x = low.x; x <= high.x; ++x) visit(index_of(x, y, z));
      }
    }
  }
};

struct Route {
  bool lower;
  int peer;
  int offset_index;
  Int3 image;  // of the sent atoms, as the peer sees them
};

/// The routes to the bricks at `direction` times each offset, sorted into their messages.
std::vector<Route> find_routes(const BrickReach& bricks, const Box& box, const Decomposition& decomposition,
                               Halo::Shell shell, int direction) {
  std::vector<Route> routes;
  const auto consider = [&](const Int3& offset) {
    // Atoms sent downwards arrive as upper ghosts.
    const bool lower = std::tie(offset.z, offset.y, offset.x) > std::tuple(0, 0, 0);
    if (offset == Int3{} || (lower && shell == Halo::Shell::upper)) return;
    Int3 place;
    Int3 image;
    for (int axis = 0; axis < 3; ++axis) {
      const int bricks_along = decomposition.grid()[axis];
      const int unwrapped = decomposition.own_place()[axis] + direction * offset[axis];
      place[axis] = (unwrapped % bricks_along + bricks_along) % bricks_along;
      image[axis] = (place[axis] - unwrapped) / bricks_along;
      if (image[axis] != 0 && !box.periodic(axis)) return;
    }
    routes.push_back(
        {lower, decomposition.rank_at(place), bricks.index_of(offset.x, offset.y, offset.z), image});
  };
  for (int z = -bricks.reach.z; z <= bricks.reach.z; ++z) {
    for (int y = -bricks.reach.y; y <= bricks.reach.y; ++y) {
      for (int x = -bricks.reach.x; x <= bricks.reach.x; ++x) consider({x, y, z});
    }
  }
  std::ranges::sort(routes, {},
                    [](const Route& route) { return std::tie(route.lower, route.peer, route.offset_index); });
  return routes;
}

Halo::Segment& segment_for(std::vector<Halo::Segment>& segments, const Route& route, int first) {
  if (segments.empty() || segments.back().lower != route.lower || segments.back().peer != route.peer) {
    segments.push_back({route.lower, route.peer, first});
  }
  return segments.back();
}

void check_row_count(std::int64_t rows) {
  if (rows > Particles::most_rows) {
    fail("a rank would need {} ghost atoms; shorten the cutoffs or the skin", rows);
  }
}

}  // namespace

void Halo::build(Particles& particles, const Box& box, const Decomposition& decomposition, double range,
                 Shell shell, int spare_rows) {
  owned_ = particles.count();
  spare_rows_ = spare_rows;
  const BrickReach bricks(box, decomposition, range);
  const std::vector<Route> routes = find_routes(bricks, box, decomposition, shell, 1);
  const auto route_count = static_cast<int>(routes.size());

  std::vector<int> route_indices(bricks.index_of(bricks.reach.x, bricks.reach.y, bricks.reach.z) + 1, -1);
  route_images_.clear();
  shifted_by_.reset();
  for (const Route& route : routes) {
    route_indices[route.offset_index] = static_cast<int>(route_images_.size());
    route_images_.push_back(route.image);
  }
  const Rows<const int> route_at = route_at_offset_.assign(route_indices);

  // Count the atoms of each route. The last counter is that of the border atoms.
  const Rows<const Vec3> x = particles.x.view();
  const Rows<int> cursor = route_cursor_.zeroed(route_count + 1);
  const Rows<int> border_atoms = border_atoms_.prepare(owned_);
  for_each(
      "count ghosts", routes.empty() ? 0 : owned_, KOKKOS_LAMBDA(int i) {
        if (!bricks.is_near_border(x[i])) return;
        border_atoms[fetch_add(cursor[route_count], 1)] = i;
        bricks.for_each_offset(x[i], [&](int offset) {
          if (route_at[offset] >= 0) fetch_add(cursor[route_at[offset]], 1);
        });
      });

  sends_.clear();
  int border_count = 0;
  {
    const auto counts = route_cursor_.read();
    for (int k = 0; k < route_count; ++k) {
      check_row_count(std::int64_t{rows_in(sends_)} + counts[k]);
      segment_for(sends_, routes[k], rows_in(sends_)).count += counts[k];
    }
    border_count = counts[route_count];
  }

  const int sent = exclusive_scan(cursor, route_count);
  const Rows<int> sent_row = sent_row_.prepare(sent);
  const Rows<int> sent_route = sent_route_.prepare(sent);
  for_each(
      "list ghosts", border_count, KOKKOS_LAMBDA(int k) {
        bricks.for_each_offset(x[border_atoms[k]], [&](int offset) {
          if (route_at[offset] < 0) return;
          const int place = fetch_add(cursor[route_at[offset]], 1);
          sent_row[place] = border_atoms[k];
          sent_route[place] = route_at[offset];
        });
      });

  receives_.clear();
  for (const Route& route : find_routes(bricks, box, decomposition, shell, -1)) {
    segment_for(receives_, route, 0);
  }
  exchange_counts();
  particles.x.set_extra_rows(extra_rows());
  update_positions(particles.x, box);
}

void Halo::exchange_counts() {
  const auto transfers = [&](std::vector<Segment>& segments) {
    std::vector<Communicator::Transfer> list;
    for (Segment& segment : segments) {
      if (segment.peer != comm_.rank()) {
        list.push_back({segment.peer, segment.lower, {reinterpret_cast<char*>(&segment.count), sizeof(int)}});
      }
    }
    return list;
  };
  comm_.transfer(transfers(sends_), transfers(receives_));

  ghosts_ = upper_ghosts_ = 0;
  for (Segment& in : receives_) {
    for (const Segment& out : sends_) {
      if (in.peer == comm_.rank() && out.peer == in.peer && out.lower == in.lower) in.count = out.count;
    }
    check_row_count(std::int64_t{owned_} + ghosts_ + in.count);
    in.first = ghosts_;
    ghosts_ += in.count;
    if (!in.lower) upper_ghosts_ = ghosts_;
  }
}

void Halo::ship(char* from, const std::vector<Segment>& sends, char* to, const std::vector<Segment>& receives,
                std::size_t row_bytes) const {
  if (comm_.size() > 1) {
    const auto transfers = [&](char* rows, const std::vector<Segment>& segments) {
      std::vector<Communicator::Transfer> list;
      for (const Segment& segment : segments) {
        if (segment.peer == comm_.rank() || segment.count == 0) continue;
        list.push_back(
            {segment.peer, segment.lower, {rows + segment.first * row_bytes, segment.count * row_bytes}});
      }
      return list;
    };
    comm_.transfer_on_device(transfers(from, sends), transfers(to, receives));
  }
  for (const Segment& out : sends) {
    if (out.peer != comm_.rank()) continue;
    const auto in = std::ranges::find_if(
        receives, [&](const Segment& s) { return s.peer == out.peer && s.lower == out.lower; });
    copy_rows({to + in->first * row_bytes, row_bytes}, {from + out.first * row_bytes, row_bytes}, row_bytes,
              out.count);
  }
}

void Halo::update_positions(Field<Vec3>& x, const Box& box) {
  if (std::exchange(shifted_by_, box.lengths()) != box.lengths()) {
    std::vector<Vec3> shifts;
    for (const Int3& image : route_images_) shifts.push_back(box.shift(image));
    route_shift_.assign(shifts);
  }
  const int sent = rows_in(sends_);
  auto* const outbox = reinterpret_cast<Vec3*>(outbox_.prepare(sent * sizeof(Vec3)).data());
  const Rows<const Vec3> positions = x.view();
  const Rows<const Vec3> shift = route_shift_.view();
  const Rows<const int> row = sent_row_.view();
  const Rows<const int> route = sent_route_.view();
  for_each("pack positions", sent, KOKKOS_LAMBDA(int k) { outbox[k] = positions[row[k]] + shift[route[k]]; });
  ship(outbox_.data(), sends_, x.raw(owned_).first, receives_, sizeof(Vec3));
}

void Halo::copy_to_ghosts(AnyField& field) {
  const std::size_t bytes = field.row_bytes();
  if (bytes == 0) return;
  field.set_extra_rows(extra_rows());
  const int sent = rows_in(sends_);
  copy_rows({outbox_.prepare(sent * bytes).data(), bytes}, field.raw(0, sent_row_.data()), bytes, sent);
  ship(outbox_.data(), sends_, field.raw(owned_).first, receives_, bytes);
}

char* Halo::send_back(char* rows, std::size_t row_bytes) {
  outbox_.prepare(rows_in(sends_) * row_bytes);
  ship(rows + owned_ * row_bytes, receives_, outbox_.data(), sends_, row_bytes);
  return outbox_.data();
}

std::vector<Halo::Segment> Halo::add_and_announce(Vec3* vectors, const std::vector<Segment>& following) {
  for (std::size_t k = 0; k < receives_.size(); ++k) {
    if (receives_[k].count > 0) vectors[owned_ + receives_[k].first].padding = following[k].count;
  }
  auto* const returned = reinterpret_cast<Vec3*>(send_back(reinterpret_cast<char*>(vectors), sizeof(Vec3)));
  std::vector<Segment> announced;
  announced.reserve(sends_.size());
  for (const Segment& sent : sends_) {
    const double count = sent.count > 0 ? std::exchange(returned[sent.first].padding, 0) : 0;
    announced.push_back({sent.lower, sent.peer, rows_in(announced), static_cast<int>(count)});
  }
  // On one thread, this is faster than atomic additions on several.
  const Rows<const int> row = sent_row_.view();
  for (std::size_t k = 0; k < row.size(); ++k) vectors[row[k]] += returned[k];
  return announced;
}

}  // namespace mote
