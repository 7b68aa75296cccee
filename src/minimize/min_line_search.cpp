// The minimizers sd and cg, which search along a line in each iteration.
#include "minimize/minimizer.h"

namespace mote {
namespace {

/// Looks for the lowest point along a direction. The atoms end up at the point that it returns.
class LineSearch {
 public:
  LineSearch(Landscape& landscape, const Field<Vec3>& direction, double slope, double longest_move)
      : landscape_(landscape),
        direction_(direction),
        start_{0, landscape.energy(), slope},
        here_(start_),
        move_per_alpha_(landscape.largest_component_of(direction)),
        longest_(longest_move / move_per_alpha_),
        shortest_(0x1p-50 * landscape.system().box.longest_edge() / move_per_alpha_) {}

  /// Halves the step until the energy has fallen enough. Returns 0 if it never has.
  double backtrack(double guess) {
    double alpha = std::min(4 * guess, longest_);
    while (alpha > shortest_) {
      if (probe(alpha).energy <= start_.energy - 0.4 * alpha * start_.slope) return alpha;
      alpha /= 2;
    }
    return settle_at(0);
  }

  /// Closes in on the point where the force along the line vanishes, by secants.
  double find_level_point(double guess) {
    constexpr int most_probes = 24;
    constexpr double level_enough = 0.2;
    Point low = start_;
    std::optional<Point> high;
    double alpha = std::min(guess, longest_);
    for (int probes = 0; probes < most_probes && alpha - low.alpha > shortest_; ++probes) {
      const Point at = probe(alpha);
      const bool goes_on_down = is_lower(at) && at.slope > 0;
      if (is_lower(at) && std::abs(at.slope) <= level_enough * start_.slope) return alpha;
      if (goes_on_down && alpha == longest_) return alpha;
      const Point before = goes_on_down ? std::exchange(low, at) : low;
      if (!goes_on_down) high = at;
      if (high) {
        alpha = low.alpha + (high->alpha - low.alpha) *
                                (high->slope < 0 ? std::clamp(secant(low, *high), 0.05, 0.9) : 0.3);
      } else {
        const double stretch = at.slope < before.slope ? std::min(secant(before, at), 10.0) : 4;
        alpha = std::min(before.alpha + stretch * (at.alpha - before.alpha), longest_);
      }
    }
    return settle_at(low.alpha);
  }

 private:
  struct Point {
    double alpha;
    double energy;
    double slope;  ///< the force along the line, which is positive where it leads down
  };

  /// Where the slope would vanish, from 0 at a to 1 at b.
  static double secant(const Point& a, const Point& b) { return a.slope / (a.slope - b.slope); }

  /// Over a short way the slopes tell better than the energy, which is rounded and jumps at cutoffs.
  [[nodiscard]] bool is_lower(const Point& point) const {
    if (point.alpha < longest_ / 50) return std::isfinite(point.energy) && point.slope > -start_.slope;
    return point.energy <= start_.energy - 1e-4 * point.alpha * start_.slope;
  }

  /// A point that the atoms cannot be at, such as one with a broken bond, is infinitely high.
  Point probe(double alpha) {
    landscape_.move_along(direction_, here_.alpha, alpha);
    if (!landscape_.try_to_evaluate()) return here_ = {alpha, HUGE_VAL, 0};
    return here_ = {alpha, landscape_.energy(),
                    landscape_.product(landscape_.system().particles.f, direction_)};
  }

  double settle_at(double alpha) {
    if (alpha == here_.alpha) return alpha;
    landscape_.move_along(direction_, here_.alpha, alpha);
    landscape_.evaluate();
    return alpha;
  }

  Landscape& landscape_;
  const Field<Vec3>& direction_;
  Point start_;
  Point here_;
  double move_per_alpha_;
  double longest_;
  double shortest_;  // below the grid of positions
};

/// Along the force; or with conjugate gradients, by Polak and Ribiere's rule, along a mixture with the last
/// line.
template <bool conjugates>
class LineDescent final : public Minimizer {
 public:
  LineDescent(Landscape& landscape, const Arguments& settings)
      : landscape_(landscape),
        f_(landscape.system().particles.f),
        settings_(settings),
        direction_(landscape.system().particles, field_name("direction")),
        last_force_(landscape.system().particles, field_name("last force")) {}

  std::string iterate() override {
    const double force2 = std::pow(landscape_.forces().two, 2);
    const double beta =
        conjugates && alpha_ > 0 ? (force2 - landscape_.product(f_, *last_force_)) / last_force2_ : 0;
    last_force2_ = force2;
    if (beta > 0 && descend(beta)) return {};
    return descend(0) ? "" : "linesearch alpha is zero";
  }

  [[nodiscard]] bool compares_energies() const override { return true; }
  [[nodiscard]] double last_alpha() const override { return alpha_; }

  void keep(State& state) override {
    state("alpha", alpha_);
    state("slope", slope_);
    state("last force squared", last_force2_);
  }

  /// Along the force plus beta times the last direction. Returns whether that led down.
  bool descend(double beta) {
    const Rows<const Vec3> f = f_.view();
    const Rows<Vec3> direction = direction_->view();
    const Rows<Vec3> last_force = last_force_->view();
    for_each(
        "minimize: direction", landscape_.system().particles.count(), KOKKOS_LAMBDA(int i) {
          direction[i] = f[i] + beta * direction[i];
          last_force[i] = f[i];
        });
    const double slope = landscape_.product(f_, *direction_);
    if (!(slope > 0)) return false;

    LineSearch search(landscape_, *direction_, slope, landscape_.longest_move(settings_));
    // The same step as last time, or a longer one if that is needed to lose as much energy.
    const double guess = alpha_ > 0 ? alpha_ * std::max(slope_ / slope, 1.0) : HUGE_VAL;
    slope_ = slope;
    alpha_ = settings_["line"].is("backtrack") ? search.backtrack(guess) : search.find_level_point(guess);
    return alpha_ > 0;
  }

 private:
  Landscape& landscape_;
  const Field<Vec3>& f_;
  const Arguments& settings_;
  ScopedField<Vec3> direction_;
  ScopedField<Vec3> last_force_;
  double alpha_ = 0;
  double slope_ = 0;
  double last_force2_ = 0;
};

const bool line_descent_registered =
    register_minimizer<LineDescent<false>>("sd") && register_minimizer<LineDescent<true>>("cg");

}  // namespace
}  // namespace mote
