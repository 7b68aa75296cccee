#pragma once

#include "KOKKOS/totals.h"
#include "comm/fault.h"
#include "core/clock.h"

namespace mote {

/// The atoms that a bath's settings cannot work for.
struct UnfitAtoms {
  FirstAtom negative;
  FirstAtom unstable;

  MOTE_INLINE void merge(const UnfitAtoms& other) {
    negative.merge(other.negative);
    unstable.merge(other.unstable);
  }

  /// `ratio` says what has to stay small.
  void note(Faults& faults, const Clock& clock, std::string_view fix_id, std::string_view ratio) const {
    const auto blame = [&](const FirstAtom& atom, std::string_view problem) {
      if (!atom.exists()) return;
      faults.note({clock.step(), Fault::Kind::bad_setting, atom.id,
                   fmt::format("fix {} gives atom {} {}", fix_id, atom.id, problem)});
    };
    blame(negative, "a negative temperature or friction; check its variables");
    blame(unstable, fmt::format("a friction that is unstable; keep {} well below 2", ratio));
  }
};

}  // namespace mote
