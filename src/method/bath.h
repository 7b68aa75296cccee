#pragma once

#include "comm/fault.h"
#include "method/rotation_bath.h"
#include "modify/fix.h"

namespace mote {

/// A fix that couples atoms to a heat bath by friction and noise. This is what fix langevin and fix gjf
/// share: each atom's friction and random force, and the books of the energy exchanged.
class BathFix : public Fix {
 public:
  static std::vector<Parameter> parameters();
  static std::vector<Keyword> keywords();

  /// `traits` need not name the hook that tallying takes.
  BathFix(const Identity& identity, Traits traits, const Arguments& arguments, const Context& context,
          NoiseShape default_shape);

  bool modify(const Argument& keyword) final;
  void begin_run() override;
  void keep(State& state) final;

  double scalar() final { return removed_energy_; }
  double coupled_energy() final { return removed_energy_; }
  [[nodiscard]] std::string target() const final {
    return with_rotation(target_.text(), rotation_ ? rotation_->target() : "");
  }

  /// The bath at one step, for kernels. Outside the group its values are undefined.
  struct Coupling {
    Rows<const double> rate;  ///< friction over mass
    Rows<const Vec3> random;  ///< a force of variance 2 friction kT / dt
    ThermalMotion thermal;
    Rows<Vec3> applied;  ///< with tally, note here the force that an atom gets
    AtomNumbers temperature;

    /// If this has rows, the friction along each ellipsoid's axes is `anisotropy` times the above.
    Rows<const Quaternion> orientation;
    Vec3 anisotropy;

    [[nodiscard]] MOTE_INLINE bool is_anisotropic() const { return orientation.size() > 0; }

    MOTE_INLINE void note_applied(int i, const Vec3& force) const {
      if (applied.size() > 0) applied[i] = force;
    }
  };

  /// With the noise of that tick. It lasts until the next call.
  Coupling coupling_at(std::uint64_t tick);

  /// Call this once a step; it does nothing unless the deck asks for a bath of rotation.
  void add_torques(const Coupling& bath);

  /// Books the work of the applied forces, once the velocities of their step are known.
  void tally(const Rows<const Vec3>& v);

  void check_atoms(const AtomNumbers& temperature);
  void remove_mean_noise(const ThermalMotion& thermal);

  /// The largest timestep / damp, if atoms can enter and leave the bath in a run; else 0.
  double damping_at_open_boundary();

 protected:
  [[nodiscard]] System& system() const { return system_; }
  [[nodiscard]] Log& messages() const { return log_; }
  [[nodiscard]] Modify& fixes() const { return modify_; }
  [[nodiscard]] const Communicator& comm() const { return comm_; }
  [[nodiscard]] bool has_bias() const { return !bias_.empty(); }
  [[nodiscard]] bool is_anisotropic() const { return eigenvalues_.has_value(); }
  [[nodiscard]] ThermalMotion thermal_motion() const;
  [[nodiscard]] bool is_setting_up() const { return system_.clock.step() == system_.clock.run.first; }

  /// None if it differs between atoms.
  [[nodiscard]] std::optional<double> common_rate() const;

  /// If so, each atom's force follows from its own mass, velocity and noise, with common_rate() and these.
  [[nodiscard]] bool is_plain() const;
  [[nodiscard]] double plain_temperature() const { return target_.value(); }
  [[nodiscard]] double plain_noise_per_root_mass() const;
  [[nodiscard]] Noise noise_at(std::uint64_t tick) const { return noise_.at(tick); }
  [[nodiscard]] NoiseShape shape() const { return shape_; }

 private:
  /// Of dt * rate.
  [[nodiscard]] virtual double stability_limit() const = 0;

  [[nodiscard]] double mean_eigenvalue() const;
  [[nodiscard]] Vec3 anisotropy() const;

  System& system_;
  const Communicator& comm_;
  Log& log_;
  Modify& modify_;
  Faults& faults_;
  TargetTemperature target_;
  std::optional<double> damp_;
  DeckNumber gamma_;
  std::optional<Vec3> eigenvalues_;
  std::optional<RotationBath> rotation_;
  std::vector<double> scale_;  // of the damping time, by type
  NoiseStream noise_;
  NoiseShape shape_;
  bool removes_mean_;
  bool tallies_;
  std::string bias_;  // the compute of fix_modify temp

  double removed_energy_ = 0;
  double last_power_ = 0;
  Buffer<double> type_factor_;  // 1 / scale_
  Buffer<double> rate_;
  Buffer<Vec3> random_;
  Buffer<Vec3> applied_;
};

}  // namespace mote
