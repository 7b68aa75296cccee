#include "comm/components.h"

#include <algorithm>

namespace mote {
namespace {

struct PieceEdge {
  AtomId higher;
  AtomId lower;

  auto operator<=>(const PieceEdge&) const = default;
};

/// The distinct edges between ends[2k] and ends[2k + 1], apart from loops.
std::vector<PieceEdge> edges_between(std::span<const AtomId> ends) {
  std::vector<PieceEdge> edges;
  for (std::size_t k = 0; k < ends.size(); k += 2) {
    if (ends[k] != ends[k + 1])
      edges.push_back({std::max(ends[k], ends[k + 1]), std::min(ends[k], ends[k + 1])});
  }
  std::ranges::sort(edges);
  edges.erase(std::ranges::unique(edges).begin(), edges.end());
  return edges;
}

/// Trees of pieces, spread over the ranks. A piece is named by its lowest ID, and a root has no entry.
class PieceForest {
 public:
  explicit PieceForest(const Communicator& comm) : comm_(comm) {}

  /// Hangs each root on its lowest neighbour, which at least halves the roots that have any in two rounds.
  void hook(const std::vector<PieceEdge>& edges) {
    std::map<int, std::vector<PieceEdge>> outgoing;
    for (const PieceEdge& edge : edges) outgoing[home_rank(edge.higher, comm_.size())].push_back(edge);
    std::vector<PieceEdge> arrived = comm_.deliver(outgoing);
    std::ranges::sort(arrived);
    for (const PieceEdge& edge : arrived) {
      if (!pieces_.empty() && pieces_.back() == edge.higher) continue;
      pieces_.push_back(edge.higher);
      parents_.push_back(edge.lower);
    }
    flatten();
  }

  /// Roots are their own parents.
  [[nodiscard]] std::vector<AtomId> parents_of(std::span<const AtomId> pieces) const {
    std::vector<AtomId> found = look_up<AtomId>(comm_, pieces_, parents_, 1, pieces);
    for (std::size_t k = 0; k < found.size(); ++k) found[k] = found[k] == 0 ? pieces[k] : found[k];
    return found;
  }

 private:
  /// Each round halves the depth.
  void flatten() {
    for (bool has_changed = true; has_changed;) {
      std::vector<AtomId> grandparents = parents_of(parents_);
      has_changed = comm_.max(grandparents != parents_) > 0;
      parents_ = std::move(grandparents);
    }
  }

  const Communicator& comm_;
  std::vector<AtomId> pieces_;
  std::vector<AtomId> parents_;
};

}  // namespace

Components::Components(std::span<const AtomId> own_ids) : own_(own_ids.size()) {
  nodes_.reserve(own_);
  for (const AtomId id : own_ids) node_of(id);
}

int Components::node_of(AtomId id) {
  const auto [entry, is_new] = nodes_.try_emplace(id, static_cast<int>(ids_.size()));
  if (is_new) {
    ids_.push_back(id);
    parents_.push_back(entry->second);
  }
  return entry->second;
}

int Components::root_of(int node) {
  while (parents_[node] != node) node = parents_[node] = parents_[parents_[node]];
  return node;
}

void Components::join(int a, int b) {
  a = root_of(a);
  b = root_of(b);
  if (ids_[b] < ids_[a]) std::swap(a, b);
  parents_[b] = a;
}

std::vector<AtomId> Components::labels(const Communicator& comm) {
  const auto piece_of = [&](std::size_t node) { return ids_[root_of(static_cast<int>(node))]; };
  std::vector<AtomId> pieces(own_);
  for (std::size_t node = 0; node < own_; ++node) pieces[node] = piece_of(node);
  if (comm.size() == 1) return pieces;

  // An atom of another rank joins the piece that it has here to the one that it has there.
  const std::span<const AtomId> ids(ids_);
  const std::vector<AtomId> there = look_up<AtomId>(comm, ids.first(own_), pieces, 1, ids.subspan(own_));
  std::vector<AtomId> ends;
  for (std::size_t k = 0; k < there.size(); ++k) ends.insert(ends.end(), {piece_of(own_ + k), there[k]});

  PieceForest forest(comm);
  for (auto edges = edges_between(ends); comm.max(std::ssize(edges)) > 0;) {
    forest.hook(edges);
    ends.clear();
    for (const PieceEdge& edge : edges) ends.insert(ends.end(), {edge.higher, edge.lower});
    edges = edges_between(forest.parents_of(ends));
  }
  return forest.parents_of(pieces);
}

}  // namespace mote
