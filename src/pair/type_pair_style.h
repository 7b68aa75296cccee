#pragma once

#include <map>
#include <optional>

#include "run/coefficients.h"
#include "run/force_styles.h"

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
  TypePairStyle(std::string name, const Syntax& coefficients)
      : name_(std::move(name)), syntax_(coefficients) {}

  void configure(const Arguments& settings) override;
  void set_coefficients(IndexRange first, IndexRange second, Words values) override;
  [[nodiscard]] std::vector<std::string> data_lines(int types, bool all_pairs) const override;

 protected:
  /// Given or mixed, and completed with the settings; fails if they are neither. Needs i <= j.
  [[nodiscard]] Coefficients coefficients_of(int i, int j) const;

  void check_options(const System& system) const;

  /// None if the style has no mixing rule.
  [[nodiscard]] virtual std::optional<Coefficients> mixed(const Coefficients& a,
                                                          const Coefficients& b) const = 0;

 private:
  [[nodiscard]] std::optional<Coefficients> find(int i, int j) const;

  std::string name_;
  const Syntax& syntax_;
  Coefficients settings_;
  std::map<std::pair<int, int>, Coefficients> given_;
};

}  // namespace mote
