#pragma once

#include "run/context.h"
#include "run/contribution.h"

namespace mote {

/// The places in a step where a fix can act, in their order.
enum class Hook { initial_integrate, post_integrate, pre_force, post_force, final_integrate, end_of_step };
inline constexpr int hook_count = 6;

enum class Role { other, integrator, thermostat };

/// The degrees of freedom that an integrator moves or a thermostat heats.
struct Freedoms {
  bool translation = true;
  bool rotation = false;

  [[nodiscard]] bool overlap(const Freedoms& other) const {
    return (translation && other.translation) || (rotation && other.rotation);
  }
};

/// What a fix is. Modify calls it and checks compositions by this alone.
struct Traits {
  std::vector<Hook> hooks;
  Role role = Role::other;
  Freedoms freedoms = {};

  /// It keeps nothing from one step to the next, so giving its line again changes no force and loses no
  /// result.
  bool is_memoryless = false;
};

class Fix : public Provider {
 public:
  Fix(const Identity& identity, Traits traits) : Provider(identity), traits_(std::move(traits)) {}

  [[nodiscard]] const Traits& traits() const { return traits_; }

  virtual void initial_integrate() {}
  virtual void post_integrate() {}
  virtual void pre_force() {}
  virtual void post_force() {}
  virtual void final_integrate() {}
  virtual void end_of_step() {}

  /// Whether end_of_step() has anything to do at this step.
  [[nodiscard]] virtual bool is_due(Step /*step*/) const { return true; }

  virtual void end_run() {}

  /// Whether fix_modify has made the fix's energy or virial part of the system's, and what they are.
  [[nodiscard]] virtual bool contributes() const { return false; }
  [[nodiscard]] virtual bool contributes_virial() const { return false; }
  virtual Contribution contribution() { return {}; }

  /// The energy that a thermostat has taken out of the system so far.
  virtual double coupled_energy() { return 0; }

  /// A thermostat's temperature, in words, for the composition table.
  [[nodiscard]] virtual std::string target() const { return {}; }

 private:
  Traits traits_;
};

Registry<Style<Fix>>& fix_styles();

template <class Implementation>
bool register_fix(std::string name) {
  return fix_styles().add(std::move(name), Style<Fix>::of<Implementation>());
}

}  // namespace mote
