#include "method/constraint_layouts.h"

#include <algorithm>
#include <set>
#include <utility>

namespace mote {
namespace {

std::vector<std::set<int>> touching_rods(const std::vector<Rod>& rods, int atoms) {
  std::vector<std::vector<int>> at_atom(atoms);
  for (int k = 0; k < std::ssize(rods); ++k) {
    at_atom[rods[k].first].push_back(k);
    at_atom[rods[k].second].push_back(k);
  }
  std::vector<std::set<int>> touching(rods.size());
  for (int k = 0; k < std::ssize(rods); ++k) {
    for (const int atom : {rods[k].first, rods[k].second})
      touching[k].insert(at_atom[atom].begin(), at_atom[atom].end());
    touching[k].erase(k);
  }
  return touching;
}

/// Always takes the rod with the fewest neighbours next, and joins those to each other. Afterwards each rod
/// has the neighbours that were left when it was taken.
std::vector<int> elimination_order(std::vector<std::set<int>>& neighbors) {
  std::set<std::pair<std::size_t, int>> waiting;
  for (int k = 0; k < std::ssize(neighbors); ++k) waiting.emplace(neighbors[k].size(), k);
  std::vector<int> order;
  while (!waiting.empty()) {
    const int taken = waiting.extract(waiting.begin()).value().second;
    order.push_back(taken);
    for (const int other : neighbors[taken]) {
      waiting.erase({neighbors[other].size(), other});
      neighbors[other].insert(neighbors[taken].begin(), neighbors[taken].end());
      neighbors[other].erase(other);
      neighbors[other].erase(taken);
      waiting.emplace(neighbors[other].size(), other);
    }
  }
  return order;
}

RodCoupling coupling_of(const Rod& rod, const Rod& other, int column) {
  if (rod.first == other.first) return {column, rod.first, 1};
  if (rod.second == other.second) return {column, rod.second, 1};
  if (rod.first == other.second) return {column, rod.first, -1};
  if (rod.second == other.first) return {column, rod.second, -1};
  return {column};
}

}  // namespace

ConstraintLayouts::Layout ConstraintLayouts::of(const std::vector<Rod>& rods, int atoms) {
  const auto found = known_.find(rods);
  return found != known_.end() ? found->second : known_[rods] = add(rods, atoms);
}

ConstraintLayouts::Layout ConstraintLayouts::add(const std::vector<Rod>& rods, int atoms) {
  std::vector<std::set<int>> neighbors = touching_rods(rods, atoms);
  const std::vector<int> order = elimination_order(neighbors);
  std::vector<int> row_of(rods.size());
  for (int row = 0; row < std::ssize(order); ++row) row_of[order[row]] = row;

  Layout layout{static_cast<int>(rows_.size()), static_cast<int>(rods.size()),
                static_cast<int>(couplings_.size())};
  for (const int k : order) {
    const int begin = layout.couplings;
    for (const int other : neighbors[k])
      couplings_.push_back(coupling_of(rods[k], rods[other], row_of[other]));
    layout.couplings += static_cast<int>(neighbors[k].size());
    std::ranges::sort(std::span(couplings_).last(neighbors[k].size()), {}, &RodCoupling::column);
    rows_.push_back({rods[k], begin, layout.couplings});
  }
  has_new_ = true;
  return layout;
}

void ConstraintLayouts::clear() {
  known_.clear();
  rows_.clear();
  couplings_.clear();
}

void ConstraintLayouts::upload() {
  if (!std::exchange(has_new_, false)) return;
  row_buffer_.assign(rows_);
  coupling_buffer_.assign(couplings_);
}

}  // namespace mote
