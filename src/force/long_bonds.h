#pragma once

#include "core/log.h"
#include "comm/fault.h"
#include "force/force_styles.h"

namespace mote {

/// Deals with the bonds that a force pass has found too long.
///
/// A bond of finite extension has its true force until one is overstretched. That one would have to come back
/// through the divergence, so from then on all are clamped near their full length, until none is that long.
class LongBonds {
 public:
  /// Near half a period, a bond could as well lead to another image of its atom.
  static constexpr double ambiguous_fraction = 0.49;

  enum class Finding { none, clamped, overstretched };

  LongBonds(const System& system, const Communicator& comm, Log& log, Faults& faults)
      : system_(system), comm_(comm), log_(log), faults_(faults) {}

  /// What an inspection does with a bond that is clamped.
  enum class Policy { count, note, refuse };

  /// Looks at this rank's bonds. One that cannot go on is a fault.
  void inspect(const BondedList<2>& bonds, const Chosen<BondedStyle<2>>& chosen, Policy policy);

  /// What this rank has found since it was last asked.
  [[nodiscard]] Finding take_finding() { return std::exchange(finding_, Finding::none); }

  /// The same for all ranks, from a look ahead that is not to be counted.
  [[nodiscard]] Finding take_first_finding() {
    ends_clamped_ = 0;
    return static_cast<Finding>(comm_.max(static_cast<int>(take_finding())));
  }

  /// Given the worst of all ranks, returns whether clamps() has changed.
  bool follow(Finding worst);
  [[nodiscard]] bool clamps() const { return clamps_; }

  /// Warns of the first clamped bond, once per run.
  void warn();
  void end_run();

  void keep(State& state);

 private:
  const System& system_;
  const Communicator& comm_;
  Log& log_;
  Faults& faults_;

  bool clamps_ = false;
  Finding finding_ = Finding::none;
  Faults first_;
  bool has_warned_ = false;
  std::int64_t ends_clamped_ = 0;  // a bond counts once for each of its atoms
};

}  // namespace mote
