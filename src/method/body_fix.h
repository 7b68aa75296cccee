#pragma once

#include "method/body_bath.h"
#include "method/body_ensemble.h"
#include "method/body_virial.h"

namespace mote {

/// All styles of fix rigid.
class BodyFix final : public Fix {
 public:
  static Style<Fix> style(std::string summary, BodyMotion::Turning turning, HeldQuantities held = {});

  /// Fails if the fix with that ID is of another style.
  static BodyFix& named(const Modify& modify, std::string_view id);

  static std::vector<BodyFix*> all_in(const Modify& modify);

  BodyFix(const Identity& identity, const Arguments& arguments, const Context& context,
          BodyMotion::Turning turning, HeldQuantities held);

  /// Up to date, also between runs.
  RigidBodies& bodies();

  /// Before a rerun.
  void only_measure() { bodies_.only_measures = true; }

  /// In a run, for a fix that has shifted the atoms of a group. That must hold whole bodies.
  void follow_shift(GroupMask group, const Vec3& distance, const Int3& periods);

  bool modify(const Argument& keyword) override;
  void begin_run() override;
  void first_step() override;
  void end_run() override { bodies_.only_measures = false; }
  void keep(State& state) override;

  void initial_integrate() override;
  void place_sites() override;
  void select_atoms() override;
  void post_force() override;
  void hand_on_force() override;
  void last_force() override;
  void constrain() override;
  void final_integrate() override;
  void finish_motion() override;
  void end_of_step() override;
  [[nodiscard]] bool is_due(Step /*step*/) const override { return others_.stretch_after_step; }

  double scalar() override;
  const Table& array() override;
  double coupled_energy() override { return ensemble_ ? ensemble_->energy() : 0; }
  [[nodiscard]] std::string target() const override;
  [[nodiscard]] GroupMask further_group() const override { return bodies_.choice().groups(); }

  [[nodiscard]] bool contributes() const override { return contributes_virial(); }
  [[nodiscard]] bool contributes_virial() const override;
  [[nodiscard]] bool splits_virial() const override { return true; }
  Contribution contribution() override;
  Rows<const AtomVirial> atom_virials() override;

  [[nodiscard]] bool takes_freedoms() const override;
  Rows<const LostFreedoms> lost_freedoms() override;

 private:
  /// What the other fixes of a run do to the bodies' atoms.
  struct Others {
    bool change_velocities = false;  ///< or forces, between two steps
    bool move = false;
    bool integrate = false;
    bool stretch_after_step = false;
    bool heat_by_forces = false;
    bool hand_on_forces = false;
  };

  [[nodiscard]] Others survey_others() const;
  [[nodiscard]] BodyScaling scaling() const { return ensemble_ ? ensemble_->scaling() : BodyScaling(); }
  [[nodiscard]] bool is_slowed_by_box() const;
  void start_from_forces();

  System& system_;
  const Communicator& comm_;
  const Modify& modify_;
  const ForceField& forces_;
  Log& log_;
  BodyMotion::Turning turning_;
  RigidBodies bodies_;
  BodyVirial virial_;
  std::optional<BodyBath> bath_;
  std::optional<BodyEnsemble> ensemble_;

  bool counts_virial_ = true;
  bool sums_early_ = false;
  bool has_atomic_virial_ = false;
  bool starts_afresh_ = false;
  Others others_;

  Table array_;
  std::optional<std::uint64_t> array_at_;
};

}  // namespace mote
