#pragma once

#include "KOKKOS/totals.h"
#include "run/simulation.h"

namespace mote {

/// The forces on all atoms, in the norms of min_modify.
struct ForceNorms {
  double two = 0;  ///< the length of the vector of all components
  double max = 0;  ///< the longest of an atom
  double inf = 0;  ///< the largest component

  void keep(State& state) {
    state("two", two);
    state("max", max);
    state("inf", inf);
  }
};

/// The energy and the forces wherever a minimizer moves the atoms.
class Landscape {
 public:
  explicit Landscape(Simulation& simulation) : sim_(simulation) { sim_.forces.passes().set_minimizing(true); }
  ~Landscape() {
    sim_.forces.passes().set_fine(false);
    sim_.forces.passes().set_minimizing(false);
  }
  Landscape(const Landscape&) = delete;
  Landscape& operator=(const Landscape&) = delete;

  /// What a minimizer asks of it.
  struct Use {
    bool counts_torques = false;
  };
  Use use;

  /// At the present positions. It fails if the atoms cannot be there; it may move them to other rows and
  /// ranks.
  void evaluate();

  /// The same, but it returns whether they can.
  bool try_to_evaluate();

  [[nodiscard]] double energy() const { return energy_; }
  [[nodiscard]] const ForceNorms& forces() const { return norms_; }
  [[nodiscard]] std::int64_t evaluations() const { return evaluations_; }

  [[nodiscard]] System& system() const { return sim_.system; }

  /// The dmax of min_modify. Its default knows nothing of the deck's lengths, so that is cut down to fit
  /// them.
  [[nodiscard]] double longest_move(const Arguments& settings) const {
    const double dmax = settings["dmax"].real();
    return settings.given("dmax") || sim_.forces.cutoff() == 0 ? dmax
                                                               : std::min(dmax, sim_.forces.cutoff() / 10);
  }

  // Over all atoms.
  [[nodiscard]] double product(const Field<Vec3>& a, const Field<Vec3>& b) const;
  [[nodiscard]] double largest_component_of(const Field<Vec3>& field) const;

  /// Takes the atoms from `from` to `to` times the direction. On the grid, a way there and back is exact.
  void move_along(const Field<Vec3>& direction, double from, double to) const;

  void keep(State& state);

  /// Returns whether they are finite, and without a fault.
  bool measure_forces();

 private:
  bool adapt_fineness();

  Simulation& sim_;
  double energy_ = 0;
  ForceNorms norms_;
  bool is_fine_ = false;
  std::int64_t evaluations_ = -1;  // that of the start does not count
};

}  // namespace mote
