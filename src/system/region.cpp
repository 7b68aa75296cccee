#include "system/region.h"

#include <algorithm>

#include "core/error.h"
#include "core/text.h"

namespace mote {
namespace {

constexpr Extent all_of_space{{-Region::infinity, -Region::infinity, -Region::infinity},
                              {Region::infinity, Region::infinity, Region::infinity}};

void check_shape(const RegionTerm& shape) {
  using enum RegionTerm::Kind;
  for (int axis = 0; axis < 3; ++axis) {
    const bool has_ends = shape.kind == block || (shape.has_axis() && axis == shape.axis);
    if (has_ends && shape.bounds.lo[axis] > shape.bounds.hi[axis]) {
      fail("{0}lo must not exceed {0}hi", shape.kind == block ? std::string{axis_name(axis)} : "");
    }
    if (shape.kind == ellipsoid && shape.half_axes[axis] <= 0) fail("a half axis must be above 0");
  }
  if (shape.radius < 0 || shape.upper_radius < 0) fail("a radius must not be negative");
  if (shape.kind == plane && squared(shape.normal) == 0) fail("the normal has no length; give a direction");
  if (shape.kind == cone && shape.bounds.lo[shape.axis] == shape.bounds.hi[shape.axis]) {
    fail("the cone has no length; put lo below hi");
  }
}

void complete_shape(RegionTerm& shape) {
  using enum RegionTerm::Kind;
  check_shape(shape);
  if (shape.kind == plane) shape.normal = shape.normal / norm(shape.normal);
  if (shape.kind == plane || shape.kind == block) return;
  for (int axis = 0; axis < 3; ++axis) {
    if (shape.has_axis() && axis == shape.axis) continue;
    const double reach = std::max({shape.radius, shape.upper_radius, shape.half_axes[axis]});
    shape.bounds.lo[axis] = shape.centre[axis] - reach;
    shape.bounds.hi[axis] = shape.centre[axis] + reach;
  }
}

Extent posed_bounds(const Extent& own, const RegionPose& pose) {
  Extent bounds{pose.pivot + pose.shift, pose.pivot + pose.shift};
  for (int edge = 0; edge < 3; ++edge) {
    Vec3 direction;
    direction[edge] = 1;
    direction = pose.turn.rotate(direction);
    // An edge without end stays so, however little of it points along an axis.
    const auto reach = [&](double end) {
      return std::abs(end) < Region::infinity ? end - pose.pivot[edge] : 1e200 * end;
    };
    Extent along;
    along.add(reach(own.lo[edge]) * direction);
    along.add(reach(own.hi[edge]) * direction);
    bounds = {bounds.lo + along.lo, bounds.hi + along.hi};
  }
  for (int axis = 0; axis < 3; ++axis) {
    bounds.lo[axis] = std::max(bounds.lo[axis], -Region::infinity);
    bounds.hi[axis] = std::min(bounds.hi[axis], Region::infinity);
  }
  return bounds;
}

Extent bounds_in_box(const RegionTerm& term) {
  if (term.outside || term.kind == RegionTerm::Kind::plane) return all_of_space;
  return term.pose.moves ? posed_bounds(term.bounds, term.pose) : term.bounds;
}

Extent combined_bounds(RegionTerm::Kind how, Extent bounds, const Extent& added) {
  if (how == RegionTerm::Kind::either) {
    bounds.merge(added);
    return bounds;
  }
  for (int axis = 0; axis < 3; ++axis) {
    bounds.lo[axis] = std::max(bounds.lo[axis], added.lo[axis]);
    bounds.hi[axis] = std::min(bounds.hi[axis], added.hi[axis]);
  }
  return bounds;
}

}  // namespace

void RegionVariable::set(RegionTerm& shape, double value) const {
  value *= unit;
  switch (target) {
    case Target::low: shape.bounds.lo[axis] = value; break;
    case Target::high: shape.bounds.hi[axis] = value; break;
    case Target::centre: shape.centre[axis] = value; break;
    case Target::normal: shape.normal[axis] = value; break;
    case Target::half_axis: shape.half_axes[axis] = value; break;
    case Target::radius: shape.radius = value; break;
    case Target::upper_radius: shape.upper_radius = value; break;
    case Target::shift: shape.pose.shift[axis] = value; break;
    case Target::angle: shape.pose.turn = Quaternion::about(value * turn_axis); break;
  }
}

Region::Region(const RegionTerm& shape, std::vector<RegionVariable> variables)
    : terms_{shape}, variables_(std::move(variables)) {
  if (!varies()) complete_shape(terms_[0]);
}

Region Region::snapshot(const RegionVariable::Reader& read) const {
  Region now;
  now.terms_ = terms_;
  now.depth_ = depth_;
  for (std::size_t k = 0; k < variables_.size(); ++k) {
    const RegionVariable& variable = variables_[k];
    variable.set(now.terms_[variable.term], read(variable.name));
    const bool is_last_of_term = k + 1 == variables_.size() || variables_[k + 1].term != variable.term;
    if (is_last_of_term) complete_shape(now.terms_[variable.term]);
  }
  std::vector<Extent> stack;
  for (RegionTerm& term : now.terms_) {
    if (!term.is_shape()) {
      term.bounds = combined_bounds(term.kind, stack[stack.size() - 2], stack.back());
      stack.resize(stack.size() - 2);
    }
    stack.push_back(bounds_in_box(term));
  }
  return now;
}

void Region::combine(RegionTerm::Kind how, const Region& other) {
  constexpr int deepest = 64;
  constexpr std::size_t most_terms = 100'000;
  depth_ = std::max(depth_, other.depth_ + 1);
  if (depth_ > deepest || terms_.size() + other.terms_.size() > most_terms) {
    fail("a region may nest {} deep and hold {} shapes; simplify it", deepest, most_terms / 2);
  }
  const RegionTerm combination{.kind = how, .bounds = combined_bounds(how, bounds(), other.bounds())};
  for (RegionVariable variable : other.variables_) {
    variable.term += static_cast<int>(terms_.size());
    variables_.push_back(std::move(variable));
  }
  terms_.insert(terms_.end(), other.terms_.begin(), other.terms_.end());
  terms_.push_back(combination);
}

Extent Region::bounds() const { return bounds_in_box(terms_.back()); }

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

void RegionPose::keep(State& state) {
  std::array numbers{turn.w, turn.x, turn.y, turn.z};
  state("moves", moves);
  state("turn", numbers);
  state("pivot", pivot);
  state("shift", shift);
  turn = {numbers[0], numbers[1], numbers[2], numbers[3]};
}

void RegionTerm::keep(State& state) {
  state("kind", kind);
  state("bounds", bounds);
  state("centre", centre);
  state("normal", normal);
  state("radius", radius);
  state("axis", axis);
  state("outside", outside);
  if (kind == Kind::cone) state("upper radius", upper_radius);
  if (kind == Kind::ellipsoid) state("half axes", half_axes);
  if (state.loads() ? state.has("pose") : pose.moves) state("pose", pose);
}

std::string RegionTerm::text() const {
  std::string all = fmt::format(" {} {} {} {}", static_cast<int>(kind), radius, axis, outside);
  const auto add = [&](std::initializer_list<Vec3> points) {
    for (const Vec3& point : points) all += fmt::format(" {} {} {}", point.x, point.y, point.z);
  };
  add({bounds.lo, bounds.hi, centre, normal});
  if (kind == Kind::cone) all += fmt::format(" {}", upper_radius);
  if (kind == Kind::ellipsoid) add({half_axes});
  if (pose.moves) add({pose.pivot, pose.shift, pose.turn.vector(), {pose.turn.w}});
  return all;
}

void RegionVariable::keep(State& state) {
  state("target", target);
  state("axis", axis);
  state("name", name);
  state("unit", unit);
  state("turn axis", turn_axis);
  state("term", term);
}

void Region::keep(State& state) {
  state("terms", terms_);
  state("depth", depth_);
  if (state.loads() ? state.has("variables") : varies()) state("variables", variables_);
  std::int64_t operands = 0;
  for (const RegionTerm& term : terms_) {
    operands += term.is_shape() ? 1 : -1;
    state.require(operands > 0, "terms");
  }
  state.require(operands == 1, "terms");
  for (const RegionVariable& variable : variables_) {
    state.require(variable.term >= 0 && variable.term < std::ssize(terms_), "variables");
  }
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
  on_device_[id].assign(definition(id).terms());
}

void Regions::remove(const std::string& id) {
  static_cast<void>(definition(id));
  regions_.erase(id);
  snapshots_.erase(id);
  on_device_.erase(id);
}

Rows<const RegionTerm> Regions::view(const std::string& id) const {
  return definition(id).varies() ? on_device_.at(id).assign(find(id).terms()) : on_device_.at(id).view();
}

std::string Regions::definition_of(const std::string& id) const {
  std::string shape;
  if (!has(id)) return shape;
  try {
    for (const RegionTerm& term : find(id).terms()) shape += term.text();
  } catch (const Error&) {
    return " unreadable";  // it is for the fix that needs it to say why
  }
  return shape;
}

const Region& Regions::find(const std::string& id) const {
  const Region& region = definition(id);
  if (!region.varies()) return region;
  try {
    return snapshots_[id] = region.snapshot(variable_reader);
  } catch (const Error& error) {
    fail("region {}, which follows variables: {}", id, error.what());
  }
}

const Region& Regions::definition(const std::string& id) const {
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
