#pragma once

#include "comm/fault.h"
#include "method/lb_solvent.h"

namespace mote {

/// The friction and the noise between atoms and a lattice fluid (Ahlrichs and Duenweg 1999).
///
/// An atom that is free to move exchanges an impulse with the fluid in the middle of its drift, which keeps
/// both at their temperature. Its integrator gets that as a force in both half kicks of the step. Any other
/// atom gets a force after the step's motion, like all others, so that a later fix can replace it.
class FluidFriction {
 public:
  static std::vector<Keyword> keywords();
  static bool is_switched_off(const Arguments& arguments);

  FluidFriction(const Identity& fix, const Arguments& arguments, const Context& context);

  void begin_run();

  /// Of the fix's atoms, only those that are in this group too are coupled.
  [[nodiscard]] GroupMask further_group() const { return further_group_; }

  void keep(State& state) { coupling_.keep(state); }

  /// Before the atoms move, or when a run computes its first forces: finds the friction, and gives the fluid
  /// the opposite momentum.
  void exchange(LatticeSolvent& solvent, bool sets_up);

  /// After the force field.
  void add_forces();
  [[nodiscard]] const Field<Vec3>& forces() const { return *force_; }

  // These have the same stencil. All is in the deck's units.
  void sample_fluid(LatticeSolvent& solvent, const Rows<const Vec3>& places, const Rows<Vec3>& velocities);
  void push_fluid(LatticeSolvent& solvent, const Rows<const Vec3>& places, const Rows<const Vec3>& momenta);

  /// That of the fix's atoms, with what their next half kick will give them of the friction.
  [[nodiscard]] Vec3 momentum_of_atoms() const;

  /// The means over the coupled atoms; none if there are none.
  struct Typical {
    double mass;
    double bare_friction;
    double effective_friction;

    /// Not a mean: the largest share of an atom's slip that a timestep would remove, if the friction did not
    /// allow for the recoil of the atom and its nodes.
    double stiffness;

    /// The part of that which comes from the other atoms at its nodes, if they are spread evenly.
    double crowding;
  };
  std::optional<Typical> typical(const LatticeUnits& units, double viscosity, double fluid_nodes);

  /// Each atom's friction, for kernels.
  struct Gammas {
    AtomNumbers given;
    Rows<const double> mass;
    Rows<const GroupMask> groups;
    GroupMask group;
    GroupMask further_group;
    GroupMask tracers;
    bool is_default;
    double node_mass;
    double fluid_step;

    MOTE_INLINE double operator[](int i) const {
      if ((groups[i] & group) == 0 || (groups[i] & further_group) == 0 || (groups[i] & tracers) != 0)
        return 0;
      return is_default ? 2 * mass[i] * node_mass / ((mass[i] + node_mass) * fluid_step) : given[i];
    }
  };

 private:
  Gammas gammas(const LatticeUnits& units);

  System& system_;
  const Communicator& comm_;
  const Modify& modify_;
  Faults& faults_;
  Identity fix_;
  GroupMask further_group_ = Groups::all;
  GroupMask moved_ = 0;
  GroupMask held_ = 0;  // by a later fix that replaces forces
  GroupMask tracers_ = 0;
  DeckNumber gamma_;
  int stencil_;
  NoiseStream noise_;
  PointCoupling coupling_;

  ScopedField<Vec3> force_;

  /// The fluid gets the whole impulse at once, but an atom that is not free half of it only in the next step.
  ScopedField<Vec3> outstanding_;
  Buffer<Vec3> to_fluid_;
};

}  // namespace mote
