#pragma once

#include <optional>
#include <string>

#include "comm/communicator.h"
#include "core/error.h"
#include "core/portable.h"

namespace mote {

/// An error whose message already gives the step.
class StepError : public Error {
 public:
  StepError(Step step, std::string_view message) : Error(fmt::format("step {}: {}", step, message)) {}
};

/// Something that has gone wrong with one atom, and that only its rank knows of so far.
struct Fault {
  /// Causes stand before their effects.
  enum class Kind { bad_setting, broken_bond, bad_force, bad_motion, lost };

  Step step = 0;
  Kind kind = Kind::broken_bond;
  AtomId atom = 0;
  std::string message;
};

/// Keeps the first fault, chosen so that all rank counts report the same one. Noting a fault costs no
/// communication: the ranks agree on it when they next have to meet anyway.
class Faults {
 public:
  void note(Fault fault);
  [[nodiscard]] bool any_here() const { return first_.has_value(); }

  /// For the faults of a trial that is taken back.
  void forget() { first_.reset(); }

  /// The first fault of any rank, on all of them.
  std::optional<Fault> take_first(const Communicator& comm);

  /// Throws it.
  void stop_if_any(const Communicator& comm);

 private:
  std::optional<Fault> first_;
};

}  // namespace mote
