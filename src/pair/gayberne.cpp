#include "potential/oriented_style.h"

namespace mote {
namespace {

/// A symmetric matrix that is diagonal in a body's axes. It is kept as a multiple of 1 and the excess along x
/// and y, so that a sphere's has no part that turns, not even by rounding.
template <class Real>
struct BodyTensor {
  Real isotropic;
  std::array<Real, 2> excess;
};

/// The x and y axes of both bodies.
template <class Real>
using PairAxes = std::array<std::array<Triple<Real>, 2>, 2>;

/// The inverse of the sum of two of those, in the axes of the box.
template <class Real>
class InverseOfSum {
 public:
  MOTE_INLINE InverseOfSum(const std::array<BodyTensor<Real>, 2>& tensors, const PairAxes<Real>& axes) {
    const Real diagonal = tensors[0].isotropic + tensors[1].isotropic;
    Triple<Real> x{diagonal, 0.0, 0.0};
    Triple<Real> y{0.0, diagonal, 0.0};
    Triple<Real> z{0.0, 0.0, diagonal};
    for (int side = 0; side < 2; ++side) {
      for (int k = 0; k < 2; ++k) {
        const Triple<Real>& axis = axes[side][k];
        const Triple<Real> scaled = tensors[side].excess[k] * axis;
        x = x + axis.x * scaled;
        y = y + axis.y * scaled;
        z = z + axis.z * scaled;
      }
    }
    cofactors_ = {cross(y, z), cross(z, x), cross(x, y)};
    determinant_ = 1.0 / dot(x, cofactors_[0]);
  }

  [[nodiscard]] MOTE_INLINE Real determinant() const { return determinant_; }

  MOTE_INLINE Triple<Real> operator*(const Triple<Real>& a) const {
    return determinant_ * Triple<Real>{dot(cofactors_[0], a), dot(cofactors_[1], a), dot(cofactors_[2], a)};
  }

 private:
  std::array<Triple<Real>, 3> cofactors_;
  Real determinant_;
};

/// E = eta chi U(h + gamma sigma), where U is Lennard-Jones and h is about the gap between two ellipsoids
/// (Berardi, Fava and Zannoni; Everaers and Ejtehadi).
struct GayBerne : OrientedPotential {
  static constexpr bool is_ordered = true;

  static Syntax settings() {
    return Syntax("Lennard-Jones between ellipsoids, whose depth and range depend on their orientations.",
                  {arg::real("gamma").means("shifts the minimum, and is usually 1"),
                   arg::real("upsilon").means("the exponent of eta"),
                   arg::real("mu").means("the exponent of chi"), global_cutoff()});
  }
  static Syntax coefficients() {
    std::vector<Parameter> parameters{arg::real("epsilon"), arg::real("sigma").at_least(0)};
    for (const int side : {0, 1}) {
      for (const int axis : {0, 1, 2})
        parameters.push_back(arg::real(name_of("epsilon", side, axis)).at_least(0));
    }
    parameters.push_back(own_cutoff());
    return Syntax("", parameters);
  }

  // The numbers of either body along its three axes are named as in epsilon_ia.
  static std::string name_of(std::string_view stem, int side, int axis) {
    return fmt::format("{}_{}{}", stem, "ij"[side], "abc"[axis]);
  }
  static Vec3 vector_in(const Coefficients& c, std::string_view stem, int side) {
    return {c[name_of(stem, side, 0)], c[name_of(stem, side, 1)], c[name_of(stem, side, 2)]};
  }

  template <class Real>
  struct Parameters {
    std::array<BodyTensor<Real>, 2> shapes;
    std::array<BodyTensor<Real>, 2> wells;
    Real epsilon;
    Real sigma;
    Real gap_shift;
    Real upsilon;
    Real mu;
    Real eta_scale;
    Real is_anisotropic;  // 1, or 0 for two spheres, which have plain Lennard-Jones
    Real energy_shift;
  };

  static Parameters<double> parameters(const Coefficients& c) {
    Parameters<double> p{{}, {}, c["epsilon"], c["sigma"], c["gamma"] * c["sigma"], c["upsilon"], c["mu"], 2,
                         0,  0};
    const auto tensor_of = [&](const Vec3& a, double power) {
      const double last = std::pow(a.z, power);
      if (a.x != a.z || a.y != a.z) p.is_anisotropic = 1;
      return BodyTensor<double>{last, {std::pow(a.x, power) - last, std::pow(a.y, power) - last}};
    };
    for (const int side : {0, 1}) {
      const Vec3 half = vector_in(c, "half", side);
      p.shapes[side] = tensor_of(half, 2);
      p.wells[side] = tensor_of(vector_in(c, "epsilon", side), p.mu != 0 ? -1 / p.mu : 0);
      p.eta_scale *= (half.x * half.y + half.z * half.z) * sqrt(half.x * half.y);
    }
    if (p.is_anisotropic > 0) return p;
    p.gap_shift = p.upsilon = p.mu = 0;
    p.energy_shift = entry_of<LennardJones>(c, c["cutoff"], c["is shifted"] != 0).energy_shift;
    return p;
  }

  template <class Real>
  MOTE_INLINE static VectorTerm<Real> evaluate(const PairState<Real>& pair, const Parameters<Real>& p,
                                               Shared has_depth) {
    const auto& [first, second] = pair.orientations;
    const PairAxes<Real> axes{{{first.x_axis(), first.y_axis()}, {second.x_axis(), second.y_axis()}}};
    const InverseOfSum<Real> shape(p.shapes, axes);
    const Triple<Real> kappa = shape * pair.d;
    const Triple<Real> iota = InverseOfSum<Real>(p.wells, axes) * pair.d;
    const Real per_shape_form = 1.0 / dot(kappa, pair.d);
    const Real well_form = dot(iota, pair.d);

    const Real r = sqrt(pair.r2);
    const Real inverse2 = 1.0 / pair.r2;
    const Real contact = p.is_anisotropic * r * sqrt(2.0 * per_shape_form);
    const Real per_gap = 1.0 / (r - contact + p.gap_shift);
    const Real ratio2 = p.sigma * p.sigma * per_gap * per_gap;
    const Real ratio6 = ratio2 * ratio2 * ratio2;
    const Real eta_chi = exponential(0.5 * p.upsilon * logarithm(p.eta_scale * shape.determinant()) +
                                     p.mu * logarithm(2.0 * well_form * inverse2));
    const Real strength = 4.0 * pair.weight * p.epsilon * eta_chi * ratio6;
    const Real energy = strength * (ratio6 - 1.0);

    // Minus the energy's derivative by the gap, and what follows from the two quadratic forms.
    const Real push = strength * (12.0 * ratio6 - 6.0) * per_gap;
    const Real along_kappa = push * contact * per_shape_form;
    const Real along_iota = 2.0 * p.mu * energy / well_form;
    const Real along_d = (push * (r - contact) + 2.0 * p.mu * energy) * inverse2;
    VectorTerm<Real> term{along_d * pair.d + along_kappa * kappa - along_iota * iota,
                          energy - pair.weight * p.energy_shift};
    for (int side = 0; side < 2; ++side) {
      for (int k = 0; k < 2; ++k) {
        const Triple<Real>& axis = axes[side][k];
        const Triple<Real> pull = p.shapes[side].excess[k] * ((p.upsilon * energy) * (shape * axis) -
                                                              (along_kappa * dot(kappa, axis)) * kappa) +
                                  (p.wells[side].excess[k] * along_iota * dot(iota, axis)) * iota;
        term.torques[side] = term.torques[side] + cross(axis, pull);
      }
    }
    return term.flattened(has_depth);
  }

  static constexpr auto mix = &LennardJones::mix;
};

/// The relative depths of the wells belong to single types, though pair_coeff gives them.
class GayBerneStyle final : public OrientedStyle<GayBerne> {
 public:
  using OrientedStyle::OrientedStyle;

  void set_coefficients(IndexRange first, IndexRange second, Words values) override {
    OrientedStyle::set_coefficients(first, second, values);
    for (const TypePair& types : type_pairs(first, second)) {
      Coefficients& line = given()[types];
      for (const int side : {0, 1}) {
        const Vec3 depths = GayBerne::vector_in(line, "epsilon", side);
        for (const int axis : {0, 1, 2}) line.erase(GayBerne::name_of("epsilon", side, axis));
        if (largest_component(depths) == 0) continue;
        if (std::min({depths.x, depths.y, depths.z}) == 0) {
          fail(
              "pair_coeff for gayberne has a relative well depth of 0; make all three of a type positive, or "
              "all 0");
        }
        depths_[side == 0 ? types.first : types.second] = depths;
      }
    }
  }

  void keep(State& state) override {
    OrientedStyle::keep(state);
    state("depths", depths_);
  }

 private:
  [[nodiscard]] Coefficients with_depths(Coefficients coefficients, const TypePair& types) const {
    for (const int side : {0, 1}) {
      const auto found = depths_.find(side == 0 ? types.first : types.second);
      for (const int axis : {0, 1, 2}) {
        coefficients.set(GayBerne::name_of("epsilon", side, axis),
                         found != depths_.end() ? found->second[axis] : 0);
      }
    }
    return coefficients;
  }

  [[nodiscard]] Coefficients with_type_properties(Coefficients coefficients, const TypePair& types,
                                                  const PairSetting& setting) const override {
    for (const int side : {0, 1}) {
      const int type = side == 0 ? types.first : types.second;
      if (!depths_.contains(type)) {
        fail(
            "pair style gayberne has no relative well depths for type {}; give them in a pair_coeff line, as "
            "1 1 1 if "
            "they are equal",
            type);
      }
      const Vec3 half = half_axes_of(type, setting, {});
      // As in LAMMPS, a point counts as a sphere of radius 1.
      for (const int axis : {0, 1, 2})
        coefficients.set(GayBerne::name_of("half", side, axis), half.x > 0 ? half[axis] : 1);
    }
    coefficients.set("is shifted", options.shift ? 1 : 0);
    return with_depths(coefficients, types);
  }

  [[nodiscard]] std::string text_of(const Coefficients& c, const TypePair& types,
                                    bool with_optional) const override {
    return OrientedStyle::text_of(with_depths(c, types), types, with_optional);
  }

  std::map<int, Vec3> depths_;
};

const bool gayberne_registered = register_pair<GayBerne, GayBerneStyle>("gayberne");

}  // namespace
}  // namespace mote
