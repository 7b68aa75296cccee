#include "system/region.h"

#include <algorithm>

#include "core/error.h"
#include "core/text.h"

namespace mote {

void Region::combine(RegionTerm::Kind how, const Region& other) {
  constexpr int deepest = 64;
  constexpr std::size_t most_terms = 100'000;
  depth_ = std::max(depth_, other.depth_ + 1);
  if (depth_ > deepest || terms_.size() + other.terms_.size() > most_terms) {
    fail("a region may nest {} deep and hold {} shapes; simplify it", deepest, most_terms / 2);
  }
  RegionTerm combination{.kind = how, .bounds = bounds()};
  const Extent added = other.bounds();
  if (how == RegionTerm::Kind::either) {
    combination.bounds.merge(added);
  } else {
    for (int axis = 0; axis < 3; ++axis) {
      combination.bounds.lo[axis] = std::max(combination.bounds.lo[axis], added.lo[axis]);
      combination.bounds.hi[axis] = std::min(combination.bounds.hi[axis], added.hi[axis]);
    }
  }
  terms_.insert(terms_.end(), other.terms_.begin(), other.terms_.end());
  terms_.push_back(combination);
}

Extent Region::bounds() const {
  const RegionTerm& last = terms_.back();
  if (!last.outside && last.kind != RegionTerm::Kind::plane) return last.bounds;
  return {{-infinity, -infinity, -infinity}, {infinity, infinity, infinity}};
}

Vec3 Region::centre(const Extent& box) const {
  const RegionTerm& last = terms_.back();
  if (last.kind == RegionTerm::Kind::plane) return last.centre;
  Vec3 middle;
  for (int axis = 0; axis < 3; ++axis) {
    const auto end = [&](const Vec3& own, const Vec3& of_box) {
      return std::abs(own[axis]) < infinity ? own[axis] : of_box[axis];
    };
    middle[axis] = 0.5 * (end(last.bounds.lo, box.lo) + end(last.bounds.hi, box.hi));
  }
  return middle;
}

void RegionTerm::keep(State& state) {
  state("kind", kind);
  state("bounds", bounds);
  state("centre", centre);
  state("normal", normal);
  state("radius", radius);
  state("axis", axis);
  state("outside", outside);
}

void Region::keep(State& state) {
  state("terms", terms_);
  state("depth", depth_);
  state.require(!terms_.empty(), "terms");
}

void Regions::keep(State& state) {
  state("", regions_);
  if (!state.loads()) return;
  for (const auto& [id, region] : regions_) on_device_[id].assign(region.terms());
}

void Regions::add(const std::string& id, Region region) {
  if (!regions_.emplace(id, std::move(region)).second) {
    fail("region {0} already exists; choose another ID, or free it with 'region {0} delete'", id);
  }
  on_device_[id].assign(find(id).terms());
}

void Regions::remove(const std::string& id) {
  static_cast<void>(find(id));
  regions_.erase(id);
  on_device_.erase(id);
}

Rows<const RegionTerm> Regions::view(const std::string& id) const {
  static_cast<void>(find(id));
  return on_device_.at(id).view();
}

std::string Regions::definition_of(const std::string& id) const {
  std::string shape;
  if (!has(id)) return shape;
  for (const RegionTerm& term : find(id).terms()) {
    shape += fmt::format(" {} {} {} {}", static_cast<int>(term.kind), term.radius, term.axis, term.outside);
    for (const Vec3& point : {term.bounds.lo, term.bounds.hi, term.centre, term.normal}) {
      shape += fmt::format(" {} {} {}", point.x, point.y, point.z);
    }
  }
  return shape;
}

const Region& Regions::find(const std::string& id) const {
  lookups.note(id);
  const auto found = regions_.find(id);
  if (found == regions_.end()) {
    fail("there is no region '{}'; {}", id, suggestion(id, names(), "define it with the region command"));
  }
  return found->second;
}

std::vector<std::string> Regions::names() const {
  std::vector<std::string> names;
  names.reserve(regions_.size());
  for (const auto& [name, region] : regions_) names.push_back(name);
  return names;
}

}  // namespace mote
