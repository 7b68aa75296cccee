#pragma once

#include <map>
#include <optional>
#include <set>

#include "force/coefficients.h"
#include "force/force_styles.h"

namespace mote {

/// The rules by which unlike types get their coefficients.
struct Mixer {
  MixingRule rule;

  [[nodiscard]] double length(double a, double b) const;
  [[nodiscard]] double energy(double epsilon_a, double epsilon_b, double sigma_a, double sigma_b) const;
};

/// The bookkeeping of a style with a set of coefficients for each pair of types. A coefficient that a line
/// leaves out, such as its cutoff, is taken from the pair_style argument of the same name.
class TypePairStyle : public PairStyle {
 public:
  explicit TypePairStyle(StyleOrigin origin) : origin_(std::move(origin)) {}

  void configure(const Arguments& settings) override;
  void set_coefficients(IndexRange first, IndexRange second, Words values) override;
  void keep(State& state) override;
  [[nodiscard]] std::vector<std::string> data_lines(int types, bool all_pairs) const override;
  [[nodiscard]] std::string why_not_mixed() const override {
    return fmt::format("pair style {} has no form in floats", origin_.name);
  }
  std::vector<PairStyle*> parts_named(std::string_view name) override;
  std::vector<double*> adjustable(std::string_view name, IndexRange first, IndexRange second) override;

  /// For a part of a hybrid style: only these pairs interact through it.
  void restrict_to(std::set<TypePair> pairs) { only_ = std::move(pairs); }

 protected:
  [[nodiscard]] const StyleOrigin& origin() const { return origin_; }
  [[nodiscard]] const Coefficients& settings() const { return settings_; }
  [[nodiscard]] bool covers(int i, int j) const { return !only_ || only_->contains({i, j}); }

  /// Given or mixed, and completed with the settings; fails if they are neither. Needs i <= j.
  [[nodiscard]] Coefficients coefficients_of(int i, int j) const;

  [[nodiscard]] std::map<TypePair, Coefficients>& given() { return given_; }
  void check_options(const PairSetting& setting) const;

  /// The numbers that a pair_coeff line stands for.
  virtual Coefficients read_coefficients(const Arguments& arguments);

  /// The reverse of that, for a data file: the words after the types, each after a space.
  [[nodiscard]] virtual std::string text_of(const Coefficients& coefficients, const TypePair& /*types*/,
                                            bool with_optional) const {
    return coefficients.text(origin_.coefficients, with_optional);
  }

  /// The half axes that all atoms of a type share; fails if they differ. `fallback` is for a type without
  /// atoms.
  [[nodiscard]] Vec3 half_axes_of(int type, const PairSetting& setting, const Vec3& fallback) const;

  /// None if the style has no mixing rule. Cutoffs are mixed afterwards.
  [[nodiscard]] virtual std::optional<Coefficients> mixed(const Coefficients& a,
                                                          const Coefficients& b) const = 0;

 private:
  [[nodiscard]] std::optional<Coefficients> find(int i, int j) const;
  [[nodiscard]] Coefficients with_coulomb_cutoff(Coefficients coefficients) const;

  StyleOrigin origin_;
  Coefficients settings_;
  std::map<TypePair, Coefficients> given_;
  std::optional<std::set<TypePair>> only_;
};

}  // namespace mote
