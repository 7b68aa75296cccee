#pragma once

#include "hydro/stokes_solver.h"
#include "modify/fix.h"
#include "quantity/deck_number.h"

namespace mote {

/// What brownian/hi and stokesian share: spheres without inertia, which a solver moves through a viscous
/// fluid.
class StokesMotion : public Fix {
 public:
  static Syntax syntax_with(std::string summary, const std::vector<Keyword>& keywords);

  StokesMotion(const Identity& identity, const Arguments& arguments, const Context& context, bool rotates);

  void begin_run() override;
  void initial_integrate() override;
  [[nodiscard]] std::string target() const override { return temperature_.text(); }
  [[nodiscard]] bool displaces_at_random() const override { return !temperature_.is_zero(); }

 protected:
  /// Of the fix's atoms on all ranks.
  struct Census {
    std::int64_t beads = 0;
    bool has_frozen_axes = false;  ///< some but not all of an atom's axes of translation

    struct Size {
      double radius;
      AtomId id;
      auto operator<=>(const Size&) const = default;
    };
    Size smallest{HUGE_VAL, 0};
    Size largest{-HUGE_VAL, 0};

    void merge(const Census& other);
  };

  /// Fails if there can be none for these atoms in this box.
  virtual StokesSolver& solver_for(const Census& census, const Box& box) = 0;

  /// In least radii: the probe that finds the drift kT div M. 0 if there is no such drift.
  [[nodiscard]] virtual double drift_probe(const Census& census) const = 0;

  /// Fails, with the remedy, unless a rank can hold that many bytes.
  void require_memory(double bytes, const Census& census, std::string_view remedy) const;

 private:
  /// This rank's.
  struct Members {
    std::vector<Bead> beads;
    std::vector<int> rows;
    std::vector<Vec3> free_axes;
    Census census;
  };

  [[nodiscard]] Members find_members() const;
  [[nodiscard]] std::vector<BeadMotion> motions_of(Members& members);

  /// Turns what a solver finds into velocities.
  [[nodiscard]] double fluidity() const { return system_.units.velocity_per_ft_m() / viscosity_; }

  System& system_;
  const Communicator& comm_;
  TargetTemperature temperature_;
  std::int64_t seed_;
  double viscosity_;
  double radius_;  // 0 for the atoms' own
  Buffer<BeadMotion> motions_;
};

}  // namespace mote
