// Some bonded styles change the pair interaction between the first and the last atom of their links. That
// counts as a part of the pair term.
#pragma once

#include "force/force_styles.h"

namespace mote {

/// A bond style whose bonds take the place of their atoms' pair interaction, until they break for good.
class BreakableBonds {
 public:
  virtual ~BreakableBonds() = default;
  [[nodiscard]] virtual double breaking_length(int type) const = 0;
};

/// A dihedral style that gives its outer atoms a share of their 1-4 interaction.
class WeightedDihedrals {
 public:
  virtual ~WeightedDihedrals() = default;
  [[nodiscard]] virtual double end_weight(int type) const = 0;
};

/// A pair style with coefficients for that.
class OneFourPairs {
 public:
  virtual ~OneFourPairs() = default;
  virtual void probe_one_four(const Rows<PairProbe>& pairs) const = 0;
};

/// The pairs at the ends of one kind of link.
class EndPairs {
 public:
  /// Of a type of link.
  struct Rule {
    double factor = 0;
    double reach = HUGE_VAL;
  };

  /// From the style that acts on each type, if any does. The first is unused.
  void prepare(Typed kind, std::span<const BondedStyle* const> styles);

  [[nodiscard]] bool act() const { return acts_; }
  [[nodiscard]] const std::vector<Rule>& rules() const { return rules_; }

  /// Fails if they do not go with the pair style, which may be null, or with the weights.
  void check(PairStyle* style, const SpecialWeights& weights) const;

  Tally add_forces(const ForcePass& pass, const LinkList& list, PairStyle& style,
                   const SpecialWeights& weights);

 private:
  Typed kind_ = Typed::bond;
  bool acts_ = false;
  std::vector<Rule> rules_;
  Buffer<Rule> rules_for_kernels_;
  Buffer<PairProbe> probes_;
};

}  // namespace mote
