#pragma once

#include "core/error.h"
#include "deck/syntax.h"
#include "system/system.h"

namespace mote {

/// A vector with one component, which grows linearly between two places along an axis and is constant beyond
/// them.
class LinearRamp {
 public:
  /// `prefix` stands before the component's letter: "v" for vx.
  static std::vector<Parameter> parameters(const std::string& prefix) {
    return {arg::choice("component", {prefix + 'x', prefix + 'y', prefix + 'z'}),
            arg::real("from"),
            arg::real("to"),
            arg::choice("axis", {"x", "y", "z"}),
            arg::real("lo"),
            arg::real("hi")};
  }

  /// The arguments include `units`.
  LinearRamp(const Arguments& arguments, const System& system)
      : component_(arguments["component"].word().back() - 'x'), axis_(arguments["axis"].word()[0] - 'x') {
    if (std::max(component_, axis_) == system.box.dimension) {
      fail("a 2d simulation has no z; ramp an x or y component along x or y");
    }
    const Vec3 unit = system.distance_unit(arguments["units"].word());
    from_ = unit[component_] * arguments["from"].real();
    to_ = unit[component_] * arguments["to"].real();
    low_ = unit[axis_] * arguments["lo"].real();
    high_ = unit[axis_] * arguments["hi"].real();
    if (low_ == high_) fail("a ramp's lo and hi must differ");
  }

  [[nodiscard]] int component() const { return component_; }

  [[nodiscard]] MOTE_INLINE Vec3 at(const Vec3& x) const {
    Vec3 value;
    value[component_] = from_ + ::fmin(::fmax((x[axis_] - low_) / (high_ - low_), 0.0), 1.0) * (to_ - from_);
    return value;
  }

 private:
  int component_;
  int axis_;
  double from_;
  double to_;
  double low_;
  double high_;
};

}  // namespace mote
