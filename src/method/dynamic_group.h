#pragma once

#include "quantity/atom_values.h"
#include "modify/fix.h"
#include "system/selection.h"

namespace mote {

/// Chooses the members of a group anew every few steps, once the force field has acted. It is a fix that only the
/// group command defines.
class DynamicGroup final : public Fix {
 public:
  static constexpr std::string_view style_name = "dynamic group";
  static std::string fix_id(const std::string& group) { return "GROUP_" + group; }

  static Syntax syntax();
  DynamicGroup(const Identity& identity, const Arguments& arguments, const Context& context);

  void begin_run() override;
  void select_atoms() override;
  void end_run() override { note_circumstances(); }
  void keep(State& state) override;

  /// Returns how many atoms of this rank have joined or left.
  std::int64_t choose_members();

 private:
  /// Fails if the parent group or the region is gone.
  [[nodiscard]] Selection candidates() const;

  // While these stay the same, a run merely continues the last one.
  [[nodiscard]] std::string rule() const;
  [[nodiscard]] std::uint64_t readings() const;
  void note_circumstances();

  System& system_;
  const Communicator& comm_;
  Quantities& quantities_;
  std::string parent_;
  std::string region_;
  std::vector<AtomValue> conditions_;
  Step every_;
  std::string last_rule_;
  std::optional<std::uint64_t> last_readings_;
  Buffer<char> is_member_;
};

}  // namespace mote
