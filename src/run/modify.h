#pragma once

#include <array>
#include <memory>
#include <vector>

#include "run/fix.h"
#include "run/temperature.h"

namespace mote {

/// The deck's fixes and computes, in its order. It knows them only by their traits.
class Modify {
 public:
  explicit Modify(System& system) : system_(system) {}

  /// A fix with the ID and style of an earlier one takes its place.
  void add_fix(const Identity& identity, Words arguments, const Context& context);
  void add_compute(const Identity& identity, Words arguments, const Context& context);

  /// For a fix that is no style.
  void add_fix(std::unique_ptr<Fix> fix);

  /// A compute that a fix defines for itself, on its own group. It goes when the fix does.
  void add_helper_compute(const Identity& fix, const std::string& id, const std::string& style,
                          const Context& context);

  /// Carries out fix_modify.
  void modify_fix(std::string_view id, const Argument& keyword);

  [[nodiscard]] bool has_fix(std::string_view id) const;
  void remove_fix(std::string_view id);
  void remove_compute(std::string_view id);

  [[nodiscard]] Fix& fix(std::string_view id) const;
  [[nodiscard]] Compute& compute(std::string_view id) const;
  [[nodiscard]] Temperature& temperature(std::string_view id) const;
  [[nodiscard]] Pressure& pressure(std::string_view id) const;

  [[nodiscard]] const std::vector<std::unique_ptr<Fix>>& fixes() const { return fixes_; }
  [[nodiscard]] const std::vector<std::unique_ptr<Compute>>& computes() const { return computes_; }

  void begin_run();
  void first_step();
  void end_run();
  void call(Hook hook);
  [[nodiscard]] bool is_any_due(Step step) const;

  [[nodiscard]] double coupled_energy() const;

  /// The definitions of the fixes that take part in the forces. While it stays the same, so do they.
  [[nodiscard]] std::vector<std::string> force_definitions() const;

 private:
  void remove_helpers(std::string_view fix_id);

  System& system_;
  std::vector<std::unique_ptr<Compute>> computes_;
  std::vector<std::unique_ptr<Fix>> fixes_;
  std::map<std::string, std::string> definitions_;                // by fix ID
  std::multimap<std::string, std::string, std::less<>> helpers_;  // the same
  std::int64_t fixes_made_ = 0;
  std::array<std::vector<Fix*>, hook_count> hooked_;
};

}  // namespace mote
