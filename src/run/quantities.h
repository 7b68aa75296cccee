#pragma once

#include "deck/variables.h"
#include "run/reference.h"
#include "run/thermo_keywords.h"

namespace mote {

/// Turns the names in a deck into numbers: thermo keywords, and references to computes, fixes and variables.
/// All ranks must ask together.
class Quantities final : public FormulaScope {
 public:
  Quantities(ThermoSources sources, Variables& variables)
      : thermo(std::move(sources)), variables_(variables) {
    variables.set_scope(*this);
  }

  ThermoSources thermo;

  /// What a reference is to stand for.
  enum class Shape { scalar, vector };

  /// Fails unless the reference exists and can have that shape. Returns whether its value is extensive.
  bool check(const Reference& reference, Shape shape);

  double scalar(const Reference& reference);
  std::vector<double> vector(const Reference& reference);

  /// The length of a vector, if that is known without evaluating it, or else 0.
  [[nodiscard]] int known_length(const Reference& reference) const;

  /// Spells out c_ID[*] and f_ID[2*4].
  [[nodiscard]] std::vector<std::string> expand_wildcards(Words words, Shape shape) const;

  double value_of(const Formula& term) override;

 private:
  [[nodiscard]] Provider& provider(const Reference& reference) const;

  Variables& variables_;
};

}  // namespace mote
