#pragma once

#include <set>

#include "run/kept_forces.h"

namespace mote {

/// Between runs, the deck may have changed what the atoms' forces and the totals of the force fixes came
/// from. Then this computes them for whoever reads them, and afterwards puts the old ones back, so that
/// reading changes no trajectory. It can do so for the force field and for the fixes whose traits allow it.
class ForcePreview final : public FreshForces {
 public:
  ForcePreview(Quantities& quantities, const KeptForces& kept, Faults& faults, Log& log)
      : quantities_(quantities), kept_(kept), faults_(faults), log_(log) {}

  // Previews are only made between these two, and last until the second. No run may lie between them.
  void allow() { stage_ = Stage::open; }
  void withdraw();

  void before_reading_forces() override;
  void before_reading_fix_totals() override;
  void before_reading_energies() override;

 private:
  enum class Stage { closed, open, looking, looked };

  /// The values of a field before the preview.
  struct Backup {
    Field<Vec3>* field;
    std::unique_ptr<ScopedField<Vec3>> values;
  };

  [[nodiscard]] bool is_needed();
  void compute();
  void warn_once(const std::string& reason);
  void restore_forces();
  void restore_fixes();

  Quantities& quantities_;
  const KeptForces& kept_;
  Faults& faults_;
  Log& log_;

  Stage stage_ = Stage::closed;
  std::vector<Backup> backups_;
  std::vector<Saved> fix_states_;
  std::string why_forces_are_old_;
  std::set<std::string> warnings_;
};

}  // namespace mote
