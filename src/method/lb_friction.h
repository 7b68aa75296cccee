#pragma once

#include "comm/fault.h"
#include "hydro/lattice_fluid.h"
#include "hydro/lattice_units.h"
#include "hydro/point_coupling.h"
#include "method/lb_geometry.h"
#include "quantity/deck_number.h"

namespace mote {

/// The friction and the noise between atoms and a lattice fluid (Ahlrichs and Duenweg 1999).
class FluidFriction {
 public:
  static std::vector<Keyword> keywords();
  static bool is_switched_off(const Arguments& arguments);

  FluidFriction(const Identity& fix, const Arguments& arguments, const Context& context);

  /// Of the fix's atoms, only those that are in the further group too are coupled.
  void begin_run(GroupMask further_group) {
    further_group_ = further_group;
    gamma_.check(Quantities::Shape::per_atom);
  }
  [[nodiscard]] GroupMask further_group() const { return further_group_; }

  void keep(State& state) { coupling_.keep(state); }

  /// Adds the forces to the atoms, and gives the fluid the opposite momentum.
  void exchange(LatticeFluid& fluid, const FluidGrid& grid, const LatticeUnits& units, double temperature);

  /// That of the fix's atoms, with what their next half kick will give them of the friction.
  [[nodiscard]] Vec3 momentum_of_atoms() const;

  /// The means over the coupled atoms; none if there are none.
  struct Typical {
    double mass;
    double bare_friction;
    double effective_friction;

    /// Not a mean: the largest share of an atom's slip that a timestep removes, if it shares its node as is
    /// usual.
    double stiffness;
    bool is_alone;
  };
  std::optional<Typical> typical(const LatticeUnits& units, double viscosity, double fluid_nodes);

  /// Each atom's friction, for kernels.
  struct Gammas {
    AtomNumbers given;
    Rows<const double> mass;
    Rows<const GroupMask> groups;
    GroupMask group;
    GroupMask further_group;
    bool is_default;
    double node_mass;
    double fluid_step;

    MOTE_INLINE double operator[](int i) const {
      if ((groups[i] & group) == 0 || (groups[i] & further_group) == 0) return 0;
      return is_default ? 2 * mass[i] * node_mass / ((mass[i] + node_mass) * fluid_step) : given[i];
    }
  };

 private:
  Gammas gammas(const LatticeUnits& units);

  System& system_;
  const Communicator& comm_;
  Faults& faults_;
  Identity fix_;
  GroupMask further_group_ = Groups::all;
  DeckNumber gamma_;
  int stencil_;
  NoiseStream noise_;
  PointCoupling coupling_;

  /// The fluid gets a force's whole impulse at once, but the atom half of it only in the next step.
  ScopedField<Vec3> outstanding_;
  Buffer<Vec3> to_fluid_;
};

}  // namespace mote
