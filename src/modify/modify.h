#pragma once

#include <array>
#include <memory>
#include <vector>

#include "modify/fix.h"
#include "modify/temperature.h"

namespace mote {

/// The deck's fixes and computes, in its order. It knows them only by their traits.
class Modify {
 public:
  Modify(System& system, Log& log) : system_(system), log_(log) {}

  /// A fix with the ID and style of an earlier one takes its place.
  void add_fix(const Identity& identity, Words arguments, const Context& context);
  void add_compute(const Identity& identity, Words arguments, const Context& context);

  /// A compute that a fix defines for itself, from a style and its arguments. It goes when the fix does.
  void add_helper_compute(const Identity& fix, const std::string& id, const std::vector<std::string>& words,
                          const Group& group, const Context& context);

  // These carry out fix_modify and compute_modify.
  void modify_fix(std::string_view id, const Argument& keyword) const;
  void modify_compute(std::string_view id, const Argument& keyword) const;

  [[nodiscard]] bool has_fix(std::string_view id) const;
  void remove_fix(std::string_view id);
  void remove_compute(std::string_view id);

  [[nodiscard]] Fix& fix(std::string_view id) const;
  [[nodiscard]] Compute& compute(std::string_view id) const;
  [[nodiscard]] Temperature& temperature(std::string_view id) const;
  [[nodiscard]] Pressure& pressure(std::string_view id) const;

  [[nodiscard]] const std::vector<std::unique_ptr<Fix>>& fixes() const { return fixes_; }
  [[nodiscard]] const std::vector<std::unique_ptr<Compute>>& computes() const { return computes_; }

  /// The fix that chooses the members of a group during runs; null if the group is static.
  [[nodiscard]] const Fix* chooser_of(std::string_view group) const;
  [[nodiscard]] bool is_dynamic(std::string_view group) const { return chooser_of(group) != nullptr; }

  enum class Loop { dynamics, minimization };

  /// Chooses the fixes that the functions below it call and ask.
  void begin_run(Loop loop);
  void first_step();
  void end_run();
  void call(Hook hook);
  [[nodiscard]] bool is_any_due(Step step) const;
  [[nodiscard]] bool changes_box() const;
  [[nodiscard]] Loop loop() const { return loop_; }

  /// The groups whose atoms the run moves.
  [[nodiscard]] GroupMask moved_groups() const;

  /// The groups of the fixes that have a trait, such as Traits::moves_atoms.
  [[nodiscard]] GroupMask groups_of(bool (Traits::*has_trait)() const) const;

  /// Whether a fix may read a variable, a compute or another fix before the step has its forces.
  [[nodiscard]] bool reads_values_in_motion() const { return reads_values_in_motion_; }

  [[nodiscard]] double coupled_energy() const;

  /// Loaded state waits until a fix or compute with its ID and style is defined.
  void keep(State& state);
  [[nodiscard]] const std::vector<Saved>& unclaimed_state() const { return unclaimed_; }
  void drop_unclaimed_state();

  /// Defines all that a checkpoint held, in place of the built-in computes.
  void rebuild(const Context& context);

 private:
  template <class Interface>
  std::unique_ptr<Interface> make(const Style<Interface>& style, const Identity& identity, Words arguments,
                                  const Context& context);
  void pick_up_state(Provider& provider, bool found_fields);
  void make_again(const Saved& saved, const Context& context);
  void remove_helpers(const std::string& fix_id);
  void note_frozen_axes();
  Fix::Lookups take_lookups();

  System& system_;
  Log& log_;
  std::vector<std::unique_ptr<Compute>> computes_;
  std::vector<std::unique_ptr<Fix>> fixes_;
  std::map<std::string, std::vector<std::string>> helpers_;  // by fix ID
  std::int64_t definitions_made_ = 0;
  std::vector<Saved> unclaimed_;
  bool is_rebuilding_ = false;
  LookupLog compute_lookups_;
  Loop loop_ = Loop::dynamics;
  bool reads_values_in_motion_ = false;
  std::vector<Fix*> active_;
  std::array<std::vector<Fix*>, hook_count> hooked_;
};

}  // namespace mote
