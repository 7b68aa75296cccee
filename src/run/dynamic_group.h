#pragma once

#include "run/atom_values.h"
#include "run/fix.h"
#include "system/selection.h"

namespace mote {

/// Chooses the members of a group anew every few steps, once the atoms have moved.
class DynamicGroup final : public Fix {
 public:
  static std::string fix_id(const std::string& group) { return "GROUP_" + group; }

  /// Members are those of `candidates` for which all `conditions` are not 0.
  DynamicGroup(const Group& group, const Location& where, System& system, Selection candidates,
               std::vector<AtomValue> conditions, Step every)
      : Fix({fix_id(group.name), "dynamic group", group, where}, {{Hook::post_integrate}}),
        system_(system),
        candidates_(std::move(candidates)),
        conditions_(std::move(conditions)),
        every_(every) {}

  void begin_run() override;
  void post_integrate() override;
  void choose_members();

 private:
  System& system_;
  Selection candidates_;
  std::vector<AtomValue> conditions_;
  Step every_;
  std::optional<std::uint64_t> begun_at_;  // of System::edits
};

}  // namespace mote
