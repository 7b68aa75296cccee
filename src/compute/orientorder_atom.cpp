#include <numbers>

#include "method/bond_order.h"
#include "method/spherical_harmonics.h"

namespace mote {
namespace {

class OrientationalOrder final : public BondOrder {
 public:
  static Syntax syntax() {
    const Parameter degree = arg::integer("l").at_least(0).at_most(1000);
    return Syntax(
        "Steinhardt's order parameters of each atom's nearest neighbours: Q for each degree, then W, the "
        "normalised W and the components, if they are asked for.",
        {},
        concatenated(
            {{{"degrees", {arg::positive_int("count"), degree.repeated()}, "by default 5 4 6 8 10 12"},
              {"wl", {arg::yes_no().otherwise("no")}, "add the third-order invariants"},
              {"wl/hat", {arg::yes_no().otherwise("no")}, "add them normalised"},
              {"components", {degree}, "add the unit vector of this degree's mean harmonics"},
              {"chunksize", {arg::positive_int("N")}, "has no effect"}},
             keywords(12)}));
  }

  OrientationalOrder(const Identity& identity, const Arguments& arguments, const Context& context)
      : BondOrder(identity, arguments, context),
        has_cubic_(arguments["wl"].yes()),
        has_normalised_(arguments["wl/hat"].yes()) {
    for (const int degree : degrees_in(arguments)) {
      if ((has_cubic_ || has_normalised_) && degree > MeanHarmonics::highest_cubic_degree) {
        fail("wl and wl/hat are accurate up to degree {}; leave out degree {}",
             MeanHarmonics::highest_cubic_degree, degree);
      }
      harmonics_.emplace_back(degree, has_cubic_ || has_normalised_);
    }
    const int invariants = static_cast<int>(harmonics_.size()) * (1 + has_cubic_ + has_normalised_);
    components_ = {invariants + 1, invariants};
    if (arguments.given("components")) {
      const int degree = arguments["components"].small_integer();
      const auto found = std::ranges::find(harmonics_, degree, &MeanHarmonics::degree);
      if (found == harmonics_.end()) fail("components {0} needs that degree; add {0} to the degrees", degree);
      shown_ = &*found;
      components_.last += 2 * (2 * degree + 1);
    }
    set_offer({.atom_columns = components_.last});
  }

  [[nodiscard]] IndexRange components() const override { return components_; }

 private:
  static std::vector<int> degrees_in(const Arguments& arguments) {
    if (!arguments.given("degrees")) return {4, 6, 8, 10, 12};
    const Argument& given = arguments["degrees"];
    std::vector<int> degrees;
    for (std::size_t k = 1; k < given.words.size(); ++k) degrees.push_back(given.small_integer(k));
    if (given.integer() != std::ssize(degrees)) {
      fail("'degrees {}' is followed by {} degrees; give their number first", given.word(), degrees.size());
    }
    return degrees;
  }

  static double order_of(const MeanHarmonics& y) {
    return sqrt(4 * std::numbers::pi / (2 * y.degree() + 1)) * y.length();
  }

  /// What symmetry has made zero has no direction, only rounding errors.
  static double inverse_length(const MeanHarmonics& y) { return order_of(y) < 1e-6 ? 0 : 1 / y.length(); }

  void measure(std::span<const Vec3> bonds, std::span<double> row) override {
    if (squared(bonds[0]) == 0) return;
    const std::size_t count = harmonics_.size();
    for (std::size_t k = 0; k < count; ++k) {
      MeanHarmonics& y = harmonics_[k];
      y.average_over(bonds);
      row[k] = order_of(y);
      const double cubic = y.cubic_invariant();
      if (has_cubic_) row[count + k] = cubic;
      if (has_normalised_) row[(has_cubic_ ? 2 : 1) * count + k] = cubic * std::pow(inverse_length(y), 3);
    }
    if (!shown_) return;
    const double scale = inverse_length(*shown_);
    for (int m = -shown_->degree(), column = components_.first - 1; m <= shown_->degree(); ++m) {
      row[column++] = scale * (*shown_)[m].real();
      row[column++] = scale * (*shown_)[m].imag();
    }
  }

  bool has_cubic_;
  bool has_normalised_;
  std::vector<MeanHarmonics> harmonics_;
  const MeanHarmonics* shown_ = nullptr;
  IndexRange components_;
};

const bool orientorder_atom_registered = register_compute<OrientationalOrder>("orientorder/atom");

}  // namespace
}  // namespace mote
