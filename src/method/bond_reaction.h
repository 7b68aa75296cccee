#pragma once

#include "core/noise.h"
#include "modify/fix.h"

namespace mote {

/// What fix bond/create and fix bond/break share: every few steps, pairs of atoms that choose each other
/// react. Their vector is the number of reactions in the last attempt, and that in all.
class BondReaction : public Fix {
 public:
  static Keyword chance_keyword();

  BondReaction(const Identity& identity, const Arguments& arguments, const Context& context, Purpose purpose);

  void begin_run() override;
  void pre_force() final;
  const std::vector<double>& vector() final { return counts_; }
  void keep(State& state) final {
    state("counts", counts_);
    state.require(counts_.size() == 2, "counts");
  }

 protected:
  using AtomPair = std::array<AtomId, 2>;

  struct Candidate {
    AtomPair atoms;
    double cost;
  };

  [[nodiscard]] const Context& context() const { return context_; }
  [[nodiscard]] int bond_type() const { return bond_type_; }

 private:
  /// This rank's share of the pairs that may react.
  virtual std::vector<Candidate> candidates() = 0;

  /// With this rank's share of the pairs that do, each with its lower ID first. No atom is in two of them.
  virtual void react(const std::vector<AtomPair>& pairs) = 0;

  /// Each atom chooses the pair of the lowest cost, and among equal ones the partner with the lower ID.
  [[nodiscard]] std::vector<AtomPair> mutual_choices(const std::vector<Candidate>& pairs) const;

  Context context_;
  Step every_;
  int bond_type_;
  double chance_;
  NoiseStream noise_;
  std::vector<double> counts_{0, 0};
};

}  // namespace mote
