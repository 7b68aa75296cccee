#pragma once

#include "modify/compute.h"

namespace mote {

/// An order parameter of the directions in which each atom has its nearest neighbours.
class BondOrder : public Compute {
 public:
  static std::vector<Keyword> keywords(int usual_neighbors);

  BondOrder(const Identity& identity, const Arguments& arguments, const Context& context);

  /// Within which neighbours are looked for.
  [[nodiscard]] double range() const;

  /// The columns, from 1, of a unit vector that two atoms with the same surroundings share; there may be
  /// none.
  [[nodiscard]] virtual IndexRange components() const { return {}; }

  void evaluate_per_atom(AtomTable& table) final;

 private:
  /// `bonds` lead from the neighbours to the atom, and there is at least one. `row` starts out zero.
  virtual void measure(std::span<const Vec3> bonds, std::span<double> row) = 0;

  System& system_;
  const Communicator& comm_;
  ForceField& forces_;
  double cutoff_;          // 0 for the pair style's
  std::size_t neighbors_;  // 0 for all in range
};

}  // namespace mote
